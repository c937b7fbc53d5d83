"""Lets SUMO resolve a scenario's demand, in a quick pass over empty roads.

Each vehicle is read as it is inserted and then removed, so that no queue can hide demand.
"""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cmat_sumo.demand.depart_lanes import DepartLanes
from cmat_sumo.demand.departures import Departure, VehicleType
from cmat_sumo.errors import InputError
from cmat_sumo.network.graph import Usage
from cmat_sumo.network.roads import OFF_ROAD_CLASSES, RAIL_CLASSES
from cmat_sumo.observations import Size
from cmat_sumo.simulation.automation import AUTOMATED_TAU
from cmat_sumo.simulation.options import redirect_outputs
from cmat_sumo.simulation.scenario import Scenario
from cmat_sumo.simulation.session import Connection, session
from cmat_sumo.simulation.vehicle_sizes import size_of_type

MAX_VEHICLES = 5_000_000
# Those still expected after so long a silence wait for a trigger that never comes.
LONGEST_SILENCE = 2 * 86400.0

_OUTPUT_OPTION = re.compile(r"output|-dump|(^|-)log\b|^verbose|^print-options|^save-state")
_EMPTY_ROADS = {
    "insertion-checks": "none",
    "collision.action": "none",
    "max-depart-delay": -1,
    "max-num-vehicles": -1,
    "no-step-log": True,
    "no-warnings": True,
}
_WALKING_STAGE, _TRIP_STAGE = 2, 5


@dataclass
class Traffic:
    """All that a scenario sends."""

    departures: list[Departure] = field(default_factory=list)
    walks: set[tuple[str, ...]] = field(default_factory=set)

    @property
    def on_roads(self) -> list[Departure]:
        return [one for one in self.departures if one.type.vehicle_class not in OFF_ROAD_CLASSES]

    @property
    def usage(self) -> Usage:
        rail = {one.route for one in self.departures if one.type.vehicle_class in RAIL_CLASSES}
        usage = Usage(frozenset(self.walks), frozenset(rail))
        if not (types := {one.type for one in self.on_roads}):
            return usage
        largest = Size(
            max(kind.length for kind in types),
            max(kind.width for kind in types),
            min((kind.cab for kind in types if kind.cab), default=0.0),
        )
        return replace(usage, largest_vehicle=largest)


def survey(scenario: Scenario, *, automated: bool = False) -> Traffic:
    """The scenario's traffic from its begin to its end. None of its outputs is written."""
    files = scenario.files("route-files", "additional-files")
    if not files and "load-state" not in scenario.options:
        return Traffic()
    inputs = {
        name: value for name, value in scenario.options.items() if not _OUTPUT_OPTION.search(name)
    }
    silent = replace(scenario, configuration=None, options=inputs).with_options(_EMPTY_ROADS)
    with TemporaryDirectory(prefix="cmat-survey-") as scratch:
        silent = redirect_outputs(silent, Path(scratch, "outputs"))
        with session(silent, Path(scratch, "log"), quiet=True) as connection:
            lanes = DepartLanes(files, scenario.options.get("default.departlane", ""))
            return _Surveyor(connection, lanes, automated).run(scenario)


class _Surveyor:
    def __init__(self, connection: Connection, lanes: DepartLanes, automated: bool) -> None:
        self._sumo = connection
        self._lanes = lanes
        self._longest_tau = AUTOMATED_TAU if automated else math.inf
        self._types: dict[str, VehicleType] = {}
        self._routes: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._traffic = Traffic()
        self._has_calibrators = connection.calibrator.getIDCount() > 0

    def run(self, scenario: Scenario) -> Traffic:
        simulation = self._sumo.simulation
        end = math.inf if scenario.end is None else scenario.end
        now = last_departure = simulation.getTime()
        # Calibrators insert vehicles that SUMO does not count as expected.
        calibrated = self._has_calibrators and scenario.end is not None
        # A saved state starts with vehicles on the road.
        vehicles, persons = self._sumo.vehicle.getIDList(), self._sumo.person.getIDList()
        while True:
            for vehicle in vehicles:
                self._take_vehicle(vehicle)
                last_departure = now
            for person in persons:
                self._take_person(person)
            if len(self._traffic.departures) > MAX_VEHICLES:
                cause = f"it sends more than {MAX_VEHICLES} vehicles"
                raise InputError(scenario.path, cause, "Study a part of it, with -- --end TIME.")
            if now >= min(end, last_departure + LONGEST_SILENCE):
                return self._traffic
            simulation.step()
            now = simulation.getTime()
            vehicles, persons = simulation.getDepartedIDList(), simulation.getDepartedPersonIDList()
            if not (vehicles or persons or calibrated or simulation.getMinExpectedNumber()):
                return self._traffic

    def _take_vehicle(self, name: str) -> None:
        vehicle = self._sumo.vehicle
        route = vehicle.getRoute(name)[max(0, vehicle.getRouteIndex(name)) :]
        departure = Departure(
            vehicle=name,
            time=round(vehicle.getDeparture(name) - vehicle.getDepartDelay(name), 3),
            route=self._routes.setdefault(route, route),
            type=self._type(vehicle.getTypeID(name)),
            speed_factor=vehicle.getSpeedFactor(name),
            lane=self._lanes.of(name),
        )
        self._traffic.departures.append(departure)
        # A calibrator would make up for every vehicle that it misses.
        if not self._has_calibrators:
            vehicle.remove(name)

    def _type(self, name: str) -> VehicleType:
        if name not in self._types:
            types = self._sumo.vehicletype
            self._types[name] = VehicleType(
                vehicle_class=types.getVehicleClass(name),
                **size_of_type(self._sumo, name)._asdict(),
                min_gap=types.getMinGap(name),
                tau=min(types.getTau(name), self._longest_tau),
                max_speed=types.getMaxSpeed(name),
            )
        return self._types[name]

    def _take_person(self, name: str) -> None:
        person = self._sumo.person
        # One who rode in a vehicle that was just removed has gone with it.
        if name not in person.getIDList():
            return
        reached = person.getRoadID(name)
        for index in range(person.getRemainingStages(name)):
            stage = person.getStage(name, index)
            edges = person.getEdges(name, index)
            if stage.type == _WALKING_STAGE:
                self._traffic.walks.add(edges)
            elif stage.type == _TRIP_STAGE and edges:
                # SUMO routes a later trip only when it starts, so assume that it is walked.
                legs = self._sumo.simulation.findIntermodalRoute(reached, edges[-1])
                self._traffic.walks.update(tuple(leg.edges) for leg in legs)
            reached = edges[-1] if edges else reached
        person.remove(name)
