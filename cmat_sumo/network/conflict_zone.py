"""One zone, with its conflict points and the arcs between them."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Crosswalk, Point

if TYPE_CHECKING:
    pass

ConflictKind = Literal["crossing", "merge", "diverge", "near"]


@dataclass(frozen=True, slots=True)
class Conflict:
    """A point that two movements share.

    Attributes:
        id: Its name within the zone.
        kind: `crossing`, `merge`, `diverge`, or `near` where only the bodies would touch.
        movements: Their ids.
        positions: Metres past each one's stop line.
        point: Where it is, in the network's coordinates.
    """

    id: str
    kind: ConflictKind
    movements: tuple[str, str]
    positions: tuple[float, float]
    point: Point


@dataclass(frozen=True, slots=True)
class Arc:
    """The stretch of a movement between two conflicts that follow each other.

    Attributes:
        movement: The movement's id.
        source: The id of the conflict at which it begins.
        target: The id of the conflict at which it ends.
        length: In metres along the lanes.
    """

    movement: str
    source: str
    target: str
    length: float


@dataclass(frozen=True, slots=True)
class WalkConflict:
    """With its front between `positions`, a car is over this `stretch` of a pedestrian crossing."""

    crossing: str
    movement: str
    positions: tuple[float, float]
    stretch: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Zone:
    """Junctions that are crossed in one go, under one plan and one ledger.

    Attributes:
        id: The id of one of its junctions.
        junctions: The ids of all of them.
        inner_edges: The ids of the edges between them.
        movements: The ways through it, by id.
        conflicts: The points that two movements share.
        centre: Its middle, in the network's coordinates.
        crossings: Its pedestrian crossings, each with an `id`.
        walk_conflicts: Each pair of a `movement` and a `crossing` that it passes over.
    """

    id: str
    junctions: tuple[str, ...]
    inner_edges: frozenset[str] = field(repr=False)
    movements: dict[str, Movement] = field(repr=False)
    conflicts: tuple[Conflict, ...] = field(repr=False)
    centre: Point = field(repr=False)
    crossings: tuple[Crosswalk, ...] = field(default=(), repr=False)
    walk_conflicts: tuple[WalkConflict, ...] = field(default=(), repr=False)

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The stretches between the conflicts of each movement."""
        stops: dict[str, list[tuple[float, str]]] = {name: [] for name in self.movements}
        for conflict in self.conflicts:
            for name, position in zip(conflict.movements, conflict.positions, strict=True):
                stops[name].append((position, conflict.id))
        return tuple(
            Arc(name, source, target, end - start)
            for name, points in stops.items()
            for (start, source), (end, target) in pairwise(sorted(points))
        )
