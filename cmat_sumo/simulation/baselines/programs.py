"""Signal programs, read from SUMO's files and written as an additional file."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from math import floor
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from cmat_sumo.files.times import parse_time
from cmat_sumo.files.xml import top_level_elements

PROGRAM_ID = "cmat_baseline"

_LinkKey = tuple[str, ...]
# netconvert's limits for a green that traffic may extend.
_GREEN_LIMITS = (5.0, 50.0)


class Phase(NamedTuple):
    """`limits` are the shortest and the longest duration of a phase that traffic may extend."""

    state: str
    duration: float
    limits: tuple[float, float] | None = None

    @property
    def is_green(self) -> bool:
        return "y" not in self.state and "g" in self.state.lower()

    @property
    def shortest(self) -> float:
        if self.limits:
            return self.limits[0]
        return min(self.duration, _GREEN_LIMITS[0]) if self.is_green else self.duration

    @property
    def longest(self) -> float:
        return self.limits[1] if self.limits else self.duration


Program = tuple[Phase, ...]


@dataclass
class Signals:
    """By signal id: its program, and the place of each of its links in a phase's state."""

    programs: dict[str, Program] = field(default_factory=dict)
    links: dict[str, dict[_LinkKey, int]] = field(default_factory=dict)


def read_signals(path: Path) -> Signals:
    signals = Signals()
    for element in top_level_elements(path):
        if element.tag == "tlLogic":
            signals.programs[element.get("id", "")] = tuple(
                Phase(
                    phase.get("state", ""),
                    duration := parse_time(phase.get("duration", "0")),
                    (parse_time(shortest), parse_time(phase.get("maxDur", str(duration))))
                    if (shortest := phase.get("minDur"))
                    else None,
                )
                for phase in element.iterchildren("phase")
            )
        elif element.tag == "connection" and (signal := element.get("tl")):
            ends = tuple(element.get(name, "") for name in ("from", "fromLane", "to", "toLane"))
            for name in ("linkIndex", "linkIndex2"):
                if (index := int(element.get(name, "-1"))) >= 0:
                    signals.links.setdefault(signal, {})[(*ends, name)] = index
    return signals


def transplant(signal: str, source: Signals, target: Signals) -> Program | None:
    """A program of one network in the link order of another, if it fits there."""
    if signal not in source.programs or signal not in target.programs:
        return None
    size = len(target.programs[signal][0].state)
    phases = []
    for phase in source.programs[signal]:
        state: dict[int, str] = {}
        for link, index in target.links.get(signal, {}).items():
            # A second index is the far side of a crossing, which may follow the first.
            known = source.links.get(signal, {})
            place = known.get(link, known.get((*link[:-1], "linkIndex")))
            if place is None:
                return None
            light = phase.state[place]
            if (other := state.setdefault(index, light)) != light:
                if {other, light} != {"g", "G"}:
                    return None
                state[index] = "g"
        phases.append(phase._replace(state="".join(state.get(i, "r") for i in range(size))))
    return tuple(phases)


def extendable(program: Program) -> Program:
    """The same phases, with greens that traffic may shorten and extend."""
    return tuple(
        phase._replace(limits=phase.limits or _GREEN_LIMITS) if phase.is_green else phase
        for phase in program
    )


def within_wait(program: Program, heads: Collection[int], longest: float) -> Program:
    """The same phases, with greens cut until none of these heads stays red for longer."""
    factor = 1.0
    for head in heads:
        red = [phase for phase in program if phase.state[head] == "r"]
        if spare := sum(phase.longest - phase.shortest for phase in red):
            factor = min(factor, max(longest - sum(phase.shortest for phase in red), 0.0) / spare)

    def cut(phase: Phase) -> Phase:
        most = phase.shortest + floor(factor * (phase.longest - phase.shortest))
        limits = phase.limits and (phase.shortest, most)
        return phase._replace(duration=min(phase.duration, most), limits=limits)

    return tuple(map(cut, program)) if factor < 1 else program


def with_programs(signals: Signals, programs: Mapping[str, Program]) -> Signals:
    return replace(signals, programs={**signals.programs, **programs})


def write_programs(path: Path, programs: Mapping[str, Program], kind: str) -> None:
    root = etree.Element("additional")
    for signal, program in programs.items():
        logic = etree.SubElement(root, "tlLogic", id=signal, type=kind, programID=PROGRAM_ID)
        for state, duration, limits in program:
            phase = etree.SubElement(logic, "phase", state=state, duration=str(duration))
            if limits and kind != "static":
                phase.set("minDur", str(limits[0]))
                phase.set("maxDur", str(limits[1]))
    path.write_bytes(etree.tostring(root, encoding="utf-8"))
