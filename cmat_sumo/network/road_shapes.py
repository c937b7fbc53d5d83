"""The outlines of the roads in a part of a network, for whoever draws them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import shapely

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.roads import Lane, Network, Point

Outline = Sequence[Point]

# A lane is drawn a little narrower than it is, which leaves a line between lanes.
_DRAWN_SHARE = 0.94


class Surfaces(NamedTuple):
    """`controlled` is the ground of the zones, and `footways` that which is for persons only."""

    roads: list[Outline]
    controlled: list[Outline]
    footways: list[Outline]


class RoadShapes:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.lanes = [lane for lane in network.lanes.values() if not lane.internal]
        self._index = shapely.STRtree([shapely.LineString(lane.shape) for lane in self.lanes])

    def near(self, area: shapely.Geometry, zones: Iterable[Zone]) -> Surfaces:
        """The lanes that reach into an area, with the junctions at their ends."""
        network, found = self.network, Surfaces([], [], [])
        inside = {name for zone in zones for name in (*zone.junctions, *zone.inner_edges)}
        lanes = [self.lanes[index] for index in sorted(self._index.query(area, "intersects"))]
        edges = [network.edges[lane.edge] for lane in lanes]
        junctions = {name for edge in edges for name in (edge.source, edge.target)}
        for name in sorted(junctions & network.junctions.keys()):
            surface = found.controlled if name in inside else found.roads
            surface.append(_anticlockwise(network.junctions[name].shape))
        for lane in lanes:
            surface = found.controlled if lane.edge in inside else found.roads
            is_pavement = not lane.is_road and lane.allows("pedestrian")
            (found.footways if is_pavement else surface).append(lane_outline(lane))
        corners = (one for one in network.walking_areas.values() if one.junction in junctions)
        found.footways.extend(_anticlockwise(one.outline) for one in corners)
        crossings = (one for one in network.crosswalks.values() if one.junction in junctions)
        found.footways.extend(lane_outline(one.lane) for one in crossings)
        return found


def lane_outline(lane: Lane) -> Outline:
    half = _DRAWN_SHARE * lane.width / 2
    strip = shapely.LineString(lane.shape).buffer(half, cap_style="flat", join_style="bevel")
    rings = shapely.get_exterior_ring(shapely.get_parts(strip))
    return _anticlockwise([(x, y) for x, y in shapely.get_coordinates(rings[:1]).tolist()])


def _anticlockwise(outline: Outline) -> Outline:
    """Outlines that are filled together cancel out where they overlap, unless they turn alike."""
    return outline if len(outline) < 3 or shapely.LinearRing(outline).is_ccw else outline[::-1]
