"""What a user would try first works, or says what to type."""

import os
import subprocess
import sys
from unicodedata import normalize

import pytest
from scenario_kit import WEST_EAST, command, random_flows, read_json, write_scenario

import cmat_sumo
from cmat_sumo.simulation.scenario.configuration import load_scenario
from cmat_sumo.simulation.sumo.session import session


def test_a_policy_by_name_and_options_in_one_line(tmp_path):
    result = cmat_sumo.run(write_scenario(tmp_path), policy="actuated", sumo_options="--end 20")
    assert [result.summary[key] for key in ("policy", "end", "sumo_options")] == [
        "actuated",
        20,
        ["--end", "20"],
    ]
    with pytest.raises(cmat_sumo.InputError, match="Did you mean 'actuated'"):
        cmat_sumo.run(tmp_path / "city.sumocfg", policy="actuate")


def test_settings_come_from_any_file_that_the_command_line_takes(tmp_path):
    config = tmp_path / "config.toml"
    config.write_text('out = "results"\nplan = "plan.json"\nTau-C = 3')
    with pytest.warns(UserWarning, match=r"run\(plan="):
        assert cmat_sumo.Settings.from_file(config).parameters.tau_c == 3


@pytest.mark.parametrize(
    ("words", "advice"),
    [("--end 60", "-- --end 60"), ("-e 60 --gui", "-- -e 60\n"), ("--tau 3", "--tau-c")],
)
def test_an_option_of_sumo_is_pointed_to_its_place(tmp_path, words, advice):
    done = command("run", write_scenario(tmp_path), *words.split())
    assert (done.exit_code, advice in done.stderr) == (2, True)


def test_traci_works_where_the_environment_swaps_it_for_libsumo(tmp_path):
    words = ["run", write_scenario(tmp_path, random_flows(10)), "--backend", "traci"]
    subprocess.run(
        [sys.executable, "-m", "cmat_sumo", *words, "--out", tmp_path],
        env=os.environ | {"LIBSUMO_AS_TRACI": "1"},
        check=True,
    )
    assert read_json(tmp_path / "summary.json")["vehicles"]["arrived"] > 0


@pytest.mark.parametrize(
    ("in_network", "in_plan"), [("NFC", "NFD"), ("NFD", "NFC"), ("NFD", "NFD")]
)
def test_a_plan_is_read_however_its_accents_are_spelt(tmp_path, in_network, in_plan):
    path = write_scenario(tmp_path)
    for file in tmp_path.glob("city.*.xml"):
        text = file.read_text().replace("west_in", "entrée").replace("centre", "Île")
        file.write_text(normalize(in_network, text), encoding="utf-8")
    command("plan", path, "--out", tmp_path)
    graph, file = cmat_sumo.read_graph(path), tmp_path / "plan.json"
    written = cmat_sumo.read_plan(file, graph)
    file.write_text(normalize(in_plan, file.read_text(encoding="utf-8")), encoding="utf-8")
    assert cmat_sumo.read_plan(file, graph) == written


@pytest.mark.parametrize(
    ("is_loaded", "replan", "replans"),
    [(True, "auto", False), (True, True, True), (False, "auto", True)],
)
def test_a_controller_follows_a_loaded_plan_unless_told_otherwise(
    tmp_path, is_loaded, replan, replans
):
    path = write_scenario(tmp_path, f'<flow id="a" {WEST_EAST} end="200" period="1.8"/>')
    (tmp_path / "d.csv").write_text(
        "from,to,veh_per_hour\nwest_in,east_out,100\nsouth_in,north_out,1500"
    )
    command("plan", path, "--demand", tmp_path / "d.csv", "--out", tmp_path)
    graph, settings = cmat_sumo.read_graph(path), cmat_sumo.Settings().with_values(replan=replan)
    plan = cmat_sumo.read_plan(tmp_path / "plan.json", graph)
    plan = plan if is_loaded else cmat_sumo.Plan(zones=plan.zones)
    with session(load_scenario(path), tmp_path / "log", quiet=True) as sumo:
        controller = cmat_sumo.Controller(sumo, graph, plan, settings)
        while sumo.simulation.getTime() < 185:
            sumo.simulationStep()
            controller.step()
    assert bool(controller.replans) == replans
