"""Pedestrians whom SUMO moves to the next road in one step, for want of a lane on their way."""

from typing import NamedTuple

from cmat_sumo.control.ledger.walks import Spots
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.road_users.pedestrians.in_road import against_lane
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.tracking.obstacles import Obstacle
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.roads import Lane, Network, Point

# Points across the end of a lane, as shares of its width. No vehicle fits between two.
_ACROSS = (-0.4, -0.2, 0.0, 0.2, 0.4)


class Landing(NamedTuple):
    """After `seconds` at the soonest, a pedestrian appears at one end of a lane."""

    junction: str
    lane: Lane
    is_at_start: bool
    seconds: float


def next_landing(network: Network, one: Pedestrian) -> Landing | None:
    """None if they are not about to leap, or will land where no vehicle drives."""
    own, onward = network.lanes.get(one.seen.lane), network.edges.get(one.seen.onward)
    if own is None or own.internal or onward is None:
        return None
    walked = [lane for lane in onward.lanes if lane.allows("pedestrian")]
    if not walked or not all(lane.is_road for lane in walked):
        return None
    edge, is_backward = network.edges[own.edge], against_lane(one, own)[1] < 0
    junction = edge.source if is_backward else edge.target
    if junction not in (onward.source, onward.target):
        return None
    left = one.seen.position if is_backward else own.length - one.seen.position
    return Landing(junction, walked[0], junction == onward.source, left / one.fastest)


def claim_landing(scene: Scene, one: Pedestrian, landing: Landing) -> None:
    """The whole end of the lane is shut, from early enough for a vehicle to stop short of it."""
    lane, time = landing.lane, scene.now + landing.seconds
    if landing.seconds < TIMES.stopping:
        position = 0.0 if landing.is_at_start else lane.length
        obstacle = Obstacle(one.label, position, clear=0.0, is_warning=True)
        scene.obstacles.setdefault(lane.id, []).append(obstacle)
    if zone := scene.geometry.zone_at.get(landing.junction):
        since = max(time - TIMES.stopping, scene.now)
        points = points_across(lane, is_at_start=landing.is_at_start)
        scene.ledgers[zone].pedestrians.append(
            Spots(points, since, time + TIMES.stopping, (one.label,))
        )


def points_across(lane: Lane, *, is_at_start: bool) -> tuple[Point, ...]:
    first, second = lane.shape[:2] if is_at_start else lane.shape[:-3:-1]
    end, inner = complex(*first), complex(*second)
    sideways = 1j * (inner - end) / (abs(inner - end) or 1.0) * lane.width
    points = (end + share * sideways for share in _ACROSS)
    return tuple((point.real, point.imag) for point in points)
