"""How far a run kept to its cyclic plans, from the times at which vehicles were seen to cross."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean

from cmat_sumo.audit.findings import Passage
from cmat_sumo.planning.zone_plan import ZonePlan

# In seconds. A platoon's first vehicle is booked for the very start of its window.
_TOLERANCE = 0.1


def crossings_in_window(
    passages: Iterable[Passage], plans: Sequence[tuple[float, ZonePlan]]
) -> dict[str, list[bool]]:
    """By zone, whether each crossing was inside. Each plan comes with when it began."""
    by_zone, found = defaultdict(list), defaultdict(list)
    for since, plan in plans:
        by_zone[plan.zone].append((since, plan))
    for one in (passage for passage in passages if passage.zone in by_zone):
        plan = [plan for since, plan in by_zone[one.zone] if since <= one.entry_time][-1]
        found[one.zone].append(_is_in_window(one, plan))
    return dict(found)


def share_of(crossings: Sequence[bool]) -> float | None:
    return round(fmean(crossings), 3) if crossings else None


def _is_in_window(passage: Passage, plan: ZonePlan) -> bool:
    own = (one for one in plan.streams if passage.movement in one.movements and one.platoon_size)
    time = passage.entry_time + _TOLERANCE
    return any((time - one.offset) % plan.cycle < one.green + _TOLERANCE for one in own)
