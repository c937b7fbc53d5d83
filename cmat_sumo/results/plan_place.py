"""Keeps a run from replacing a `plan.json` that it did not write."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cmat_sumo.errors import InputError
from cmat_sumo.files.text import read_text

PLAN, RUN_PLAN = "plan.json", "run-plan.json"
DIGEST_KEY = "plan_digest"


class PlanPlace(NamedTuple):
    """The name to write a run's plan under, if any, and the digest of a run's own `PLAN`."""

    name: str | None
    digest: str | None


def place_plan(folder: Path, text: str | None) -> PlanPlace:
    """`text` is the plan's content, and None for a run without one."""
    path = folder / PLAN
    present = _digest(path.read_bytes()) if path.is_file() else None
    is_free = present is None or present == _recorded_digest(folder)
    if text is None:
        return PlanPlace(None, present if is_free else None)
    if is_free:
        return PlanPlace(PLAN, _digest(text.encode(errors="replace")))
    with suppress(InputError, ValueError, RecursionError):
        if json.loads(read_text(path)) == json.loads(text):
            return PlanPlace(None, None)
    return PlanPlace(RUN_PLAN, None)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _recorded_digest(folder: Path) -> object:
    with suppress(OSError, ValueError, KeyError, TypeError):
        return json.loads((folder / "summary.json").read_bytes())[DIGEST_KEY]
    return None
