"""Charts. Each is drawn once, and becomes SVG for a page or PNG for a file."""
