"""What is in the way on a lane, besides vehicles: pedestrians and shut level crossings."""

from math import inf
from typing import NamedTuple

from cmat_sumo.control.ledger.blocks import Block, shut
from cmat_sumo.control.parameters import (
    DISTANCES,
    SPEEDS,
)
from cmat_sumo.control.tracking.track import Track


class Obstacle(NamedTuple):
    """At `position`, it leaves free what lies within `clear` of the lane's middle.

    `closing` is its speed against the traffic. One that `is_warning` only bars those who can stop.
    """

    holder: str
    position: float
    clear: float = -inf
    closing: float = 0.0
    is_warning: bool = False


OPEN_ROAD = Block(inf, inf, inf, inf, (), inf)


class Oncoming(NamedTuple):
    """These `foes` have the lane beyond `gate`, which counts from the start of its own lane."""

    gate: float
    foes: list[Track]


def first_obstacle(
    obstacles: dict[str, list[Obstacle]], track: Track, *, in_road_only: bool
) -> Block:
    """Where the vehicle's front has to stop for one, on its course or else on its lane."""
    if not obstacles:
        return OPEN_ROAD
    vehicle, here, first = track.vehicle, track.position, OPEN_ROAD
    half_width = vehicle.size.width / 2 + track.off_middle + DISTANCES.gap_margin
    for lane, start, _, _ in track.path[track.leg :]:
        for holder, position, clear, closing, is_warning in obstacles.get(lane.id, ()):
            front = start + position
            # One that has hardly moved off lets those who come the other way get past it.
            lets_by = closing > 0 and track.speed < SPEEDS.walking
            if front <= here - lets_by * vehicle.size.length or clear >= half_width:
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
