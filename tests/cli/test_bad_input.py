import json
from importlib import import_module

import pytest
from scenario_kit import WEST_EAST, command, network_file, read_json, write_scenario

from cmat_sumo.simulation import install

LATE_ERROR = (
    f'<trip id="a" depart="0" {WEST_EAST}/><trip id="b" depart="300" {WEST_EAST}/>'
    '<trip id="c" depart="600" from="west_in" to="nowhere"/>'
)


@pytest.fixture(autouse=True)
def city(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DISPLAY", raising=False)
    write_scenario(tmp_path)
    for name in ("city.net.xml", "city.rou.xml", "city.sumocfg"):
        content = (tmp_path / name).read_bytes()
        (tmp_path / f"cut-{name}").write_bytes(content[: len(content) // 2])
    (tmp_path / "late.rou.xml").write_text(f"<routes>{LATE_ERROR}</routes>")
    (tmp_path / "typo.toml").write_text("max_cylce = 60")
    (tmp_path / "minus.csv").write_text("from,to,veh_per_hour\nwest_in,east_out,-1")
    (tmp_path / "empty.sumocfg").write_text("<configuration/>")


def refusal(tmp_path, *words):
    done = command(*words)
    assert done.exit_code == 2, done.output
    assert len(done.stderr.splitlines()) <= 10
    assert not (tmp_path / "cmat_out").exists()
    return done.stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("missing.sumocfg", "missing.sumocfg: it cannot be read"),
        (".", "such as city.sumocfg"),
        ("city.rou.xml", "not a configuration"),
        ("minus.csv", "not well-formed XML"),
        ("empty.sumocfg", "names no network"),
        ("cut-city.sumocfg", "cut-city.sumocfg"),
        ("city.sumocfg other.sumocfg", "after --"),
        ("city.sumocfg -- -n cut-city.net.xml", "cut-city.net.xml: it is not well-formed"),
        ("city.sumocfg -- -r cut-city.rou.xml", "cut-city.rou.xml"),
        ("city.sumocfg -- -r gone.rou.xml", "gone.rou.xml"),
        ("city.sumocfg -- -r late.rou.xml", "The edge 'nowhere'"),
        ("city.sumocfg -- --sed 1", "No option with the name 'sed'"),
        ("city.sumocfg -- --end soon", "'soon', which is not a time"),
        ("city.sumocfg -- -b 100 -e 50", "begins at 100"),
        ("city.sumocfg -- --mesosim", "mesoscopic"),
        ("city.sumocfg -- --no-internal-links", "jump over"),
        ("city.sumocfg -- --version", "does not simulate"),
        ("city.sumocfg --backend traci -- --fcd-output no/fcd.xml", "Could not build output"),
        ("city.sumocfg --junctions center", "Did you mean 'centre'"),
        ("city.sumocfg --config typo.toml", "typo.toml: there is no setting 'max_cylce'"),
        ("city.sumocfg --demand minus.csv", "minus.csv: line 2"),
        ("city.sumocfg --tau-c 0.5", "below tau_f"),
        ("city.sumocfg --policy native --plan plan.json", "follows no plan"),
        ("city.sumocfg --out city.net.xml/results", "it is a file"),
        ("city.sumocfg --gui", "no display"),
    ],
)
def test_bad_input_gives_status_2_with_the_cause(tmp_path, line, words):
    assert words in refusal(tmp_path, "run", *line.split())


def test_the_cause_is_given_in_a_process_that_has_loaded_dask(tmp_path):
    import_module("distributed")
    assert "gone.rou.xml" in refusal(tmp_path, "run", "city.sumocfg", "--", "-r", "gone.rou.xml")


def test_a_plan_must_be_safe_and_for_this_network(tmp_path):
    command("plan", network_file("connected"), "--out", "other")
    assert "another network" in refusal(
        tmp_path, "run", "city.sumocfg", "--plan", "other/plan.json"
    )
    command("plan", "city.sumocfg", "--out", ".")
    plan = read_json(tmp_path / "plan.json")
    for stream in plan["zones"][0]["streams"]:
        stream["offset"] = 0
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    assert "unsafe" in refusal(tmp_path, "run", "city.sumocfg", "--plan", "plan.json")


def test_too_old_a_sumo_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(install, "OLDEST_SUMO", (99, 0))
    assert "99.0 or later is needed" in refusal(tmp_path, "run", "city.sumocfg")


def test_escape_codes_in_a_name_do_not_reach_the_terminal(tmp_path):
    done = command("run", "\x1b]0;title\x07[red].sumocfg")
    assert r"\x1b]0;title\x07[red].sumocfg" in done.stderr
