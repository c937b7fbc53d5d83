"""How one vehicle moves. Nothing here knows of another."""
