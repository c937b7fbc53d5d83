"""An approach as it is for one vehicle, with its size, its engine and its stop."""

from dataclasses import dataclass

from cmat_sumo.control.geometry.approach import Approach
from cmat_sumo.control.physics.profile import Surge
from cmat_sumo.control.physics.trajectory import Limit
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane
from cmat_sumo.observations import Vehicle


@dataclass(frozen=True, slots=True, eq=False)
class Course:
    """Positions are metres past the stop line, and infinite where there is no such place."""

    approach: Approach
    # The vehicle, made wider by as much as it is off the middle of its lane.
    body: Vehicle
    limits: list[Limit]
    top_speed: float
    exit_speed: float
    # False while a closure or a limit of zero shuts the way.
    is_open: bool
    # The last place from which a standing vehicle reaches `top_speed` by the line.
    launch_point: float
    # Up to here its rear is in an uncontrolled junction that its driver should see it through.
    left_to_driver_until: float
    # The last place to wait without a claim to cross.
    hold_line: float
    # Past this it claims the ground that it may stop on. Only on a ring is it not `hold_line`.
    sweep_line: float
    # The same for all lanes of the entry edge, which a lane change may lead to.
    change_line: float
    # The first place past the exit at which it may have to wait.
    next_hold_line: float
    # That, or the end of a lane inside that is too short to change lane on at any useful speed.
    first_halt: float
    # Its next stop is made with the front between these two.
    stop_from: float
    stop_until: float
    # The lane next to its own that it has to move to, for that stop or for its route.
    wanted_lane: Lane | None = None
    # Where it may be faster than `top_speed`, on a ring that lies within the zone.
    surges: tuple[Surge, ...] = ()
    # Whether it may slow in the zone for a halt just past it.
    may_brake_inside: bool = False
    # The other ways through the zone that a human driver may yet take.
    spare_ways: tuple[Movement, ...] = ()

    @property
    def stays_before_line(self) -> bool:
        """Whether the next thing that it has to do is to stop, or to end its trip, unbooked."""
        if change := self.approach.change_within:
            return self.stop_until <= min(change[1], 0.0)
        return self.stop_until <= 0 or self.approach.ends_before_line
