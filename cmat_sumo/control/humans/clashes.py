"""The times that two turns rule out for each other, if either is at a driver's pace."""

from functools import lru_cache
from typing import NamedTuple

from cmat_sumo.control.humans.arrivals import LAG
from cmat_sumo.control.humans.wide_claims import HASTE
from cmat_sumo.control.humans.yellow import yellow_time
from cmat_sumo.control.ledger.ledger import DRIVERS_SLACK
from cmat_sumo.control.ledger.separation import Headways, exclusions
from cmat_sumo.control.physics.profile import Profile

# A driver who stands needs this long from the green to the line.
_STARTING_TIME = 1.0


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
        return -_headway(first, second), _headway(second, first)
    are_humans = own.is_human and other.is_human
    pairs = [(one, another) for one in own.profiles for another in other.profiles]
    if entry.edge == others_entry.edge:
        pairs = [] if are_humans else pairs[:1]
    found = [one for pair in pairs for one in exclusions(*pair, headways)]
    if not found:
        return None
    before = _slack(own, other) - min(one.start for one in found)
    after = _slack(other, own) + max(one.end for one in found)
    if are_humans:
        before, after = max(before, _change(first, second)), max(after, _change(second, first))
    return -before, after


def _headway(leader: Profile, follower: Profile) -> float:
    driver = follower.vehicle
    return leader.time_at(leader.vehicle.size.length + driver.min_gap) + driver.tau + LAG


def _slack(first: Passing, second: Passing) -> float:
    return DRIVERS_SLACK * first.is_wide + HASTE * second.is_human


def _change(first: Profile, second: Profile) -> float:
    """The yellow begins when the first is past stopping, and the second's green when it ends."""
    yellow = yellow_time(first.movement.links[0])
    return yellow - _braking_lead(first) + max(_braking_lead(second), _STARTING_TIME)


def _braking_lead(profile: Profile) -> float:
    return profile.speed_at(0.0) / (2 * profile.vehicle.decel)
