"""Who can count on a turn, and how soon."""

from math import inf
from typing import NamedTuple

from cmat_sumo.control.booking.request import full_speed_profile, open_request, soonest_arrival
from cmat_sumo.control.booking.waiting_place import waiting_place
from cmat_sumo.control.physics.kinematics import ACCEL_SHARE, DECEL_SHARE, braking_distance
from cmat_sumo.control.physics.profile import Profile, shared_profile
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track

# Below this share of its speed, a vehicle is being slowed by something.
_CRUISING_SHARE = 0.8
# One that is not slowed yet is booked this long before it would be.
_BRAKING_NOTICE = 0.75
# A driver dawdles, and takes this much longer than a trajectory.
_DAWDLING = 0.02
# Long enough for the slowest person to clear a crossing.
_LEAVING_NOTICE = 25.0


class Forecast(NamedTuple):
    """How a vehicle would cross, and how soon it could be at the line."""

    profile: Profile
    soonest: float


def is_contender(track: Track) -> bool:
    """Whether nothing but other contenders stands between it and a booking, as far as is known."""
    course, approach = track.bound, track.way
    if course.stays_before_line or not course.is_open or track.position < approach.bookable_from:
        return False
    return approach.change_within is None or _is_cruising(track)


def may_cruise_on(scene: Scene, track: Track) -> bool:
    """Whether it loses nothing by going without a booking a little longer."""
    if not _is_cruising(track):
        return False
    braking = braking_distance(track.speed, track.vehicle.decel * DECEL_SHARE, 0.0)
    return track.position + braking + track.speed * _BRAKING_NOTICE < waiting_place(scene, track)


def rough_forecast(scene: Scene, track: Track) -> Forecast:
    soonest = soonest_arrival(track, track.bound.top_speed, scene.now)
    return Forecast(full_speed_profile(track.bound), soonest + _DAWDLING * (soonest - scene.now))


def exact_forecast(scene: Scene, track: Track, time: float = -inf) -> Forecast | None:
    """For the first of a queue, which expects this time. None if it could not be booked now."""
    request = open_request(scene, track)
    if request is None or not request.respect_exit():
        return None
    free = request.first_free_time(inf)
    profile = request.profile_for(max(free, time)) if free < inf else None
    return Forecast(profile, free) if profile else None


def forecast_from_stop(scene: Scene, track: Track) -> Forecast | None:
    """For one at a stop before the line, once it is about to leave. Its way is then kept free."""
    course, stop = track.bound, track.stop
    if not (stop and stop.reached and course.is_open) or track.way.ends_before_line:
        return None
    if not 0 < (left := scene.world.time_left_at_stop(track.id)) < _LEAVING_NOTICE:
        return None
    accel = track.vehicle.accel * ACCEL_SHARE
    speeds = course.top_speed, course.exit_speed
    profile = shared_profile(track.way.movement, course.body, track.position, accel, *speeds)
    return Forecast(profile, scene.now + left - profile.launch)


def _is_cruising(track: Track) -> bool:
    course = track.bound
    limit = next(speed for end, speed in course.limits if end > track.position)
    return track.speed >= _CRUISING_SHARE * min(limit, course.top_speed)
