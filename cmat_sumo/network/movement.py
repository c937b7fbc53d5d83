"""One way through a zone, lane by lane."""

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.roads import TURNING_ROUND, Lane, Link, Network, Point

Floats = NDArray[np.float64]

# Longer than any road vehicle, so that a body always has a line to lie on.
_EXTENSION = 60.0
_SAME_PLACE = 1e-6


class Movement:
    """A chain of links from an entry lane to an exit lane. Take it from a zone's `movements`.

    Positions are SUMO's lane metres past the stop line, so they are negative on the entry lane and
    exceed `length` on the exit lane. Where one link ends on another lane than the next starts from,
    the movement changes lane, and both lanes have the same offset.

    Attributes:
        id: The ids of its normal lanes, joined by `>`.
        entry: The lane before the stop line, with its `id`, `edge`, `length`, `speed` and `shape`.
        exit: The lane after the zone.
        length: Metres from the stop line to the exit lane.
        speed: The lowest limit on its lanes, in m/s.
        edges: The ids of its normal edges.
        junctions: The ids of the junctions that it passes.
        direction: SUMO's letter for its turn at each of them, such as `s`, `l` or `r`.
    """

    # The first release pickled none.
    _before: Sequence[tuple[Lane, float]] = ()
    _parallel: Sequence[Link] = ()

    def __init__(self, links: Sequence[Link], network: Network) -> None:
        self.links = tuple(links)
        self.entry: Lane = links[0].source
        self.exit: Lane = links[-1].target
        self.offsets = {self.entry.id: -self.entry.length}
        self.lane_changes: dict[str, int] = {}
        position = 0.0
        previous = self.entry
        for link in links:
            if link.source is not previous:
                self._add_lane_change(network, previous, link.source)
            for lane in (*link.via, link.target):
                self.offsets[lane.id] = position
                position += lane.length
            previous = link.target
        self.lanes = tuple(network.lanes[name] for name in self.offsets)
        self.length = self.offsets[self.exit.id]
        self.speed = min(lane.speed for lane in self.lanes)
        self.edges = (self.entry.edge, *(link.target.edge for link in links))
        self.junctions = tuple(link.junction for link in links)
        self.direction = "".join(link.direction for link in links)
        self._before = _lanes_before(network, self.entry)
        self._parallel = [one for link in links[:-1] for one in self._links_beside(network, link)]
        self.id = ">".join(lane.id for lane in self.lanes if not lane.internal)

    def __repr__(self) -> str:
        return f"Movement({self.id!r})"

    def keeps_to(self, lane: str) -> bool:
        """Whether it uses a lane to the end, so that its vehicles queue with those on that lane.

        Args:
            lane: The lane's id.
        """
        return lane in self.offsets and lane not in self.lane_changes

    def _add_lane_change(self, network: Network, source: Lane, target: Lane) -> None:
        way = 1 if target.index > source.index else -1
        lanes = network.edges[source.edge].lanes
        for index in range(source.index, target.index, way):
            self.lane_changes[lanes[index].id] = target.index
            self.offsets[lanes[index + way].id] = self.offsets[source.id]

    def _links_beside(self, network: Network, link: Link) -> Iterator[Link]:
        """Those that run beside a link, into the lanes that it changes to after it."""
        for lane in network.edges[link.source.edge].lanes if link.via else ():
            for other in network.links_from.get(lane.id, ()):
                is_changed_to = other.target is not link.target and other.target.id in self.offsets
                if is_changed_to and other.via and other.via[-1].edge == link.via[-1].edge:
                    yield other

    @cached_property
    def from_straight_road(self) -> "Movement":
        """The same, as if the road ran straight on behind the start of its entry lane."""
        if not self._before:
            return self
        plain = copy(self)
        plain._before = ()
        for name in ("_line", "_lines"):
            vars(plain).pop(name, None)
        return plain

    @cached_property
    def _line(self) -> tuple[Floats, Floats]:
        return self._lines[0]

    @cached_property
    def _lines(self) -> list[tuple[Floats, Floats]]:
        """The centre line before any lane change, after one, and so on."""
        abreast = [list(lanes) for _, lanes in groupby(self.lanes, lambda lane: lane.edge)]
        return [
            self._line_along([lanes[min(changes, len(lanes) - 1)] for lanes in abreast])
            for changes in range(max(map(len, abreast)))
        ]

    @property
    def most_changes(self) -> int:
        """How many lanes it moves over on one edge, at most."""
        return len(self._lines) - 1

    def _line_along(self, lanes: list[Lane]) -> tuple[Floats, Floats]:
        return centre_line((*self._before, *((lane, self.offsets[lane.id]) for lane in lanes)))

    def points_at(self, positions: Floats, changes: int = 0) -> Floats:
        """The coordinates of several positions, one row each.

        Args:
            positions: Metres past the stop line.
            changes: How many of its lane changes have been made.
        """
        known, corners = self._lines[changes]
        return np.column_stack([np.interp(positions, known, axis) for axis in corners.T])

    def point_at(self, position: float) -> Point:
        """Where a position is, in the network's coordinates.

        Args:
            position: Metres past the stop line.
        """
        x, y = self.points_at(np.array([position]))[0]
        return float(x), float(y)

    @cached_property
    def corner_positions(self) -> Floats:
        """Where the centre line bends, from the stop line to the exit lane."""
        known = self._line[0]
        return np.unique([0.0, *known[(known > 0) & (known < self.length)], self.length])

    def corners(self, *, with_jumps: bool) -> tuple[Floats, Floats]:
        """The positions and coordinates of the centre line's corners.

        Args:
            with_jumps: Where a lane begins beside the end of the last, give both of these corners.
        """
        known, corners = self._line
        is_inside = (known > -_SAME_PLACE) & (known < self.length + _SAME_PLACE)
        if with_jumps:
            return known[is_inside], corners[is_inside]
        return self.corner_positions, self.points_at(self.corner_positions)

    @property
    def shape(self) -> tuple[Point, ...]:
        """The centre line from the stop line to the start of the exit lane."""
        return tuple((float(x), float(y)) for x, y in self.points_at(self.corner_positions))


