"""The order in which those who have no reservation yet will cross."""
