"""All that is known about one vehicle near a zone."""

from math import inf

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.kinematics import braking_distance
from cmat_sumo.control.ledger import Booking
from cmat_sumo.control.traffic import Controls, Mode, State, Stop, Vehicle
from cmat_sumo.control.trajectory import Limit, Trajectory


class Track:
    """A vehicle's state. It sends a command only when the command changes."""

    def __init__(self, name: str, vehicle: Vehicle, controls: Controls, now: float) -> None:
        self.id = name
        self.vehicle = vehicle
        self.lane = self.route = ""
        self.lane_position = 0.0
        self.speed = self.last_speed = -1.0
        self.still_since = now
        # The next vehicle on the same lane.
        self.ahead: Track | None = None

        self.approach: Approach | None = None
        self.position = -inf
        self.lane_start = -inf
        self.leaves_at = inf
        self.hold_line = 0.0
        # The last place from which a standing vehicle reaches its crossing speed by the line.
        self.launch_point = 0.0
        self.top_speed = 0.0
        self.limits: list[Limit] = []
        self.stop: Stop | None = None
        self.stop_position = inf

        self.booking: Booking | None = None
        self.trajectory: Trajectory | None = None
        self.first_tick = 0
        self.was_booked = False
        self.next_try = self.next_check = -inf
        self.escorted_until: float | None = None

        self._controls = controls
        self.commanded_speed: float | None = None
        self.mode = Mode.OWN

    @property
    def way(self) -> Approach:
        """The approach of a vehicle that is known to have one."""
        assert self.approach is not None
        return self.approach

    @property
    def is_commanded(self) -> bool:
        return self.commanded_speed is not None or self.mode is not Mode.OWN

    @property
    def state(self) -> State:
        if self.booking and self.position >= 0:
            return State.CROSSING
        slowing = self.speed < min(self.last_speed - 1e-3, self.top_speed)
        if self.is_commanded and (slowing or self.speed < 1.0):
            return State.HELD
        return State.RELEASED if self.booking else State.APPROACHING

    def command(self, speed: float | None, mode: Mode) -> None:
        if mode is not self.mode:
            if self.mode is Mode.EMERGENCY:
                self.commanded_speed = inf
            self.mode = mode
            self._controls.set_mode(self.id, mode)
        sent = self.commanded_speed
        changed = speed != sent and (speed is None or sent is None or abs(speed - sent) > 1e-6)
        # Without its braking limit, a vehicle that has a stop ahead forgets a speed after a step.
        if changed or mode is Mode.EMERGENCY:
            self.commanded_speed = speed
            self._controls.set_speed(self.id, speed)

    def change_lane(self, index: int) -> None:
        self._controls.change_lane(self.id, index)

    def change_lane_inside(self) -> None:
        """Make the lane change that the movement has on this lane, if any."""
        if (index := self.way.movement.lane_changes.get(self.lane)) is not None:
            self.change_lane(index)

    def stopping_point(self, step: float) -> float:
        """Where ordinary braking from now on would end."""
        return self.position + braking_distance(self.speed, self.vehicle.decel, step)

    def can_hold(self, step: float) -> bool:
        """Whether the vehicle can still stay out of the zone."""
        if self.speed < 0.5:
            return self.position <= 0
        return self.stopping_point(step) <= self.hold_line + 0.3
