"""The conflict graph: zones with their movements, conflict points and arcs."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Crosswalk, Link, Network, Point
from cmat_sumo.observations import Size

ConflictKind = Literal["crossing", "merge", "diverge", "near"]


@dataclass(frozen=True, slots=True)
class Conflict:
    """A point that two movements share. `positions` are metres past each one's stop line."""

    id: str
    kind: ConflictKind
    movements: tuple[str, str]
    positions: tuple[float, float]
    point: Point


@dataclass(frozen=True, slots=True)
class Arc:
    """The stretch of a movement between two conflicts that follow each other."""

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
    """Junctions that are crossed in one go, under one plan and one ledger."""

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
        stops: dict[str, list[tuple[float, str]]] = {name: [] for name in self.movements}
        for conflict in self.conflicts:
            for name, position in zip(conflict.movements, conflict.positions, strict=True):
                stops[name].append((position, conflict.id))
        return tuple(
            Arc(name, source, target, end - start)
            for name, points in stops.items()
            for (start, source), (end, target) in pairwise(sorted(points))
        )


@dataclass(frozen=True, eq=False)
class Graph:
    """The zones of a network.

    `skipped` gives the reason for each junction that was asked for and is left as it is;
    `added` the reason for each that is controlled without being asked for. A plan may leave out
    the zones in `need_no_plan`, which the first release did not control. `largest_vehicle` is
    that of the roads; `tram_turns` are the pairs of edges that trams pass.
    """

    network: Network = field(repr=False)
    zones: tuple[Zone, ...]
    skipped: dict[str, str]
    added: dict[str, str]
    largest_vehicle: Size
    need_no_plan: frozenset[str] = frozenset()
    largest_tram: Size | None = None
    tram_turns: frozenset[tuple[str, str]] = field(default=frozenset(), repr=False)
    departure_edges: frozenset[str] = field(default=frozenset(), repr=False)

    @property
    def longest_body(self) -> Size:
        return max(self.largest_vehicle, self.largest_tram or self.largest_vehicle)

    @property
    def controlled_junctions(self) -> list[str]:
        return sorted(junction for zone in self.zones for junction in zone.junctions)

    @property
    def road_links(self) -> list[Link]:
        """The ways that vehicles have over the controlled junctions."""
        junctions = (self.network.junctions[name] for name in self.controlled_junctions)
        return [link for junction in junctions for link in junction.links if link.is_road]


@dataclass(frozen=True)
class Usage:
    """What a scenario's traffic means for the choice and the shape of zones.

    `walks` holds the edges of each distinct walk, and the routes those of each tram or train.
    """

    walks: frozenset[tuple[str, ...]] = frozenset()
    train_routes: frozenset[tuple[str, ...]] = frozenset()
    tram_routes: frozenset[tuple[str, ...]] = frozenset()
    largest_vehicle: Size = field(default=Size(5.0, 1.8))
    largest_tram: Size | None = None
    departure_edges: frozenset[str] = frozenset()
