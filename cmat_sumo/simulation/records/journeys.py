"""Each person's journey, followed stage by stage and accounted for as SUMO does."""

from dataclasses import dataclass
from typing import NamedTuple

from traci import constants

from cmat_sumo.demand.written import WrittenDemand
from cmat_sumo.simulation.sensing.fleet import shared_type
from cmat_sumo.simulation.sumo.pipelining import ask_ahead
from cmat_sumo.simulation.sumo.session import Connection

_EACH_STEP = (constants.VAR_STAGES_REMAINING, constants.VAR_ROAD_ID, constants.VAR_SPEED)


class Journey(NamedTuple):
    """`walks` and `rides` are those that have begun, and the losses are in seconds.

    A walk loses what it takes beyond its length at the person's own speed, and an unfinished one
    its waiting so far. A ride loses what its vehicle does.
    """

    person: str
    type: str
    depart: float
    arrival: float | None = None
    walks: int = 0
    walk_loss: float = 0.0
    rides: int = 0
    ride_loss: float = 0.0


@dataclass(slots=True)
class _Walk:
    """`length` is SUMO's, which has a junction's lane only once that is left."""

    begin: float
    speed: float
    length: float = 0.0
    waited: float = 0.0
    top_speed: float = 0.0
    has_left_junction: bool = False
    on_this_road: float = 0.0


@dataclass(slots=True)
class _Ride:
    """`lost` is what the vehicle had lost at boarding, and `lost_since` what it has after that."""

    vehicle: str = ""
    lost: float = 0.0
    lost_since: float = 0.0


@dataclass(slots=True)
class _Traveller:
    journey: Journey
    stages_left: int = 0
    road: str = ""
    stage: _Walk | _Ride | None = None


class JourneyLog:
    """Call `step` after each simulation step."""

    def __init__(self, sumo: Connection, written: WrittenDemand) -> None:
        self._sumo, self._written = sumo, written
        self._step_length: float = sumo.simulation.getDeltaT()
        self._ended: list[Journey] = []
        self._under_way: dict[str, _Traveller] = {}

    def journeys(self) -> list[Journey]:
        return [*self._ended, *map(_so_far, self._under_way.values())]

    def step(self) -> None:
        person, under_way = self._sumo.person, self._under_way
        if not (under_way or person.getIDCount()):
            return
        time, names = self._sumo.simulation.getTime() - self._step_length, person.getIDList()
        ask_ahead(self._sumo, constants.CMD_GET_PERSON_VARIABLE, _EACH_STEP, names)
        for name in sorted(under_way.keys() - names):
            self._end_stage(gone := under_way.pop(name), time)
            self._ended.append(gone.journey._replace(arrival=round(time, 3)))
        for name in names:
            if name not in under_way:
                kind = shared_type(name, person.getTypeID(name))
                under_way[name] = _Traveller(Journey(name, kind, round(time, 3)))
            one, stages_left = under_way[name], person.getRemainingStages(name)
            if isinstance(one.stage, _Walk):
                speed = person.getSpeed(name)
                one.stage.top_speed = max(one.stage.top_speed, speed)
                one.stage.on_this_road += speed * self._step_length
                one.stage.waited += self._step_length * (
                    not speed and stages_left == one.stages_left
                )
            if (road := person.getRoadID(name)) != one.road or stages_left != one.stages_left:
                self._read_stage(one, road, stages_left, time)
            if isinstance(one.stage, _Ride):
                self._follow_ride(one, one.stage)

    def _read_stage(self, one: _Traveller, road: str, stages_left: int, time: float) -> None:
        person, name = self._sumo.person, one.journey.person
        stage = person.getStage(name)
        kind = {constants.STAGE_WALKING: _Walk, constants.STAGE_DRIVING: _Ride}.get(stage.type)
        # A trip that SUMO routes on the way can leave as many stages as there were.
        if stages_left != one.stages_left or kind is not (type(one.stage) if one.stage else None):
            self._end_stage(one, time)
            if kind is _Walk:
                one.stage = _Walk(stage.depart, person.getMaxSpeed(name))
                one.journey = one.journey._replace(walks=one.journey.walks + 1)
            elif kind is _Ride:
                one.stage = _Ride()
        if isinstance(walk := one.stage, _Walk):
            walk.has_left_junction |= bool(walk.length) and one.road.startswith(":")
            walk.length, walk.on_this_road = stage.length, 0.0
        one.road, one.stages_left = road, stages_left

    def _follow_ride(self, one: _Traveller, ride: _Ride) -> None:
        vehicle = self._sumo.vehicle
        if ride.vehicle:
            ride.lost_since = vehicle.getTimeLoss(ride.vehicle) - ride.lost
        elif boarded := self._sumo.person.getVehicle(one.journey.person):
            ride.vehicle, ride.lost = boarded, max(vehicle.getTimeLoss(boarded), 0.0)
            one.journey = one.journey._replace(rides=one.journey.rides + 1)

    def _end_stage(self, one: _Traveller, time: float) -> None:
        if isinstance(walk := one.stage, _Walk):
            # TraCI does not tell a walk's own speed, but dawdling leaves it whole in some step.
            is_paced = self._written.has_paced_walk(one.journey.person) and walk.top_speed
            is_short = walk.has_left_junction and one.road.startswith(":")
            length = walk.length + walk.on_this_road * is_short
            needed = length / (walk.top_speed if is_paced else walk.speed)
            lost = max(time - walk.begin - needed, 0.0)
            one.journey = one.journey._replace(walk_loss=one.journey.walk_loss + lost)
        else:
            one.journey = _so_far(one)
        one.stage = None


def _so_far(one: _Traveller) -> Journey:
    journey, stage = one.journey, one.stage
    if isinstance(stage, _Walk):
        return journey._replace(walk_loss=journey.walk_loss + stage.waited)
    return journey._replace(ride_loss=journey.ride_loss + (stage.lost_since if stage else 0.0))
