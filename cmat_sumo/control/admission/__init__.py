"""Whether a vehicle may enter a zone, when, and where it waits until then."""
