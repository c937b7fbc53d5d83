import gzip
import os
import subprocess
import sys

import pytest
from scenario_kit import (
    NETS,
    WEST_EAST,
    command,
    network_file,
    random_flows,
    read_json,
    rebuilt,
    write_scenario,
)


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "cmat_sumo", "run", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "pandas", "lxml", "traci", "libsumo", "rich", "pulp"}


def test_run_writes_its_results_to_the_default_folder(tmp_path):
    done = command("run", write_scenario(tmp_path / "in", random_flows(30)))
    out = tmp_path / "cmat_out/city"
    summary = read_json(out / "summary.json")
    assert done.exit_code == 0
    assert f"{summary['delay']['mean']:.1f} s mean" in done.stdout
    assert {"plan.json", "vehicles.csv"} <= set(summary["files"])
    assert {file.name for file in out.iterdir()} == {"summary.json", *summary["files"]}
    assert (summary["format_version"], summary["partial"]) == (3, False)
    assert summary["controlled_junctions"] == ["centre"]
    assert summary["audit"]["crossings"] == summary["vehicles"]["arrived"] > 5


def test_a_scenario_as_users_bring_it(tmp_path):
    """Gzip, short option names, H:M:S, odd paths, no rights, and a wrong SUMO_HOME and PATH."""
    folder = tmp_path / "Mes scénarios (1)"
    options = {"net-file": None, "route-files": None, "step-length": None}
    options |= {"n": "city.net.xml.gz", "r": "city.rou.xml,  more%20cars.rou.xml", "b": "1:00:00"}
    path = write_scenario(folder, f'<trip id="a" depart="1:00:05" {WEST_EAST}/>', options=options)
    (folder / "city.net.xml.gz").write_bytes(gzip.compress((folder / "city.net.xml").read_bytes()))
    (folder / "city.net.xml").unlink()
    (folder / "more cars.rou.xml").write_text(
        '<routes xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        'xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/routes_file.xsd">'
        f'<trip id="b" depart="3610" {WEST_EAST}/></routes>'
    )
    before = set(folder.iterdir())
    folder.chmod(0o555)
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "cmat_sumo",
            "run",
            path.relative_to(tmp_path),
            "--",
            "--scale",
            "2",
        ],
        env=os.environ | {"SUMO_HOME": str(tmp_path / "nowhere"), "PATH": ""},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    summary = read_json(tmp_path / "cmat_out/city/summary.json")
    assert (summary["begin"], summary["vehicles"]["arrived"]) == (3600, 4)
    assert summary["sumo_warnings"] == 0
    assert set(folder.iterdir()) == before


@pytest.mark.parametrize("policy", ["cmat", "webster", "native"])
def test_a_scenario_without_vehicles_ends_cleanly(tmp_path, policy):
    done = command("run", write_scenario(tmp_path, ""), "--policy", policy, "--out", "out")
    summary = read_json(tmp_path / "out/summary.json")
    assert (done.exit_code, summary["vehicles"]["total"], summary["delay"]["mean"]) == (0, 0, None)


def test_a_network_without_internal_lanes_is_rebuilt(tmp_path):
    network = rebuilt(tmp_path, "--no-internal-links")
    done = command(
        "run", write_scenario(tmp_path, random_flows(20), layout=network), "--out", "out"
    )
    assert done.exit_code == 0
    assert "no internal lanes" in done.stderr
    assert 'function="internal"' in (tmp_path / "out/with-internal-lanes.net.xml").read_text()
    assert read_json(tmp_path / "out/summary.json")["audit"]["crossings"] > 0


def test_graph_of_a_bare_network(tmp_path):
    assert command("graph", network_file("four_leg")).exit_code == 0
    (zone,) = read_json(tmp_path / "cmat_out/four_leg/graph.json")["zones"]
    assert (len(zone["movements"]), len(zone["conflicts"])) == (12, 36)
    # A movement with n conflicts has n - 1 arcs, and each conflict lies on two movements.
    assert len(zone["arcs"]) == 2 * 36 - 12


def test_groups_join_junctions(tmp_path):
    command("graph", network_file("connected"), "--group", "major,minor", "--out", "out")
    (zone,) = read_json(tmp_path / "out/graph.json")["zones"]
    assert zone["junctions"] == ["major", "minor"]


def test_plan_for_the_scenario_for_a_table_and_for_no_demand(tmp_path):
    def plan(source, *words):
        done = command(
            "plan", source, "--model", "paper", "--solver", "highs", "--out", ".", *words
        )
        (zone,) = read_json(tmp_path / "plan.json")["zones"]
        return done, zone["cycle"], sorted(s["platoon_size"] for s in zone["streams"]), zone

    scenario = NETS / "crossing/crossing.sumocfg"
    assert plan(scenario)[1:3] == (7.2, [2, 2])
    (tmp_path / "d.csv").write_text(
        "from,to,veh_per_hour\nwest_in,east_out,1800\nsouth_in,north_out,100"
    )
    assert plan(scenario, "--demand", "d.csv")[1:3] == (10, [1, 5])
    done, _, _, zone = plan(network_file("crossing"))
    assert "300 veh/h on every entry lane" in done.stderr
    assert [stream["flow"] for stream in zone["streams"]] == [300, 300]


def test_flags_beat_the_config_and_a_given_plan_is_kept(tmp_path):
    path = write_scenario(tmp_path / "in", options={"end": 5})
    assert command("plan", path, "--tau-c", "3", "--out", "in").exit_code == 0
    config = tmp_path / "in/my.toml"
    config.write_text('tau_c = 3\nseed = 1\nlambda = 0.8\nplan = "plan.json"\nout = "results"')
    assert command("run", path, "--config", config, "--seed", "2").exit_code == 0
    used = read_json(tmp_path / "in/results/summary.json")["settings"]
    assert [used[key] for key in ("tau_c", "seed", "weight", "replan")] == [3, 2, 0.8, False]
    assert read_json(tmp_path / "in/results/plan.json") == read_json(tmp_path / "in/plan.json")


def test_a_safety_violation_gives_status_3(tmp_path):
    routes = (
        f'<trip id="blocker" depart="0" {WEST_EAST}><stop lane="west_in_0" endPos="50" '
        f'duration="40"/></trip><trip id="stuck" depart="2" {WEST_EAST}/>'
    )
    done = command("run", write_scenario(tmp_path, routes), "--", "--time-to-teleport", "5")
    assert done.exit_code == 3
    assert "stuck is teleported" in done.stderr
    assert read_json(tmp_path / "cmat_out/city/summary.json")["audit"]["passed"] is False
