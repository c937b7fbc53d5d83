"""A cyclic plan: for each stream, a window that repeats with the cycle."""

from dataclasses import dataclass, field
from enum import StrEnum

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

    The platoon's first front reaches the stop line at `offset + k * cycle` of simulation time,
    and the others follow `green / platoon_size` apart. `movements` are those that the window
    is kept clear for. A stream without demand may have no window: its `platoon_size` is 0.

    `vehicle_lengths` and `speed_factors` hold a value for each of `movements`, or are empty for
    the paper's vehicle. Flows are vehicles an hour.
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
    """From `offset + k * cycle`, a crossing is left to `flow` persons an hour for `duration`."""

    crossing: str
    flow: float
    offset: float
    duration: float


@dataclass(frozen=True, kw_only=True)
class ZonePlan:
    """The plan of one zone. `model` is `M1`, `M2`, `delay` or `rhythmic`.

    `solver` is None where none ran. `gap` is the solver's relative gap, if it has a bound.
    `expected_delay` is seconds a vehicle for random arrivals without filling. `fingerprint`
    tells the zone's layout from others. `notices` are sentences for the user.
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
        return sum(stream.flow for stream in self.streams)

    @property
    def capacity(self) -> float:
        return sum(stream.capacity for stream in self.streams)

    @property
    def overload(self) -> float:
        """Vehicles an hour that the windows leave unserved."""
        return sum(stream.overload for stream in self.streams)

    @property
    def saturation(self) -> float:
        """The highest ratio of a stream's flow to its capacity. Above 1 is overload."""
        return max((s.flow / s.capacity for s in self.streams if s.platoon_size), default=0.0)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The plans of all zones of a network. One that `is_loaded` was read from a file."""

    zones: tuple[ZonePlan, ...]
    is_loaded: bool = field(default=False, compare=False, repr=False)

    @property
    def notices(self) -> tuple[str, ...]:
        """What the user should be told, each sentence once."""
        return tuple(dict.fromkeys(notice for zone in self.zones for notice in zone.notices))
