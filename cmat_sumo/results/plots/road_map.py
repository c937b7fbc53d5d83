"""The conflict graph over the road, and a map of where the zones are."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import atan2, ceil, degrees, dist, sqrt

import numpy as np
import shapely

from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Network, Point
from cmat_sumo.results.plots.axes import round_step
from cmat_sumo.results.plots.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    PINK,
    RED,
    Areas,
    Dots,
    Drawing,
    Lines,
    Text,
    box,
    grid,
    legend,
    shortened,
    swatch,
    text_width,
    titled,
)
from cmat_sumo.wording import counted

_GROUND, _ROAD, _CONTROLLED = "#f8f9fa", "#dde1e6", "#d3e4f2"
_MARKERS = {
    "near": Dots((), PINK, marker="diamond"),
    "crossing": Dots((), RED),
    "merge": Dots((), ORANGE, marker="square"),
    "diverge": Dots((), GREEN, marker="triangle"),
}
_FOOTWAY, _OVER_FOOTWAY = "#f6e7bf", Dots((), INK)
_MOST_NAMED_ZONES = 30
# Pixels a metre, below which the points of neighbouring lanes would touch.
_READABLE_SCALE = 1.8


class _View:
    """Fits places into a drawing, north up, with `margin` pixels round them."""

    def __init__(self, places: Sequence[Point], width: float, tallest: float, margin: float):
        low, high = np.min(places, axis=0), np.max(places, axis=0)
        wide, tall = np.maximum(high - low, 10.0).tolist()
        self.scale: float = min((width - 2 * margin) / wide, (tallest - 2 * margin) / tall)
        self.drawing = Drawing(width, round(tall * self.scale + 2 * margin))
        x, y = ((low + high) / 2).tolist()
        across, up = width / 2 / self.scale, self.drawing.height / 2 / self.scale
        self.bounds = (x - across, y - up, x + across, y + up)
        self.drawing.add(Areas([box(0, 0, width, self.drawing.height)], _GROUND))

    def path(self, places: Iterable[Point]) -> list[Point]:
        left, _, _, top = self.bounds
        return [((x - left) * self.scale, (top - y) * self.scale) for x, y in places]

    def add_scale_bar(self) -> None:
        metres, y = round_step(30 / self.scale), self.drawing.height - 12
        end = 12 + metres * self.scale
        self.drawing.add(
            Lines([[(12, y - 4), (12, y), (end, y), (end, y - 4)]], INK),
            Text((end + 5, y - 3), f"{metres:,.10g} m", size=11),
        )


class RoadMap:
    """Draws the parts of a network."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._lanes = [lane for lane in network.lanes.values() if not lane.internal]
        self._index = shapely.STRtree([shapely.LineString(lane.shape) for lane in self._lanes])

    def conflicts(self, zone: Zone, size: float) -> Drawing:
        """A zone's movements and conflict points. A long zone also has each junction enlarged."""
        movements = zone.movements.values()
        margin = 32 + max(text_width(shortened(way.entry.id, 18), 10) for way in movements)
        view = _View([point for way in movements for point in way.shape], size, size, margin)
        parts = [self._draw_zone(view, zone)]
        if view.scale < _READABLE_SCALE:
            half = (size - 4) / 2
            close_ups = []
            for junction in (self._network.junctions[name] for name in zone.junctions):
                close = _View(junction.shape or [junction.position], half, half, 26)
                close_ups.append(self._draw_zone(close, zone, close_up=True))
                close.drawing.add(Text((6, 11), shortened(junction.id, 14), bold=True))
            parts.append(grid(close_ups, 2, gap=4))
        kinds = Counter[str](conflict.kind for conflict in zone.conflicts)
        entries = [(f"{k} ({kinds[k]:,})", marker) for k, marker in _MARKERS.items() if kinds[k]]
        if zone.crossings:
            entries.append((f"pedestrian crossing ({len(zone.crossings)})", swatch(_FOOTWAY)))
            entries.append((f"way over it ({len(zone.walk_conflicts):,})", _OVER_FOOTWAY))
        return grid([*parts, legend(entries, size)], gap=4)

    def _draw_zone(self, view: _View, zone: Zone, *, close_up: bool = False) -> Drawing:
        self._add_roads(view, zone)
        for lane in (crossing.lane for crossing in zone.crossings):
            view.drawing.add(Lines([view.path(lane.shape)], _FOOTWAY, lane.width * view.scale))
        movements = zone.movements.values()
        readable = close_up or view.scale >= _READABLE_SCALE
        crowded = len({(round(c.point[0]), round(c.point[1])) for c in zone.conflicts}) > 100
        paths = [view.path(movement.shape) for movement in movements]
        view.drawing.add(Lines(paths, BLUE, 1.2 if readable and not crowded else 0.7))
        for movement in {way.entry: way for way in movements}.values() if readable else ():
            _add_entry(view, movement, named=not close_up)
        radius = min(max(0.4 * view.scale, 2.5), 2.5 if crowded else 4.5)
        if readable and zone.walk_conflicts:
            centres = view.path(_points_over_crossings(zone))
            view.drawing.add(_OVER_FOOTWAY._replace(centres=centres, radius=0.7 * radius))
        for kind, marker in _MARKERS.items() if readable else ():
            points = [conflict.point for conflict in zone.conflicts if conflict.kind == kind]
            pixels = {(round(x, 1), round(y, 1)) for x, y in view.path(points)}
            dots = marker._replace(centres=sorted(pixels), radius=radius)
            view.drawing.add(dots._replace(colour=PAPER, radius=radius + 0.8), dots)
        view.add_scale_bar()
        return view.drawing

    def overview(self, zones: Sequence[Zone], width: float, tallest: float) -> Drawing:
        """The whole network, with the zones numbered from 1."""
        places = [point for lane in self._lanes for point in lane.shape]
        view = _View(places or [(0.0, 0.0)], width, tallest, 24)
        roads = [view.path(lane.shape) for lane in self._network.lanes.values()]
        centres = view.path(zone.centre for zone in zones)
        few = len(zones) <= _MOST_NAMED_ZONES
        view.drawing.add(Lines(roads, GREY, 1.2), Dots(centres, BLUE, 10 if few else 8))
        for number, centre in enumerate(centres, 1):
            view.drawing.add(Text(centre, str(number), "middle", PAPER, 11 if few else 8, True))
        view.add_scale_bar()
        return view.drawing

    def _add_roads(self, view: _View, zone: Zone) -> None:
        network = self._network
        nearby = sorted(self._index.query(shapely.box(*view.bounds).buffer(5)))
        lanes = [self._lanes[index] for index in nearby]
        edges = [network.edges[lane.edge] for lane in lanes]
        for name in sorted({name for edge in edges for name in (edge.source, edge.target)}):
            if junction := network.junctions.get(name):
                colour = _CONTROLLED if name in zone.junctions else _ROAD
                view.drawing.add(Areas([view.path(junction.shape)], colour))
        for lane in lanes:
            colour = _CONTROLLED if lane.edge in zone.inner_edges else _ROAD
            # A little narrower than it is, which leaves a line between lanes.
            width = max(lane.width * view.scale - 1, 1)
            view.drawing.add(Lines([view.path(lane.shape)], colour, width))


