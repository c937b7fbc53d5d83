"""Reads what route files say of their vehicles and TraCI does not tell."""

import re
from collections.abc import Container, Iterable
from math import inf
from pathlib import Path
from typing import NamedTuple

from cmat_sumo.files.times import parse_time
from cmat_sumo.files.xml import Element, attributes_of, top_level_elements

TELEPORT_ATTRIBUTES = ("timeToTeleport", "timeToTeleportBidi")

_TRIGGERS = ("triggered", "containerTriggered", "split")
_READ = ("vehicle", "trip", "flow", "vType", "include", "walk")
_PERSONS = ("person", "personFlow")
_RIDES = ("ride", "transport", "personTrip")
# How long a flow lasts that has no end, in a scenario that has none.
_DAY = 86400.0


class Flow(NamedTuple):
    """`rate` is in vehicles a second, and infinite for a number of vehicles without one."""

    name: str
    kind: str
    begin: float | None
    end: float | None
    rate: float
    number: float
    is_random: bool

    def period(self, first: float, last: float | None) -> tuple[float, float]:
        """From when to when it sends vehicles, in a simulation with this begin and end."""
        begin = first if self.begin is None else self.begin
        if self.end is not None:
            return begin, self.end
        if self.rate < inf and self.number < inf:
            return begin, begin + self.number / self.rate
        return begin, begin + _DAY if last is None else last

    def size(self, first: float, last: float | None) -> float:
        """How many vehicles it is expected to send in that simulation."""
        begin, end = self.period(first, last)
        lasts = min(end, inf if last is None else last) - max(begin, first)
        if self.rate < inf:
            return min(self.rate * max(lasts, 0.0), self.number)
        return self.number * (max(lasts, 0.0) / (end - begin) if end > begin else lasts >= 0)


class Entry(NamedTuple):
    """A vehicle, trip or flow. Its lane and its arrival's position are None unless fixed."""

    lane: int | None
    has_arrival_speed: bool
    arrival_position: float | None
    has_arrival_edge: bool
    flow: Flow | None


class WrittenDemand:
    """The `entries` of some route or additional files by id, and what is odd about their types."""

    def __init__(self, paths: Iterable[Path], default_lane: str = "") -> None:
        self.entries: dict[str, Entry] = {}
        self.types: set[str] = set()
        self.type_scales: dict[str, float] = {}
        self.teleporting_types: list[str] = []
        self.triggered: set[str] = set()
        self.has_riders = False
        self._paced: set[str] = set()
        self._default_lane = default_lane
        files = [path.resolve() for path in paths]
        for path in files:
            for top in top_level_elements(path):
                for element in top.iter(*_READ, *_RIDES):
                    if element.tag != "include":
                        self._take(element)
                    elif (other := (path.parent / element.get("href", "")).resolve()) not in files:
                        files.append(other)

    @property
    def flows(self) -> list[Flow]:
        return [entry.flow for entry in self.entries.values() if entry.flow]

    def of(self, vehicle: str) -> Entry | None:
        return self.entries.get(_written_id(vehicle, self.entries))

    def has_paced_walk(self, person: str) -> bool:
        """Whether a walk of theirs has a speed or a duration of its own."""
        return bool(_written_id(person, self._paced))

    def _take(self, element: Element) -> None:
        name = element.get("id", "")
        if element.tag in _RIDES:
            self.has_riders = True
        elif element.tag == "walk":
            if "speed" in element.attrib or "duration" in element.attrib:
                self._paced.update(one.get("id", "") for one in element.iterancestors(*_PERSONS))
        elif element.tag == "vType":
            self.types.add(name)
            if (scale := _number(element.get("scale"))) is not None:
                self.type_scales[name] = scale
            limits = map(element.get, TELEPORT_ATTRIBUTES)
            if any((_number(limit) or 0) > 0 for limit in limits):
                self.teleporting_types.append(name)
        elif name:
            if element.get("depart") in _TRIGGERS:
                self.triggered.add(name)
            lane, position = (
                element.get("departLane", self._default_lane),
                element.get("arrivalPos"),
            )
            self.entries[name] = Entry(
                int(lane) if lane.isdecimal() else None,
                _number(element.get("arrivalSpeed")) is not None,
                inf if position in (None, "max") else _number(position),
                "arrivalEdge" in element.attrib,
                _flow(name, element) if element.tag == "flow" else None,
            )


def _written_id(name: str, known: Container[str]) -> str:
    """Flows and --scale both add a dot and a number to the id in the file."""
    while name and name not in known:
        name = name.rpartition(".")[0]
    return name


def _flow(name: str, element: Element) -> Flow | None:
    """None for one that SUMO will refuse, or that sends nobody."""
    interval = next(element.iterancestors("interval"), None)
    given = ({} if interval is None else attributes_of(interval)) | attributes_of(element)
    poisson = re.fullmatch(r"exp\((.*)\)", given.get("period", ""))
    random_rate = _number(poisson[1] if poisson else given.get("probability"))
    hourly = _number(given.get("vehsPerHour", given.get("perHour")))
    period, number = _number(given.get("period")), _number(given.get("number"))
    rate = random_rate or (hourly and hourly / 3600) or (period and 1 / period) or inf
    if rate <= 0 or (rate == inf and not number):
        return None
    begin, end = (_number(given.get(key)) for key in ("begin", "end"))
    most = inf if number is None else number
    return Flow(name, given.get("type", ""), begin, end, rate, most, bool(random_rate))


def _number(text: str | None) -> float | None:
    try:
        return parse_time(text or "")
    except ValueError:
        return None
