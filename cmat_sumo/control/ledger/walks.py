"""The claims of pedestrians, and the blocks that they put on a vehicle's path."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from typing import NamedTuple

import shapely

from cmat_sumo.control.ledger.blocks import Block
from cmat_sumo.control.parameters import DRIVING, PEDESTRIANS, TIMES
from cmat_sumo.control.physics.progress import Motion
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.overpasses import graze, overpass, shared_ground, span_over
from cmat_sumo.network.roads import Lane, Point, WalkingArea
from cmat_sumo.observations import Size


class Group(NamedTuple):
    """Some who walk one way along a lane. `first` and `last` are metres past their kerb.

    They keep between `right` and `left`, in metres to the left of the lane's middle as it is drawn.
    """

    lane: Lane
    is_backward: bool
    first: float
    last: float
    fastest: float
    slowest: float
    right: float = -inf
    left: float = inf


@dataclass(eq=False, slots=True)
class Walk:
    """Groups as they are at `time`. `points` are those who are seen on the lane.

    Those in `moving` are among them, and do not stand.
    """

    groups: tuple[Group, ...]
    time: float
    holders: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    moving: tuple[Point, ...] = ()

    def blocks(self, movement: Movement, size: Size) -> Iterator[Block]:
        """A vehicle needs only its own strip of a crossing, so that is all that is shut to it."""
        for lane, is_backward, first, last, fastest, slowest, right, left in self.groups:
            if over := overpass(movement, size, lane):
                aside = graze(movement, size, lane)
                if aside > max(left, 0.0) or aside < min(right, 0.0):
                    continue
                enter, leave, near, far = over
                if is_backward:
                    near, far = lane.length - far, lane.length - near
                if last < far:
                    earliest = self.time + max(near - first, 0.0) / fastest
                    latest = self.time + (far - last) / slowest
                    yield Block(enter, leave, earliest, latest, self.holders, enter)


@dataclass(eq=False, slots=True)
class Spots:
    """Single `points` that a pedestrian is on at some time from `time` to `until`.

    They are in the road next to a zone, or along a kerb that vehicles sweep.
    """

    points: tuple[Point, ...]
    time: float
    until: float
    holders: tuple[str, ...]

    def blocks(self, movement: Movement, size: Size) -> Iterator[Block]:
        if spans := [span for at in self.points if (span := span_over(movement, size, at))]:
            enters, leaves = zip(*spans, strict=True)
            enter = max(min(enters), 0.0)
            yield Block(enter, max(leaves), self.time, self.until, self.holders, enter)


@dataclass(eq=False, slots=True)
class Presence:
    """A pedestrian who is on a walking area or soon will be, and whose `way` leads over it.

    The way of one who stands is a single point. Whoever steps onto one of its `crossings` has a
    claim for that. A red signal may keep them at a `kerb` for any time.
    """

    area: WalkingArea
    crossings: tuple[Lane, ...]
    way: tuple[Point, ...]
    fastest: float
    slowest: float
    time: float
    holders: tuple[str, ...]
    kerb: Spots | None = None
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
        enter, leave, part = ground
        if is_standing:
            if span := span_over(movement, size, self.way[0]):
                yield Block(max(span[0], 0.0), leave, self.time, inf, self.holders, enter)
            return
        if self.kerb:
            yield from self.kerb.blocks(movement, size)
        line, reach = shapely.LineString(self.way), _within_straying(part)
        if shapely.intersects(reach, line):
            near = line.intersection(reach)
            if along := [line.project(shapely.Point(at)) for at in shapely.get_coordinates(near)]:
                earliest, latest = min(along) / self.fastest, max(along) / self.slowest
                yield Block(
                    enter, leave, self.time + earliest, self.time + latest, self.holders, enter
                )


PedestrianClaim = Walk | Presence | Spots


@lru_cache(maxsize=1024)
def _within_straying(ground: shapely.Geometry) -> shapely.Geometry:
    reach = shapely.buffer(ground, PEDESTRIANS.straying, quad_segs=2).simplify(
        PEDESTRIANS.straying / 10
    )
    shapely.prepare(reach)
    return reach


def gap_behind(speed: float, decel: float) -> float:
    """The time between a pedestrian and the next vehicle, which leaves that able to stop short."""
    return max(PEDESTRIANS.gap, speed / (2 * DRIVING.decel * decel) + TIMES.reaction)


def walk_blocks(
    claims: Iterable[PedestrianClaim],
    motion: Motion,
    position: float = -inf,
    slack: float = PEDESTRIANS.slack,
) -> Iterator[Block]:
    """Those ahead of a vehicle at this position, with the time gaps that it keeps."""
    for claim in claims:
        for enter, leave, earliest, latest, holders, wait_at, _ in claim.blocks(
            motion.movement, motion.size
        ):
            if position < leave:
                gap = gap_behind(motion.speed_at(enter), motion.vehicle.decel) + slack
                yield Block(
                    enter, leave, earliest - PEDESTRIANS.gap, latest + gap, holders, wait_at
                )
