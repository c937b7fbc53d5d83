"""Fixed-time programs by Webster's method, through SUMO's tlsCycleAdaptation."""

import subprocess
import sys
from pathlib import Path

from lxml import etree

from cmat_sumo.demand.flows import Demand, Fleet
from cmat_sumo.errors import SimulationError
from cmat_sumo.network.graph import Graph
from cmat_sumo.simulation.baselines.programs import Program, Signals, read_signals
from cmat_sumo.simulation.install import sumo_home

_HUMAN = Fleet(length=5.0, tau=1.0)
# Queues leave at about this speed, well below the limit.
_DISCHARGE_SPEED = 9.0
_START_UP_LOSS = 1
_SHORTEST_GREEN = 5


def webster_programs(
    network: Path, signals: Signals, graph: Graph, demand: Demand, max_cycle: float
) -> dict[str, Program]:
    """The programs of a scratch network with Webster's green times. Yellows stay as they are."""
    routes, output = network.with_name("hour.rou.xml"), network.with_name("webster.add.xml")
    _write_one_hour(routes, graph, demand)
    yellows = [p.duration for phases in signals.programs.values() for p in phases if "y" in p.state]
    yellow = round(sum(yellows) / len(yellows)) if yellows else 3
    options = {
        "net-file": network,
        "route-files": routes,
        "output-file": output,
        "begin": 0,
        "yellow-time": yellow,
        "lost-time": yellow + _START_UP_LOSS,
        "min-green": _SHORTEST_GREEN,
        "max-cycle": round(max_cycle),
        "saturation-headway": _saturation_headway(demand),
    }
    tool = (sumo_home() or Path()) / "tools" / "tlsCycleAdaptation.py"
    command = [sys.executable, str(tool), *(f"--{name}={text}" for name, text in options.items())]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        reason = done.stderr.strip().rpartition("\n")[2]
        raise SimulationError(f"SUMO's {tool.name} could not time the signals: {reason}")
    return {
        signal: tuple(
            old._replace(duration=new.duration) if old.is_green else old
            for old, new in zip(signals.programs[signal], timed, strict=True)
        )
        for signal, timed in read_signals(output).programs.items()
    }


def _write_one_hour(path: Path, graph: Graph, demand: Demand) -> None:
    root = etree.Element("routes")
    movements = (movement for zone in graph.zones for movement in zone.movements.values())
    for number, movement in enumerate(movements):
        etree.SubElement(root, "route", id=str(number), edges=" ".join(movement.edges))
        for index in range(count := round(demand.flows.get(movement.id, 0))):
            depart = f"{3600 * index / count:.2f}"
            name = f"{number}.{index}"
            etree.SubElement(root, "vehicle", id=name, route=str(number), depart=depart)
    path.write_bytes(etree.tostring(root, encoding="utf-8", pretty_print=True))


def _saturation_headway(demand: Demand) -> float:
    fleets = [(flow, demand.fleets.get(name, _HUMAN)) for name, flow in demand.flows.items()]
    fleets = [(flow, fleet) for flow, fleet in fleets if flow] or [(1, _HUMAN)]
    seconds = sum(
        flow * (fleet.tau + (fleet.length + fleet.min_gap) / _DISCHARGE_SPEED)
        for flow, fleet in fleets
    )
    return seconds / sum(flow for flow, _ in fleets)
