"""The zones, conflict points and phantom signals, as polygons in sumo-gui."""

from collections.abc import Mapping
from math import cos, radians, sin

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
_ASPECTS = {"green": OPEN, "yellow": rgba("#ffc400"), "red": CLOSED}
_HUMAN = rgba("#000000")

_ADJUSTMENT, _CONTROL, _CONFLICT = rgba("#f7e8b5"), rgba("#cfe3f5"), rgba("#1f2933")
OPEN_CROSSING, _CLOSED_CROSSING = rgba("#9be3b0"), rgba("#f3c1bb")
_WHITE = _NO_WINDOW = rgba("#ffffff")
# SUMO draws roads below these layers, and vehicles above.
_ZONE_LAYER, _CROSSING_LAYER, _MARK_LAYER = 10, 11, 12
_ROOF_LAYER = 1000
_SIGNAL_DEPTH, _CONFLICT_RADIUS, _HUMAN_RADIUS = 2.0, 0.5, 0.8


class Markings:
    """Draws on the road. Every id starts with `PREFIX`, to stay clear of the scenario's own."""

    def __init__(self, sumo: Connection) -> None:
        self._sumo = sumo
        self._count = 0
        self._signals: dict[str, Colour] = {}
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
            self._signals[lane.id] = _NO_WINDOW
        for crossing in zone.crossings:
            colour = _CLOSED_CROSSING if crossing.signal else _WHITE
            strip = _lane_end(crossing.lane, crossing.lane.length)
            self._add("crossing", strip, colour, _CROSSING_LAYER, crossing.id)

    def draw_key(
        self, view: tuple[float, float, float, float], *, has_crossings: bool, has_humans: bool
    ) -> None:
        """What the colours mean, at the top left of the first view."""
        left, _, _, top = view
        line = 1.1 * TEXT_HEIGHT
        vehicles = {state.value: rgba(colour) for state, colour in STATE_COLOURS.items()}
        marks = {"window open": OPEN, "window closed": CLOSED}
        if has_humans:
            vehicles["dot: a human"] = _HUMAN
            marks = {"humans go": OPEN, "humans stop": CLOSED}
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
        colours = {lane: OPEN if is_open else CLOSED for lane, is_open in open_lanes.items()}
        self._colour_signals(colours, _NO_WINDOW)

    def set_heads(self, aspects: Mapping[str, str]) -> None:
        self._colour_signals({lane: _ASPECTS[name] for lane, name in aspects.items()}, CLOSED)

    def mark_human(self, vehicle: str) -> None:
        """A dot that SUMO moves along and removes, so that the vehicle itself is left alone."""
        self._add("human", _disc(self._roof(vehicle), _HUMAN_RADIUS), _HUMAN, _ROOF_LAYER, vehicle)
        self._sumo.polygon.addDynamics(f"{PREFIX}human:{vehicle}", vehicle, rotate=True)

    def set_crossings(self, green: frozenset[str]) -> None:
        for name in green ^ self._green:
            colour = OPEN_CROSSING if name in green else _CLOSED_CROSSING
            self._sumo.polygon.setColor(f"{PREFIX}crossing:{name}", colour)
        self._green = green

    def _colour_signals(self, colours: Mapping[str, Colour], otherwise: Colour) -> None:
        for lane, shown in self._signals.items():
            if (colour := colours.get(lane, otherwise)) != shown:
                self._sumo.polygon.setColor(f"{PREFIX}signal:{lane}", colour)
                self._signals[lane] = colour

    def _roof(self, name: str) -> Point:
        vehicle = self._sumo.vehicle
        (x, y), heading = vehicle.getPosition(name), radians(vehicle.getAngle(name))
        back = vehicle.getLength(name) / 2
        return x - back * sin(heading), y - back * cos(heading)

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
