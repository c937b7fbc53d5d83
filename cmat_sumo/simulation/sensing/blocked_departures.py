"""Finds the roads on which a vehicle cannot depart, because it is too fast to stop at the line."""

from math import inf
from typing import Any

from cmat_sumo.network.graph import Graph

_PATIENCE = 10.0


class BlockedDepartures:
    """Unless the signal is green, SUMO inserts nobody faster than that. It would wait for ever."""

    def __init__(self, connection: Any, graph: Graph) -> None:
        self._sumo = connection
        self._edges = sorted(
            {movement.edges[0] for zone in graph.zones for movement in zone.movements.values()}
            | {edge for zone in graph.zones for edge in zone.inner_edges}
        )
        self._waiting: set[tuple[str, str]] = set()
        self._next_look = -inf

    def look(self, time: float) -> set[str]:
        """Now and then, the empty edges on which somebody has waited since the last look."""
        if time < self._next_look:
            return set()
        self._next_look = time + _PATIENCE
        before, self._waiting = self._waiting, self._waiting_on_empty_roads()
        return {edge for edge, _ in before & self._waiting}

    def _waiting_on_empty_roads(self) -> set[tuple[str, str]]:
        if not self._sumo.simulation.getPendingVehicles():
            return set()
        edge = self._sumo.edge
        empty = (name for name in self._edges if not edge.getLastStepVehicleNumber(name))
        return {(name, vehicle) for name in empty for vehicle in edge.getPendingVehicles(name)}
