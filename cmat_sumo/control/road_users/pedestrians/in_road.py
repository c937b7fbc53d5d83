"""Pedestrians who walk on a lane that vehicles use too."""

from functools import lru_cache
from math import cos, inf, radians, sin

import shapely

from cmat_sumo.control.ledger.walks import Spots
from cmat_sumo.control.parameters import AGEING, DISTANCES, TIMES
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.tracking.obstacles import Obstacle
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.roads import Lane


def add_in_road(scene: Scene, one: Pedestrian, lane: Lane) -> None:
    """They are an obstacle on their lane. Next to a zone, a turning body may sweep over them."""
    aside, along = against_lane(one, lane)
    position, speed = one.seen.position, one.seen.speed
    clear, closing = aside - one.seen.build.size.width / 2, max(-along * speed, 0.0)
    scene.obstacles.setdefault(lane.id, []).append(Obstacle(one.label, position, clear, closing))
    claim_roadside(scene, one, lane)


def claim_roadside(scene: Scene, one: Pedestrian, lane: Lane) -> None:
    """In each zone from which a turning body reaches their way. The lane is outside the zones."""
    geometry, position, speed = scene.geometry, one.seen.position, one.seen.speed
    edges = geometry.network.edges
    if lane.internal:
        link = geometry.network.link_over[lane.id]
        position += link.start_of(lane)
        ends = {
            edges[link.source.edge].source: link.source.length + position,
            edges[link.target.edge].target: link.target.length + link.length - position,
        }
    else:
        ends = {edges[lane.edge].source: position, edges[lane.edge].target: lane.length - position}
    zones = {
        geometry.zone_at.get(end) for end, away in ends.items() if away < geometry.longest_sweep
    }
    (x, y), angle = one.seen.pose
    east, north = sin(radians(angle)), cos(radians(angle))
    runs = (DISTANCES.spare * n for n in range(1 + int(speed * TIMES.stopping / DISTANCES.spare)))
    points = tuple((x + east * run, y + north * run) for run in runs)
    # One who stays may be waiting for a vehicle, and only a lasting block enters the wait graph.
    until = inf if one.still_since < scene.now - AGEING.patience else scene.now + TIMES.stopping
    for zone in filter(None, zones):
        scene.ledgers[zone].pedestrians.append(Spots(points, scene.now, until, (one.label,)))


def against_lane(one: Pedestrian, lane: Lane) -> tuple[float, float]:
    """How far they are from a lane's middle, and the share of their heading that is along it."""
    line, point = _line(lane), shapely.Point(one.point)
    at = min(line.project(point), line.length - DISTANCES.gap_margin)
    (x, y), (x2, y2) = shapely.get_coordinates(
        shapely.line_interpolate_point(line, [max(at, 0.0), at + DISTANCES.gap_margin])
    ).tolist()
    angle = radians(one.seen.pose[1])
    return line.distance(point), (
        (x2 - x) * sin(angle) + (y2 - y) * cos(angle)
    ) / DISTANCES.gap_margin


@lru_cache(maxsize=1024)
def _line(lane: Lane) -> shapely.LineString:
    return shapely.LineString(lane.shape)
