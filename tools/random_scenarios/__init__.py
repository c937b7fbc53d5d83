"""Seeded random scenarios for the stress tool."""
