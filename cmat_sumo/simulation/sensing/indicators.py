"""Tells of a human driver's route only what the indicator shows."""

from typing import Any

from cmat_sumo.network.roads import STRAIGHT, Lane, Network
from cmat_sumo.observations import Sighting

# SUMO's drivers indicate from this long before a junction, at the speed limit.
INDICATING_TIME = 7.0


class Indicators:
    """SUMO's own signals also blink for lane changes, so the side is read from the next turn."""

    def __init__(self, connection: Any, network: Network) -> None:
        self._vehicle = connection.vehicle
        self._network = network
        self._known: dict[tuple[str, str, str], str] = {}

    def read(self, humans: dict[str, Sighting]) -> dict[str, str]:
        """The side of each, or "" for one that is not before a junction."""
        known, self._known, sides = self._known, {}, dict.fromkeys(humans, "")
        for name, seen in humans.items():
            lane = self._network.lanes[seen.lane]
            key = name, lane.edge, seen.route
            is_near = lane.length - seen.position < INDICATING_TIME * lane.speed
            if key in known or (is_near and not lane.internal):
                sides[name] = self._known[key] = known.get(key) or self._side(name, lane)
        return sides

    def _side(self, name: str, lane: Lane) -> str:
        network, index = self._network, self._vehicle.getRouteIndex(name)
        onward = self._vehicle.getRoute(name)[index + 1 : index + 2]
        lanes = (lane, *network.edges[lane.edge].lanes)
        links = (link for one in lanes for link in network.links_from.get(one.id, ()))
        return next((link.side for link in links if link.target.edge in onward), STRAIGHT)
