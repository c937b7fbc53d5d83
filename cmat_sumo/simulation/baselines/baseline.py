"""Puts a graph's junctions under a signal baseline."""

from collections.abc import Callable
from pathlib import Path

from cmat_sumo.demand.flows import Demand
from cmat_sumo.files.xml import top_level_elements
from cmat_sumo.network.graph import Graph
from cmat_sumo.observations import Frame
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.baselines.max_pressure import MaxPressure
from cmat_sumo.simulation.baselines.programs import (
    PROGRAM_ID,
    Program,
    extendable,
    read_signals,
    transplant,
    with_programs,
    within_wait,
    write_programs,
)
from cmat_sumo.simulation.baselines.webster import webster_programs
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.sumo.netconvert import convert
from cmat_sumo.simulation.sumo.session import Connection

# Those at the back of a waiting group are on the crossing this long after green.
_STEPPING_OFF = 3.0


def lacking_signals(graph: Graph) -> list[str]:
    """The chosen junctions that have no signal. Those added for a neighbour's sake need none."""
    junctions = graph.network.junctions
    return [
        name
        for name in graph.controlled_junctions
        if name not in graph.added and not junctions[name].signals
    ]


class Baseline:
    """New programs for the signals of a graph. Start SUMO with `scenario`.

    netconvert designs the phases. They run on the user's own network, which netconvert would
    have reshaped, so that every policy meets the same roads.
    """

    def __init__(
        self, scenario: Scenario, graph: Graph, demand: Demand, settings: Settings, scratch: Path
    ) -> None:
        self._policy = settings.control.policy
        self._programs: dict[str, Program] = {}
        self.notices: list[str] = []
        junctions = graph.network.junctions
        names = sorted({s for name in graph.controlled_junctions for s in junctions[name].signals})
        kind = self._policy if self._policy in ("actuated", "delay_based") else "static"
        options = ("--tls.rebuild", f"--tls.default-type={kind}")
        rebuilt = convert(scenario.network_file, scratch / "rebuilt.net.xml", *options)
        own, designed = read_signals(scenario.network_file), read_signals(rebuilt)
        if self._policy == "webster":
            max_cycle = settings.parameters.max_cycle
            timed = webster_programs(rebuilt, designed, graph, demand, max_cycle)
            designed = with_programs(designed, timed)
        for name in names:
            if program := transplant(name, designed, own):
                self._programs[name] = program
            elif name in own.programs:
                self._programs[name] = extendable(own.programs[name])
                self.notices.append(
                    f"Signal {name} keeps the phases of its network: new ones do not fit its links."
                )
        self._longest_wait = settings.control.max_walk_wait
        used = [one for zone in graph.zones for one in zone.crossings if demand.walks.get(one.id)]
        for name, program in self._programs.items():
            heads = {head for one in used if one.signal == name for head in one.heads}
            self._programs[name] = within_wait(program, heads, self._longest_wait - _STEPPING_OFF)
        write_programs(file := scratch / "baseline.add.xml", self._programs, kind)
        additional = scenario.files("additional-files")
        self._is_scheduled = any(
            element.tag == "wautJunction" and element.get("junctionID") in self._programs
            for path in additional
            for element in top_level_elements(path)
        )
        # SUMO runs the program that it loads last.
        files = ",".join(map(str, [*additional, file]))
        self.scenario = scenario.with_options({"additional-files": files, "tls.all-off": False})

    def watchers(self, sumo: Connection) -> list[Callable[[Frame], None]]:
        """What must be called after each step."""
        self._switch_to(sumo, PROGRAM_ID)
        driven = self._policy == "max_pressure"
        watchers: list[Callable[[Frame], None]] = []
        if driven:
            watchers.append(MaxPressure(sumo, self._programs, self._longest_wait).step)
        if self._is_scheduled:
            # The scenario switches programs by the clock. SUMO calls states set by TraCI "online".
            watchers.append(lambda _: self._switch_to(sumo, "online" if driven else PROGRAM_ID))
        return watchers

    def _switch_to(self, sumo: Connection, program: str) -> None:
        for name in self._programs:
            if sumo.trafficlight.getProgram(name) != program:
                sumo.trafficlight.setProgram(name, program)
