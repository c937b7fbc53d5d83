"""Each vehicle's trip, from SUMO's own counters. No output file is read, so no option matters."""

from collections import Counter
from typing import NamedTuple

from traci import constants

from cmat_sumo.demand.written import WrittenDemand
from cmat_sumo.simulation.records.emissions import EmissionMeter
from cmat_sumo.simulation.scenario.configuration import Scenario, means_yes
from cmat_sumo.simulation.sensing.fleet import shared_type
from cmat_sumo.simulation.sumo.pipelining import ask_ahead
from cmat_sumo.simulation.sumo.session import Connection

# In metres. SUMO may round a position to whole ones.
_ARRIVAL_TOLERANCE = 1.0
_HAS_DEVICE = "has.tripinfo.device"
_OF_A_TRIP = (
    *(constants.VAR_DEPARTURE, constants.VAR_DEPART_DELAY, constants.VAR_TYPE),
    *(constants.VAR_TIMELOSS, constants.VAR_DISTANCE),
    (constants.VAR_PARAMETER, "s", "device.tripinfo.waitingCount"),
)


class Trip(NamedTuple):
    """`depart` is None if the vehicle was never inserted, and `arrival` if it did not finish.

    One that `is_removed` was taken off the road at `arrival`, before the end of its route. `due` is
    when the scenario wanted it to depart.
    """

    vehicle: str
    type: str
    depart: float | None
    arrival: float | None
    depart_delay: float
    time_loss: float
    stops: int
    distance: float
    due: float
    fuel: float | None = None
    co2: float | None = None
    is_removed: bool = False


def with_trip_counters(scenario: Scenario) -> Scenario:
    """SUMO then counts the stops, and keeps a vehicle that has arrived until it has been read."""
    kept = max(2 * scenario.step_length, scenario.seconds("keep-after-arrival", 0))
    changes: dict[str, object] = {"keep-after-arrival": kept}
    if not any(name.startswith("device.tripinfo.") for name in scenario.options):
        # Assigned by quota, the device draws no random number, so the traffic stays the same.
        changes |= {"device.tripinfo.deterministic": True, "device.tripinfo.probability": 1}
    return scenario.with_options(changes)


