"""`persons.csv`: one row a person."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cmat_sumo.simulation.records.journeys import Journey

PERSONS = "persons.csv"


class PersonRow(NamedTuple):
    """Seconds lost on the walks (`delay`), at one kerb (`longest_wait`) and on the rides."""

    id: str
    type: str
    status: str
    depart: float | None
    arrival: float | None
    walks: int | None
    delay: float
    longest_wait: float
    rides: int | None = None
    ride_delay: float | None = None

    @property
    def has_walked(self) -> bool:
        """An earlier release did not know the walks of all."""
        return self.walks != 0


def person_rows(journeys: Iterable[Journey], waits: Mapping[str, float]) -> list[PersonRow]:
    """In the order of departure."""
    return [
        PersonRow(
            id=one.person,
            type=one.type,
            status="unfinished" if one.arrival is None else "arrived",
            depart=one.depart,
            arrival=one.arrival,
            walks=one.walks,
            delay=round(one.walk_loss, 2),
            longest_wait=round(waits.get(one.person, 0.0), 2),
            rides=one.rides,
            ride_delay=round(one.ride_loss, 2),
        )
        for one in sorted(journeys, key=lambda one: (one.depart, one.person))
    ]
