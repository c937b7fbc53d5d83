"""Answers the controller's questions from SUMO."""

from typing import Any

from cmat_sumo.control.traffic import Stop

_LIMIT_LIFETIME = 2.0
_STOPPED = 1


class SumoWorld:
    """The `World` of a running simulation."""

    def __init__(self, connection: Any) -> None:
        self._sumo = connection
        self._limits: dict[str, float] = {}
        self._limits_expire = float("-inf")
        self._moves_sideways = any(
            float(connection.simulation.getOption(option)) > 0
            for option in ("lateral-resolution", "lanechange.duration")
        )

    def advance(self, time: float) -> None:
        if time >= self._limits_expire:
            self._limits_expire = time + _LIMIT_LIFETIME
            self._limits.clear()

    def route_ahead(self, vehicle: str) -> tuple[str, ...]:
        index = self._sumo.vehicle.getRouteIndex(vehicle)
        return tuple(self._sumo.vehicle.getRoute(vehicle)[max(index, 0) :])

    def lanes_ahead(self, vehicle: str) -> tuple[str, ...]:
        return tuple(link[0] for link in self._sumo.vehicle.getNextLinks(vehicle))

    def next_stop(self, vehicle: str) -> Stop | None:
        for stop in self._sumo.vehicle.getStops(vehicle, 1):
            reached = bool(self._sumo.vehicle.getStopState(vehicle) & _STOPPED)
            return Stop(stop.lane.rpartition("_")[0], stop.endPos, reached)
        return None

    def sideways_offset(self, vehicle: str) -> float:
        if not self._moves_sideways:
            return 0.0
        return float(abs(self._sumo.vehicle.getLateralLanePosition(vehicle)))

    def speed_limit(self, lane: str) -> float:
        if lane not in self._limits:
            self._limits[lane] = self._sumo.lane.getMaxSpeed(lane)
        return self._limits[lane]
