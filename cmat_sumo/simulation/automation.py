"""Automated vehicles, so that better control can be told apart from better drivers."""

from cmat_sumo.simulation.sensing.fleet import Fleet
from cmat_sumo.simulation.sumo.session import Connection

# With 7 m from front to front at 18 m/s, this gives the paper's headway of 1.25 s.
AUTOMATED_TAU = 0.85


def automated_tau(connection: Connection, kind: str) -> float:
    """Never below the time between a driver's decisions: such a driver runs into its leader."""
    types = connection.vehicletype
    return float(min(types.getTau(kind), max(AUTOMATED_TAU, types.getActionStepLength(kind))))


class Automation:
    """Gives each type a short headway and no dawdling when its first vehicle departs.

    Where humans share the types, each automated vehicle is changed by itself.
    """

    def __init__(self, connection: Connection, fleet: Fleet) -> None:
        self._connection = connection
        self._fleet = fleet
        self._done: set[str] = set()

    def step(self) -> None:
        sumo = self._connection
        for vehicle in sumo.simulation.getDepartedIDList():
            name = sumo.vehicle.getTypeID(vehicle)
            if self._fleet.has_humans:
                if not self._fleet.is_human(vehicle, name):
                    sumo.vehicle.setTau(vehicle, automated_tau(sumo, name))
                    sumo.vehicle.setImperfection(vehicle, 0.0)
            elif name not in self._done:
                self._done.add(name)
                sumo.vehicletype.setTau(name, automated_tau(sumo, name))
                sumo.vehicletype.setImperfection(name, 0.0)