def shifted_lines(movement: Movement) -> Iterator[tuple[Lane, tuple[Floats, Floats]]]:
    """By the lane changed to, the centre line of a body whose rear SUMO has moved over too."""
    for link in movement._parallel:
        start = movement.offsets[link.target.id]
        onward = {one.edge: one for one in movement.lanes if movement.offsets[one.id] > start}
        lanes = [(one, movement.offsets[one.id]) for one in (link.target, *onward.values())]
        for lane in (*reversed(link.via), link.source):
            lanes.insert(0, (lane, lanes[0][1] - lane.length))
        yield link.target, centre_line(lanes)


def centre_line(lanes: Sequence[tuple[Lane, float]]) -> tuple[Floats, Floats]:
    """The positions and the coordinates of its corners, given where each lane starts."""
    positions: list[float] = []
    corners: list[Point] = []
    for lane, start in lanes:
        shape = np.array(lane.shape)
        along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(shape, axis=0).T))])
        # A lane's length differs from its shape's, and SUMO stretches one over the other.
        shares = along / along[-1] if along[-1] > 0 else np.linspace(0, 1, len(shape))
        positions += list(start + shares * lane.length)
        corners += lane.shape
    line = np.array(corners)
    return (
        np.array([positions[0] - _EXTENSION, *positions, positions[-1] + _EXTENSION]),
        np.vstack([_continued(line[::-1]), line, _continued(line)]),
    )


def _lanes_before(network: Network, entry: Lane) -> list[tuple[Lane, float]]:
    """What a body lies on behind a short entry lane, with where each lane starts."""
    lanes, start = [(entry, -entry.length)], -entry.length
    while start > -_EXTENSION and (link := network.straightest_into(lanes[0][0])):
        if link.direction in TURNING_ROUND:
            break
        for lane in (*reversed(link.via), link.source):
            start -= lane.length
            lanes.insert(0, (lane, start))
    return lanes[:-1]


def _continued(line: Floats) -> Floats:
    """A point straight on from the end of a line."""
    for corner in line[-2::-1]:
        heading = line[-1] - corner
        if (distance := float(np.hypot(*heading))) > 0.05:
            return np.asarray(line[-1] + heading / distance * _EXTENSION)
    return np.asarray(line[-1])
