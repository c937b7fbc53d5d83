"""Asks SUMO for what only the report needs: poses, lights and time lost."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from traci import constants

from cmat_sumo.control.traffic import State
from cmat_sumo.network.graph import Graph
from cmat_sumo.observations import Frame, Size
from cmat_sumo.simulation.controller import Controller
from cmat_sumo.simulation.records.trips import due_time
from cmat_sumo.simulation.sensing.observer import Observer
from cmat_sumo.simulation.sumo.pipelining import ask_ahead
from cmat_sumo.simulation.sumo.session import Connection

# By SUMO's letters. On `s`, a right turn on red, a driver has to stop first.
_ASPECTS = {"G": "green", "g": "green", "Y": "yellow", "y": "yellow", **dict.fromkeys("rus", "red")}

Head = tuple[str, int]


class Photo(NamedTuple):
    """`poses` has the x, y and heading of each vehicle of a frame, and then of each person.

    `lights` has what each entry lane and each crossing shows, if anything: `green`, `yellow`,
    `red`, `white`, or `partly` for green on some of a lane's turns.
    """

    poses: NDArray[np.float32]
    sizes: Sequence[Size]
    persons: tuple[str, ...]
    humans: frozenset[str]
    lights: Mapping[str, str]


class Camera:
    """Nothing here changes the traffic."""

    def __init__(
        self, sumo: Connection, graph: Graph, observer: Observer, controller: Controller | None
    ) -> None:
        self._sumo, self._observer, self._controller = sumo, observer, controller
        crossings = [one for zone in graph.zones for one in zone.crossings]
        self._heads = {
            one.id: [(one.signal, index) for index in one.heads] for one in crossings if one.signal
        }
        if controller is None:
            self._heads |= _lane_heads(sumo, graph)
        self._signals = {signal for heads in self._heads.values() for signal, _ in heads}
        self._lights: dict[str, str] = {}

    def states(self) -> dict[str, State]:
        return self._controller.vehicle_states() if self._controller else {}

    def open_lanes(self) -> dict[str, bool]:
        return self._controller.phantom_signals() if self._controller else {}

    def photo(self, frame: Frame) -> Photo:
        names, persons = list(frame.sightings), frame.persons.values()
        poses = (*self._observer.poses(names), *(one.pose for one in persons))
        sizes = [frame.vehicles[name].size for name in names] + [one.build.size for one in persons]
        # Photos share their lights for as long as none changes.
        if (lights := self._read_lights()) != self._lights:
            self._lights = lights
        table = np.array([(*at, heading) for at, heading in poses], np.float32).reshape(-1, 3)
        return Photo(table, sizes, tuple(frame.persons), frozenset(frame.humans), self._lights)

    def time_losses(self, vehicles: list[str]) -> Iterable[float]:
        """What each has lost on its trip so far, as SUMO counts it."""
        asked = [constants.VAR_TIMELOSS]
        ask_ahead(self._sumo, constants.CMD_GET_VEHICLE_VARIABLE, asked, vehicles)
        return map(self._sumo.vehicle.getTimeLoss, vehicles)

    def due(self, vehicle: str) -> float:
        return due_time(self._sumo, vehicle)

    def _read_lights(self) -> dict[str, str]:
        if controller := self._controller:
            green = controller.open_crossings()
            crossings = {name: "green" if name in green else "red" for name in self._heads}
            return controller.stop_lines() | crossings
        read = self._sumo.trafficlight.getRedYellowGreenState
        states = {signal: read(signal) for signal in self._signals}
        shown = (
            (name, _together({_ASPECTS.get(states[signal][index]) for signal, index in heads}))
            for name, heads in self._heads.items()
        )
        return {name: aspect for name, aspect in shown if aspect}


def _lane_heads(sumo: Connection, graph: Graph) -> dict[str, list[Head]]:
    entries = {way.entry.id for zone in graph.zones for way in zone.movements.values()}
    heads = defaultdict(list)
    for signal in sorted({link.signal for link in graph.road_links if link.signal}):
        for index, links in enumerate(sumo.trafficlight.getControlledLinks(signal)):
            for source in entries.intersection(source for source, *_ in links):
                heads[source].append((signal, index))
    return heads


def _together(aspects: set[str | None]) -> str | None:
    if "green" in aspects:
        return "partly" if "red" in aspects else "green"
    return next((aspect for aspect in ("yellow", "red") if aspect in aspects), None)
