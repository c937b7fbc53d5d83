"""Reads each vehicle as SUMO inserts it and then removes it, so that no queue can hide demand."""

import math
from dataclasses import dataclass, field
from itertools import takewhile

from traci.constants import STAGE_DRIVING, STAGE_TRIP, STAGE_WALKING

from cmat_sumo.demand.departures import Departure, StatedRate, VehicleType
from cmat_sumo.demand.rates import hourly_rates
from cmat_sumo.demand.written import Flow, WrittenDemand
from cmat_sumo.errors import InputError
from cmat_sumo.network.graph import Usage
from cmat_sumo.network.roads import OFF_ROAD_CLASSES, RAIL_CLASSES, TRAM
from cmat_sumo.observations import Carriages, Size
from cmat_sumo.simulation.automation import automated_tau
from cmat_sumo.simulation.scenario.configuration import Scenario, means_yes
from cmat_sumo.simulation.sensing.vehicle_sizes import size_of_type
from cmat_sumo.simulation.sumo.session import Connection

MAX_VEHICLES = 5_000_000
# Those still expected after so long a silence wait for a trigger that never comes.
LONGEST_SILENCE = 2 * 86400.0

_ON_FOOT = VehicleType("pedestrian")


@dataclass
class Traffic:
    """All that a scenario sends. `notices` tell of what SUMO could not load."""

    departures: list[Departure] = field(default_factory=list)
    walks: list[Departure] = field(default_factory=list)
    written: WrittenDemand = field(default_factory=lambda: WrittenDemand(()))
    types: set[str] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)
    stop_edges: set[str] = field(default_factory=set)

    @property
    def on_roads(self) -> list[Departure]:
        return [one for one in self.departures if one.type.vehicle_class not in OFF_ROAD_CLASSES]

    @property
    def trams(self) -> list[Departure]:
        return [one for one in self.departures if one.type.vehicle_class == TRAM]

    @property
    def usage(self) -> Usage:
        trains = (one for one in self.departures if one.type.vehicle_class in RAIL_CLASSES - {TRAM})
        walkers: dict[tuple[str, ...], list[Departure]] = {}
        for one in self.walks:
            walkers.setdefault(one.route, []).append(one)
        return Usage(
            walks=frozenset(one.route for one in self.walks),
            train_routes=frozenset(one.route for one in trains),
            tram_routes=frozenset(one.route for one in self.trams),
            largest_vehicle=_largest(self.on_roads) or Usage().largest_vehicle,
            largest_tram=(tram := _largest(self.trams)) and Carriages(*tram),
            departure_edges=frozenset(edge for one in self.departures for edge in one.route[:1]),
            stop_edges=frozenset(self.stop_edges),
            walk_rates=hourly_rates(walkers),
        )


def _largest(departures: list[Departure]) -> Size | None:
    if not (types := {one.type for one in departures}):
        return None
    return Size(
        max(kind.length for kind in types),
        max(kind.width for kind in types),
        min((kind.cab for kind in types if kind.cab), default=0.0),
    )


def check_size(scenario: Scenario, vehicles: float) -> None:
    if vehicles > MAX_VEHICLES:
        cause = f"it sends more than {MAX_VEHICLES} vehicles"
        raise InputError(scenario.path, cause, "Study a part of it, with -- --end TIME.")


def scale_of(flow: Flow, written: WrittenDemand, scenario: Scenario) -> float:
    return scenario.scale * written.type_scales.get(flow.kind, 1)


