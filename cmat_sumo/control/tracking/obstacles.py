"""What is in the way on a lane, besides vehicles: persons, and level crossings that are shut."""

from math import inf
from typing import NamedTuple

from cmat_sumo.control.ledger.blocks import Block, shut
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Network

# SUMO's drivers pass a person whom they would miss by any amount.
_SIDE_GAP = 0.1
_GAP_AHEAD = 1.0
_MOVING_OFF = 1.0
STOP_MARGIN = 0.5
BEND_CHORD = 5.0


class Obstacle(NamedTuple):
    """At `position`, it leaves free what lies within `clear` of the lane's middle.

    `closing` is its speed against the traffic. One that `is_warning` only bars those who can stop.
    """

    holder: str
    position: float
    clear: float = -inf
    closing: float = 0.0
    is_warning: bool = False
    # How far a body as long as `BEND_CHORD` leaves the middle of the lane there.
    bend: float = 0.0


OPEN_ROAD = Block(inf, inf, inf, inf, (), inf)


class Oncoming(NamedTuple):
    """These `foes` have the lane beyond `gate`, which counts from the start of its own lane."""

    gate: float
    foes: list[Track]


def is_beside_person(
    obstacles: dict[str, list[Obstacle]], track: Track, network: Network, step: float
) -> bool:
    """Whether a change of lane in this step could put its body on somebody."""
    vehicle = track.vehicle
    behind = vehicle.size.length + _GAP_AHEAD
    ahead = (track.speed + vehicle.accel * step) * step + _GAP_AHEAD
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
    obstacles: dict[str, list[Obstacle]], track: Track, step: float, *, in_road_only: bool
) -> Block:
    """Where the vehicle's front has to stop for one, on its course or else on its lane."""
    if not obstacles:
        return OPEN_ROAD
    here, legs = track.lane_position, [(track.lane, 0.0)]
    if track.bound_for:
        here = track.position
        legs = [(leg.lane.id, leg.start) for leg in track.approach.path[track.leg :]]
    vehicle, first = track.vehicle, OPEN_ROAD
    for lane, start in legs:
        for holder, position, clear, closing, is_warning, bend in obstacles.get(lane, ()):
            front = start + position
            # One that has hardly moved off lets those who come the other way get past it. On a
            # bend its middle is furthest out, and must not catch up with one who walks beside it.
            beside = 1.0 if closing > 0 else 0.5 if bend > 0 else 0.0
            last = here - beside * vehicle.size.length if track.speed < _MOVING_OFF else here
            if front <= last or clear >= _half_width(track, bend):
                continue
            if in_road_only and clear == -inf:
                continue
            place = front - _GAP_AHEAD - closing * track.speed / vehicle.decel
            if is_warning:
                can_stop = here + track.braking_distance(step) <= front + STOP_MARGIN
                place = front - STOP_MARGIN if can_stop else inf
            if place < first.wait_at:
                first = shut(place, holder, place)
    return first


def _half_width(track: Track, bend: float) -> float:
    """Of the ground that it needs to pass a person."""
    size = track.vehicle.size
    return size.width / 2 + track.off_middle + _SIDE_GAP + bend * (size.length / BEND_CHORD) ** 2
