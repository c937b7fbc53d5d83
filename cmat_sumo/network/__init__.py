"""From a `.net.xml` to movements, conflicts, arcs and zones."""
