"""When a vehicle that is off its profile has been where, and will be."""

from bisect import bisect_left
from math import inf

from cmat_sumo.control.physics.kinematics import STANDING_SPEED
from cmat_sumo.control.physics.profile import Profile


class Progress:
    """What a vehicle that left its profile has done, continued at its present speed.

    Times are simulation times.
    """

    def __init__(self, profile: Profile, line_time: float) -> None:
        self.profile = profile
        self.line_time = line_time
        self.movement = profile.movement
        self.vehicle = profile.vehicle
        self.size = profile.size
        self.clear = profile.clear
        self.stand = -inf
        self.corners: tuple[float, ...] = ()
        self.speed = 0.0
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
            return min(times[0], self.line_time + self.profile.time_at(position))
        if index == len(positions):
            if self.speed < STANDING_SPEED:
                return inf
            return times[-1] + (position - positions[-1]) / self.speed
        share = (position - positions[index - 1]) / (positions[index] - positions[index - 1])
        return times[index - 1] + share * (times[index] - times[index - 1])

    def position_to_stop_past(self, point: float, decel: float) -> float:
        return point - self.speed * self.speed / (2 * decel)


Motion = Profile | Progress
