"""Each person's journey as SUMO accounts for it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cmat_sumo.errors import InputError
from cmat_sumo.files.times import parse_time
from cmat_sumo.files.xml import Element, top_level_elements
from cmat_sumo.simulation.sumo.session import Connection


class Journey(NamedTuple):
    """`time_loss` is that of the walks. Of an unfinished one, SUMO tells only the waiting."""

    person: str
    type: str
    depart: float | None
    arrival: float | None
    walks: int | None
    time_loss: float | None


def journeys_under_way(sumo: Connection) -> list[Journey]:
    """What TraCI tells of those who have not arrived, in case SUMO writes nothing of them."""
    person = sumo.person
    return [Journey(n, person.getTypeID(n), None, None, None, None) for n in person.getIDList()]


def written_journeys(path: Path) -> Iterator[Journey]:
    """Of those who set out, as far as the file goes."""
    with suppress(InputError):
        for element in top_level_elements(path):
            if element.tag == "personinfo" and _seconds(element, "depart") >= 0:
                yield _parse(element)


def _parse(element: Element) -> Journey:
    walks = element.findall("walk")
    lost = (
        _seconds(walk, "timeLoss" if _seconds(walk, "arrival") >= 0 else "waitingTime")
        for walk in walks
    )
    ends = [_seconds(stage, "arrival") for stage in element.iterchildren("*")]
    return Journey(
        person=element.get("id", ""),
        type=element.get("type", ""),
        depart=_seconds(element, "depart"),
        arrival=ends[-1] if ends and min(ends) >= 0 else None,
        walks=len(walks),
        time_loss=round(sum(max(seconds, 0.0) for seconds in lost), 3),
    )


def _seconds(element: Element, name: str) -> float:
    return parse_time(element.get(name, "-1"))
