"""Who waits for whom, how a circle of waits is ended, and which waits remain."""
