"""Each vehicle's trip as SUMO accounts for it. The user's own outputs stay as they asked."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cmat_sumo.errors import InputError, OutputError
from cmat_sumo.files.times import parse_time
from cmat_sumo.files.xml import Element, top_level_elements
from cmat_sumo.simulation.records.journeys import Journey, journeys_under_way, written_journeys
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.scenario.outputs import written_name
from cmat_sumo.simulation.sumo.session import Connection

_MILLIGRAMS_A_GRAM = 1000
_MARKUP = re.compile(r'[<&"]')
_FULL_DISK_BYTES = 2**20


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
    stops: int | None
    fuel: float | None = None
    co2: float | None = None
    distance: float | None = None
    is_removed: bool = False
    due: float | None = None


class TripLog:
    """Collects trips from a tripinfo file, the user's if they ask for one, else our own.

    What that file leaves out comes through TraCI: the unfinished trips, or all of them where
    the file is not plain XML with every vehicle and two decimals. Start SUMO with `scenario`.
    """

    def __init__(
        self, scenario: Scenario, scratch: Path, lanes: Iterable[str], *, emissions: bool
    ) -> None:
        self._step_length = scenario.step_length
        self._trips: dict[str, Trip] = {}
        self._fuel_by_volume = scenario.is_on("emissions.volumetric-fuel")
        changes: dict[str, object] = {}
        # SUMO writes lane ids as they are, also those that XML has no room for.
        is_xml = not any(_MARKUP.search(lane) for lane in lanes)
        if own := scenario.options.get("tripinfo-output"):
            self._file = _written_file(scenario, own) if is_xml else None
        else:
            # Deep enough that a prefix such as ../ stays in the scratch folder.
            climbs = scenario.options.get("output-prefix", "").count("..")
            name = str(scratch.joinpath(*["_"] * climbs, "trips.xml"))
            self._file = _written_file(scenario, name) if is_xml else None
            if self._file:
                Path(name).parent.mkdir(parents=True, exist_ok=True)
                Path(os.path.normpath(self._file)).parent.mkdir(parents=True, exist_ok=True)
                changes["tripinfo-output"] = name
                # This also changes SUMO's statistics, so they must not have been asked for.
                if not (
                    "statistic-output" in scenario.options
                    or scenario.is_on("duration-log.statistics")
                ):
                    changes["tripinfo-output.write-unfinished"] = True
                    changes["tripinfo-output.write-undeparted"] = True
            elif not any(name.startswith("device.tripinfo.") for name in scenario.options):
                changes["device.tripinfo.deterministic"] = True
                changes["device.tripinfo.probability"] = 1
        if self._file is None:
            changes["keep-after-arrival"] = max(1.0, scenario.seconds("keep-after-arrival", 0))
        if emissions:
            # Assigned by quota, the device draws no random number, so the traffic stays the same.
            changes |= {"device.emissions.deterministic": True, "device.emissions.probability": 1}
        persons = scenario.options.get("personinfo-output")
        self._persons_file = _written_file(scenario, persons) if persons else self._file
        self._journeys: list[Journey] = []
        self._may_discard = scenario.seconds("max-depart-delay", -1) >= 0
        self._waiting: dict[str, Trip] = {}
        self._finished = False
        self.scenario = scenario.with_options(changes)

    @property
    def needs_steps(self) -> bool:
        """Whether `step` must be called after each simulation step."""
        return self._file is None or self._may_discard

    def step(self, sumo: Connection) -> None:
        if self._file is None:
            for name in sumo.simulation.getArrivedIDList():
                arrival = round(sumo.simulation.getTime() - self._step_length, 3)
                trip = _ask(sumo, name)
                self._trips[name] = trip._replace(
                    arrival=arrival, is_removed=_fell_short(sumo, name)
                )
        if self._may_discard:
            # A vehicle that SUMO gives up on leaves no record, and counts with its wait so far.
            for name in sumo.simulation.getDepartedIDList():
                self._waiting.pop(name, None)
            self._waiting |= {n: _ask(sumo, n) for n in sumo.simulation.getPendingVehicles()}

    def finish(self, sumo: Connection) -> None:
        """Note the vehicles that are still under way or waiting, before SUMO closes."""
        self._finished = True
        self._journeys = journeys_under_way(sumo)
        for name in sumo.vehicle.getLoadedIDList():
            if name not in self._trips and sumo.vehicle.getDeparture(name) >= 0:
                self._trips[name] = _ask(sumo, name)
        self._waiting |= {name: _ask(sumo, name) for name in sumo.simulation.getPendingVehicles()}

    def trips(self, *, complete: bool) -> list[Trip]:
        """All trips, once SUMO has closed. Unless `complete`, the file may be cut off."""
        trips = self._waiting | self._trips
        try:
            trips.update((trip.vehicle, trip) for trip in self._written())
        except InputError as error:
            if complete:
                cause = f"SUMO's trip records in {self._file} are unusable: {error.cause}"
                raise OutputError(f"{cause}\n{self._cure()}") from None
        return list(trips.values())

    def journeys(self) -> list[Journey] | None:
        """Those of all persons, once SUMO has closed. None if it has kept no usable record."""
        if self._persons_file is None:
            return None
        found = (*self._journeys, *written_journeys(self._persons_file))
        return list({journey.person: journey for journey in found}.values())

    def _cure(self) -> str:
        with suppress(OSError):
            if self._file and shutil.disk_usage(self._file.parent).free >= _FULL_DISK_BYTES:
                return "Check that nothing else writes to that file, and that no quota limits it."
        return "Check that the disk has room."

    def _written(self) -> Iterator[Trip]:
        for element in top_level_elements(self._file) if self._file else ():
            if element.tag == "tripinfo":
                trip = _parse(element)
                if self._fuel_by_volume:
                    trip = trip._replace(fuel=None)
                # Of the undeparted, SUMO also lists those that were never yet due for insertion.
                waited = not self._finished and trip.depart_delay >= self._step_length
                if trip.depart is not None or waited:
                    yield trip


def _written_file(scenario: Scenario, name: str) -> Path | None:
    """Where SUMO will write the tripinfo output `name`, if it can serve as the record."""
    options = scenario.options
    usable = (
        name.endswith((".xml", ".xml.gz"))
        and options.get("output.format", "xml") == "xml"
        and options.get("precision") not in ("0", "1")
        and not any(option.startswith("device.tripinfo.") for option in options)
    )
    return written_name(scenario, name) if usable else None


def _type_as_written(kind: str, vehicle: str) -> str:
    """SUMO gives a vehicle whose parameters are changed a type of its own, named after both."""
    return kind.removesuffix(f"@{vehicle}")


def _parse(element: Element) -> Trip:
    depart, arrival, depart_delay, time_loss = (
        parse_time(element.get(name, "-1"))
        for name in ("depart", "arrival", "departDelay", "timeLoss")
    )
    trip = Trip(
        vehicle=element.get("id", ""),
        type=_type_as_written(element.get("vType", ""), element.get("id", "")),
        depart=None if depart < 0 else depart,
        arrival=None if arrival < 0 else arrival,
        depart_delay=depart_delay,
        time_loss=time_loss,
        stops=int(element.get("waitingCount", "0")),
        distance=max(float(element.get("routeLength", "0")), 0.0),
        is_removed=arrival >= 0 and bool(element.get("vaporized")),
        due=None if depart < 0 else round(depart - depart_delay, 2),
    )
    if (emissions := element.find("emissions")) is None:
        return trip
    fuel, co2 = (float(emissions.get(name, "0")) for name in ("fuel_abs", "CO2_abs"))
    return trip._replace(
        fuel=round(fuel / _MILLIGRAMS_A_GRAM, 3), co2=round(co2 / _MILLIGRAMS_A_GRAM, 3)
    )


def due_time(sumo: Connection, name: str) -> float:
    depart = sumo.vehicle.getDeparture(name)
    waited_until = sumo.simulation.getTime() if depart < 0 else depart
    return round(float(waited_until - sumo.vehicle.getDepartDelay(name)), 2)


def _distance(sumo: Connection, name: str) -> float | None:
    """SUMO gives none for a vehicle that is off the road."""
    distance = float(sumo.vehicle.getDistance(name))
    return round(distance, 2) if distance >= 0 else None


def _fell_short(sumo: Connection, name: str) -> bool:
    return bool(sumo.vehicle.getRouteIndex(name) < len(sumo.vehicle.getRoute(name)) - 1)


def _ask(sumo: Connection, name: str) -> Trip:
    vehicle = sumo.vehicle
    depart = vehicle.getDeparture(name)
    stops = 0 if depart < 0 else None
    # Each backend has its own exception class for a vehicle without the tripinfo device.
    with suppress(Exception):
        if depart >= 0:
            stops = int(vehicle.getParameter(name, "device.tripinfo.waitingCount"))
    return Trip(
        vehicle=name,
        type=_type_as_written(vehicle.getTypeID(name), name),
        depart=None if depart < 0 else depart,
        arrival=None,
        depart_delay=round(vehicle.getDepartDelay(name), 2),
        time_loss=0.0 if depart < 0 else round(vehicle.getTimeLoss(name), 2),
        stops=stops,
        distance=0.0 if depart < 0 else _distance(sumo, name),
        due=due_time(sumo, name),
    )
