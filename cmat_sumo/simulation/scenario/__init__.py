"""A user's scenario, and the options and copies that a run adds to it."""
