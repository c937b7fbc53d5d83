"""Phrases that the terminal, the pictures and the pages share."""

from collections.abc import Mapping
from typing import Any

EARLY_ENDS = {
    "gridlock": "gridlock, as no vehicle has moved for a long time",
    "interrupted": "it was interrupted",
    "window_closed": "the window was closed",
    "sumo_failed": "SUMO failed",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def has_locked(summary: Mapping[str, Any]) -> bool:
    """Whether a run ended in gridlock, or had a standstill on the way."""
    return summary["ended"] == "gridlock" or bool(summary["standstills"])


def standstill_text(summary: Mapping[str, Any]) -> str | None:
    """The zones at which a run came to a standstill, if it did."""
    if not (found := summary["standstills"]):
        return None
    zones = list(dict.fromkeys(one["zone"] for one in found))
    ends = [one["end"] for one in found]
    until = "to the end" if None in ends else f"to {max(ends):,.0f} s"
    return (
        f"traffic stood still at zone{'' if len(zones) == 1 else 's'} {', '.join(zones)}, "
        f"from {min(one['begin'] for one in found):,.0f} s {until}"
    )


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"
