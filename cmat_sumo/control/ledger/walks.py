"""The claims of persons, and the times at the line that they rule out for a vehicle."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from typing import NamedTuple

import shapely

from cmat_sumo.control.physics.kinematics import DECEL_SHARE
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.overpasses import first_touch_of, overpass, shared_ground, span_over
from cmat_sumo.network.roads import Lane, Point, WalkingArea
from cmat_sumo.observations import Size

# The least time between a vehicle and a person on the same ground, whoever is first.
WALK_GAP = 1.0
# A booking that persons threaten by less than this is left alone.
WALK_ALLOWANCE = 0.25
# A booking leaves this much more behind persons, or any dawdling would undo it and its platoon.
WALK_SLACK = 0.8
# Behind a person, a vehicle has this long more than it needs to stop, should the person linger.
_TIME_TO_REACT = 0.5
# On a walking area, persons stray this far from the straight way.
_STRAYING = 1.5


class Block(NamedTuple):
    """From `earliest` to `latest`, no front may be between `enter` and `leave`."""

    enter: float
    leave: float
    earliest: float
    latest: float


class Group(NamedTuple):
    """Some who walk one way along a lane. `first` and `last` are metres past their kerb."""

    lane: Lane
    is_backward: bool
    first: float
    last: float
    fastest: float
    slowest: float


@dataclass(eq=False, slots=True)
class Walk:
    """Groups as they are at `time`. `points` are those who are seen on the lane.

    Those in `moving` are among them, and do not stand.
    """

    groups: tuple[Group, ...]
    time: float
    points: tuple[Point, ...] = ()
    moving: tuple[Point, ...] = ()
    holder: str = ""

    def blocks(self, movement: Movement, size: Size) -> Iterator[Block]:
        """A vehicle needs only its own strip of a crossing, so that is all that is shut to it."""
        for lane, is_backward, first, last, fastest, slowest in self.groups:
            if over := overpass(movement, size, lane):
                enter, leave, near, far = over
                if is_backward:
                    near, far = lane.length - far, lane.length - near
                if last < far:
                    earliest = self.time + max(near - first, 0.0) / fastest
                    yield Block(enter, leave, earliest, self.time + (far - last) / slowest)


@dataclass(eq=False, slots=True)
class Presence:
    """A person who is on a walking area or soon will be, and whose `way` leads over it.

    The way of one who stands is a single point. Whoever steps onto one of its `crossings` has a
    claim for that.
    """

    area: WalkingArea
    crossings: tuple[Lane, ...]
    way: tuple[Point, ...]
    fastest: float
    slowest: float
    time: float
    holder: str = ""
    _known: dict[tuple[Movement, Size], list[Block]] = field(default_factory=dict)

    @property
    def points(self) -> tuple[Point, ...]:
        return self.way[:1]

    def blocks(self, movement: Movement, size: Size) -> list[Block]:
        if (movement, size) not in self._known:
            self._known[movement, size] = list(self._blocks(movement, size))
        return self._known[movement, size]

    def _blocks(self, movement: Movement, size: Size) -> Iterator[Block]:
        is_standing = len(self.way) == 1
        without = () if is_standing else self.crossings
        if (ground := shared_ground(movement, size, self.area, without)) is None:
            return
        if is_standing:
            if (touch := first_touch_of(movement, size, -inf, self.way[0])) < inf:
                yield Block(max(touch, 0.0), ground.leave, self.time, inf)
            return
        line, reach = shapely.LineString(self.way), _within_straying(ground.part)
        if shapely.intersects(reach, line):
            near = line.intersection(reach)
            if along := [line.project(shapely.Point(at)) for at in shapely.get_coordinates(near)]:
                earliest, latest = min(along) / self.fastest, max(along) / self.slowest
                yield Block(ground.enter, ground.leave, self.time + earliest, self.time + latest)


@dataclass(eq=False, slots=True)
class Roadside:
    """A person in the road next to a zone, who passes these `points` from `time` to `until`."""

    points: tuple[Point, ...]
    time: float
    until: float
    holder: str = ""

    def blocks(self, movement: Movement, size: Size) -> Iterator[Block]:
        if spans := [span for at in self.points if (span := span_over(movement, size, at))]:
            enters, leaves = zip(*spans, strict=True)
            yield Block(max(min(enters), 0.0), max(leaves), self.time, self.until)


PedestrianClaim = Walk | Presence | Roadside


@lru_cache(maxsize=1024)
def _within_straying(ground: shapely.Geometry) -> shapely.Geometry:
    reach = shapely.buffer(ground, _STRAYING, quad_segs=2).simplify(_STRAYING / 10)
    shapely.prepare(reach)
    return reach


def gap_behind(speed: float, decel: float) -> float:
    """The time between a person and the next vehicle, which leaves that able to stop short."""
    return max(WALK_GAP, speed / (2 * DECEL_SHARE * decel) + _TIME_TO_REACT)


def taken_by_persons(
    claims: Iterable[PedestrianClaim],
    profile: Profile,
    position: float = -inf,
    slack: float = WALK_SLACK,
) -> Iterator[tuple[float, float]]:
    """The times at the line that are ruled out for a vehicle which is now at this position."""
    for claim in claims:
        for enter, leave, earliest, latest in claim.blocks(profile.movement, profile.size):
            if position < leave:
                gap = gap_behind(profile.speed_at(enter), profile.vehicle.decel)
                start = earliest - WALK_GAP - profile.time_at(leave)
                yield start, latest + gap + slack - profile.time_at(enter)
