"""Passing a vehicle that stands at a stop before the line."""

from math import inf

from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def place_past_stops(scene: Scene, track: Track, lane: str) -> float:
    """Where it could pull in ahead of all who are at a stop on a lane of its road.

    Minus infinity if there is nobody to pass, or no room before the road ends.
    """
    room = track.vehicle.size.length + 2 * DISTANCES.spare
    for other in reversed(scene.lanes.get(lane, ())):
        if other.lane_position <= track.lane_position - room:
            break
        if other.stop and other.stop.reached and other is not track:
            place = other.lane_position + other.vehicle.min_gap + room
            is_roomy = place < scene.geometry.network.lanes[lane].length
            return track.lane_start + place if is_roomy else -inf
    return -inf


def must_be_passed(other: Track, track: Track) -> bool:
    """True if one beside it has come to its stop in the wrong lane, and can make no room."""
    if not other.bound_for or other.bound_for.stop_until > other.position + other.space:
        return False
    return not other.speed and other.lane_position - other.space < track.lane_position
