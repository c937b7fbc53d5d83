"""From a graph and its demand to a cyclic plan."""
