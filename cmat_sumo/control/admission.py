"""Finds a vehicle a time and a trajectory that the policy, the ledger and its engine allow."""

from dataclasses import dataclass
from functools import cached_property, partial
from math import inf, sqrt

from cmat_sumo.control.exits import SLOWEST_CROSSING, fixed_exit_speed, free_exit_speed
from cmat_sumo.control.following import booked_leaders, following
from cmat_sumo.control.kinematics import (
    ACCEL_SHARE,
    DECEL_SHARE,
    highest_arrival_speed,
    shortest_time,
)
from cmat_sumo.control.ledger import TOLERANCE, Booking, Ledger, first_free
from cmat_sumo.control.motion import Profile, shared_profile
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.scene import Ahead, Scene
from cmat_sumo.control.track import Track
from cmat_sumo.control.trajectory import (
    SETTLING_DISTANCE,
    Following,
    Start,
    Trajectory,
    plan_trajectory,
)

# With a shorter run-up than this share of its speed needs, a vehicle accelerates inside.
_LEAST_CONSTANT_SHARE = 0.5
_ATTEMPTS = 8
# A trajectory holds every step, so a later time is booked when it comes nearer.
_LONGEST_WAIT = 1800.0
_SPEED_TOLERANCE = 0.25
_WAITING_SPEED = 1.0


@dataclass(slots=True)
class Offer:
    """A booking that could be made now."""

    booking: Booking
    trajectory: Trajectory


def soonest_arrival(track: Track, crossing_speed: float, now: float) -> float:
    """When the vehicle would reach the line on an empty road."""
    distance = -track.position
    if distance <= 0:
        return now
    accel, decel = track.vehicle.accel * ACCEL_SHARE, track.vehicle.decel * DECEL_SHARE
    fastest = max([limit.speed for limit in track.limits])
    settling = min(SETTLING_DISTANCE, distance)
    run = shortest_time(distance - settling, track.speed, fastest, crossing_speed, accel, decel)
    return now + run + settling / min(crossing_speed, sqrt(track.speed**2 + 2 * accel * distance))


