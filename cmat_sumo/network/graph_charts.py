"""The conflict graph over the road, and a map of where the zones are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from math import atan2, ceil, degrees, dist, floor, log10, sqrt
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.road_shapes import RoadShapes
from cmat_sumo.network.roads import Network, Point
from cmat_sumo.plotting import colours
from cmat_sumo.plotting.chart import HALF_WIDTH, Chart
from cmat_sumo.plotting.parts import (
    box,
    fill,
    legend_below,
    literal,
    size_in_points,
    swatch,
    text_width,
    trace,
)
from cmat_sumo.plotting.rendering import sheet
from cmat_sumo.wording import counted, shortened, zone_title

_OVER_CROSSING = "way over it"
_MARKERS = {
    _OVER_CROSSING: ("o", colours.INK),
    "near": ("D", colours.PINK),
    "crossing": ("o", colours.RED),
    "merge": ("s", colours.ORANGE),
    "diverge": ("^", colours.GREEN),
}
_MOST_LARGE_DOTS = 30
_CROWDED = 100
_MAP, _MOST_PANELS = "Map", 9
# Metres across, beyond which the points of neighbouring lanes would touch.
_LONGEST_READABLE = 170.0
_SMALLEST_VIEW = 10.0
# In points.
_LABEL_SIZES, _LABEL_GAP, _MARGIN = (4.5, 7.5), 11.0, 18.0

Mark = tuple[str, str, str, float, float]


def conflict_charts(shapes: RoadShapes, zone: Zone) -> dict[str, Chart]:
    """A zone's movements and conflict points. A long zone also has each junction enlarged."""
    places = [point for way in zone.movements.values() for point in way.shape]
    is_long = np.ptp(places, axis=0).max() > _LONGEST_READABLE
    marks, columns = list(_marks(zone)), ("kind", "first", "second", "x", "y")
    facts = {"junction": zone.junctions, "movement": zone.movements, "conflict": zone.conflicts}
    caption = ", ".join(counted(len(items), noun) for noun, items in facts.items())
    draw = partial(_draw_zone, shapes, zone, places, marks, is_named=not is_long)
    size = HALF_WIDTH, _height(places, 220) + 40
    charts = {"conflicts": Chart("Conflict graph", caption, size, draw, columns, marks)}
    for number, name in enumerate(zone.junctions if is_long else (), 1):
        junction = shapes.network.junctions[name]
        outline = junction.shape or (junction.position,)
        area = shapely.MultiPoint(outline).envelope.buffer(1.0)
        own = [mark for mark in marks if shapely.contains_xy(area, *mark[3:])]
        draw = partial(_draw_zone, shapes, zone, outline, own, is_named=False)
        title = f"Junction {shortened(name)}"
        charts[f"conflicts-{number}"] = Chart(title, "", (HALF_WIDTH, 330), draw, columns, own)
    return charts


def map_chart(shapes: RoadShapes, zones: Sequence[Zone]) -> Chart:
    rows = [(number, zone.id, *zone.centre) for number, zone in enumerate(zones, 1)]
    draw = partial(draw_map, shapes, zones, [colours.BLUE] * len(zones))
    columns = "number", "zone", "x", "y"
    return Chart(_MAP, counted(len(zones), "zone"), map_size(shapes), draw, columns, rows)


def map_size(shapes: RoadShapes) -> tuple[float, float]:
    return HALF_WIDTH, _height(_road_points(shapes), 120)


def draw_map(shapes: RoadShapes, zones: Sequence[Zone], fills: Sequence[Any], axes: Axes) -> None:
    """The whole network, with the zones numbered from 1. The `fills` must be dark."""
    _frame_view(axes, _road_points(shapes), _MARGIN)
    roads = (edge.lanes[0].shape for edge in shapes.network.edges.values())
    links = (lane.shape for lane in shapes.network.lanes.values() if lane.internal)
    trace(axes, [*roads, *((one[0], one[-1]) for one in links)], colours.GREY, linewidth=0.9)
    across, size = (15, 8) if len(zones) <= _MOST_LARGE_DOTS else (12, 5.5)
    if zones:
        xs, ys = np.array([zone.centre for zone in zones]).T
        axes.scatter(xs, ys, s=across**2, c=fills, zorder=3)
    style: dict[str, Any] = {"ha": "center", "va": "center_baseline", "weight": "bold"}
    for number, zone in enumerate(zones, 1):
        axes.text(*zone.centre, str(number), color=colours.PAPER, size=size, zorder=4, **style)


def graph_charts(network: Network, zones: Sequence[Zone]) -> dict[str, Chart]:
    """Every zone's conflict graph, after a map unless there is just one zone."""
    shapes, count = RoadShapes(network), len(zones)
    charts = {} if count == 1 else {"map": map_chart(shapes, zones)}
    for number, zone in enumerate(zones, 1):
        own = conflict_charts(shapes, zone)
        own["conflicts"].title = zone_title(zone.id, number, count)
        charts |= {f"zone-{number}-{name}": chart for name, chart in own.items()}
    return charts


def graph_sheet(charts: Sequence[Chart]) -> bytes:
    """Of many zones, only the first chart, which is the map."""
    if len(charts) > _MOST_PANELS and charts[0].title == _MAP:
        charts = charts[:1]
    return sheet(charts, 3 if len(charts) == 3 else ceil(sqrt(len(charts))))


