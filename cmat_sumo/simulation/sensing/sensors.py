"""Two ways to read the same vehicles from SUMO, each the faster one for its backend."""

from collections.abc import Iterable
from math import dist, inf
from typing import Any, Protocol

from shapely import LineString
from shapely.ops import substring
from traci import constants

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.surroundings import Stretch, join
from cmat_sumo.observations import Pose, Sighting
from cmat_sumo.simulation.sumo.context_replies import (
    ALLOWED_SPEED,
    ANGLE,
    FRONT,
    LANE,
    POSITION,
    ROUTE,
    SIDEWAYS,
    SPEED,
    SUBSCRIBED,
)
from cmat_sumo.simulation.sumo.unwrapped import unwrapped

Queues = dict[str, tuple[str, ...]]

# Asking a vehicle for its lane costs as much as asking this many lanes for their vehicles.
_LANES_A_VEHICLE = 3
_WHOLE_LANE = (-inf, inf)
# A named tuple's own constructor costs twice as much.
_new_tuple = tuple.__new__


class Sensor(Protocol):
    def read(self) -> tuple[dict[str, Sighting], Queues]:
        """The vehicles on the watched stretches, and their order on each lane from its start."""

    def poses(self, vehicles: list[str]) -> Iterable[Pose]: ...

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]: ...

    def allowed_speed(self, vehicle: str) -> float: ...


def merged_stretches(stretches: dict[Zone, dict[str, Stretch]]) -> dict[str, Stretch]:
    merged: dict[str, Stretch] = {}
    for lanes in stretches.values():
        for lane, stretch in lanes.items():
            merged[lane] = join(stretch, merged.get(lane, stretch))
    return dict(sorted(merged.items()))


class DirectSensor:
    """Asks for each value. In libsumo that costs a fifth of what a subscription does."""

    def __init__(
        self, libsumo: Any, graph: Graph, stretches: dict[Zone, dict[str, Stretch]]
    ) -> None:
        self._on_lane = unwrapped(libsumo, "lane", "getLastStepVehicleIDs")
        self._position, self._speed, self._route, self._front, self._angle = (
            unwrapped(libsumo, "vehicle", f"get{name}")
            for name in ("LanePosition", "Speed", "RouteID", "Position", "Angle")
        )
        self._sideways, self._lane, self._count, self._running = (
            unwrapped(libsumo, "vehicle", f"get{name}")
            for name in ("LateralLanePosition", "LaneID", "IDCount", "IDList")
        )
        self._allowed_speed = unwrapped(libsumo, "vehicle", "getAllowedSpeed")
        merged = merged_stretches(stretches)
        self._lanes = list(merged)
        self._watched = set(merged)
        self._cut = {
            lane: (first, last)
            for lane, (first, last) in merged.items()
            if first > 0 or last < graph.network.lanes[lane].length
        }

    def read(self) -> tuple[dict[str, Sighting], Queues]:
        cut, on_lane = self._cut, self._on_lane
        position_of, speed_of, route_of = self._position, self._speed, self._route
        sightings: dict[str, Sighting] = {}
        queues: Queues = {}
        for lane in self._lanes_to_ask():
            if not (queue := on_lane(lane)):
                continue
            first, last = cut.get(lane, _WHOLE_LANE)
            kept = 0
            for name in queue:
                if first <= (position := position_of(name)) <= last:
                    row = lane, position, speed_of(name), route_of(name)
                    sightings[name] = _new_tuple(Sighting, row)
                    kept += 1
            if kept == len(queue):
                queues[lane] = queue
            elif kept:
                queues[lane] = tuple([name for name in queue if name in sightings])
        return sightings, queues

    def _lanes_to_ask(self) -> list[str]:
        """In light traffic, only those that somebody is on."""
        if self._count() * _LANES_A_VEHICLE < len(self._lanes):
            return sorted(self._watched.intersection(map(self._lane, self._running())))
        return self._lanes

    def poses(self, vehicles: list[str]) -> Iterable[Pose]:
        return zip(map(self._front, vehicles), map(self._angle, vehicles), strict=True)

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]:
        return {name: self._sideways(name) for name in vehicles}

    def allowed_speed(self, vehicle: str) -> float:
        return float(self._allowed_speed(vehicle))


class SubscribedSensor:
    """Subscribes to a circle round each zone, since over TraCI every question is a round trip."""

    def __init__(self, traci: Any, graph: Graph, stretches: dict[Zone, dict[str, Stretch]]) -> None:
        self._junction = traci.junction
        self._stretches = merged_stretches(stretches)
        self._centres = [zone.id for zone in stretches]
        self._values: dict[str, dict[int, Any]] = {}
        for zone, lanes in stretches.items():
            centre = graph.network.junctions[zone.id].position
            radius = max(_reach(graph, centre, lane, stretch) for lane, stretch in lanes.items())
            self._junction.subscribeContext(
                zone.id,
                constants.CMD_GET_VEHICLE_VARIABLE,
                radius + 10.0,
                SUBSCRIBED,
            )

    def read(self) -> tuple[dict[str, Sighting], Queues]:
        self._values = {}
        for centre in self._centres:
            self._values.update(self._junction.getContextSubscriptionResults(centre))
        rows = sorted(
            (values[LANE], values[POSITION], name) for name, values in self._values.items()
        )
        sightings: dict[str, Sighting] = {}
        queues: Queues = {}
        for lane, position, name in rows:
            first, last = self._stretches.get(lane, (inf, inf))
            if first <= position <= last:
                values = self._values[name]
                row = lane, position, values[SPEED], values[ROUTE]
                sightings[name] = _new_tuple(Sighting, row)
                queues[lane] = (*queues.get(lane, ()), name)
        return sightings, queues

    def poses(self, vehicles: list[str]) -> Iterable[Pose]:
        return [(self._values[name][FRONT], self._values[name][ANGLE]) for name in vehicles]

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]:
        return {name: self._values[name][SIDEWAYS] for name in vehicles}

    def allowed_speed(self, vehicle: str) -> float:
        return float(self._values[vehicle][ALLOWED_SPEED])


def _reach(graph: Graph, centre: tuple[float, float], name: str, stretch: Stretch) -> float:
    """How far from the centre a stretch of a lane gets."""
    lane = graph.network.lanes[name]
    first, last = (min(max(end / lane.length, 0.0), 1.0) for end in stretch)
    line = LineString(lane.shape)
    part = substring(line, first, last, normalized=True) if line.length else line
    return max(dist(centre, point) for point in part.coords)
