"""What SUMO reports of the traffic. The controller and the audit share this and nothing else."""

from dataclasses import dataclass, field
from typing import NamedTuple

# A vehicle's front, and its heading in degrees clockwise from north.
Pose = tuple[tuple[float, float], float]


class Size(NamedTuple):
    """A vehicle's body, in metres. `cab` is the leading unit of one that bends, else 0."""

    length: float
    width: float
    cab: float = 0.0


class Carriages(Size):
    """A body in equal parts of about the cab's length, each of which follows the track."""

    __slots__ = ()

    @property
    def parts(self) -> int:
        return max(round(self.length / self.cab), 1) if self.cab else 1


@dataclass(frozen=True, slots=True, eq=False)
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
    minds_friction: bool = False


class Sighting(NamedTuple):
    """Where SUMO reports a vehicle's front."""

    lane: str
    position: float
    speed: float
    route: str


class Build(NamedTuple):
    """What does not change about a person. Some step on for `ignores_red` seconds after red."""

    size: Size
    max_speed: float
    ignores_red: float = 0.0


class Person(NamedTuple):
    """Somebody who walks. `onward` is the edge that they enter next, and empty on their last."""

    lane: str
    position: float
    pose: Pose
    speed: float
    onward: str
    build: Build


@dataclass(slots=True)
class Frame:
    """The vehicles and the persons on foot near any zone after one step, by id.

    `queues` holds, for each lane that has any, their ids from the lane's start to its end.
    `sideways` holds how far each is from the middle of its lane, towards the next higher lane,
    and is empty unless SUMO moves vehicles sideways gradually. `humans` holds the vehicles that
    a human drives, each with the side that it indicates, or "" where it is too early to tell.
    """

    time: float
    sightings: dict[str, Sighting]
    vehicles: dict[str, Vehicle]
    queues: dict[str, tuple[str, ...]] = field(default_factory=dict)
    ballistic: bool = False
    sideways: dict[str, float] = field(default_factory=dict)
    persons: dict[str, Person] = field(default_factory=dict)
    humans: dict[str, str] = field(default_factory=dict)


def person_label(name: str) -> str:
    """A person may have the id of a vehicle, but no id has a blank."""
    return f"person {name}"


def is_person_label(name: str) -> bool:
    return name.startswith(person_label(""))
