"""When a vehicle is where along its movement: as promised, or as it turns out."""

from bisect import bisect_left
from functools import lru_cache
from math import inf, sqrt

from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.observations import Vehicle

# A driver who is handed back may dawdle, so only this much of its acceleration is counted on.
EXIT_ACCEL_SHARE = 0.7
STANDING_SPEED = 0.1


class Profile:
    """A way of crossing, with times counted from the moment the front is at the stop line.

    The vehicle stands at `stand`, accelerates to `speed` and keeps it until its rear is out of
    the zone; then it gathers speed up to `exit_speed`. Upstream of the line this is a bound: the
    vehicle may be behind the profile, and never ahead of it.
    """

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
        self._exit_speed = max(exit_speed, speed)
        self._exit_accel = accel * EXIT_ACCEL_SHARE
        self.launch = 0.0
        self.launch = -self.time_at(0.0)

    def speed_at(self, position: float) -> float:
        if position <= self.ramp_end:
            return sqrt(2 * self.accel * max(position - self.stand, 0.0))
        if position <= self._free_from:
            return self.speed
        gained = 2 * self._exit_accel * (position - self._free_from)
        return min(self._exit_speed, sqrt(self.speed * self.speed + gained))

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
            point - self._exit_speed**2 / (2 * decel),
        )


# Equal profiles are one object, so what is worked out for a pair of them is found again.
shared_profile = lru_cache(maxsize=1024)(Profile)


class Progress:
    """What a vehicle that left its profile has done, continued at its present speed.

    Times are simulation times.
    """

    def __init__(self, profile: Profile, line_time: float) -> None:
        self.movement = profile.movement
        self.vehicle = profile.vehicle
        self.size = profile.size
        self.clear = profile.clear
        self.speed = 0.0
        self._profile = profile
        self._line_time = line_time
        self._times: list[float] = []
        self._positions: list[float] = []

    def record(self, time: float, position: float, speed: float) -> None:
        self.speed = speed
        if len(self._positions) > 1 and position <= self._positions[-2]:
            self._times[-1] = time
        else:
            self._times.append(time)
            self._positions.append(position)

    def speed_at(self, position: float) -> float:
        return self.speed

    def time_at(self, position: float) -> float:
        times, positions = self._times, self._positions
        index = bisect_left(positions, position)
        if index == 0:
            return min(times[0], self._line_time + self._profile.time_at(position))
        if index == len(positions):
            if self.speed < STANDING_SPEED:
                return inf
            return times[-1] + (position - positions[-1]) / self.speed
        share = (position - positions[index - 1]) / (positions[index] - positions[index - 1])
        return times[index - 1] + share * (times[index] - times[index - 1])

    def position_to_stop_past(self, point: float, decel: float) -> float:
        return point - self.speed * self.speed / (2 * decel)


Motion = Profile | Progress
