"""What is in the way on a lane, besides vehicles: persons, and level crossings that are shut."""

from math import inf
from typing import NamedTuple

from cmat_sumo.control.ledger.blocks import Block, shut
from cmat_sumo.control.parameters import (
    DISTANCES,
    SPEEDS,
)
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Network
from cmat_sumo.network.selection import CAR


class Obstacle(NamedTuple):
    """At `position`, it leaves free what lies within `clear` of the lane's middle.

    `closing` is its speed against the traffic. One that `is_warning` only bars those who can stop.
    """

    holder: str
    position: float
    clear: float = -inf
    closing: float = 0.0
    is_warning: bool = False
    # How far a body as long as `CAR.length` leaves the middle of the lane there.
    bend: float = 0.0


OPEN_ROAD = Block(inf, inf, inf, inf, (), inf)


class Oncoming(NamedTuple):
    """These `foes` have the lane beyond `gate`, which counts from the start of its own lane."""

    gate: float
    foes: list[Track]


def is_beside_pedestrian(
    obstacles: dict[str, list[Obstacle]], track: Track, network: Network
) -> bool:
    """Whether a change of lane in this step could put its body on somebody."""
    step = track.step
    behind = track.vehicle.size.length + DISTANCES.spare
    ahead = track.fastest * step + DISTANCES.spare
    under = [(network.lanes[track.lane], track.lane_position)]
    while under:
        lane, front = under.pop()
        for side in (-1, 1):
            for one in obstacles.get(f"{lane.edge}_{lane.index + side}", ()):
                is_abreast = -behind < one.position - front < ahead + one.closing * step
                if is_abreast and -inf < one.clear < _half_width(track, one.bend):
                    return True
        if front < behind:
            under += [(before, front + before.length) for before in network.lanes_before(lane)]
    return False


def first_obstacle(
    obstacles: dict[str, list[Obstacle]], track: Track, *, in_road_only: bool
) -> Block:
    """Where the vehicle's front has to stop for one, on its course or else on its lane."""
    if not obstacles:
        return OPEN_ROAD
    vehicle, here, first = track.vehicle, track.position, OPEN_ROAD
    for lane, start, _, _ in track.path[track.leg :]:
        for holder, position, clear, closing, is_warning, bend in obstacles.get(lane.id, ()):
            front = start + position
            # One that has hardly moved off lets those who come the other way get past it. On a
            # bend its middle is furthest out, and must not catch up with one who walks beside it.
            beside = 1.0 if closing > 0 else 0.5 if bend > 0 else 0.0
            last = here - beside * vehicle.size.length if track.speed < SPEEDS.walking else here
            if front <= last or clear >= _half_width(track, bend):
                continue
            if in_road_only and clear == -inf:
                continue
            place = front - DISTANCES.spare - closing * track.speed / vehicle.decel
            if is_warning:
                can_stop = track.stopping_point <= front + DISTANCES.line_margin
                place = front - DISTANCES.line_margin if can_stop else inf
            if place < first.wait_at:
                first = shut(place, holder, place)
    return first


def _half_width(track: Track, bend: float) -> float:
    """Of the ground that it needs to pass a person."""
    size = track.vehicle.size
    return (
        size.width / 2
        + track.off_middle
        + DISTANCES.gap_margin
        + bend * (size.length / CAR.length) ** 2
    )
