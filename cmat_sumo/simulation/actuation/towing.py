"""Keeps SUMO from calling a second tow for a flat battery, after which it crashes.

SUMO 1.28 forgets a breakdown when the vehicle rolls up to the charging station that it was heading
for. It then queues the same event again, and frees it twice.
"""

from cmat_sumo.simulation.scenario.configuration import means_yes
from cmat_sumo.simulation.sumo.session import Connection

# Above this state of charge the device does nothing.
_SEARCH_LEVEL = "device.stationfinder.needToChargeLevel"

Place = tuple[str, float]


class TowWatch:
    """A vehicle's station finder rests from its breakdown until it is towed away."""

    def __init__(self, sumo: Connection) -> None:
        self._sumo = sumo
        self._stops: dict[str, list[Place]] = {}
        # By vehicle, where it has broken down, and its own search level.
        self._resting: dict[str, tuple[Place, str]] = {}
        self._enrol(sumo.vehicle.getIDList())

    def step(self) -> None:
        simulation, vehicle = self._sumo.simulation, self._sumo.vehicle
        self._enrol(simulation.getDepartedIDList())
        for name in simulation.getArrivedIDList():
            self._stops.pop(name, None)
            self._resting.pop(name, None)
        for name, before in self._stops.items():
            self._stops[name] = stops = self._places(name)
            if name in self._resting:
                if self._resting[name][0] not in stops:
                    vehicle.setParameter(name, _SEARCH_LEVEL, self._resting.pop(name)[1])
            elif stops and stops[0] not in before and self._is_rescue(name):
                self._resting[name] = stops[0], vehicle.getParameter(name, _SEARCH_LEVEL)
                vehicle.setParameter(name, _SEARCH_LEVEL, "0")

    def _enrol(self, names: tuple[str, ...]) -> None:
        for name in names:
            if means_yes(self._sumo.vehicle.getParameter(name, "has.stationfinder.device")):
                self._stops[name] = self._places(name)

    def _places(self, name: str) -> list[Place]:
        return [(stop.lane, stop.endPos) for stop in self._sumo.vehicle.getStops(name)]

    def _is_rescue(self, name: str) -> bool:
        """Of the stops that the device adds, only that one ends in a jump."""
        return float(self._sumo.vehicle.getStopParameter(name, 0, "jump") or -1) >= 0
