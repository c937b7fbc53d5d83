"""The only package that talks to SUMO."""
