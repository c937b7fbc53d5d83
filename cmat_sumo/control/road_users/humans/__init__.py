"""When human drivers and their followers will cross, and whether they may."""
