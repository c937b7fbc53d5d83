"""Starts SUMO, steps it and talks to it."""
