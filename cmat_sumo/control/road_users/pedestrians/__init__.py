"""Where the pedestrians are, what they claim, and when a crossing opens for them."""