class TripLog:
    """For a SUMO that was started `with_trip_counters`."""

    def __init__(
        self, sumo: Connection, scenario: Scenario, written: WrittenDemand, *, emissions: bool
    ) -> None:
        self._sumo, self._written = sumo, written
        self._step_length = scenario.step_length
        self._may_discard = scenario.seconds("max-depart-delay", -1) >= 0
        self._meter = EmissionMeter(sumo, scenario) if emissions else None
        self._trips: dict[str, Trip] = {}
        # For each vehicle whose stops SUMO does not count, whether it waits.
        self._is_waiting: dict[str, bool] = {}
        self._stops: Counter[str] = Counter()
        self._enrol(sumo.vehicle.getIDList())

    def trips(self) -> list[Trip]:
        """Those that have ended, and the others as they were last noted."""
        return list(self._trips.values())

    def step(self) -> None:
        """Right after a simulation step."""
        simulation = self._sumo.simulation
        departed = simulation.getDepartedIDList()
        self._enrol(departed)
        if self._meter:
            self._meter.step(departed)
        self._count_stops()
        self._end_trips(simulation.getTime() - self._step_length, by_command=False)
        if self._may_discard:
            # A vehicle that SUMO gives up on counts with its wait so far.
            self._note(simulation.getPendingVehicles())

    def note_removals(self) -> None:
        """After all commands of a step, since SUMO has forgotten them by the next."""
        self._end_trips(self._sumo.simulation.getTime(), by_command=True)

    def note_unfinished(self) -> None:
        """Those that are under way or wait to be inserted."""
        vehicle, trips = self._sumo.vehicle, self._trips
        loaded = vehicle.getLoadedIDList()
        ask_ahead(self._sumo, constants.CMD_GET_VEHICLE_VARIABLE, _OF_A_TRIP[:1], loaded)
        unfinished = (name for name in loaded if name not in trips or trips[name].arrival is None)
        self._note([name for name in unfinished if vehicle.getDeparture(name) >= 0])
        self._note(self._sumo.simulation.getPendingVehicles())

    def _enrol(self, names: tuple[str, ...]) -> None:
        asked = [(constants.VAR_PARAMETER, "s", _HAS_DEVICE)]
        ask_ahead(self._sumo, constants.CMD_GET_VEHICLE_VARIABLE, asked, names)
        for name in names:
            self._trips.pop(name, None)
            if not means_yes(self._sumo.vehicle.getParameter(name, _HAS_DEVICE)):
                self._is_waiting[name], self._stops[name] = False, 0

    def _count_stops(self) -> None:
        asked = [constants.VAR_WAITING_TIME]
        ask_ahead(self._sumo, constants.CMD_GET_VEHICLE_VARIABLE, asked, self._is_waiting)
        for name, was_waiting in self._is_waiting.items():
            self._is_waiting[name] = is_waiting = self._sumo.vehicle.getWaitingTime(name) > 0
            self._stops[name] += is_waiting and not was_waiting

    def _end_trips(self, time: float, *, by_command: bool) -> None:
        for name in self._sumo.simulation.getArrivedIDList():
            if name in self._trips and self._trips[name].arrival is not None:
                continue
            is_removed = by_command or self._fell_short(name)
            if self._meter and not by_command:
                self._meter.add_last_step(name)
            self._note([name])
            self._trips[name] = self._trips[name]._replace(
                arrival=round(time, 3), is_removed=is_removed
            )
            self._is_waiting.pop(name, None)

    def _fell_short(self, name: str) -> bool:
        """Whether it left before the place that the scenario gives for its arrival."""
        vehicle, entry = self._sumo.vehicle, self._written.of(name)
        if entry and entry.has_arrival_edge:
            return False
        route = vehicle.getRoute(name)
        if vehicle.getRouteIndex(name) < len(route) - 1:
            return True
        goal = entry and entry.arrival_position
        # A stop can move the arrival.
        if goal is None or name in self._is_waiting or vehicle.getStops(name, -1):
            return False
        length = self._sumo.lane.getLength(f"{route[-1]}_0")
        reached = float(vehicle.getParameter(name, "device.tripinfo.arrivalPos"))
        return bool(reached < min(goal + length * (goal < 0), length) - _ARRIVAL_TOLERANCE)

    def _note(self, names: list[str]) -> None:
        sumo, vehicle = self._sumo, self._sumo.vehicle
        ask_ahead(sumo, constants.CMD_GET_VEHICLE_VARIABLE, _OF_A_TRIP, names)
        for name in names:
            kind, due = shared_type(name, vehicle.getTypeID(name)), due_time(sumo, name)
            wait = round(vehicle.getDepartDelay(name), 2)
            trip = Trip(name, kind, None, None, wait, 0.0, 0, 0.0, due)
            if (depart := vehicle.getDeparture(name)) >= 0:
                trip = trip._replace(
                    depart=depart,
                    time_loss=round(vehicle.getTimeLoss(name), 2),
                    stops=self._stops_of(name),
                    distance=round(max(vehicle.getDistance(name), 0.0), 2),
                )
            fuel, co2 = self._meter.grams(name) if self._meter else (None, None)
            self._trips[name] = trip._replace(fuel=fuel, co2=co2)

    def _stops_of(self, name: str) -> int:
        if name in self._is_waiting:
            return self._stops[name]
        return int(self._sumo.vehicle.getParameter(name, "device.tripinfo.waitingCount"))


def due_time(sumo: Connection, name: str) -> float:
    depart = sumo.vehicle.getDeparture(name)
    waited_until = sumo.simulation.getTime() if depart < 0 else depart
    return round(float(waited_until - sumo.vehicle.getDepartDelay(name)), 2)
