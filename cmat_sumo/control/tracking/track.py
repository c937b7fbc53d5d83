"""All that is known about one vehicle near a zone."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, inf
from typing import NamedTuple

from cmat_sumo.control.geometry.approach import Approach
from cmat_sumo.control.geometry.course import Course
from cmat_sumo.control.geometry.zone_geometry import LINE_MARGIN
from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.physics.kinematics import exact_braking_distance
from cmat_sumo.control.tracking.phase import FREE, Phase
from cmat_sumo.control.traffic import Stop
from cmat_sumo.network.graph import Zone
from cmat_sumo.network.roads import TRAM
from cmat_sumo.observations import Vehicle

# A vehicle that would stop this little past its hold line still counts as staying out.
HOLD_TOLERANCE = 0.15
# SUMO may insert a vehicle with its front on the line itself.
LINE_TOLERANCE = 0.01
CREEPING_SPEED = 0.5
FLOWING_SPEED = 3.0
# A vehicle that has stood for this long is helped along out of its turn.
PATIENCE = 3.0
# One that has stood for this long gives way to nobody who can wait.
STARVING_WAIT = 60.0
SENIOR_WAIT = 15.0
# Offsets from the middle of a lane are rounded up to this, so that few sweeps are needed.
_SIDEWAYS_STEP = 0.4
_NO_OFFSET = 0.05


class Leaving(NamedTuple):
    """The claim on a zone that the rear is still in, at the odometer's reading plus `shift`."""

    zone: Zone
    claim: LateCrossing
    shift: float
    keeps_lane: bool = True


@dataclass(slots=True, eq=False, repr=False)
class Track:
    """The tracker writes what was observed and the course, and the transitions the rest."""

    id: str
    vehicle: Vehicle
    still_since: float

    lane: str = ""
    # The id of its route. For a human driver, the side that is indicated.
    route: str = ""
    is_human: bool = False
    # The highest share of a limit that a human has been seen to drive at.
    pace: float = 0.0
    # A human who has let a green go by gets no other until then, and more time on the next.
    passed_over_until: float = -inf
    unused_greens: int = 0
    # Whether it is an automated vehicle whose leader has no trajectory, because a human leads.
    follows_human: bool = False
    lane_position: float = 0.0
    # Off the middle of the lane. The rear trails the front, as SUMO draws it.
    sideways: float = 0.0
    rear_sideways: float = 0.0
    speed: float = -1.0
    last_speed: float = -1.0
    odometer: float = 0.0
    # When it first stood at the front of its queue. The ageing priority counts from then.
    waiting_since: float = inf
    stop: Stop | None = None
    # A stop on this road that has turned out to be for a later visit to it.
    later_stop: Stop | None = None
    # The next vehicle on the same lane.
    ahead: "Track | None" = None

    # The way to the next zone, the leg of it that the vehicle is on, and its position along it.
    bound_for: Course | None = None
    leg: int = 0
    lane_start: float = -inf
    position: float = -inf

    phase: Phase = FREE
    leaving: tuple[Leaving, ...] = ()

    @property
    def course(self) -> Course:
        """The course of a vehicle that is known to have one."""
        assert self.bound_for is not None
        return self.bound_for

    @property
    def approach(self) -> Approach:
        assert self.bound_for is not None
        return self.bound_for.approach

    @property
    def keeps_lane(self) -> bool:
        """Whether a lane change now would swing its rear across a junction without a claim."""
        return any(one.keeps_lane for one in self.leaving)

    @property
    def wanted_lane_index(self) -> int | None:
        """The lane next to its own that it has to move to, before the zone or inside."""
        if self.bound_for is None:
            return None
        approach, wanted = self.bound_for.approach, self.bound_for.wanted_lane
        if self.phase.claim is None:
            return wanted.index if wanted else None
        if self.lane in approach.movement.lane_changes:
            return approach.path[self.leg + 1].lane.index
        return None

    @property
    def off_middle(self) -> float:
        return max(abs(self.sideways), abs(self.rear_sideways))

    @property
    def body(self) -> Vehicle:
        """Sweeps follow the middle of a lane, so a vehicle that is off it counts as wider."""
        steps = ceil((self.off_middle - _NO_OFFSET) / _SIDEWAYS_STEP)
        return _widened(self.vehicle, steps) if steps > 0 else self.vehicle

    @property
    def space(self) -> float:
        """The length of road that it takes in a queue."""
        return self.vehicle.size.length + self.vehicle.min_gap

    @property
    def goes_at_drivers_pace(self) -> bool:
        return self.is_human or self.follows_human

    @property
    def let_green_go_by(self) -> bool:
        """True if this human driver stayed stopped through a green."""
        return self.unused_greens > 0

    @property
    def is_tram(self) -> bool:
        return self.vehicle.vehicle_class == TRAM

    def is_senior(self, now: float) -> bool:
        """True once it has waited so long that room is kept for it, and it takes any speed."""
        return self.waiting_since < now - SENIOR_WAIT

    def is_overdue(self, now: float) -> bool:
        """True once it has waited so long that it goes before all who can still be held."""
        return self.waiting_since < now - STARVING_WAIT

    def braking_distance(self, step: float) -> float:
        return exact_braking_distance(self.speed, self.vehicle.decel, step)

    def stopping_point(self, step: float) -> float:
        """Where ordinary braking from now on would end."""
        return self.position + exact_braking_distance(self.speed, self.vehicle.decel, step)

    def can_hold(self, step: float) -> bool:
        """Whether the vehicle can still stay out of the zone."""
        # A driver who is past the stop line no longer looks at the head.
        is_past_set_back_line = (
            self.is_human and -LINE_MARGIN > self.course.hold_line < self.position
        )
        is_stuck = self.let_green_go_by and not self.speed
        if self.speed < CREEPING_SPEED and (is_stuck or not is_past_set_back_line):
            return self.position <= LINE_TOLERANCE
        return self.stopping_point(step) <= self.course.hold_line + HOLD_TOLERANCE


@lru_cache(maxsize=256)
def _widened(vehicle: Vehicle, steps: int) -> Vehicle:
    width = vehicle.size.width + 2 * steps * _SIDEWAYS_STEP
    return replace(vehicle, size=vehicle.size._replace(width=width))