class Request:
    """One vehicle's search for a booking, from its state in this step."""

    def __init__(
        self,
        scene: Scene,
        ledger: Ledger,
        track: Track,
        leaders: list[Ahead],
    ) -> None:
        self._scene = scene
        self._ledger = ledger
        self._track = track
        self._leaders = leaders
        self._accel = track.vehicle.accel * ACCEL_SHARE
        self._decel = track.vehicle.decel * DECEL_SHARE
        self._speed = min(track.top_speed, fixed_exit_speed(track, scene.step))
        self.soonest = soonest_arrival(track, self._speed, scene.now)
        self._entry_speed = inf
        self._stand = inf
        self._until = -inf
        self._taken: dict[Profile, list[tuple[float, float]]] = {}

    def first_free_time(self, latest: float) -> float:
        """The first time that the ledger alone would allow. Past `latest` it is only a bound."""
        self._look_until(latest)
        return self._settle(self.soonest, None, latest)[0]

    def respect_exit(self) -> bool:
        """Slow the crossing to what the exit allows. False if there is no room."""
        free = free_exit_speed(self._scene, self._ledger, self._track, self.soonest)
        if free < self._speed:
            self._speed = max(free * 0.95, min(self._speed, SLOWEST_CROSSING))
        return free >= min(self._speed, SLOWEST_CROSSING)

    def offer(self, policy: Policy | None, latest: float = inf) -> Offer | None:
        """The first booking up to `latest`: in the policy's openings, or without one anywhere."""
        track = self._track
        wish = self.soonest
        self._look_until(latest)
        for _ in range(_ATTEMPTS):
            time, profile = self._settle(wish, policy, latest)
            if profile is None or time > self._scene.now + _LONGEST_WAIT:
                return None
            start = Start(self._scene.now, track.position, track.speed, self._scene.step)
            trajectory = plan_trajectory(start, profile, time, track.limits, self._following)
            if trajectory is None:
                return None
            late = trajectory.line_time - time
            too_slow = trajectory.too_slow
            if self._moved_out_of_junction(trajectory, profile):
                wish = time
            elif abs(too_slow) > _SPEED_TOLERANCE:
                if too_slow < 0 or late < -TOLERANCE:
                    self._entry_speed = min(self._entry_speed, profile.speed_at(0.0)) * 0.85
                elif late < 0.3 or not self._leaders:
                    self._entry_speed = trajectory.line_speed
                wish = max(time, trajectory.line_time)
            elif abs(late) <= TOLERANCE or self._is_free(profile, trajectory.line_time, policy):
                booking = Booking(
                    track.id, profile, trajectory.line_time, track.position, track.hold_line
                )
                return Offer(booking, trajectory) if booking.time <= latest else None
            elif late < 0:
                self._entry_speed = min(self._entry_speed, profile.speed_at(0.0)) * 0.85
            else:
                wish = trajectory.line_time + TOLERANCE
        return None

    @cached_property
    def _following(self) -> Following:
        return following(
            self._scene, self._ledger.headways, self._track, self._leaders, self._speed
        )

    def _look_until(self, latest: float) -> None:
        if latest > self._until:
            self._until = latest
            self._taken.clear()

    def _is_free(self, profile: Profile, time: float, policy: Policy | None) -> bool:
        return self._earliest(profile, time, policy) <= time

    def _earliest(self, profile: Profile, time: float, policy: Policy | None) -> float:
        opening = partial(policy.opening, profile.movement) if policy else None
        if profile not in self._taken:
            track = self._track
            self._taken[profile] = self._ledger.taken(
                track.id, track.position, profile, self.soonest - 1.0, self._until
            )
        return first_free(self._taken[profile], time, opening)

    def _settle(
        self, time: float, policy: Policy | None, latest: float
    ) -> tuple[float, Profile | None]:
        """A time and a profile that agree: waiting costs run-up, and a slower crossing time."""
        profile = self._profile(time)
        for _ in range(_ATTEMPTS):
            if profile is None:
                break
            time = self._earliest(profile, time, policy)
            if time > latest or time == inf:
                return time, None
            tried, profile = profile, self._profile(time)
            if profile is tried:
                return time, profile
        return inf, None

    def _profile(self, time: float) -> Profile | None:
        """The fastest way to cross for a vehicle that reaches the line at this time."""
        track, accel, speed = self._track, self._accel, self._speed
        reachable = highest_arrival_speed(
            -track.position, track.speed, time - self._scene.now, accel, self._decel
        )
        if reachable is None:
            if not track.can_hold(self._scene.step):
                return None
            reachable = sqrt(2 * accel * max(-track.stopping_point(self._scene.step), 0.0))
        entry_speed = min(reachable, self._entry_speed)
        settled = sqrt(max(entry_speed**2 - 2 * accel * SETTLING_DISTANCE, 0.0))
        if settled >= min(speed, max(speed * _LEAST_CONSTANT_SHARE, SLOWEST_CROSSING)):
            speed = speed if settled >= speed - 0.1 else int(settled * 4) / 4
            stand = min(-speed * speed / (2 * accel) - SETTLING_DISTANCE, self._stand)
        else:
            stand = -(entry_speed**2) / (2 * accel)
        stand = min(stand, max(track.hold_line, track.stopping_point(self._scene.step)))
        movement = track.way.movement
        vehicle = track.vehicle
        exit_speed = min(movement.exit.speed * vehicle.speed_factor, vehicle.max_speed)
        if self._speed < track.top_speed:
            exit_speed = speed
        return shared_profile(movement, vehicle, stand, accel, speed, exit_speed)

    def _moved_out_of_junction(self, trajectory: Trajectory, profile: Profile) -> bool:
        """If the vehicle would wait across an upstream junction, choose another place."""
        track = self._track
        for begin, end in track.way.keep_clear:
            end += track.vehicle.size.length
            if any(
                speed < _WAITING_SPEED and begin < position < end
                for position, speed in zip(trajectory.positions, trajectory.speeds, strict=True)
            ):
                if track.stopping_point(self._scene.step) + 1.5 < begin < self._stand:
                    self._stand = begin - 1.0
                    return True
                if profile.stand < end < track.hold_line - 1.0 and self._stand == inf:
                    self._entry_speed = sqrt(2 * self._accel * -(end + 0.5))
                    return True
        return False


def open_request(scene: Scene, ledger: Ledger, track: Track) -> Request | None:
    """None while the vehicle has to wait for those ahead to be booked."""
    leaders = booked_leaders(scene, ledger, track)
    return None if leaders is None else Request(scene, ledger, track, leaders)
