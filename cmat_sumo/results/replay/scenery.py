"""The roads round a zone as the replay draws them, in decimetres of the network's coordinates."""

from collections.abc import Sequence
from math import dist
from typing import Any

import numpy as np
import shapely

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.road_shapes import Outline, RoadShapes
from cmat_sumo.network.roads import Point
from cmat_sumo.network.surroundings import Bounds, first_view
from cmat_sumo.wording import zone_title

UNITS_A_METRE = 10
_REACH = 110.0


def area_of(zone: Zone) -> Bounds:
    """What the replay keeps of a zone's surroundings."""
    points = [point for way in zone.movements.values() for point in way.shape]
    (left, bottom), (right, top) = np.min(points, axis=0), np.max(points, axis=0)
    return left - _REACH, bottom - _REACH, right + _REACH, top + _REACH


def ground(graph: Graph, shapes: RoadShapes, zone: Zone, adjustment: float) -> dict[str, Any]:
    """`bars` has the lines on which each entry lane and each crossing shows its light."""
    area = area_of(zone)
    surfaces = shapes.near(shapely.box(*area), graph.zones)
    lanes = {way.entry for way in zone.movements.values()}
    bars = {lane.id: [_across_end(lane.shape, lane.width)] for lane in lanes}
    for crossing in zone.crossings:
        shape, width = crossing.lane.shape, crossing.lane.width
        bars[crossing.id] = [_across_end(shape, width), _across_end(shape[::-1], width)]
    return {
        "zone": zone.id,
        "title": zone_title(zone.id, graph.zones.index(zone) + 1, len(graph.zones)),
        "area": _units(area),
        "view": _units(first_view(graph, zone, adjustment)),
        "surfaces": [[_steps(one) for one in outlines if len(one) > 2] for outlines in surfaces],
        "bars": dict(sorted(bars.items())),
    }


def _across_end(shape: Sequence[Point], width: float) -> list[int]:
    x, y = end = shape[-1]
    before = next((point for point in reversed(shape) if point != end), (x - 1, y))
    dx, dy = (np.subtract(end, before) * width / 2 / dist(before, end)).tolist()
    return _units([x - dy, y + dx, x + dy, y - dx])


def _units(metres: Sequence[float]) -> list[int]:
    return [round(UNITS_A_METRE * float(value)) for value in metres]


def _steps(outline: Outline) -> list[int]:
    """The first point, and then the step to each next one."""
    points = np.rint(UNITS_A_METRE * np.array(outline)).astype(int)
    return [int(step) for step in np.diff(points, axis=0, prepend=0).flat]
