"""Finds the bookings that can no longer be kept."""

from math import inf

from cmat_sumo.control.exits import exit_is_open
from cmat_sumo.control.gate import Gate
from cmat_sumo.control.kinematics import safe_speed
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import Track
from cmat_sumo.control.trajectory import POSITION_TOLERANCE
from cmat_sumo.network.graph import Zone

_LONGEST_BODY = 30.0


def supervise(scene: Scene, gates: dict[Zone, Gate], booked: list[Track]) -> bool:
    """Disturb each vehicle that is off its trajectory or hindered. True if any has lost it."""
    now, tick = scene.now, scene.tick
    changed = False
    for track in booked:
        if trajectory := track.trajectory:
            index = tick - track.first_tick
            speeds, ahead = trajectory.speeds, track.ahead
            error = trajectory.positions[index] - track.position
            if index + 1 < len(speeds) and -POSITION_TOLERANCE <= error <= POSITION_TOLERANCE:
                speed = speeds[index + 1]
                if ahead and ahead.trajectory and track.lane_start < 0:
                    # The plans keep these two apart. Should they not, there is just room to brake.
                    clear = speed <= ahead.speed or _has_room_to_brake(
                        track, ahead, speed, scene.step
                    )
                else:
                    clear = _way_is_clear(scene, track, speed)
                if clear and (
                    now < track.next_check
                    or exit_is_open(scene, gates[track.way.zone].ledger, track)
                ):
                    continue
            gates[track.way.zone].disturb(track)
        changed = True
    return changed


def _has_room_to_brake(track: Track, ahead: Track, speed: float, step: float) -> bool:
    vehicle = track.vehicle
    gap = ahead.lane_position - track.lane_position - ahead.vehicle.size.length - vehicle.min_gap
    gap -= (speed - ahead.speed) * step
    return 2 * gap * vehicle.emergency_decel >= speed * speed - ahead.speed * ahead.speed


def _way_is_clear(scene: Scene, track: Track, speed: float) -> bool:
    """Whether the next planned speed is safe behind whatever the plan did not know of."""
    step, approach = scene.step, track.way
    end = approach.wall if approach.wall < track.stop_position else track.stop_position
    if end < inf and speed > safe_speed(end - track.position, track.vehicle.decel, step, step):
        return False
    reach = track.position + speed * (step + speed / track.vehicle.decel / 2) + _LONGEST_BODY
    leader, front = scene.first_leader(track, max(reach, approach.movement.length))
    if leader is None or (leader.trajectory and leader.way.zone is approach.zone):
        return True
    intruder = front < (0.0 if leader.booking else approach.movement.length)
    if intruder and track.can_hold(step):
        return False
    distance = front - track.position
    if not intruder and speed > track.top_speed:
        # It is about to slow to its crossing speed, and until then has emergency braking in hand.
        speed = max(track.top_speed, 0.85 * speed)
    return front > reach or speed <= scene.following_speed(track, leader, distance, step)
