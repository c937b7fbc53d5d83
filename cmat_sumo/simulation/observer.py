"""Reads the traffic near the zones from SUMO, by subscription."""

from math import dist
from operator import itemgetter
from typing import Any

from traci import constants

from cmat_sumo.control.traffic import Frame, Sighting, Vehicle
from cmat_sumo.network.graph import Graph, Size, Zone
from cmat_sumo.settings import Settings

_SIGHTING = (
    constants.VAR_LANE_ID,
    constants.VAR_LANEPOSITION,
    constants.VAR_SPEED,
    constants.VAR_ROUTE_ID,
)
_POSE = (constants.VAR_POSITION, constants.VAR_ANGLE)
_TYPE_CHECK_INTERVAL = 30.0


# A vehicle's front, and its heading in degrees clockwise from north.
Pose = tuple[float, float, float]


class Observer:
    """Looks at the simulation once after each step."""

    def __init__(self, connection: Any, graph: Graph, settings: Settings) -> None:
        self._sumo = connection
        self.step_length: float = connection.simulation.getDeltaT()
        self._vehicles: dict[str, Vehicle] = {}
        self._ballistic = connection.simulation.getOption("step-method.ballistic") == "true"
        self._types: set[str] = set()
        self._next_type_check = float("-inf")
        self._junctions: list[str] = []
        self._lanes: list[str] = []
        for zone in graph.zones:
            self._subscribe(graph, zone, settings)

    def _subscribe(self, graph: Graph, zone: Zone, settings: Settings) -> None:
        domain = constants.CMD_GET_VEHICLE_VARIABLE
        movements = zone.movements.values()
        corners = [point for movement in movements for point in movement.shape]
        fastest = max(movement.entry.speed for movement in movements)
        # Room to stop from the limit and to get back to it, and for the queue behind that.
        view = max(2.5 * settings.zoning.adjustment_length, 0.4 * fastest**2)
        junction = graph.network.junctions[zone.id]
        extent = max(dist(junction.position, point) for point in corners)
        self._sumo.junction.subscribeContext(junction.id, domain, extent + view, _SIGHTING)
        self._junctions.append(junction.id)
        lane = next(iter(movements)).lanes[1]
        extent = max(dist(lane.shape[len(lane.shape) // 2], point) for point in corners)
        radius = extent + 2 * graph.largest_vehicle.length
        self._sumo.lane.subscribeContext(lane.id, domain, radius, _POSE)
        self._lanes.append(lane.id)

    def look(self) -> Frame:
        """The traffic after the last step, at the time that SUMO's own outputs give it."""
        read, make = itemgetter(*_SIGHTING), tuple.__new__
        sightings: dict[str, Sighting] = {}
        for junction in self._junctions:
            for name, values in self._sumo.junction.getContextSubscriptionResults(junction).items():
                if name not in sightings:
                    sightings[name] = make(Sighting, read(values))
        vehicles = self._vehicles
        for name in vehicles.keys() ^ sightings.keys():
            if name in vehicles:
                del vehicles[name]
            else:
                vehicles[name] = self._describe(name)
        time = self._sumo.simulation.getTime() - self.step_length
        if time >= self._next_type_check:
            self._next_type_check = time + _TYPE_CHECK_INTERVAL
            self._check_types()
        return Frame(time, sightings, vehicles, self._ballistic)

    def poses(self) -> dict[str, Pose]:
        """The vehicles that are in a zone, or could touch one that is."""
        return {
            name: (*values[constants.VAR_POSITION], values[constants.VAR_ANGLE])
            for lane in self._lanes
            for name, values in self._sumo.lane.getContextSubscriptionResults(lane).items()
        }

    def teleports(self) -> tuple[str, ...]:
        """The vehicles that SUMO began to teleport in the last step."""
        return tuple(self._sumo.simulation.getStartingTeleportIDList())

    def collisions(self) -> list[tuple[str, str, str]]:
        """Collider, victim and lane of each collision that SUMO saw in the last step."""
        if not self._sumo.simulation.getCollidingVehiclesNumber():
            return []
        found = self._sumo.simulation.getCollisions()
        return [(crash.collider, crash.victim, crash.lane) for crash in found]

    def _describe(self, name: str) -> Vehicle:
        vehicle = self._sumo.vehicle
        decel = vehicle.getDecel(name)
        speed_factor = vehicle.getSpeedFactor(name)
        max_speed = vehicle.getMaxSpeed(name)
        if lane := vehicle.getLaneID(name):
            # A bicycle's desired speed shows only in the speed that SUMO allows it.
            allowed = vehicle.getAllowedSpeed(name)
            if allowed < self._sumo.lane.getMaxSpeed(lane) * speed_factor - 1e-6:
                max_speed = min(max_speed, allowed)
        return Vehicle(
            size=Size(vehicle.getLength(name), vehicle.getWidth(name)),
            min_gap=vehicle.getMinGap(name),
            accel=vehicle.getAccel(name),
            decel=decel,
            emergency_decel=max(decel, vehicle.getEmergencyDecel(name)),
            tau=vehicle.getTau(name),
            max_speed=max_speed,
            speed_factor=speed_factor,
            vehicle_class=vehicle.getVehicleClass(name),
        )

    def _check_types(self) -> None:
        """SUMO turns to the ballistic update by itself once a type has a longer action step."""
        types = self._sumo.vehicletype
        for name in set(types.getIDList()) - self._types:
            if "@" not in name:
                self._types.add(name)
                self._ballistic |= types.getActionStepLength(name) > self.step_length + 1e-6
