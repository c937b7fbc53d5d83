"""A vehicle's way to its next zone, through it and a little beyond."""

from dataclasses import dataclass, field
from math import inf

from cmat_sumo.network.graph import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane


@dataclass(eq=False)
class Approach:
    """All positions are metres past the movement's stop line."""

    zone: Zone
    movement: Movement
    # From the vehicle's lane to the exit lane and on, each with the position of its start.
    path: list[tuple[Lane, float]] = field(default_factory=list)
    offsets: dict[str, float] = field(default_factory=dict)
    exit_index: int = 0
    # Lanes that branch off the path outside the zone, each with its start and the place where it
    # has parted from the path. A vehicle whose rear is short of that is still in the way.
    sides: list[tuple[str, float, float]] = field(default_factory=list)

    # The stretch on which a lane change is still due, and the lane to move to from this one.
    change_within: tuple[float, float] | None = None
    wanted_lane: Lane | None = None

    # Uncontrolled junctions upstream: none of them may be blocked, the last at which the vehicle
    # gives way must be behind it before it books, and its driver watches over the others.
    keep_clear: list[tuple[float, float]] = field(default_factory=list)
    bookable_from: float = -inf
    drivers_until: float = -inf

    # The first line past the exit at which the vehicle may have to stop.
    wall: float = inf
    wall_is_zone: bool = False

    def start_of(self, lane: str, not_before: float) -> float | None:
        """Where a lane of the path starts. A route may pass a lane twice, hence `not_before`."""
        for part, start in self.path:
            if part.id == lane and start >= not_before - 1e-6:
                return start
        return None

    def position_of(self, edge: str, position: float) -> float:
        """Where a position on an edge lies. Infinite if the edge is not on the path."""
        return next((start + position for lane, start in self.path if lane.edge == edge), inf)
