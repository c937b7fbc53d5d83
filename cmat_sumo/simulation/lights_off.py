"""Switches the zones' signals off, but for the heads of their crossings, and on again."""

from typing import Any

from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Crosswalk

_BLINKING, _OPEN = 0, 1
_FOREVER = 1e9
_PATIENCE = 10.0


class LightsOff:
    """Sets every signal to blinking, which is SUMO's state for a signal that is off.

    SUMO then inserts a vehicle no faster than it can stop at the line, as it would at a red light.
    One whose `departSpeed` is fixed and too high for that would wait for ever, so the signals
    are opened for a single step once such a vehicle has waited on an empty road.
    """

    def __init__(self, connection: Any, graph: Graph) -> None:
        self._sumo = connection
        self._lights = lights = connection.trafficlight
        junctions = (graph.network.junctions[name] for name in graph.controlled_junctions)
        crosswalks = [one for zone in graph.zones for one in zone.crossings]
        signals = sorted(
            {signal for junction in junctions for signal in junction.signals}
            | {one.signal for one in crosswalks if one.signal}
        )
        self._programs = {signal: lights.getProgram(signal) for signal in signals}
        self._edges = sorted(
            {movement.edges[0] for zone in graph.zones for movement in zone.movements.values()}
            | {edge for zone in graph.zones for edge in zone.inner_edges}
        )
        self._waiting: set[str] = set()
        self._next_look = float("-inf")
        self._is_open = False
        self._crosswalks = crosswalks
        self._green: frozenset[Crosswalk] = frozenset()
        for signal in signals:
            links = len(lights.getRedYellowGreenState(signal))
            # SUMO would warn that a new program lets foes go together, but not of a changed one.
            lights.setRedYellowGreenState(signal, "O" * links)
            self._show(signal)

    def step(self, time: float, green: frozenset[Crosswalk]) -> None:
        """Open these crossings for the coming step, and close all others."""
        changed, self._green = green ^ self._green, green
        for signal in sorted({one.signal for one in changed if one.signal}):
            self._show(signal)
        if self._is_open:
            self._set_phase(_BLINKING)
        elif time >= self._next_look and self._programs:
            self._next_look = time + _PATIENCE
            before, self._waiting = self._waiting, self._waiting_on_empty_roads()
            if before & self._waiting:
                self._set_phase(_OPEN)

    def restore(self) -> None:
        for signal, program in self._programs.items():
            self._lights.setProgram(signal, program)

    def _show(self, signal: str) -> None:
        lights = self._lights
        heads = {
            index: "G" if one in self._green else "r"
            for one in self._crosswalks
            if one.signal == signal
            for index in one.heads
        }
        links = range(len(lights.getRedYellowGreenState(signal)))
        states = ("".join(heads.get(index, road) for index in links) for road in "oG")
        phases = [lights.Phase(_FOREVER, state) for state in states]
        lights.setProgramLogic(
            signal, lights.Logic(lights.getProgram(signal), 0, _BLINKING, phases)
        )

    def _waiting_on_empty_roads(self) -> set[str]:
        if not self._sumo.simulation.getPendingVehicles():
            return set()
        edge = self._sumo.edge
        empty = (name for name in self._edges if not edge.getLastStepVehicleNumber(name))
        return {vehicle for name in empty for vehicle in edge.getPendingVehicles(name)}

    def _set_phase(self, phase: int) -> None:
        self._is_open = phase == _OPEN
        for signal in self._programs:
            self._lights.setPhase(signal, phase)
