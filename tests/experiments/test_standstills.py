"""A standstill of ours fails the run, and a wait that the scenario asks for does not."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, tag
from scenario_kit import WEST_EAST, command, read_json, write_scenario

import cmat_sumo
from cmat_sumo.control.admitter import Admission
from cmat_sumo.experiments.batch.result_table import result_cells
from cmat_sumo.results.contender import Contender, Trial

COARSE = {"step-length": 0.5, "end": 240}


class NeverOpen:
    fills = False

    def __init__(self, zone):
        pass

    def opening(self, movement, earliest):
        return earliest + 1e6


def test_a_zone_that_lets_nobody_in_is_named_though_the_run_has_an_end(tmp_path, monkeypatch):
    monkeypatch.setattr(Admission, "_ask_for_claim", lambda *_: None)
    routes = f'<flow id="a" end="30" period="10" {WEST_EAST}/>'
    done = command("run", write_scenario(tmp_path, routes, options=COARSE), "--out", tmp_path)
    summary = read_json(tmp_path / "summary.json")
    assert (done.exit_code, summary["ended"], summary["audit"]["passed"]) == (1, "end_time", True)
    # 400 m at 18 m/s, less the run-up and with the braking.
    (found,) = summary["standstills"]
    assert found == {
        "zone": "centre",
        "begin": pytest.approx(22, abs=5),
        "end": None,
        "vehicles": 3,
    }
    assert "stood still at zone centre" in done.stderr
    assert "stood still at zone centre" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert result_cells("key", summary)["status"] == "gridlock"
    contender = Contender("cmat", False, [Trial(1, summary)])
    assert (contender.status, "zone centre" in contender.problems[0]) == ("gridlock", True)


def test_a_policy_of_ones_own_is_held_to_it_too(tmp_path):
    path = write_scenario(tmp_path, f'<trip id="a" depart="0" {WEST_EAST}/>', options=COARSE)
    assert [
        one["zone"] for one in cmat_sumo.run(path, policy=NeverOpen).summary["standstills"]
    ] == ["centre"]


def blocked_exit(folder, *, stop="", additional="", far=200):
    """Eastbound traffic, with a second signal at `far` that is left to the scenario."""
    legs = {name: angle for name, angle in COMPASS.items() if name != "e"}
    sketch = Sketch().star(legs).node("m", far, 0, **SIGNAL).node("e", far + 100, 0)
    sketch.one_way("c", "m").one_way("m", "e")
    way = {"route": "east", "departSpeed": "max"}
    traffic = tag("route", id="east", edges="w_c c_m m_e") + tag(
        "vehicle", stop, id="first", depart=0, **way
    )
    traffic += tag("flow", id="rest", begin=2, end=90, period=2.5, **way)
    return sketch.scenario(folder, traffic, additional=additional, **COARSE | {"end": 330})


def always(state):
    phase = tag("phase", duration=999, state=state)
    return tag("tlLogic", phase, id="m", programID="own", type="static")


BLOCKAGES = {
    "a stop just past the exit": {"stop": tag("stop", lane="c_m_0", endPos=8, duration=900)},
    "a stop out of sight": {"stop": tag("stop", lane="c_m_0", endPos=170, duration=900)},
    "a stop before the line": {"stop": tag("stop", lane="w_c_0", endPos=-3, duration=900)},
    "a red light": {"additional": always("r")},
    "a limit of zero": {
        "additional": tag("variableSpeedSign", tag("step", time=0, speed=0), id="s", lanes="c_m_0")
    },
}


@pytest.mark.parametrize("blockage", BLOCKAGES)
def test_a_way_that_the_scenario_blocks_is_no_standstill(tmp_path, blockage):
    scenario = blocked_exit(tmp_path, **{"additional": always("G")} | BLOCKAGES[blockage])
    done = command("run", scenario, "--junctions", "c", "--no-report", "--out", tmp_path)
    summary = read_json(tmp_path / "summary.json")
    assert (done.exit_code, summary["standstills"], summary["vehicles"]["arrived"]) == (0, [], 0)
