"""Whether a vehicle that is let in can get out."""

from bisect import bisect_left
from math import inf

from cmat_sumo.control.kinematics import braking_distance, safe_speed
from cmat_sumo.control.ledger import Ledger
from cmat_sumo.control.motion import EXIT_ACCEL_SHARE
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import RETRY_INTERVAL, Track
from cmat_sumo.network.roads import Lane

SLOWEST_CROSSING = 3.0
_QUEUEING_SPEED = 4.0
_WATCH_TIME = 7.0
_NOTICE = 0.6


def fixed_exit_speed(track: Track, step: float) -> float:
    """The fastest crossing after which the vehicle can halt for its next line or its stop."""
    end = min(track.way.wall, track.stop_position if track.stop_position > 0 else inf)
    return max(SLOWEST_CROSSING, _speed_for(track, end, step))


def exit_is_open(scene: Scene, ledger: Ledger, track: Track) -> bool:
    """Whether the exit still allows the crossing that was booked. Sets when to look again."""
    booking = track.booking
    assert booking is not None
    if booking.time - scene.now > _WATCH_TIME:
        track.next_check = booking.time - _WATCH_TIME
        return True
    if not track.can_hold(scene.step):
        track.next_check = inf
        return True
    # One look before the launch, and more just before it is too late to stop.
    last_chance = _last_chance(scene, track)
    final = last_chance <= scene.now
    track.next_check = scene.now + RETRY_INTERVAL if final else last_chance
    needed = booking.profile.speed_at(booking.profile.clear) * (0.95 if final else 0.7)
    return free_exit_speed(scene, ledger, track, booking.time) >= needed


def _last_chance(scene: Scene, track: Track) -> float:
    """The time from which the vehicle is about to be past stopping."""
    trajectory, step, decel = track.trajectory, scene.step, track.vehicle.decel
    if trajectory is None:
        reach = track.stopping_point(step) + 2.0 + track.speed * 1.6 * _NOTICE
        return scene.now if reach >= track.hold_line else inf
    positions, speeds = trajectory.positions, trajectory.speeds
    first = bisect_left(
        range(len(speeds)),
        track.hold_line,
        key=lambda index: positions[index] + braking_distance(speeds[index], decel, step),
    )
    return trajectory.start.time + first * step - _NOTICE


def free_exit_speed(scene: Scene, ledger: Ledger, track: Track, time: float) -> float:
    """The fastest crossing, from `time` at the line, that leaves room behind the traffic ahead.

    Just before the vehicle is past stopping, the answer also allows for everybody ahead having
    to queue at the next line.
    """
    approach, movement = track.way, track.way.movement
    horizon = time - scene.now + (movement.length + track.vehicle.size.length) / track.top_speed
    wall = approach.wall if approach.wall < inf and _last_chance(scene, track) <= scene.now else inf
    end = inf
    for lane, offset in reversed(approach.path[approach.exit_index :]):
        for other in reversed(scene.lanes.get(lane.id, ())):
            if other is track:
                continue
            front = offset + other.lane_position
            if other.trajectory and other.id in ledger.bookings:
                rest = min(end, wall, front + other.stop_position - other.position)
            else:
                reach = min(end, front + _advance(scene, other, lane, horizon))
                rest = reach if other.trajectory else min(reach, wall)
            end = max(rest, front) - other.vehicle.size.length - other.vehicle.min_gap
    for name, offset, parted in approach.sides:
        for other in scene.lanes.get(name, ())[:1] if offset > 0 else ():
            rear = offset + other.lane_position - other.vehicle.size.length
            if rear < parted and other.speed < 1.0:
                end = min(end, rear - other.vehicle.min_gap)
    own = time + movement.length / track.top_speed
    for booking in ledger.bookings.values():
        profile = booking.profile
        theirs = profile.movement
        if theirs.exit is not movement.exit or booking.vehicle == track.id:
            continue
        if booking.position < theirs.length and booking.promised_time_at(theirs.length) < own:
            stop = scene.tracks[booking.vehicle].stop_position - theirs.length + movement.length
            end = min(end, wall, stop) - profile.vehicle.size.length - profile.vehicle.min_gap
    return _speed_for(track, end, scene.step)


def _speed_for(track: Track, end: float, step: float) -> float:
    room = end - track.way.movement.length - track.vehicle.size.length
    return safe_speed(room, track.vehicle.decel, 2 * step, step)


def _advance(scene: Scene, other: Track, lane: Lane, horizon: float) -> float:
    """How far a vehicle will have come if it starts to brake only after `horizon`."""
    step, decel = scene.step, other.vehicle.decel
    if trajectory := other.trajectory:
        wanted = trajectory.index(scene.now + horizon)
        index = min(wanted, len(trajectory.speeds) - 1)
        speed = trajectory.speeds[index]
        distance = trajectory.positions[index] - other.position + (wanted - index) * step * speed
        return distance + braking_distance(speed, decel, step)
    vehicle, speed = other.vehicle, other.speed
    if speed < _QUEUEING_SPEED and speed <= other.last_speed:
        distance = speed * horizon if speed == other.last_speed else speed
    else:
        # Whatever will slow it down is further ahead, and is counted there.
        top = max(speed, min(lane.speed * vehicle.speed_factor, vehicle.max_speed))
        final = min(speed + EXIT_ACCEL_SHARE * vehicle.accel * horizon, top)
        lost = (final - speed) ** 2 / (2 * EXIT_ACCEL_SHARE * vehicle.accel)
        distance = final * horizon - lost + braking_distance(final, decel, step)
    if other.stop and other.stop.edge == lane.edge:
        return min(distance, max(other.stop.position - other.lane_position, 0.0))
    return distance
