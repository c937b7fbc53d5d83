"""The road network as SUMO describes it."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from math import inf
from pathlib import Path
from typing import NamedTuple

Point = tuple[float, float]

TRAM = "tram"
RAIL_CLASSES = frozenset(
    {TRAM, "rail", "rail_urban", "rail_electric", "rail_fast", "subway", "cable_car"}
)
STRAIGHT = "s"
# SUMO's directions of a U-turn, in right-hand and in left-hand traffic.
TURNING_ROUND = ("t", "T")
# The side that a driver indicates for each of SUMO's directions.
_SIDES = {"l": "l", "L": "l", "t": "l", "r": "r", "R": "r", "T": "r"}
OFF_ROAD_CLASSES = RAIL_CLASSES | {"pedestrian", "wheelchair", "ship", "aircraft", "drone"}


@dataclass(frozen=True, slots=True, eq=False)
class Lane:
    """A normal or an internal lane. Positions on it run from 0 to `length`."""

    id: str
    edge: str
    index: int
    length: float
    speed: float
    width: float
    shape: tuple[Point, ...] = field(repr=False)
    internal: bool
    allow: frozenset[str] | None = field(repr=False)
    disallow: frozenset[str] = field(repr=False)

    def allows(self, vehicle_class: str) -> bool:
        if vehicle_class == "ignoring":
            return True
        if self.allow is not None:
            return vehicle_class in self.allow
        return vehicle_class not in self.disallow

    @property
    def is_road(self) -> bool:
        """Whether any road vehicle may use the lane."""
        return self.allow is None or bool(self.allow - OFF_ROAD_CLASSES)


class Tramway(Lane):
    """A lane for rails only. The scenario's trams run on it, so it counts as a road."""

    __slots__ = ()

    @property
    def is_road(self) -> bool:
        return True


@dataclass(frozen=True, slots=True, eq=False)
class Crosswalk:
    """What SUMO calls a crossing. It leads from the first of its walking `areas` to the second.

    `heads` are its places in the states of `signal`. Without one, persons step out at once if it
    `has_priority`, and else when they see a gap.
    """

    lane: Lane
    junction: str
    areas: tuple[str, str]
    signal: str | None
    heads: frozenset[int]
    has_priority: bool

    @property
    def id(self) -> str:
        return self.lane.edge


@dataclass(frozen=True, slots=True, eq=False)
class WalkingArea:
    """A corner or an island of a junction. Persons come onto it by its `pavements`."""

    id: str
    junction: str
    outline: tuple[Point, ...] = field(repr=False)
    pavements: tuple[Lane, ...] = field(repr=False)


@dataclass(frozen=True, slots=True, eq=False)
class Edge:
    """A normal edge between two junctions."""

    id: str
    source: str
    target: str
    lanes: tuple[Lane, ...]

    @property
    def length(self) -> float:
        return self.lanes[0].length

    @property
    def is_walked_in(self) -> bool:
        """Whether those who walk along it have no pavement."""
        return all(lane.is_road for lane in self.lanes if lane.allows("pedestrian"))


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """One way over one junction, from a lane to a lane by a chain of internal lanes."""

    source: Lane
    via: tuple[Lane, ...]
    target: Lane
    junction: str
    direction: str
    state: str
    signal: str | None

    @property
    def length(self) -> float:
        return sum(lane.length for lane in self.via)

    @property
    def side(self) -> str:
        """What an indicator tells of it: left, right or straight on."""
        return _SIDES.get(self.direction, STRAIGHT)

    @property
    def is_road(self) -> bool:
        return all(lane.is_road for lane in (self.source, *self.via, self.target))

    def start_of(self, lane: Lane) -> float:
        """How far into the junction one of its internal lanes begins."""
        return sum((one.length for one in self.via[: self.via.index(lane)]), 0.0)

    def allows(self, vehicle_class: str) -> bool:
        return all(lane.allows(vehicle_class) for lane in (*self.via, self.target))


@dataclass(frozen=True, slots=True, eq=False)
class Junction:
    """A node. `foes` holds SUMO's own view of which of its links conflict."""

    id: str
    type: str
    position: Point
    shape: tuple[Point, ...] = field(repr=False)
    links: tuple[Link, ...] = field(repr=False)
    foes: frozenset[tuple[Link, Link]] = field(repr=False)
    has_crossings: bool

    @property
    def is_railways(self) -> bool:
        """Whether it is a level crossing or a rail signal, which SUMO works."""
        return self.type.startswith("rail_")

    @property
    def is_level_crossing(self) -> bool:
        return self.type == "rail_crossing"

    @property
    def signals(self) -> frozenset[str]:
        """The signal programs that govern the junction."""
        if self.is_railways:
            return frozenset()
        return frozenset(link.signal for link in self.links if link.signal)


