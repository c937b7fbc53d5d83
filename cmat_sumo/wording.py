"""Phrases that the terminal, the pictures and the pages share."""

EARLY_ENDS = {
    "gridlock": "gridlock, as no vehicle has moved for a long time",
    "interrupted": "it was interrupted",
    "window_closed": "the window was closed",
    "sumo_failed": "SUMO failed",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
