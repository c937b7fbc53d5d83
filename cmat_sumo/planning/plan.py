"""A cyclic plan: for each stream, a window that repeats with the cycle."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Stream:
    """Traffic that shares a window.

    The platoon's first front reaches the stop line at `offset + k * cycle` of simulation time,
    and the others follow `green / platoon_size` apart. `movements` are those that the window
    is kept clear for. A stream without demand may have no window: its `platoon_size` is 0.
    """

    id: str
    lane: str
    movements: tuple[str, ...]
    flow: float
    platoon_size: int
    offset: float
    green: float
    red: float


@dataclass(frozen=True, kw_only=True)
class ZonePlan:
    """The plan of one zone. `model` is `M1`, `M2`, `delay` or `rhythmic`."""

    zone: str
    junctions: tuple[str, ...]
    model: str
    cycle: float
    streams: tuple[Stream, ...]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The plans of all zones of a network."""

    zones: tuple[ZonePlan, ...]
