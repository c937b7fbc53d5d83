"""The paths through the zones, and the ground that bodies sweep there."""
