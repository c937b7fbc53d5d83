"""A zone's cyclic plan: for each stream, a window that repeats with the cycle."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    pass

MODELS = ("M1", "M2", "delay", "rhythmic")
# Persons step off the kerb in the first seconds of their window, and have the rest to get across.
STEPPING_OFF = 1.0
WALKING_SPEED = 1.2


class Status(StrEnum):
    """How a solve ended, whichever solver ran it."""

    OPTIMAL = "optimal"
    NODE_LIMIT = "node_limit"
    TIME_LIMIT = "time_limit"
    INFEASIBLE = "infeasible"
    FAILED = "failed"
    CONSTRUCTED = "constructed"


@dataclass(frozen=True, kw_only=True)
class Stream:
    """Traffic that shares a window.

    The platoon's first front reaches the stop line at `offset + k * cycle` of simulation time, and
    the others follow `green / platoon_size` apart.

    Attributes:
        id: Its name within the plan.
        lane: The id of its entry lane.
        movements: The ids of those that the window is kept clear for.
        flow: Vehicles an hour.
        platoon_size: Vehicles a cycle. A stream without demand may have no window, and then 0.
        offset: When the window opens, in seconds into the cycle.
        green: For how many seconds it is open.
        red: The rest of the cycle.
        muted: Whether the paper's model gave it one vehicle a cycle for its low flow.
        vehicle_lengths: One for each of `movements`, or none for the paper's vehicle.
        speed_factors: Likewise.
    """

    id: str
    lane: str
    movements: tuple[str, ...]
    flow: float
    platoon_size: int
    offset: float
    green: float
    red: float
    muted: bool = False
    vehicle_lengths: tuple[float, ...] = ()
    speed_factors: tuple[float, ...] = ()

    @property
    def capacity(self) -> float:
        """The flow that the window alone can pass."""
        return 3600 * self.platoon_size / (self.green + self.red) if self.platoon_size else 0.0

    @property
    def overload(self) -> float:
        """The flow that the window leaves unserved."""
        return max(0.0, self.flow - self.capacity)


@dataclass(frozen=True, kw_only=True)
class WalkWindow:
    """The time in each cycle for which a pedestrian crossing is left to persons.

    Attributes:
        crossing: Its id.
        flow: Persons an hour.
        offset: When the window opens, in seconds into the cycle.
        duration: For how many seconds it is open.
    """

    crossing: str
    flow: float
    offset: float
    duration: float


@dataclass(frozen=True, kw_only=True)
class ZonePlan:
    """The plan of one zone.

    Attributes:
        zone: Its id.
        junctions: The ids of its junctions.
        model: `M1`, `M2`, `delay` or `rhythmic`.
        cycle: In seconds.
        streams: The windows for vehicles.
        solver: Its name, or None where none ran.
        status: How the search for the plan ended.
        gap: The solver's relative gap, if it has a bound.
        expected_delay: Seconds a vehicle, for random arrivals without filling.
        fingerprint: Tells the zone's layout from others.
        notices: Sentences for the user.
        walks: The windows for persons.
    """

    zone: str
    junctions: tuple[str, ...]
    model: str
    cycle: float
    streams: tuple[Stream, ...]
    solver: str | None = None
    status: Status = Status.CONSTRUCTED
    gap: float | None = None
    expected_delay: float | None = None
    fingerprint: str | None = None
    notices: tuple[str, ...] = ()
    walks: tuple[WalkWindow, ...] = ()

    @property
    def flow(self) -> float:
        """Vehicles an hour over all streams."""
        return sum(stream.flow for stream in self.streams)

    @property
    def capacity(self) -> float:
        """Vehicles an hour that the windows alone can pass."""
        return sum(stream.capacity for stream in self.streams)

    @property
    def overload(self) -> float:
        """Vehicles an hour that the windows leave unserved."""
        return sum(stream.overload for stream in self.streams)

    @property
    def saturation(self) -> float:
        """The highest ratio of a stream's flow to its capacity. Above 1 is overload."""
        return max((s.flow / s.capacity for s in self.streams if s.platoon_size), default=0.0)
