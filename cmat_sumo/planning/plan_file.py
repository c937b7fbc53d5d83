"""`plan.json`: a plan as plain data, and back."""

import json
import math
from dataclasses import asdict
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar
from unicodedata import normalize

from cmat_sumo.errors import InputError
from cmat_sumo.files.text import read_text
from cmat_sumo.files.versions import PLAN_VERSION
from cmat_sumo.network.graph import Graph
from cmat_sumo.planning.checker import check_network, check_plan
from cmat_sumo.planning.plan import Plan
from cmat_sumo.planning.zone_plan import Status, Stream, WalkWindow, ZonePlan
from cmat_sumo.settings import Settings

T = TypeVar("T")

_MAKE_ANEW = "Make a new plan with `cmat-sumo plan`"
_KINDS = {
    str: "text",
    float: "a finite number",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}
_LARGEST_NUMBER = 1e12
_PROBLEMS_SHOWN = 3
_DEEPEST_ID = 6


def plan_to_dict(plan: Plan) -> dict[str, Any]:
    """The content of `plan.json`. The same plan always gives the same content."""
    return {"format_version": PLAN_VERSION, "zones": [_zone_to_dict(z) for z in plan.zones]}


def read_plan(path: str | PathLike[str], graph: Graph, settings: Settings) -> Plan:
    """A plan from a file, checked against this graph with these settings' parameters."""
    path = Path(path)
    try:
        document = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        cause = f"it is cut off or is not valid JSON: {error}"
        raise InputError(path, cause, f"{_MAKE_ANEW}.") from None
    try:
        top = _Object(_as(_respelt(document, _spellings(graph)), dict, "the file's content"), "")
        if (version := top.get("format_version", int)) not in range(1, PLAN_VERSION + 1):
            cause = f"it has format_version {version}, and this release reads up to {PLAN_VERSION}"
            raise InputError(path, cause, f"{_MAKE_ANEW}, or upgrade cmat_sumo.")
        plan = Plan(zones=tuple(_zone(zone) for zone in top.objects("zones")), is_loaded=True)
    except _FormatError as error:
        raise InputError(path, str(error), f"{_MAKE_ANEW}, or mend that value.") from None
    if problems := check_network(plan, graph):
        cause = f"it was made for another network or other junctions: {_some(problems)}"
        raise InputError(path, cause, f"{_MAKE_ANEW}, with the same --junctions as this run.")
    if problems := check_plan(plan, graph, settings.parameters):
        cause = f"the plan is unsafe or invalid: {_some(problems)}"
        raise InputError(path, cause, f"{_MAKE_ANEW}, with the same parameters as this run.")
    return plan


def _spellings(graph: Graph) -> dict[str, str]:
    """The ids that have accents, by their composed form. An editor may save either."""
    movements = (name for zone in graph.zones for name in zone.movements)
    names = chain(graph.network.junctions, graph.network.lanes, graph.network.crosswalks, movements)
    return {normalize("NFC", name): name for name in names if not name.isascii()}


def _respelt(value: object, spellings: dict[str, str], depth: int = _DEEPEST_ID) -> object:
    if isinstance(value, str):
        return spellings.get(normalize("NFC", value), value)
    if isinstance(value, list) and depth:
        return [_respelt(item, spellings, depth - 1) for item in value]
    if isinstance(value, dict) and depth:
        return {key: _respelt(item, spellings, depth - 1) for key, item in value.items()}
    return value


def _some(problems: list[str]) -> str:
    more = len(problems) - _PROBLEMS_SHOWN
    return "; ".join(problems[:_PROBLEMS_SHOWN]) + (f"; and {more} more" if more > 0 else "")


def _zone_to_dict(zone: ZonePlan) -> dict[str, Any]:
    fields = _plain(zone) | _load(zone) | {"saturation": round(zone.saturation, 4)}
    del fields["streams"]
    streams = [_plain(stream) | _load(stream) for stream in zone.streams]
    return fields | {"status": zone.status.value, "streams": streams}


def _plain(part: ZonePlan | Stream) -> dict[str, Any]:
    return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(part).items()}


def _load(part: ZonePlan | Stream) -> dict[str, float]:
    """Figures for the reader. They are worked out anew when the file is read."""
    return {"capacity": round(part.capacity, 1), "overload": round(part.overload, 1)}


class _FormatError(Exception):
    """A value is missing or of the wrong kind."""


def _as(value: object, kind: type[T], name: str) -> T:
    if kind in (int, float) and type(value) in (int, float):
        assert isinstance(value, int | float)
        if abs(value) < _LARGEST_NUMBER and (kind is float or value == math.floor(value)):
            return kind(value)  # type: ignore[call-arg]
    elif type(value) is kind:
        return value
    raise _FormatError(f"{name} must be {_KINDS[kind]}, not {json.dumps(value)[:40]}")


class _Object:
    """A JSON object that knows its place in the file."""

    def __init__(self, values: dict[str, Any], place: str) -> None:
        self.values, self.place = values, place

    def get(self, key: str, kind: type[T]) -> T:
        if key not in self.values:
            raise _FormatError(f"{self.place}{key} is missing")
        return _as(self.values[key], kind, self.place + key)

    def optional(self, key: str, kind: type[T]) -> T | None:
        return None if self.values.get(key) is None else self.get(key, kind)

    def items(self, key: str, kind: type[T], *, required: bool = True) -> tuple[T, ...]:
        values = self.get(key, list) if required else self.optional(key, list) or []
        return tuple(_as(v, kind, f"{self.place}{key}[{n}]") for n, v in enumerate(values))

    def objects(self, key: str) -> list["_Object"]:
        items = enumerate(self.items(key, dict))
        return [_Object(values, f"{self.place}{key}[{n}].") for n, values in items]


def _zone(zone: _Object) -> ZonePlan:
    status = zone.optional("status", str) or Status.CONSTRUCTED
    if status not in list(Status):
        raise _FormatError(f"{zone.place}status must be one of {', '.join(Status)}")
    return ZonePlan(
        zone=zone.get("zone", str),
        junctions=zone.items("junctions", str),
        model=zone.get("model", str),
        cycle=zone.get("cycle", float),
        streams=tuple(_stream(stream) for stream in zone.objects("streams")),
        solver=zone.optional("solver", str),
        status=Status(status),
        gap=zone.optional("gap", float),
        expected_delay=zone.optional("expected_delay", float),
        fingerprint=zone.optional("fingerprint", str),
        notices=zone.items("notices", str, required=False),
        # Version 1 has no walks.
        walks=tuple(map(_walk, zone.objects("walks"))) if "walks" in zone.values else (),
    )


def _walk(walk: _Object) -> WalkWindow:
    numbers = {key: walk.get(key, float) for key in ("flow", "offset", "duration")}
    return WalkWindow(crossing=walk.get("crossing", str), **numbers)


def _stream(stream: _Object) -> Stream:
    return Stream(
        id=stream.get("id", str),
        lane=stream.get("lane", str),
        movements=stream.items("movements", str),
        flow=stream.get("flow", float),
        platoon_size=stream.get("platoon_size", int),
        offset=stream.get("offset", float),
        green=stream.get("green", float),
        red=stream.get("red", float),
        muted=stream.optional("muted", bool) or False,
        vehicle_lengths=stream.items("vehicle_lengths", float, required=False),
        speed_factors=stream.items("speed_factors", float, required=False),
    )