class Surveyor:
    """Vehicles that others depend on, as riders do, stay on the road."""

    def __init__(
        self, connection: Connection, scenario: Scenario, written: WrittenDemand, automated: bool
    ) -> None:
        self._sumo = connection
        self._scenario = scenario
        self._written = written
        self._automated = automated
        self._types: dict[str, VehicleType] = {}
        self._routes: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._traffic = Traffic(written=written)
        self._has_calibrators = connection.calibrator.getIDCount() > 0
        self._stated = {flow.name: self._rate(flow) for flow in written.flows if flow.is_random}
        # A taxi's route is known only once it has been driven.
        self._taxis: dict[str, tuple[Departure, list[str]]] = {}
        # SUMO routes a person's later trip only when it starts. Of each who has one: the stages
        # left and the road when last read, and the walks that were known then.
        self._unrouted: dict[str, tuple[tuple[int, str], set[tuple[str, ...]]]] = {}

    def run(self) -> Traffic:
        simulation, scenario = self._sumo.simulation, self._scenario
        end = math.inf if scenario.end is None else scenario.end
        now = last_departure = simulation.getTime()
        # Calibrators insert vehicles that SUMO does not count as expected.
        calibrated = self._has_calibrators and scenario.end is not None
        # A saved state starts with vehicles on the road.
        vehicles, persons = self._sumo.vehicle.getIDList(), self._sumo.person.getIDList()
        while True:
            for person in persons:
                self._take_person(person)
            for vehicle in vehicles:
                self._take_vehicle(vehicle)
                last_departure = now
            check_size(scenario, max(len(self._traffic.departures), len(self._traffic.walks)))
            if now >= min(end, last_departure + LONGEST_SILENCE):
                break
            simulation.step()
            now = simulation.getTime()
            if self._taxis:
                self._follow_taxis()
            if self._unrouted:
                self._follow_unrouted()
            vehicles, persons = simulation.getDepartedIDList(), simulation.getDepartedPersonIDList()
            if not (vehicles or persons or calibrated or simulation.getMinExpectedNumber()):
                break
        for departure, edges in self._taxis.values():
            self._traffic.departures.append(departure._replace(route=tuple(edges)))
        self._traffic.types = {*self._written.types, *self._types}
        return self._traffic

    def _rate(self, flow: Flow) -> StatedRate:
        first, last = self._sumo.simulation.getTime(), self._scenario.end
        begin, end = flow.period(self._scenario.begin, last)
        rate = flow.rate * 3600 * scale_of(flow, self._written, self._scenario)
        return StatedRate(flow.name, rate, max(begin, first), min(end, last or math.inf))

    def _take_vehicle(self, name: str) -> None:
        vehicle, entry = self._sumo.vehicle, self._written.of(name)
        route = vehicle.getRoute(name)[max(0, vehicle.getRouteIndex(name)) :]
        departure = Departure(
            vehicle=name,
            time=round(vehicle.getDeparture(name) - vehicle.getDepartDelay(name), 3),
            route=self._routes.setdefault(route, route),
            type=self._type(vehicle.getTypeID(name)),
            speed_factor=vehicle.getSpeedFactor(name),
            lane=entry.lane if entry else None,
            stated=self._stated.get(entry.flow.name) if entry and entry.flow else None,
        )
        has_riders = self._written.has_riders
        if has_riders and means_yes(vehicle.getParameter(name, "has.taxi.device")):
            self._taxis[name] = departure, [route[0]]
            return
        self._traffic.departures.append(departure)
        stops = vehicle.getStops(name)
        self._traffic.stop_edges.update(stop.lane.rpartition("_")[0] for stop in stops)
        carries = has_riders and (vehicle.getPersonNumber(name) or stops)
        # A calibrator would make up for every vehicle that it misses.
        if not (carries or self._has_calibrators):
            vehicle.remove(name)

    def _follow_taxis(self) -> None:
        vehicle = self._sumo.vehicle
        for name in self._taxis.keys() & vehicle.getIDList():
            edge, edges = vehicle.getRoadID(name), self._taxis[name][1]
            if edge and edge != edges[-1] and not edge.startswith(":"):
                # A step can carry it over an edge that is shorter than that.
                route, index = vehicle.getRoute(name), vehicle.getRouteIndex(name)
                new = takewhile(edges[-1].__ne__, reversed(route[: index + 1]))
                edges += reversed(list(new))

    def _type(self, name: str) -> VehicleType:
        if name not in self._types:
            types = self._sumo.vehicletype
            self._types[name] = VehicleType(
                vehicle_class=types.getVehicleClass(name),
                **size_of_type(self._sumo, name)._asdict(),
                min_gap=types.getMinGap(name),
                tau=automated_tau(self._sumo, name) if self._automated else types.getTau(name),
                max_speed=types.getMaxSpeed(name),
            )
        return self._types[name]

    def _follow_unrouted(self) -> None:
        person = self._sumo.person
        present = set(person.getIDList())
        for name, (state, _) in list(self._unrouted.items()):
            if name not in present:
                del self._unrouted[name]
            elif state != (person.getRemainingStages(name), person.getRoadID(name)):
                self._take_person(name)

    def _take_person(self, name: str) -> None:
        person = self._sumo.person
        # One whose plan took no time has arrived already.
        if name not in person.getIDList():
            return
        count, (_, known) = person.getRemainingStages(name), self._unrouted.pop(name, ((), set()))
        stages = [person.getStage(name, index) for index in range(count)]
        walks = [tuple(stage.edges) for stage in stages if stage.type == STAGE_WALKING]
        now, kinds = self._sumo.simulation.getTime(), {stage.type for stage in stages}
        for edges in (one for one in walks if one not in known):
            route = self._routes.setdefault(edges, edges)
            self._traffic.walks.append(Departure(name, now, route, _ON_FOOT))
        if STAGE_TRIP in kinds:
            self._unrouted[name] = (count, person.getRoadID(name)), {*known, *walks}
        elif STAGE_DRIVING not in kinds:
            # A rider stays, to call a taxi or to set a vehicle off.
            person.remove(name)