class StopOffset(NamedTuple):
    """A stop line that lies `metres` before a lane's end, for `classes` or for all but them."""

    metres: float
    classes: frozenset[str]
    are_exceptions: bool

    @property
    def is_for_all(self) -> bool:
        return self.are_exceptions and not self.classes

    def of(self, vehicle_class: str) -> float:
        return self.metres if (vehicle_class in self.classes) != self.are_exceptions else 0.0


NO_STOP_OFFSET = StopOffset(0.0, frozenset(), are_exceptions=True)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A whole `.net.xml`. The link tables are keyed by lane id.

    `oncoming` names, for each lane of a single track, the lane that runs the other way on it.
    `class_limits` holds, by edge, the limits for single vehicle classes. `may_change` holds, by
    lane and by the step of +1 or -1 to the next, the only classes that may cross that marking.
    `yields_to` holds the links that a driver on each gives way to, unless a signal gives priority.
    """

    path: Path
    lanes: dict[str, Lane]
    edges: dict[str, Edge]
    junctions: dict[str, Junction]
    links_from: dict[str, list[Link]]
    links_into: dict[str, list[Link]]
    link_over: dict[str, Link]
    oncoming: dict[str, str] = field(default_factory=dict)
    class_limits: dict[str, dict[str, float]] = field(default_factory=dict)
    may_change: dict[tuple[str, int], frozenset[str]] = field(default_factory=dict)
    is_left_hand: bool = False
    crosswalks: dict[str, Crosswalk] = field(default_factory=dict)
    walking_areas: dict[str, WalkingArea] = field(default_factory=dict)
    yields_to: dict[Link, frozenset[Link]] = field(default_factory=dict)
    stop_offsets: dict[str, StopOffset] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, object]) -> None:
        # Earlier releases pickled fewer tables.
        tables = (one.name for one in fields(self) if one.default_factory is dict)
        self.__dict__.update({name: {} for name in tables} | state)

    def limit_for(self, lane: Lane, vehicle_class: str, now: float | None = None) -> float:
        """A class's limit on a lane, given the lane's own if a sign may have changed that."""
        general = lane.speed if now is None else now
        if not self.class_limits:
            return general
        link = self.link_over.get(lane.id)
        ends = (link.source, link.target) if link else (lane,)
        limits = [self.class_limits.get(end.edge, {}).get(vehicle_class, inf) for end in ends]
        own = sum(limits) / len(limits)
        # A class may be allowed more than the rest, but not on a turn or under a sign.
        return own if own < inf and not link and general == lane.speed else min(own, general)

    def stop_offset(self, lane: Lane) -> StopOffset:
        return self.stop_offsets.get(lane.id, NO_STOP_OFFSET)

    def allows_change(self, lane: Lane, step: int, vehicle_class: str) -> bool:
        allowed = self.may_change.get((lane.id, step))
        return allowed is None or vehicle_class in (*allowed, "ignoring")

    @cached_property
    def middle_lanes(self) -> frozenset[str]:
        """Those of `oncoming` that have a lane for one direction beside them."""
        edges = ((name, self.edges[self.lanes[name].edge]) for name in self.oncoming)
        return frozenset(
            name
            for name, edge in edges
            if any(lane.is_road and lane.id not in self.oncoming for lane in edge.lanes)
        )

    def lane_beside_middle(self, lane: Lane, vehicle_class: str) -> Lane | None:
        """The lane that a vehicle on a single track can move aside to."""
        lanes = (one for one in self.edges[lane.edge].lanes if abs(one.index - lane.index) == 1)
        return next((one for one in lanes if one.is_road and one.allows(vehicle_class)), None)

    def lane_after(self, lane: Lane) -> Lane:
        """The lane that an internal lane leads to."""
        link = self.link_over[lane.id]
        return (*link.via, link.target)[link.via.index(lane) + 1]

    def lanes_before(self, lane: Lane) -> list[Lane]:
        """Those that lead straight onto a lane, internal or not."""
        if link := self.link_over.get(lane.id):
            return [(link.source, *link.via)[link.via.index(lane)]]
        return [(one.source, *one.via)[-1] for one in self.links_into.get(lane.id, ())]

    def straightest_into(self, lane: Lane) -> Link | None:
        """The link on which SUMO lays the rear of a vehicle that has not come over any."""
        links = self.links_into.get(lane.id, ())
        return min(links, key=lambda link: link.direction != STRAIGHT, default=None)

    @property
    def has_internal_lanes(self) -> bool:
        """False for a network built with `--no-internal-links`."""
        return bool(self.link_over) or not self.links_from
