"""What sumo-gui shows of the control."""
