"""Sends the controller's commands to vehicles and signal heads."""
