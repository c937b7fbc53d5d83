"""Reads the traffic near the zones from SUMO."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from cmat_sumo.network.graph import Graph
from cmat_sumo.network.surroundings import watched_stretches
from cmat_sumo.observations import Frame, Pose, Vehicle
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.scenario import means_yes
from cmat_sumo.simulation.sensors import DirectSensor, Sensor, SubscribedSensor
from cmat_sumo.simulation.vehicle_sizes import size_of_type

_TYPE_CHECK_INTERVAL = 30.0

# Equal vehicles are one object, so that they can share their profiles.
_shared_vehicle = lru_cache(maxsize=256)(Vehicle)


class Observer:
    """Looks at the simulation once after each step."""

    def __init__(self, connection: Any, graph: Graph, settings: Settings) -> None:
        self._sumo = connection
        self.step_length: float = connection.simulation.getDeltaT()
        self._vehicles: dict[str, Vehicle] = {}
        self._ballistic = means_yes(connection.simulation.getOption("step-method.ballistic"))
        self._moves_sideways = any(
            float(connection.simulation.getOption(option)) > 0
            for option in ("lateral-resolution", "lanechange.duration")
        )
        self._types: set[str] = set()
        self._next_type_check = float("-inf")
        length = settings.zoning.adjustment_length
        stretches = {zone: watched_stretches(graph, zone, length) for zone in graph.zones}
        in_process = hasattr(connection, "isLibsumo") and connection.isLibsumo()
        kind = DirectSensor if in_process else SubscribedSensor
        self._sensor: Sensor = kind(connection, graph, stretches)

    def look(self) -> Frame:
        """The traffic after the last step, at the time that SUMO's own outputs give it."""
        sightings, queues = self._sensor.read()
        vehicles = self._vehicles
        if vehicles.keys() != sightings.keys():
            self._vehicles = vehicles = {
                name: vehicles.get(name) or self._describe(name) for name in sightings
            }
        time = self._sumo.simulation.getTime() - self.step_length
        if time >= self._next_type_check:
            self._next_type_check = time + _TYPE_CHECK_INTERVAL
            self._check_types()
        sideways = self._sensor.sideways(sightings) if self._moves_sideways else {}
        return Frame(time, sightings, vehicles, queues, self._ballistic, sideways)

    def poses(self, vehicles: list[str]) -> Iterable[Pose]:
        """Where these vehicles of the last frame are, and which way they point."""
        return self._sensor.poses(vehicles)

    def inserted(self) -> tuple[str, ...]:
        """The vehicles that departed in the last step."""
        return tuple(self._sumo.simulation.getDepartedIDList())

    def teleports(self) -> tuple[str, ...]:
        """The vehicles that SUMO began to teleport in the last step."""
        return tuple(self._sumo.simulation.getStartingTeleportIDList())

    def route_of(self, name: str) -> tuple[str, ...]:
        """A vehicle's edges, or none if it has left the simulation."""
        vehicle = self._sumo.vehicle
        return tuple(vehicle.getRoute(name)) if name in vehicle.getLoadedIDList() else ()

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
        # A bicycle's desired speed shows only in the speed that SUMO allows it.
        allowed = vehicle.getAllowedSpeed(name)
        if allowed < self._sumo.lane.getMaxSpeed(vehicle.getLaneID(name)) * speed_factor - 1e-6:
            max_speed = min(max_speed, allowed)
        return _shared_vehicle(
            size=size_of_type(self._sumo, vehicle.getTypeID(name)),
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
