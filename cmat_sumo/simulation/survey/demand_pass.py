"""Lets SUMO resolve a scenario's demand, in a quick pass over empty roads."""

import re
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from cmat_sumo.demand.written import WrittenDemand
from cmat_sumo.errors import SimulationError
from cmat_sumo.processes.apart import CAN_COPY, CrashError, call_apart
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.scenario.outputs import redirect_outputs
from cmat_sumo.simulation.sumo.session import import_libsumo, session
from cmat_sumo.simulation.sumo.warnings_log import notices_of
from cmat_sumo.simulation.survey.surveyor import Surveyor, Traffic, check_size, scale_of

_OUTPUT_OPTION = re.compile(r"output|-dump|(^|-)log\b|^verbose|^print-options|^save-state")
_EMPTY_ROADS = {
    "insertion-checks": "none",
    "collision.action": "none",
    "max-depart-delay": -1,
    "max-num-vehicles": -1,
    "max-num-teleports": -1,
    "time-to-teleport": 300,
    "no-step-log": True,
    "no-warnings": False,
    "aggregate-warnings": -1,
    "language": "C",
}


def survey(scenario: Scenario, *, automated: bool = False) -> Traffic:
    """The scenario's traffic from its begin to its end. None of its outputs is written."""
    files = scenario.files("route-files", "additional-files")
    if not files and "load-state" not in scenario.options:
        return Traffic()
    inputs = {
        name: value for name, value in scenario.options.items() if not _OUTPUT_OPTION.search(name)
    }
    silent = replace(scenario, configuration=None, options=inputs).with_options(_EMPTY_ROADS)
    with TemporaryDirectory(prefix="cmat-survey-") as folder:
        scratch, log = Path(folder), Path(folder, "log")
        silent = redirect_outputs(silent, scratch / "outputs", scratch)
        in_copy = CAN_COPY and import_libsumo()

        def work() -> Traffic:
            with session(
                silent, log, backend="libsumo" if in_copy else "traci", quiet=True
            ) as sumo:
                # SUMO has had its say on the files by now, and has loaded no flow's vehicles yet.
                written = WrittenDemand(files, scenario.options.get("default.departlane", ""))
                _check_flows(scenario, written)
                return Surveyor(sumo, scenario, written, automated).run()

        try:
            traffic = call_apart(work, scratch / "answer") if in_copy else work()
        except CrashError as crash:
            said = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
            last_words = "".join(f"It said last: {line}\n" for line in said.splitlines()[-1:])
            raise SimulationError(
                f"{scenario.path}: SUMO crashed while reading its demand ({crash}).\n{last_words}"
                "See whether plain sumo runs it, and whether memory ran out."
            ) from None
        messages = log.read_text(encoding="utf-8", errors="replace")
    return replace(traffic, notices=notices_of(messages, on_loading=True))


def _check_flows(scenario: Scenario, written: WrittenDemand) -> None:
    """Counting them one by one would take minutes, and more memory than there may be."""
    first, last = scenario.begin, scenario.end
    sizes = (flow.size(first, last) * scale_of(flow, written, scenario) for flow in written.flows)
    check_size(scenario, sum(sizes))
