"""Picks from SUMO's warnings those that change what a run's figures mean."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cmat_sumo.wording import counted


class Kind(NamedTuple):
    """Some of SUMO's warnings. Those `on_loading` come whatever happens on the roads."""

    pattern: str
    meaning: str
    on_loading: bool = False


_KINDS = (
    Kind(
        r"should be sorted by departure time",
        "SUMO drops what is out of order in a route file. Sort it by departure time",
        on_loading=True,
    ),
    Kind(
        r"no valid route|[Nn]o (route|connection) (for|between|found)|is not allowed to depart"
        r"|[Ii]nvalid (departLane|departPos|route)|[Ii]gnoring (vehicle|flow|trip)",
        "Some trips cannot be made as they are written",
        on_loading=True,
    ),
    Kind(r"will not be able to depart", "Some vehicles are dropped, since they cannot depart"),
    Kind(r"^Teleporting|[Rr]emoving vehicle", "Teleports cut waits short, and delays with them"),
    Kind(r"skips stop|[Cc]ould not assign stop|[Ii]gnoring stop", "Some stops are not made"),
    Kind(r"aborted waiting", "Some wait for a ride or a rider that never comes"),
    Kind(r"is jammed on edge", "Jammed persons walk through others"),
)


def notices_of(messages: str, *, on_loading: bool, told: Iterable[str] = ()) -> list[str]:
    """A sentence for each kind of warning in SUMO's messages, unless it has been `told`."""
    prefix = "Warning: "
    lines = [line.removeprefix(prefix) for line in messages.splitlines() if line.startswith(prefix)]
    notices = []
    for kind in _KINDS:
        if (on_loading and not kind.on_loading) or any(t.startswith(kind.meaning) for t in told):
            continue
        if found := list(filter(re.compile(kind.pattern).search, lines)):
            notices.append(f"{kind.meaning}. {counted(len(found), 'warning')}, first: {found[0]}")
    return notices
