"""`persons.csv`: one row a person."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cmat_sumo.simulation.records.journeys import Journey

PERSONS = "persons.csv"


class PersonRow(NamedTuple):
    """`delay` is the time lost on the walks, and `longest_wait` that at one kerb, in seconds."""

    id: str
    type: str
    status: str
    depart: float | None
    arrival: float | None
    walks: int | None
    delay: float
    longest_wait: float


def person_rows(journeys: Iterable[Journey], waits: Mapping[str, float]) -> list[PersonRow]:
    """In the order of departure. One whom SUMO has no record of counts with the wait seen."""
    rows = []
    for one in sorted(journeys, key=lambda one: (one.depart is None, one.depart or 0, one.person)):
        wait = round(waits.get(one.person, 0.0), 2)
        status = "unfinished" if one.arrival is None else "arrived"
        delay = wait if one.time_loss is None else one.time_loss
        rows.append(
            PersonRow(one.person, one.type, status, one.depart, one.arrival, one.walks, delay, wait)
        )
    return rows
