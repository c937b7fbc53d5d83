"""Undoes what a controller left in a state that SUMO saved in the middle of a run."""

from cmat_sumo.files.xml import top_level_elements
from cmat_sumo.simulation.scenario.configuration import Scenario
from cmat_sumo.simulation.sumo.session import Connection


def restart_signals(sumo: Connection, scenario: Scenario) -> None:
    """SUMO ignores a saved program that it does not know, and leaves the others switched off."""
    lights = sumo.trafficlight
    for path in scenario.files("load-state"):
        for element in top_level_elements(path):
            if element.tag == "tlLogic" and element.get("active") == "0":
                signal = element.get("id")
                if lights.getProgram(signal) == (program := element.get("programID")):
                    lights.setProgram(signal, program)
