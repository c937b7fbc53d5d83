"""Claims on the space in a zone, and the rules that keep them apart."""
