"""Switches the zones' signals off, but for the heads of their crossings, and on again."""

from typing import Any

from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Crosswalk

_BLINKING, _OPEN = 0, 1
_FOREVER = 1e9
# The only name that SUMO need not know when it loads a saved state.
_PROGRAM = "online"


class LightsOff:
    """Sets every signal to blinking, which is SUMO's state for a signal that is off.

    They are opened for a single step to let in a vehicle whose departure is blocked.
    """

    def __init__(self, connection: Any, graph: Graph) -> None:
        self._lights = lights = connection.trafficlight
        junctions = (graph.network.junctions[name] for name in graph.controlled_junctions)
        crosswalks = [one for zone in graph.zones for one in zone.crossings]
        signals = sorted(
            {signal for junction in junctions for signal in junction.signals}
            | {one.signal for one in crosswalks if one.signal}
        )
        self._programs = {signal: lights.getProgram(signal) for signal in signals}
        self._is_open = False
        self._crosswalks = crosswalks
        self._green: frozenset[Crosswalk] = frozenset()
        for signal in signals:
            links = len(lights.getRedYellowGreenState(signal))
            # SUMO would warn that a new program lets foes go together, but not of a changed one.
            # One that is made by setting a state has no count of its links, and drops departures.
            idle = lights.Logic(_PROGRAM, 0, 0, [lights.Phase(_FOREVER, "O" * links)])
            lights.setProgramLogic(signal, idle)
            lights.setProgram(signal, _PROGRAM)
            self._show(signal)

    def show(self, green: frozenset[Crosswalk], *, is_open: bool) -> None:
        """Open these crossings for the coming step, and close all others."""
        changed, self._green = green ^ self._green, green
        for signal in sorted({one.signal for one in changed if one.signal}):
            self._show(signal)
        if is_open != self._is_open:
            self._set_phase(_OPEN if is_open else _BLINKING)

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

    def _set_phase(self, phase: int) -> None:
        self._is_open = phase == _OPEN
        for signal in self._programs:
            self._lights.setPhase(signal, phase)
