"""Questions about who may enter a zone, and when. They give answers and change nothing."""
