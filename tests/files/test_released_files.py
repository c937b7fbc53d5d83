"""What release 88df808 wrote opens whole."""

import pickle
import shutil
from pathlib import Path

import pytest
from scenario_kit import NETS, read_json
from street_kit import half_shared_street

import cmat_sumo
from cmat_sumo.experiments.batch.result_store import Store
from cmat_sumo.experiments.batch.result_table import result_cells
from cmat_sumo.experiments.batch.sweep_file import read_sweep
from cmat_sumo.results.graph_file import graph_to_dict

SAMPLES = Path(__file__).with_name("version_1")
SCENARIO = NETS / "crossing" / "crossing.sumocfg"


def test_a_config_and_its_plan_run_again():
    settings = cmat_sumo.Settings.from_file(SAMPLES / "config.toml")
    assert (settings.simulation.seed, settings.parameters.tau_c) == (3, 2.5)
    plan = SAMPLES / "plan.json"
    result = cmat_sumo.run(SCENARIO, settings, plan=plan, sumo_options=["--end", "40"])
    stored = read_json(SAMPLES / "summary.json")
    (now,), (then,) = result.summary["plans"], stored["plans"]
    assert {key: now[key] for key in then} == then
    assert result.summary["vehicles"] == {**stored["vehicles"], "removed": 0}
    for part in ("audit", "controller"):
        assert stored[part].keys() <= result.summary[part].keys()


# Behind the short pockets, the ledger finds conflicts that the release's plans know nothing of.
@pytest.mark.parametrize(
    ("source", "name"),
    [(SCENARIO, "graph.json"), (SAMPLES / "pockets.net.xml", "pockets-graph.json")],
)
def test_the_graph_is_the_same(source, name):
    stored = read_json(SAMPLES / name)
    zones = [{**zone, "crossings": []} for zone in stored["zones"]]
    assert graph_to_dict(cmat_sumo.read_graph(source))["zones"] == zones


# A run stored no plan for the junction that it skipped, and the `plan` command did.
@pytest.mark.parametrize(("made_by", "controlled"), [("run", ["b"]), ("plan", ["a", "b"])])
def test_a_plan_for_a_scenario_with_a_skipped_junction_runs(tmp_path, made_by, controlled):
    plan = SAMPLES / f"skipped-{made_by}-plan.json"
    result = cmat_sumo.run(half_shared_street(tmp_path), plan=plan)
    assert result.summary["controlled_junctions"] == controlled
    cycles = [
        [zone["cycle"] for zone in one]
        for one in (result.summary["plans"], read_json(plan)["zones"])
    ]
    assert cycles[0] == cycles[1]
    assert result.audit.passed
    assert (result.summary["ended"], result.summary["persons"]["arrived"]) == ("empty", 1)


def test_the_vehicles_are_read():
    vehicles = cmat_sumo.read_vehicles(SAMPLES / "vehicles.csv")
    assert len(vehicles) == read_json(SAMPLES / "summary.json")["vehicles"]["total"]
    assert vehicles["distance"].isna().all()


def test_a_sweep_and_its_finished_run_are_read(tmp_path):
    shutil.copytree(NETS / "crossing", tmp_path / "crossing")
    (case,) = read_sweep(Path(shutil.copy(SAMPLES / "sweep.toml", tmp_path))).cases
    assert case.settings.control.policy == "fcfs"
    (folder,) = (SAMPLES / "runs").iterdir()
    summary = Store(SAMPLES).summary(folder.name)
    assert (summary["format_version"], summary["audit"]["contacts_not_ours"]) == (3, None)
    assert (summary["plan_share"], summary["riders"]) == (None, None)
    cells = result_cells(folder.name, summary)
    assert (cells["status"], cells["end"], cells["removed"]) == ("done", 30, None)


def test_a_pickled_result_is_read_and_written(tmp_path):
    result = pickle.loads((SAMPLES / "result.pickle").read_bytes())
    assert len(result.vehicles) == result.summary["vehicles"]["total"] > 0
    assert len(result.passages) == result.summary["audit"]["crossings"] > 0
    assert result.audit.passed
    assert (result.write(tmp_path) / "report.html").stat().st_size > 10_000
