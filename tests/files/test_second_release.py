"""What release f03ccbf wrote opens whole."""

import pickle
from pathlib import Path

import pandas as pd
from scenario_kit import NETS, read_json

import cmat_sumo
from cmat_sumo.experiments.batch.result_store import Store
from cmat_sumo.experiments.batch.result_table import result_cells
from cmat_sumo.results.graph_file import graph_to_dict

SAMPLES = Path(__file__).with_name("version_2")
SCENARIO = NETS / "tram_street" / "tram_street.sumocfg"


def test_a_config_and_its_plan_run_again():
    settings = cmat_sumo.Settings.from_file(SAMPLES / "config.toml")
    assert (settings.simulation.penetration, settings.control.max_walk_wait) == (0.5, 45)
    plan = SAMPLES / "plan.json"
    result = cmat_sumo.run(SCENARIO, settings, plan=plan, sumo_options=["--end", "50"])
    stored = read_json(SAMPLES / "summary.json")
    (now,), (then,) = result.summary["plans"], stored["plans"]
    assert {key: now[key] for key in then} == then
    for part in ("audit", "controller", "persons"):
        assert stored[part].keys() <= result.summary[part].keys()


def test_the_graph_is_the_same():
    zones = graph_to_dict(cmat_sumo.read_graph(SCENARIO))["zones"]
    assert zones == read_json(SAMPLES / "graph.json")["zones"]


def test_the_vehicles_are_read():
    vehicles = cmat_sumo.read_vehicles(SAMPLES / "vehicles.csv")
    summary = read_json(SAMPLES / "summary.json")
    assert len(vehicles) == summary["vehicles"]["total"]
    assert (~vehicles["automated"]).sum() == summary["human"]["total"] > 0


def test_a_finished_run_gives_its_row_of_the_batch_table_again():
    (folder,) = (SAMPLES / "runs").iterdir()
    cells = result_cells(folder.name, Store(SAMPLES).summary(folder.name))
    (stored,) = pd.read_csv(SAMPLES / "results.csv").to_dict("records")
    for column in ("status", "end", "mean_delay", "min_gap"):
        assert cells[column] == stored[column]


def test_a_pickled_result_is_read_and_written(tmp_path):
    result = pickle.loads((SAMPLES / "result.pickle").read_bytes())
    assert (result.write(tmp_path) / "report.html").stat().st_size > 10_000
    for name in ("vehicles.csv", "persons.csv"):
        stored = pd.read_csv(SAMPLES / name).drop(columns="format_version")
        assert pd.read_csv(tmp_path / name)[stored.columns].equals(stored)


def test_a_pickled_comparison_gives_its_table_and_charts():
    comparison = pickle.loads((SAMPLES / "comparison.pickle").read_bytes())
    stored = pd.read_csv(SAMPLES / "compare.csv")
    assert list(comparison.table["mean_delay"]) == list(stored["mean_delay"])
    assert comparison.charts
