"""The zones, conflict points and phantom signals, as polygons in sumo-gui."""

from collections.abc import Mapping

import shapely
from shapely.ops import substring

from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.roads import Lane, Point
from cmat_sumo.network.upstream import feeders
from cmat_sumo.simulation.gui_colours import STATE_COLOURS, Colour, rgba
from cmat_sumo.simulation.session import Connection

PREFIX = "cmat:"
TEXT_HEIGHT = 4.0
OPEN, CLOSED = rgba("#00c853"), rgba("#e00000")

_ADJUSTMENT, _CONTROL, _CONFLICT = rgba("#f7e8b5"), rgba("#cfe3f5"), rgba("#1f2933")
OPEN_CROSSING, _CLOSED_CROSSING = rgba("#9be3b0"), rgba("#f3c1bb")
_WHITE = _NO_WINDOW = rgba("#ffffff")
# SUMO draws roads below these layers, and vehicles above.
_ZONE_LAYER, _CROSSING_LAYER, _MARK_LAYER = 10, 11, 12
_SIGNAL_DEPTH, _CONFLICT_RADIUS = 2.0, 0.5


class Markings:
    """Draws on the road. Every id starts with `PREFIX`, to stay clear of the scenario's own."""

    def __init__(self, sumo: Connection) -> None:
        self._sumo = sumo
        self._count = 0
        self._open: Mapping[str, bool] = {}
        self._green: frozenset[str] = frozenset()

    def draw_zone(self, graph: Graph, zone: Zone, reach: float) -> None:
        network = graph.network
        for name, feeder in feeders(graph, zone, reach).items():
            strip = _lane_end(network.lanes[name], reach - feeder.distance)
            self._add("adjustment", strip, _ADJUSTMENT, _ZONE_LAYER)
        for name in zone.junctions:
            if len(outline := network.junctions[name].shape) > 2:
                self._add("control", shapely.Polygon(outline), _CONTROL, _ZONE_LAYER)
        for lane in (lane for edge in zone.inner_edges for lane in network.edges[edge].lanes):
            self._add("control", _lane_end(lane, lane.length), _CONTROL, _ZONE_LAYER)
        for point in {(round(c.point[0], 1), round(c.point[1], 1)) for c in zone.conflicts}:
            self._add("conflict", _disc(point, _CONFLICT_RADIUS), _CONFLICT, _MARK_LAYER)
        for lane in {movement.entry for movement in zone.movements.values()}:
            self._add("signal", _lane_end(lane, _SIGNAL_DEPTH), _NO_WINDOW, _MARK_LAYER, lane.id)

        for crossing in zone.crossings:
            colour = _CLOSED_CROSSING if crossing.signal else _WHITE
            strip = _lane_end(crossing.lane, crossing.lane.length)
            self._add("crossing", strip, colour, _CROSSING_LAYER, crossing.id)

    def draw_key(self, view: tuple[float, float, float, float], *, has_crossings: bool) -> None:
        """What the colours mean, at the top left of the first view."""
        left, _, _, top = view
        line = 1.1 * TEXT_HEIGHT
        vehicles = {state.value: rgba(colour) for state, colour in STATE_COLOURS.items()}
        marks = {"window open": OPEN, "window closed": CLOSED}
        marks |= {"adjustment zone": _ADJUSTMENT, "control zone": _CONTROL}
        if has_crossings:
            marks |= {"walk": OPEN_CROSSING, "do not walk": _CLOSED_CROSSING}
        entries = vehicles | marks
        top += line if has_crossings else 0.0  # or the longer key would cover a pavement
        panel = shapely.box(left, top - (len(entries) + 2) * line, left + 8.5 * line, top - line)
        self._add("key", panel, _WHITE, _ZONE_LAYER)
        for row, (label, colour) in enumerate(entries.items(), 2):
            x, y = left + line, top - row * line
            sample = _disc((x, y), 0.3 * line)
            self._add("key", sample if label in vehicles else sample.envelope, colour, _MARK_LAYER)
            name = f"{PREFIX}key:{row}"
            # SUMO centres the text above its point.
            x, y = x + 3.8 * line, y - 0.6 * line
            self._sumo.poi.add(name, x, y, (0, 0, 0, 0), layer=_MARK_LAYER)
            self._sumo.poi.setParameter(name, "label", label)

    def set_signals(self, open_lanes: Mapping[str, bool]) -> None:
        """A lane that is not named has no window, and its vehicles take any free time."""
        for lane in open_lanes.keys() | self._open.keys():
            if (is_open := open_lanes.get(lane)) != self._open.get(lane):
                colour = _NO_WINDOW if is_open is None else OPEN if is_open else CLOSED
                self._sumo.polygon.setColor(f"{PREFIX}signal:{lane}", colour)
        self._open = open_lanes

    def set_crossings(self, green: frozenset[str]) -> None:
        for name in green ^ self._green:
            colour = OPEN_CROSSING if name in green else _CLOSED_CROSSING
            self._sumo.polygon.setColor(f"{PREFIX}crossing:{name}", colour)
        self._green = green

    def _add(
        self, kind: str, area: shapely.Geometry, colour: Colour, layer: int, name: str = ""
    ) -> None:
        self._count += 1
        corners = shapely.get_coordinates(area).tolist()
        self._sumo.polygon.add(
            f"{PREFIX}{kind}:{name or self._count}", corners, colour, True, PREFIX + kind, layer
        )


def _lane_end(lane: Lane, metres: float) -> shapely.Geometry:
    """The last `metres` of a lane, a little narrower than it is so that its borders show."""
    line = shapely.LineString(lane.shape)
    start = max(0.0, 1 - metres / max(lane.length, 1e-6))
    end = substring(line, start, 1, normalized=True)
    strip = end.buffer(0.45 * lane.width, cap_style="flat", quad_segs=2)
    return _disc(lane.shape[-1], 0.45 * lane.width) if strip.is_empty else strip


def _disc(centre: Point, radius: float) -> shapely.Polygon:
    return shapely.Point(centre).buffer(radius, quad_segs=4)
