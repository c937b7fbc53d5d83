"""When a vehicle promises to be where along its movement."""

from functools import lru_cache
from math import inf, sqrt
from typing import NamedTuple

from cmat_sumo.control.parameters import DRIVING
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.observations import Vehicle


class Surge(NamedTuple):
    """A stretch between a zone's first junction and its last that allows a higher speed."""

    begin: float
    end: float
    speed: float


class Profile:
    """A way of crossing, with times counted from the moment the front is at the stop line.

    The vehicle stands at `stand`, accelerates to `speed` and keeps it until its rear is out of
    the zone; then it gathers speed up to `exit_speed`. Upstream of the line this is a bound: the
    vehicle may be behind the profile, and never ahead of it.
    """

    # Where its speed changes inside the zone.
    corners: tuple[float, ...] = ()
    is_spare = False
    gives_way_at = inf

    def __init__(
        self,
        movement: Movement,
        vehicle: Vehicle,
        stand: float,
        accel: float,
        speed: float,
        exit_speed: float,
    ) -> None:
        self.movement = movement
        self.vehicle = vehicle
        self.size = size_class(vehicle.size)
        self.stand = stand
        self.accel = accel
        self.speed = speed
        self.ramp_end = stand + speed * speed / (2 * accel)
        self.clear = movement.length + vehicle.size.length
        self._free_from = max(self.clear, self.ramp_end)
        self.exit_speed = max(exit_speed, speed)
        self._exit_accel = accel * DRIVING.exit_accel
        self.launch = 0.0
        self.launch = -self.time_at(0.0)

    def speed_at(self, position: float) -> float:
        if position <= self.ramp_end:
            return sqrt(2 * self.accel * max(position - self.stand, 0.0))
        if position <= self._free_from:
            return self.speed
        gained = 2 * self._exit_accel * (position - self._free_from)
        return min(self.exit_speed, sqrt(self.speed * self.speed + gained))

    def time_at(self, position: float) -> float:
        if position <= self.ramp_end:
            return self.launch + self.speed_at(position) / self.accel
        cruising = self.launch + self.speed / self.accel
        if position <= self._free_from:
            return cruising + (position - self.ramp_end) / self.speed
        speed = self.speed_at(position)
        ramp = (speed * speed - self.speed * self.speed) / (2 * self._exit_accel)
        return (
            cruising
            + (self._free_from - self.ramp_end) / self.speed
            + (speed - self.speed) / self._exit_accel
            + (position - self._free_from - ramp) / speed
        )

    def position_to_stop_past(self, point: float, decel: float) -> float:
        """The position from which even full braking carries the front past `point`."""
        cruising = point - self.speed_at(min(point, self.clear)) ** 2 / (2 * decel)
        if cruising <= self._free_from:
            return cruising
        gain = self._exit_accel / decel
        return max(
            (cruising + gain * self._free_from) / (1 + gain),
            point - self.exit_speed**2 / (2 * decel),
        )


class SurgingProfile(Profile):
    """A profile that is faster than another over one stretch, and else the same."""

    def __init__(self, plain: Profile, surge: Surge) -> None:
        self._plain = plain
        self._top, self._own = plain.speed, (inf, inf, inf, inf)
        speeds = plain.speed, plain.exit_speed
        super().__init__(plain.movement, plain.vehicle, plain.stand, plain.accel, *speeds)
        self.launch = plain.launch
        ramp = min(
            (surge.speed**2 - plain.speed**2) / (2 * plain.accel), (surge.end - surge.begin) / 2
        )
        self._top = sqrt(plain.speed**2 + 2 * plain.accel * ramp)
        self._own = surge.begin, surge.begin + ramp, surge.end - ramp, surge.end
        self.corners = (*plain.corners, *self._own)

    def speed_at(self, position: float) -> float:
        begin, _, _, end = self._own
        if not begin < position < end:
            return self._plain.speed_at(position)
        gained = 2 * self.accel * min(position - begin, end - position)
        return min(sqrt(self.speed**2 + gained), self._top)

    def time_at(self, position: float) -> float:
        begin, fast_from, fast_until, end = self._own
        time = self._plain.time_at(position)
        if position <= begin:
            return time
        position, top = min(position, end), self._top
        speed = self.speed_at(position)
        change = (speed if position < fast_until else 2 * top - speed) - self.speed
        fast = max(min(position, fast_until) - fast_from, 0.0)
        return time - (position - begin) / self.speed + change / self.accel + fast / top


class BrakingProfile(Profile):
    """A profile that slows in the zone, to have `last_speed` when its rear is out and after."""

    def __init__(self, plain: Profile, last_speed: float) -> None:
        self._plain, self._last_speed = plain, last_speed
        self._decel = inside_decel(plain.vehicle)
        self._begin = plain.clear - (plain.speed**2 - last_speed**2) / (2 * self._decel)
        speeds = plain.speed, plain.speed
        super().__init__(plain.movement, plain.vehicle, plain.stand, plain.accel, *speeds)
        self.launch, self.exit_speed = plain.launch, last_speed
        self.corners = (self._begin, self.clear, inf)

    def speed_at(self, position: float) -> float:
        if position <= self._begin:
            return self._plain.speed_at(position)
        return sqrt(self._last_speed**2 + 2 * self._decel * max(self.clear - position, 0.0))

    def time_at(self, position: float) -> float:
        if position <= self._begin:
            return self._plain.time_at(position)
        braking = (self.speed - self.speed_at(position)) / self._decel
        after = max(position - self.clear, 0.0) / self._last_speed
        return self._plain.time_at(self._begin) + braking + after


def inside_decel(vehicle: Vehicle) -> float:
    return vehicle.decel * DRIVING.inside_decel


def speed_to_brake_from(plain: Profile, last_speed: float) -> float:
    """The highest that a profile can reach, and still be down to `last_speed` when it is out."""
    accel, decel = plain.accel, inside_decel(plain.vehicle)
    at_line = last_speed**2 + 2 * decel * plain.clear
    return sqrt(min(at_line, (at_line - 2 * decel * plain.stand) * accel / (accel + decel)))


# Equal profiles are one object, so what is worked out for a pair of them is found again.
shared_profile = lru_cache(maxsize=1024)(Profile)
surging_profile = lru_cache(maxsize=1024)(SurgingProfile)
braking_profile = lru_cache(maxsize=1024)(BrakingProfile)
