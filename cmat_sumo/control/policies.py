"""Who may go when. A policy only proposes times: the ledger keeps every one of them safe."""

from collections.abc import Callable
from contextlib import suppress
from math import isnan
from typing import Any, Protocol

from cmat_sumo.control.parameters import ROUNDING
from cmat_sumo.errors import InputError
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.planning.zone_plan import STEPPING_OFF, Stream, ZonePlan


class Policy(Protocol):
    """The right of way in one zone."""

    fills: bool
    """Whether a vehicle may move up into any earlier time that nobody has booked."""

    def opening(self, movement: Movement, earliest: float) -> float:
        """The first time at which a movement may pass its stop line.

        Args:
            movement: The way that a vehicle asks for.
            earliest: The simulation time before which the answer must not lie.
        """


PolicyFactory = Callable[[Zone], Policy]


class PolicyError(InputError):
    """A user's policy gave something that is no answer."""


class UsersPolicy:
    """Gives the exact types that the compiled core insists on, whatever a user's policy returns."""

    def __init__(self, policy: Any) -> None:
        if lacking := [name for name in ("opening", "fills") if not hasattr(policy, name)]:
            cause = f"it gave {policy!r} for a zone, which has no {' and no '.join(lacking)}"
            raise PolicyError("policy", cause, "Return an object with what a Policy has.")
        self._policy = policy

    @property
    def fills(self) -> bool:
        return bool(self._policy.fills)

    @fills.setter
    def fills(self, fills: bool) -> None:
        self._policy.fills = fills

    def opening(self, movement: Movement, earliest: float) -> float:
        answer = self._policy.opening(movement, earliest)
        with suppress(TypeError, ValueError):
            if not isnan(time := float(answer)):
                return time
        cause = f"its opening gave {answer!r} for movement {movement.id}"
        raise PolicyError("policy", cause, "Return a simulation time, such as earliest.")


class FirstComeFirstServed:
    """Each vehicle takes the first time that is free."""

    fills = True

    def opening(self, movement: Movement, earliest: float) -> float:
        return earliest


class Cyclic:
    """Each stream books inside its windows. Traffic that has none takes any free time."""

    def __init__(self, plan: ZonePlan, fills: bool, reorders: bool = False) -> None:
        self.fills = fills
        self.reorders = reorders
        self.adopt(plan)

    def adopt(self, plan: ZonePlan) -> None:
        """Use another plan for the bookings to come."""
        self.plan = plan
        streams = [stream for stream in plan.streams if stream.platoon_size]
        self._walks = {window.crossing: window for window in plan.walks}
        self._by_lane = {stream.lane: stream for stream in streams}
        self._by_movement = {name: stream for stream in streams for name in stream.movements}

    def opening(self, movement: Movement, earliest: float) -> float:
        stream = self._by_movement.get(movement.id) or self._by_lane.get(movement.entry.id)
        if stream is None:
            return earliest
        phase = self._phase(stream, earliest)
        # The last vehicle may start half a headway late; the rest of the green is its own.
        if phase <= stream.green * (1 - 0.5 / stream.platoon_size):
            return earliest
        return earliest + self.plan.cycle - phase

    def walk_opening(self, crossing: str, earliest: float) -> float:
        """The same for pedestrians, whose window is for stepping off the kerb."""
        if (window := self._walks.get(crossing)) is None:
            return earliest
        phase = (earliest - window.offset + ROUNDING) % self.plan.cycle - ROUNDING
        return earliest if phase <= STEPPING_OFF else earliest + self.plan.cycle - phase

    def open_lanes(self, time: float) -> dict[str, bool]:
        """For each entry lane with a window, whether one is open."""
        lanes = dict.fromkeys(self._by_lane, False)
        for stream in self.plan.streams:
            if stream.platoon_size and self._phase(stream, time) < stream.green:
                lanes[stream.lane] = True
        return lanes

    def _phase(self, stream: Stream, time: float) -> float:
        return (time - stream.offset + ROUNDING) % self.plan.cycle - ROUNDING
