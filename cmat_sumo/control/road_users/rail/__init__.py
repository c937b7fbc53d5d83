"""Level crossings, and the lanes that trams use in both directions."""
