"""A way to a zone, through it and a little beyond. Vehicles that go the same way share one."""

from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane


class Leg(NamedTuple):
    """A lane of a path, where it starts and ends, and the lane by which the path goes on."""

    lane: Lane
    start: float
    end: float
    onward: Lane | None


@dataclass(eq=False)
class Approach:
    """All positions are metres past the movement's stop line."""

    zone: Zone
    movement: Movement
    # From the vehicle's lane to the exit lane, which is at `exit_index`, and on.
    path: list[Leg] = field(default_factory=list)
    offsets: dict[str, float] = field(default_factory=dict)
    exit_index: int = 0

    # A route may end on the entry lane, or be cut by a closure. Nothing is booked then.
    ends_before_line: bool = False
    is_closed: bool = False

    # The stretch on which a lane change is still due, and the lane to move to from this one.
    change_within: tuple[float, float] | None = None
    wanted_lane: Lane | None = None

    # Uncontrolled junctions upstream: none of them may be blocked, the last at which the vehicle
    # gives way must be behind it before it books, and its driver watches over the others.
    keep_clear: list[tuple[float, float]] = field(default_factory=list)
    bookable_from: float = -inf
    drivers_until: float = -inf
    # Of those in `keep_clear`, the level crossings, on which nobody may ever stand.
    railways: list[tuple[float, float]] = field(default_factory=list)

    # The first line past the exit at which the vehicle may have to stop.
    next_line: float = inf
    next_line_is_zone: bool = False
    # Where the way leads onto a single track: all its lanes, and those that run the other way.
    single_track: tuple[str, ...] = ()
    oncoming: frozenset[str] = frozenset()

    def leg_on(self, lane: str, not_before: int = 0) -> int | None:
        """The index of a lane in the path. A route may pass a lane twice, hence `not_before`."""
        legs = range(not_before, len(self.path))
        return next((index for index in legs if self.path[index].lane.id == lane), None)

    def position_of(self, edge: str, position: float) -> float:
        """Where a position on an edge lies. Infinite if the edge is not on the path."""
        return next((leg.start + position for leg in self.path if leg.lane.edge == edge), inf)