def _points_over_crossings(zone: Zone) -> Iterator[Point]:
    lines = {crossing.id: shapely.LineString(crossing.lane.shape) for crossing in zone.crossings}
    for conflict in zone.walk_conflicts:
        shape = zone.movements[conflict.movement].shape
        between = shapely.shortest_line(
            lines[conflict.crossing], shapely.LineString([shape[0], *shape])
        )
        x, y = between.coords[0]
        yield x, y


def _add_entry(view: _View, movement: Movement, *, named: bool) -> None:
    """An arrow at the stop line, and behind it the lane's id if the lane is wide enough."""
    lane_width = movement.entry.width * view.scale
    name, size = shortened(movement.entry.id, 18), min(10.0, 0.9 * lane_width)
    behind = (20 + text_width(name, size)) / view.scale
    (x, y), back = view.path([movement.point_at(0), movement.point_at(-behind)])
    length = dist((x, y), back) or 1.0
    dx, dy = (back[0] - x) / length, (back[1] - y) / length
    # Clear of a diverge on the line.
    x, y = x + 6 * dx, y + 6 * dy
    half = min(4.0, 0.4 * lane_width)
    wings = [(x + half * (2.4 * dx + s * dy), y + half * (2.4 * dy - s * dx)) for s in (1, -1)]
    view.drawing.add(Areas([[(x, y), *wings]], BLUE))
    if named and size >= 6:
        flipped = dx < -1e-3 or (dx < 1e-3 and dy > 0)
        angle = degrees(atan2(-dy, dx)) + (180 if flipped else 0)
        at = (x + 14 * dx, y + 14 * dy)
        view.drawing.add(Text(at, name, "end" if flipped else "start", MUTED, size, angle=angle))


def zone_title(zone_id: str, number: int, count: int) -> str:
    return (
        f"{number}. Zone {shortened(zone_id, 44)}"
        if count > 1
        else f"Zone {shortened(zone_id, 44)}"
    )


def zone_facts(zone: Zone) -> str:
    counts = {"junction": zone.junctions, "movement": zone.movements, "conflict": zone.conflicts}
    return ", ".join(counted(len(items), noun) for noun, items in counts.items())


def graph_picture(graph: Graph) -> Drawing:
    """Every zone's conflict graph, after a map unless there is just one zone."""
    roads, count, size = RoadMap(graph.network), len(graph.zones), 640
    panels = [
        titled(roads.conflicts(zone, size), zone_title(zone.id, number, count), zone_facts(zone))
        for number, zone in enumerate(graph.zones, 1)
    ]
    if count != 1:
        name = shortened(graph.network.path.name, 50)
        panels.insert(
            0, titled(roads.overview(graph.zones, size, size), name, counted(count, "zone"))
        )
    return grid(panels, 3 if len(panels) == 3 else ceil(sqrt(len(panels))), gap=24)
