"""What the controller is told about the traffic."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from cmat_sumo.network.graph import Size


class State(Enum):
    """What a vehicle near a zone is doing."""

    APPROACHING = "approaching"
    HELD = "held"
    RELEASED = "released"
    CROSSING = "crossing"


@dataclass(frozen=True, slots=True)
class Vehicle:
    """What does not change about a vehicle while it is near a zone."""

    size: Size
    min_gap: float
    accel: float
    decel: float
    emergency_decel: float
    tau: float
    max_speed: float
    speed_factor: float
    vehicle_class: str


class Sighting(NamedTuple):
    """Where SUMO reports a vehicle's front. `lane` is empty while it is parked."""

    lane: str
    position: float
    speed: float
    route: str


@dataclass(slots=True)
class Frame:
    """The vehicles near any zone after one step, by id."""

    time: float
    sightings: dict[str, Sighting]
    vehicles: dict[str, Vehicle]