def _road_points(shapes: RoadShapes) -> list[Point]:
    return [point for lane in shapes.lanes for point in lane.shape] or [(0.0, 0.0)]


def _height(places: Sequence[Point], margins: float) -> float:
    wide, tall = np.maximum(np.ptp(places, axis=0), _SMALLEST_VIEW).tolist()
    return float(round(margins + (HALF_WIDTH - margins) * min(tall / wide, 1.0)))


def _frame_view(axes: Axes, places: Sequence[Point], margin: float) -> float:
    """North up, with `margin` points round the places, and a scale. Returns points a metre."""
    low, high = np.min(places, axis=0), np.max(places, axis=0)
    size = np.array(size_in_points(axes))
    room = np.maximum(size - 2 * margin, size / 3)
    scale = float(min(room / np.maximum(high - low, _SMALLEST_VIEW)))
    (left, bottom), (right, top) = ((low + high + side * size / scale) / 2 for side in (-1, 1))
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    axes.set_axis_off()
    fill(axes, [box(left, bottom, right, top)], colours.GROUND, layer=0)
    least = 24 / scale
    power = 10.0 ** floor(log10(least))
    metres = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    x, y = left + 9 / scale, bottom + 9 / scale
    axes.plot([x, x + metres], [y, y], "|-", color=colours.INK, linewidth=1, markersize=4)
    axes.text(x + metres + 4 / scale, y, f"{metres:,.10g} m", size="small", va="center")
    return scale


def _draw_zone(
    shapes: RoadShapes,
    zone: Zone,
    places: Sequence[Point],
    marks: Sequence[Mark],
    axes: Axes,
    *,
    is_named: bool,
) -> None:
    entries = {way.entry: way for way in zone.movements.values()}
    names = {lane: shortened(lane.id, 18) if is_named else "" for lane in entries}
    longest = max(text_width(name, _LABEL_SIZES[1]) for name in names.values())
    scale = _frame_view(axes, places, _MARGIN + longest)
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    surfaces = shapes.near(shapely.box(left, bottom, right, top).buffer(5), [zone])
    for outlines, colour in zip(
        surfaces, (colours.ROAD, colours.ZONE, colours.FOOTWAY), strict=True
    ):
        fill(axes, outlines, colour)
    is_crowded = len({(round(mark[3]), round(mark[4])) for mark in marks}) > _CROWDED
    lines = (way.shape for way in zone.movements.values())
    trace(axes, lines, colours.BLUE, linewidth=0.5 if is_crowded else 0.9)
    arrows = [_entry_arrow(axes, way, names[lane], scale) for lane, way in entries.items()]
    fill(axes, arrows, colours.BLUE, layer=2)
    across = min(max(scale, 2.5), 4.0 if is_crowded else 7.0)
    kinds, key = Counter(mark[0] for mark in marks), dict[str, Artist]()
    if zone.crossings:
        key["for persons"] = swatch(colours.FOOTWAY)
    for kind, (marker, colour) in _MARKERS.items():
        if points := sorted({mark[3:] for mark in marks if mark[0] == kind}):
            style: dict[str, Any] = {"ls": "", "marker": marker, "color": colour}
            size = across * (0.7 if kind == _OVER_CROSSING else 1.0)
            axes.plot(*np.array(points).T, ms=size, mec=colours.PAPER, mew=0.5, **style)
            key[f"{kind} ({kinds[kind]:,})"] = Line2D([], [], **style)
    legend_below(axes, key, share=1.15)


def _marks(zone: Zone) -> Iterator[Mark]:
    for one in zone.conflicts:
        yield one.kind, *one.movements, round(one.point[0], 2), round(one.point[1], 2)
    lines = {crossing.id: shapely.LineString(crossing.lane.shape) for crossing in zone.crossings}
    for over in zone.walk_conflicts:
        shape = zone.movements[over.movement].shape
        way = shapely.LineString([shape[0], *shape])
        x, y = shapely.shortest_line(lines[over.crossing], way).coords[0]
        yield _OVER_CROSSING, over.crossing, over.movement, round(x, 2), round(y, 2)


def _entry_arrow(axes: Axes, movement: Movement, name: str, scale: float) -> list[Point]:
    """The outline of an arrow at the stop line. The lane's name goes behind it, if it fits."""
    lane_width = movement.entry.width * scale
    size = min(_LABEL_SIZES[1], 0.9 * lane_width)
    (x, y), back = (movement.point_at(-at / scale) for at in (0, 15 + text_width(name, size)))
    length = (dist((x, y), back) or 1.0) * scale
    # One point back along the lane.
    dx, dy = (back[0] - x) / length, (back[1] - y) / length
    # Clear of a diverge on the line.
    x, y = x + 4.5 * dx, y + 4.5 * dy
    if name and size >= _LABEL_SIZES[0]:
        angle = degrees(atan2(dy, dx))
        is_flipped = not -89.9 < angle <= 90.1
        axes.text(
            *(x + _LABEL_GAP * dx, y + _LABEL_GAP * dy),
            s=literal(name),
            size=size,
            color=colours.MUTED,
            rotation=angle + 180 * is_flipped,
            rotation_mode="anchor",
            ha="right" if is_flipped else "left",
            va="center_baseline",
            clip_on=True,
        )
    half = min(3.0, 0.4 * lane_width)
    wings = [(x + half * (2.4 * dx + s * dy), y + half * (2.4 * dy - s * dx)) for s in (1, -1)]
    return [(x, y), *wings]
