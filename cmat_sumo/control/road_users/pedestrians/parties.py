"""Sorts those who want a crossing into parties that step off together."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cmat_sumo.control.ledger.walks import Group
from cmat_sumo.control.parameters import PEDESTRIANS, TIMES
from cmat_sumo.control.road_users.pedestrians.gathering import gathered, with_second_half
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian


class Party(NamedTuple):
    """Its first can step off at `soonest`, and its last `spread` later.

    `groups` are where they are as the first steps off.
    """

    members: tuple[Pedestrian, ...]
    groups: tuple[Group, ...]
    soonest: float
    spread: float

    @property
    def longest_wait(self) -> float:
        return max(one.waited for one in self.members)


def time_to_kerb(one: Pedestrian) -> float:
    return 0.0 if one.has_queued else one.to_kerb(one.wants[0])[1] / one.usual


def parties_of(persons: Sequence[Pedestrian], now: float, first_time: float) -> list[Party]:
    """A signal lets all go, so the first party has everybody who is there by `first_time`."""
    bundles: list[list[Pedestrian]] = []
    until = first_time - now
    for seconds, _, one in sorted((time_to_kerb(one), one.id, one) for one in persons):
        if not bundles or seconds > until:
            until = max(until, seconds + PEDESTRIANS.together)
            bundles.append([])
        bundles[-1].append(one)
    return [party_of(bundle, now, first_time) for bundle in bundles[: PEDESTRIANS.most_parties]]


def party_of(members: Sequence[Pedestrian], now: float, start: float) -> Party:
    """If they were let go at `start`, or as soon after it as one of them is there."""
    arrivals = [now + time_to_kerb(one) for one in members]
    start = max(start, min(arrivals))
    sides: dict[tuple[str, bool], int] = defaultdict(int)
    singles, spread = [], 0.0
    for one, arrival in zip(members, arrivals, strict=True):
        crosswalk = one.wants[0]
        side = crosswalk.id, one.is_backward_on(crosswalk)
        queueing = min(PEDESTRIANS.spread_each * sides[side] / crosswalk.lane.width, TIMES.soon)
        lag = TIMES.reaction + max(arrival - start, queueing)
        sides[side], spread = sides[side] + 1, max(spread, lag)
        last = -lag * one.slowest
        single = Group(crosswalk.lane, side[1], 0.0, last, one.fastest, one.slowest)
        singles += with_second_half(one, single)
    return Party(tuple(members), gathered(singles), min(arrivals), spread)
