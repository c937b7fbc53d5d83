"""Signal-free junction control for SUMO by cyclic platoon modulation (CMAT)."""
