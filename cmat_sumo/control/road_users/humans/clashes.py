"""The times that two crossings rule out for each other, if either is at a driver's pace."""

from functools import lru_cache
from typing import NamedTuple

from cmat_sumo.control.geometry.link_conflicts import cross_or_merge
from cmat_sumo.control.ledger.separation import Headways, exclusions
from cmat_sumo.control.parameters import HUMANS
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.road_users.humans.arrivals import headway
from cmat_sumo.control.road_users.humans.yellow import change_time


class Passing(NamedTuple):
    """A profile for each way that a vehicle may take, the likeliest first."""

    profiles: tuple[Profile, ...]
    is_human: bool = False
    is_wide: bool = False


@lru_cache(maxsize=65536)
def clash(own: Passing, other: Passing, headways: Headways) -> tuple[float, float] | None:
    """Counted from the other's time at the line."""
    first, second = own.profiles[0], other.profiles[0]
    entry, others_entry = first.movement.entry, second.movement.entry
    if entry is others_entry:
        return -headway(first, second.vehicle), headway(second, first.vehicle)
    are_humans = own.is_human and other.is_human
    pairs = [(one, another) for one in own.profiles for another in other.profiles]
    if entry.edge == others_entry.edge:
        conflict = cross_or_merge(first.movement.links[0], second.movement.links[0])
        pairs = pairs[:1] if conflict or not are_humans else []
    headways = headways.among_humans if are_humans else headways
    found = [one for pair in pairs for one in exclusions(*pair, headways)]
    if not found:
        return None
    before = _slack(own, other) - min(one.start for one in found)
    after = _slack(other, own) + max(one.end for one in found)
    if are_humans:
        before, after = (
            max(before, change_time(first, second)),
            max(after, change_time(second, first)),
        )
    return -before, after


def _slack(first: Passing, second: Passing) -> float:
    return HUMANS.slack * first.is_wide + HUMANS.haste * second.is_human
