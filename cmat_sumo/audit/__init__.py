"""Checks a run from what SUMO reports. It shares no code and no geometry with the controller."""
