"""When and how fast a vehicle that goes at a driver's pace will be at the line."""

from math import inf, sqrt
from typing import NamedTuple

from cmat_sumo.control.parameters import DRIVING, HUMANS, SPEEDS
from cmat_sumo.control.physics.kinematics import run_up, shortest_time
from cmat_sumo.control.physics.profile import Profile, shared_profile
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.movement import Movement
from cmat_sumo.observations import Vehicle


class Arrival(NamedTuple):
    """At the stop line."""

    time: float
    speed: float


def lag(follower: Vehicle, speed: float) -> float:
    """How much later than its leader's tail it passes a place that the leader passed at a speed."""
    return follower.tau * min(
        HUMANS.starting_lag + (1 - HUMANS.starting_lag) * speed / HUMANS.full_lag_speed, 1.0
    )


def headway(leader: Profile, follower: Vehicle) -> float:
    clear = leader.vehicle.size.length + follower.min_gap
    return leader.time_at(clear) + lag(follower, leader.speed_at(0.0))


def usual_accel(track: Track) -> float:
    return track.vehicle.accel * (HUMANS.accel_share if track.is_human else DRIVING.accel)


def usual_profile(track: Track, way: Movement, line_speed: float) -> Profile:
    """Speeds are rounded, so that vehicles share their profiles."""
    course, accel = track.course, usual_accel(track)
    top = course.top_speed if way is track.movement else min(way.speed, course.body.max_speed)
    top = max(round(top * _pace(track) * 2) / 2, SPEEDS.walking)
    speed = min(max(round(line_speed / SPEEDS.walking), 1) * SPEEDS.walking, top)
    return shared_profile(way, course.body, -run_up(speed, accel), accel, top, course.exit_speed)


def free_arrival(scene: Scene, track: Track) -> Arrival:
    """If nobody were ahead, and the head were green."""
    course, accel, pace = track.course, usual_accel(track), _pace(track)
    distance, top = max(-track.position, 0.0), course.top_speed * pace
    cruising = max(track.speed, course.limits[-1].speed * pace)
    run = shortest_time(distance, track.speed, cruising, top, accel, track.vehicle.decel)
    return Arrival(scene.now + run, min(top, sqrt(track.speed**2 + 2 * accel * distance)))


def arrival_behind_leader(scene: Scene, track: Track) -> Arrival:
    """The same behind a leader that has a claim: in its tracks, one reaction time later."""
    free = free_arrival(scene, track)
    leader, front = scene.first_leader(track, 0.0)
    claim = leader and leader.phase.claim
    if not (leader and claim and leader.approach.zone is track.approach.zone):
        return free
    clear = leader.vehicle.size.length + track.vehicle.min_gap + leader.position - front
    time = claim.time_at(clear) + lag(track.vehicle, claim.motion.speed_at(0.0))
    if time <= free.time:
        return free
    return Arrival(time, min(free.speed, max(claim.motion.speed_at(clear), SPEEDS.walking)))


def put_off(scene: Scene, track: Track, arrival: Arrival, time: float) -> Arrival:
    """If it has to let others pass until this time, and waits at the front of its queue."""
    if time <= arrival.time:
        return arrival
    waits_at = track.course.launch_point
    if track.is_human:
        waits_at = min(track.course.hold_line, -HUMANS.line_gap)
    from_rest = sqrt(2 * usual_accel(track) * max(-max(waits_at, track.position), 0.0))
    from_rest = min(from_rest, free_arrival(scene, track).speed)
    kept = max(1 - (time - arrival.time) / HUMANS.time_to_halt, 0.0)
    return Arrival(time, from_rest + kept * (arrival.speed - from_rest))


def earliest_crossing(scene: Scene, track: Track, way: Movement) -> tuple[Profile, float]:
    """The profile, and the time at the line, that not even a hasty driver could beat."""
    course, vehicle = track.course, track.vehicle
    pace = max(track.pace, HUMANS.fast_pace) if track.is_human else 1.0
    inside = max(lane.speed for lane in way.lanes[1:-1]) if track.is_human else course.top_speed
    top = min(inside * pace, vehicle.max_speed)
    here, speed, time = track.position, track.speed, scene.now
    cruising = max(speed, min(course.limits[-1].speed * pace, vehicle.max_speed))
    if track.is_human:
        # SUMO moves a vehicle at the speed that it has at the end of a step.
        time -= scene.step / 2 * (1 - speed / max(cruising, top))
    if here < 0:
        time += shortest_time(-here, speed, cruising, top, vehicle.accel, vehicle.decel)
        slowest = sqrt(max(speed**2 + 2 * vehicle.decel * here, 0.0))
        here, speed = 0.0, max(min(top, sqrt(speed**2 - 2 * vehicle.accel * here)), slowest)
    stand, top = here - run_up(speed, vehicle.accel), max(top, speed)
    profile = Profile(way, course.body, stand, vehicle.accel, top, course.exit_speed)
    profile.is_spare = way is not track.movement
    return profile, time - profile.time_at(here)


def note_pace(human: Track) -> None:
    if human.position < 0:
        limit = next((speed for end, speed in human.course.limits if end > human.position), inf)
        # One who comes from a faster road is still slowing down.
        if human.speed >= human.last_speed and limit:
            human.pace = max(human.pace, human.speed / limit)


def _pace(track: Track) -> float:
    if not track.is_human:
        return 1.0
    return HUMANS.speed_share * min(max(track.pace, HUMANS.slow_pace), HUMANS.fast_pace)
