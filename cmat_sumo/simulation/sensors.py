"""Two ways to read the same vehicles from SUMO, each the faster one for its backend."""

from collections.abc import Iterable
from math import dist, inf
from typing import Any, Protocol

from shapely import LineString
from shapely.ops import substring
from traci import constants

from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.surroundings import Stretch, join
from cmat_sumo.observations import Pose, Sighting

Queues = dict[str, tuple[str, ...]]

_LANE, _POSITION = constants.VAR_LANE_ID, constants.VAR_LANEPOSITION
_SPEED, _ROUTE = constants.VAR_SPEED, constants.VAR_ROUTE_ID
_FRONT, _ANGLE = constants.VAR_POSITION, constants.VAR_ANGLE
_SIDEWAYS = constants.VAR_LANEPOSITION_LAT
# Asking a vehicle for its lane costs as much as asking this many lanes for their vehicles.
_LANES_A_VEHICLE = 3
_STEPS_A_COUNT = 40
_WHOLE_LANE = (-inf, inf)
# A named tuple's own constructor costs twice as much.
_new_tuple = tuple.__new__


class Sensor(Protocol):
    def read(self) -> tuple[dict[str, Sighting], Queues]:
        """The vehicles on the watched stretches, and their order on each lane from its start."""

    def poses(self, vehicles: list[str]) -> Iterable[Pose]: ...

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]: ...


def merged_stretches(stretches: dict[Zone, dict[str, Stretch]]) -> dict[str, Stretch]:
    merged: dict[str, Stretch] = {}
    for lanes in stretches.values():
        for lane, stretch in lanes.items():
            merged[lane] = join(stretch, merged.get(lane, stretch))
    return dict(sorted(merged.items()))


def _unwrapped(libsumo: Any, domain: str, name: str) -> Any:
    """A getter without its Python wrapper, which costs as much as the getter."""
    compiled = getattr(getattr(libsumo, "_libsumo", None), f"{domain}_{name}", None)
    return compiled or getattr(getattr(libsumo, domain), name)


class DirectSensor:
    """Asks for each value. In libsumo that costs a fifth of what a subscription does."""

    def __init__(
        self, libsumo: Any, graph: Graph, stretches: dict[Zone, dict[str, Stretch]]
    ) -> None:
        self._on_lane = _unwrapped(libsumo, "lane", "getLastStepVehicleIDs")
        self._position, self._speed, self._route, self._front, self._angle = (
            _unwrapped(libsumo, "vehicle", f"get{name}")
            for name in ("LanePosition", "Speed", "RouteID", "Position", "Angle")
        )
        self._sideways, self._lane, self._count, self._running = (
            _unwrapped(libsumo, "vehicle", f"get{name}")
            for name in ("LateralLanePosition", "LaneID", "IDCount", "IDList")
        )
        merged = merged_stretches(stretches)
        self._lanes = list(merged)
        self._watched = set(merged)
        self._is_sparse = False
        self._steps = 0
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
        if not self._steps % _STEPS_A_COUNT:
            self._is_sparse = self._count() * _LANES_A_VEHICLE < len(self._lanes)
        self._steps += 1
        if self._is_sparse:
            return sorted(self._watched.intersection(map(self._lane, self._running())))
        return self._lanes

    def poses(self, vehicles: list[str]) -> Iterable[Pose]:
        return zip(map(self._front, vehicles), map(self._angle, vehicles), strict=True)

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]:
        return {name: self._sideways(name) for name in vehicles}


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
                (_LANE, _POSITION, _SPEED, _ROUTE, _FRONT, _ANGLE, _SIDEWAYS),
            )

    def read(self) -> tuple[dict[str, Sighting], Queues]:
        self._values = {}
        for centre in self._centres:
            self._values.update(self._junction.getContextSubscriptionResults(centre))
        rows = sorted(
            (values[_LANE], values[_POSITION], name) for name, values in self._values.items()
        )
        sightings: dict[str, Sighting] = {}
        queues: Queues = {}
        for lane, position, name in rows:
            first, last = self._stretches.get(lane, (inf, inf))
            if first <= position <= last:
                values = self._values[name]
                sightings[name] = Sighting(lane, position, values[_SPEED], values[_ROUTE])
                queues[lane] = (*queues.get(lane, ()), name)
        return sightings, queues

    def poses(self, vehicles: list[str]) -> Iterable[Pose]:
        return [(self._values[name][_FRONT], self._values[name][_ANGLE]) for name in vehicles]

    def sideways(self, vehicles: Iterable[str]) -> dict[str, float]:
        return {name: self._values[name][_SIDEWAYS] for name in vehicles}


def _reach(graph: Graph, centre: tuple[float, float], name: str, stretch: Stretch) -> float:
    """How far from the centre a stretch of a lane gets."""
    lane = graph.network.lanes[name]
    first, last = (min(max(end / lane.length, 0.0), 1.0) for end in stretch)
    line = LineString(lane.shape)
    part = substring(line, first, last, normalized=True) if line.length else line
    return max(dist(centre, point) for point in part.coords)
