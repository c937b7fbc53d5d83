"""Gathers pedestrians who walk close together, so that a crowd needs few claims."""

from collections.abc import Iterable

from cmat_sumo.control.ledger.walks import Group
from cmat_sumo.control.parameters import PEDESTRIANS, TIMES
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.network.roads import Crosswalk
from cmat_sumo.network.selection import CAR


def approaching(one: Pedestrian, crosswalk: Crosswalk) -> Group:
    """Somebody who is about to step on, as a group of one."""
    least, likely = one.to_kerb(crosswalk)
    is_backward = one.is_backward_on(crosswalk)
    right, left = -PEDESTRIANS.usual_right - one.radius, PEDESTRIANS.usual_left + one.radius
    sides = (-left, -right) if is_backward else (right, left)
    return Group(crosswalk.lane, is_backward, -least, -likely, one.fastest, one.slowest, *sides)


def expected(one: Pedestrian, crosswalk: Crosswalk) -> Group:
    """The same at their usual pace while they are far, since a booking can still be withdrawn.

    The bounds for all that they might do would leave no gap between those who come to a zebra.
    """
    single = approaching(one, crosswalk)
    if -single.first < one.fastest * TIMES.notice:
        return single
    return single._replace(first=single.last, fastest=one.usual, slowest=one.usual)


def with_second_half(one: Pedestrian, single: Group) -> list[Group]:
    """Nobody is let onto the first half of a crossing who would have to wait between the lanes."""
    if one.second_half is None:
        return [single]
    (half, is_backward), run = one.second_half, single.lane.length
    onward = Group(
        half.lane, is_backward, single.first - run, single.last - run, one.fastest, one.slowest
    )
    return [single, onward]


def gathered(singles: Iterable[Group]) -> tuple[Group, ...]:
    ordered = sorted(singles, key=lambda one: (one.lane.id, one.is_backward, -one.first))
    groups: list[Group] = []
    for one in ordered:
        slowest = one.slowest / (1 + PEDESTRIANS.hindrance * (len(ordered) - 1) / one.lane.width)
        if groups and groups[-1][:2] == one[:2] and groups[-1].last - one.first < CAR.length:
            ahead = groups.pop()
            last, fastest = min(ahead.last, one.last), max(ahead.fastest, one.fastest)
            right, left = min(ahead.right, one.right), max(ahead.left, one.left)
            one = ahead._replace(last=last, fastest=fastest, right=right, left=left)
            slowest = min(slowest, ahead.slowest)
        groups.append(one._replace(slowest=slowest))
    return tuple(groups)
