"""Finds a scenario's demand before the run."""
