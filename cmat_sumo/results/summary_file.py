"""Brings a stored `summary.json` up to the present format."""

from typing import Any

from cmat_sumo.files.versions import SUMMARY_VERSION


def upgraded(summary: dict[str, Any]) -> dict[str, Any]:
    """A copy with every key of the present version. What was not recorded then is None."""
    if summary["format_version"] >= SUMMARY_VERSION:
        return summary
    audit = {**summary["audit"], "unmatched_crossings": None, "contacts_not_ours": None}
    counts = summary["controller"] and {**summary["controller"], "guard_acted": None}
    return {**summary, "format_version": SUMMARY_VERSION, "audit": audit, "controller": counts}
