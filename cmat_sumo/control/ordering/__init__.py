"""The order in which those who have no booking yet will cross."""
