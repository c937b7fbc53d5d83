"""Hands a vehicle back to its driver without a jolt that would run back into the zone."""

from math import inf

from cmat_sumo.control.kinematics import braking_distance
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.separation import SHORTEST_REACTION, Headways
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import Mode
from cmat_sumo.network.roads import Lane

# Both end well inside the stretch that is watched, so that the leader is still in sight.
_TIGHT_UNTIL, _LONGEST_ESCORT = 60.0, 80.0
_SLOWEST_ESCORT = 3.0


class Escort:
    """Keeps command on the exit lane for as long as the driver would brake at once."""

    def __init__(self, scene: Scene, lanes: dict[str, Lane], headways: Headways) -> None:
        self._scene = scene
        self._lanes = lanes
        self._headways = headways

    def begin(self, track: Track) -> None:
        """Called as the vehicle's rear leaves the zone."""
        lane = track.way.movement.exit
        if track.lane == lane.id and track.stop is None:
            stopping = braking_distance(track.speed, track.vehicle.decel, 0.0)
            track.escorted_until = min(lane.length - 2 * stopping, _LONGEST_ESCORT)

    def drive(self, track: Track) -> bool:
        """Command the next step. False once the vehicle is its driver's again."""
        assert track.escorted_until is not None
        speed = None
        lane = self._lanes[track.lane]
        before_next_zone = track.approach is None or track.position < 2 * track.launch_point
        in_range = track.lane_position < track.escorted_until and before_next_zone
        if in_range and not lane.internal and track.speed >= _SLOWEST_ESCORT:
            speed = self._speed(track, lane)
        if speed is None:
            track.escorted_until = None
        track.command(speed, Mode.OWN if speed is None else Mode.EXACT)
        return speed is not None

    def _speed(self, track: Track, lane: Lane) -> float | None:
        vehicle, speed, step = track.vehicle, track.speed, self._scene.step
        slowest = speed - vehicle.decel * step
        if self._safe_speed(track, step) < slowest:
            return None
        own_gap = vehicle.min_gap + vehicle.tau * speed
        tight = self._headways.following_gap(vehicle, speed) < own_gap - 0.1
        if tight and track.lane_position < _TIGHT_UNTIL:
            # A platoon tighter than its drivers like must open up, so it does that further on.
            free = min(lane.speed * vehicle.speed_factor, vehicle.max_speed)
            safe = self._safe_speed(track, SHORTEST_REACTION)
            return max(min(speed + vehicle.accel * step, free, safe), slowest)
        return slowest if self._safe_speed(track, max(vehicle.tau, step)) < slowest else None

    def _safe_speed(self, track: Track, reaction: float) -> float:
        if (leader := track.ahead) is None:
            return inf
        distance = leader.lane_position - track.lane_position
        return self._scene.following_speed(track, leader, distance, reaction)
