"""Reads vehicles, pedestrians and lanes from a running simulation."""
