"""All that is known about one vehicle near a zone."""

from dataclasses import dataclass, field
from math import inf

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.kinematics import braking_distance
from cmat_sumo.control.ledger import Booking
from cmat_sumo.control.traffic import Controls, Mode, State, Stop
from cmat_sumo.control.trajectory import Limit, Trajectory
from cmat_sumo.observations import Vehicle

RETRY_INTERVAL = 0.5

_EMERGENCY = Mode.EMERGENCY


@dataclass(slots=True, eq=False, repr=False)
class Track:
    """A vehicle's state. It sends a command only when the command changes."""

    id: str
    vehicle: Vehicle
    controls: Controls
    still_since: float

    lane: str = ""
    route: str = ""
    lane_position: float = 0.0
    speed: float = -1.0
    last_speed: float = -1.0
    # The next vehicle on the same lane.
    ahead: "Track | None" = None

    # Positions from here on are metres past the approach's stop line.
    approach: Approach | None = None
    position: float = -inf
    lane_start: float = -inf
    leaves_at: float = inf
    hold_line: float = 0.0
    # The last place from which a standing vehicle reaches its crossing speed by the line.
    launch_point: float = 0.0
    top_speed: float = 0.0
    limits: list[Limit] = field(default_factory=list)
    stop: Stop | None = None
    stop_position: float = inf

    booking: Booking | None = None
    trajectory: Trajectory | None = None
    first_tick: int = 0
    was_booked: bool = False
    next_try: float = -inf
    next_check: float = -inf
    escorted_until: float | None = None

    commanded_speed: float | None = None
    mode: Mode = Mode.OWN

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
            if self.mode is _EMERGENCY:
                self.commanded_speed = inf
            self.mode = mode
            self.controls.set_mode(self.id, mode)
        sent = self.commanded_speed
        changed = speed != sent and (speed is None or sent is None or abs(speed - sent) > 1e-6)
        # Without its braking limit, a vehicle that has a stop ahead forgets a speed after a step.
        if changed or mode is _EMERGENCY:
            self.commanded_speed = speed
            self.controls.set_speed(self.id, speed)

    def change_lane(self, index: int) -> None:
        self.controls.change_lane(self.id, index)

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
