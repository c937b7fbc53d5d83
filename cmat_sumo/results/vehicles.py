"""`vehicles.csv`: one row a vehicle."""

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, NamedTuple

from cmat_sumo.audit.findings import Passage
from cmat_sumo.files.csv import read_csv
from cmat_sumo.files.versions import VEHICLES_VERSION
from cmat_sumo.simulation.records.trips import Trip
from cmat_sumo.simulation.sensing.fleet import Fleet

if TYPE_CHECKING:
    import pandas as pd

TEXT_COLUMNS = ("id", "type", "status", "zone", "movement")
_NOT_IN_VERSION_1 = (("distance", float("nan")), ("automated", True), ("due", float("nan")))


class VehicleRow(NamedTuple):
    """A trip, with the first zone that it crossed. Times are seconds; fuel and CO2 are grams."""

    id: str
    type: str
    status: str
    depart: float | None
    arrival: float | None
    depart_delay: float
    time_loss: float
    delay: float
    stops: int | None
    zone: str | None
    movement: str | None
    entry_time: float | None
    entry_speed: float | None
    fuel_g: float | None
    co2_g: float | None
    distance: float | None = None
    automated: bool = True
    due: float | None = None


def vehicle_rows(
    trips: Iterable[Trip], passages: Iterable[Passage], fleet: Fleet
) -> list[VehicleRow]:
    """The rows in the order of departure, and last those that were never inserted."""
    first: dict[str, Passage] = {}
    for passage in sorted(passages, key=lambda passage: passage.entry_time):
        first.setdefault(passage.vehicle, passage)
    ordered = sorted(trips, key=lambda trip: (trip.depart is None, trip.depart or 0, trip.vehicle))
    return [_row(trip, first.get(trip.vehicle), fleet) for trip in ordered]


def read_vehicles(path: str | PathLike[str]) -> "pd.DataFrame":
    """Read a `vehicles.csv` of any release.

    Args:
        path: The file.

    Returns:
        One row a vehicle, with every id as it was in the scenario.

    Raises:
        InputError: It is from a later release, or a spreadsheet has changed its layout.
    """
    table = read_csv(path, TEXT_COLUMNS, VEHICLES_VERSION)
    return table.assign(**{name: value for name, value in _NOT_IN_VERSION_1 if name not in table})


def _row(trip: Trip, passage: Passage | None, fleet: Fleet) -> VehicleRow:
    under_way = "not_inserted" if trip.depart is None else "unfinished"
    ended = "removed" if trip.is_removed else "arrived"
    return VehicleRow(
        id=trip.vehicle,
        type=trip.type,
        status=under_way if trip.arrival is None else ended,
        depart=trip.depart,
        arrival=trip.arrival,
        depart_delay=trip.depart_delay,
        time_loss=trip.time_loss,
        delay=round(trip.time_loss + trip.depart_delay, 3),
        stops=trip.stops,
        zone=passage.zone if passage else None,
        movement=passage.movement if passage else None,
        entry_time=round(passage.entry_time, 3) if passage else None,
        entry_speed=round(passage.entry_speed, 3) if passage else None,
        fuel_g=trip.fuel,
        co2_g=trip.co2,
        distance=trip.distance,
        automated=not fleet.was_human(trip.vehicle, trip.type),
        due=trip.due,
    )
