"""The vehicles that a scenario sends, whatever form its demand takes."""

from typing import NamedTuple


class VehicleType(NamedTuple):
    """What planning needs to know of a SUMO vehicle type."""

    vehicle_class: str = "passenger"
    length: float = 5.0
    width: float = 1.8
    min_gap: float = 2.5
    tau: float = 1.0
    max_speed: float = 55.55
    cab: float = 0.0


class StatedRate(NamedTuple):
    """What a random flow sends on average, in vehicles an hour, and from when to when."""

    flow: str
    rate: float
    start: float
    end: float


class Departure(NamedTuple):
    """A vehicle or a walk. `time` is when it is due; `lane` is its departLane, if a number."""

    vehicle: str
    time: float
    route: tuple[str, ...]
    type: VehicleType
    speed_factor: float = 1.0
    lane: int | None = None
    stated: StatedRate | None = None
