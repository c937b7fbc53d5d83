"""Every file that a scenario asks for is written, and no file of the user's is lost."""

import csv
import json
import shutil

import pytest
from lxml import etree
from scenario_kit import ROOT, WEST_EAST, command, random_flows, read_json, records, write_scenario

import cmat_sumo
from cmat_sumo.compiled import loading
from cmat_sumo.experiments.batch import job
from cmat_sumo.experiments.batch.sweep_file import read_sweep
from cmat_sumo.simulation.install import call
from cmat_sumo.simulation.scenario.file_names import GUI_OPTIONS, INPUT_OPTIONS, is_output_option

DETECTORS = (
    '<inductionLoop id="d" lane="west_in_0" pos="9" file="west/loop.xml"/>'
    '<edgeData id="e" file="edges/loop.xml"/>'
)
WITH_DEVICE = (
    '<vType id="t"><param key="has.ssm.device" value="true"/>'
    '<param key="device.ssm.file" value="devices/ssm.xml"/></vType>'
    f'<flow id="west" type="t" {WEST_EAST} end="20" period="5"/>'
)


def test_every_option_that_names_a_file_is_known_to_read_or_to_write():
    text = call("sumo", ["--save-template", "stdout"], "SUMO")
    root = etree.fromstring(text[text.index("<?xml") :].encode(), etree.XMLParser(recover=True))
    types = {option.tag: option.get("type") for option in root.iterfind(".//*[@type]")}
    unknown = {
        name
        for name, kind in types.items()
        if kind == "FILE" and name not in INPUT_OPTIONS + GUI_OPTIONS and not is_output_option(name)
    }
    assert unknown == {"configuration-file", "save-configuration", "save-template", "save-schema"}
    assert {types[name] for name in filter(is_output_option, types)} == {"FILE", "STR"}


@pytest.mark.parametrize("how", ["compare", "batch"])
def test_outputs_of_one_name_and_of_devices_are_all_kept(tmp_path, how):
    options = {"summary-output": "a/out.xml", "queue-output": "b/out.xml", "save-state.times": 5}
    path = write_scenario(tmp_path / "in", WITH_DEVICE, additional=DETECTORS, options=options)
    sweep, out = tmp_path / "in/sweep.toml", tmp_path / "RUNTIME"
    sweep.write_text('scenario = "city.sumocfg"')
    before = set(path.parent.rglob("*"))
    words = [path, "--policies", "cmat", "--seeds", 1] if how == "compare" else [sweep]
    assert command(how, *words, "--out", out).exit_code == 0
    (folder,) = out.rglob("sumo")
    roots = {file.name: etree.parse(file).getroot().tag for file in folder.iterdir()}
    assert roots == {
        "west_loop.xml": "detector",
        "edges_loop.xml": "meandata",
        "a_out.xml": "summary",
        "b_out.xml": "queue-export",
        "ssm.xml": "SSMLog",
        "state_5.00.xml.gz": "snapshot",
    }
    assert set(path.parent.rglob("*")) == before


@pytest.mark.parametrize("folder", ["a.b", "RUNTIME"])
def test_a_prefix_and_a_suffix_name_the_file_as_in_plain_sumo(tmp_path, folder):
    (tmp_path / folder).mkdir()
    naming = "--output-prefix v1.2_ --output-suffix _s"
    result = cmat_sumo.run(
        write_scenario(tmp_path, random_flows(20)),
        cmat_sumo.Settings().with_values(emissions=True),
        sumo_options=f"--tripinfo {tmp_path / folder}/t.xml {naming}",
    )
    trips = records(tmp_path / folder / "v1_s.2_t.xml", "tripinfo")
    assert len(trips) == result.summary["emissions"]["vehicles"] > 0


def test_a_run_keeps_a_plan_that_no_run_wrote(tmp_path):
    path, out = write_scenario(tmp_path, random_flows(20)), tmp_path / "out"

    def plan_after(*words):
        done = command(words[0], path, "--out", out, *words[1:])
        return (out / "plan.json").read_text(), "plan.json is kept" in done.stderr

    first, _ = plan_after("run")
    assert plan_after("run", "--policy", "native") == (first, False)
    second, is_told = plan_after("run", "--tau-c", 3)
    assert (second != first, is_told) == (True, False)
    (out / "plan.json").write_text(edited := json.dumps(json.loads(second)))
    assert plan_after("run", "--plan", out / "plan.json") == (edited, False)
    assert plan_after("run") == (edited, True)
    assert (out / "run-plan.json").read_text() == first
    planned, _ = plan_after("plan", "--tau-c", 4)
    assert plan_after("run") == (planned, True)
    assert "run-plan.json" in read_json(out / "summary.json")["files"]


def test_a_file_under_another_option_is_another_run(tmp_path):
    write_scenario(tmp_path)
    (tmp_path / "extra.xml").write_text("<additional/>")
    sweep = tmp_path / "sweep.toml"
    sweep.write_text(
        'scenario = "city.sumocfg"\nsumo_options = [["-w", "extra.xml"], ["-a", "extra.xml"]]'
    )
    assert len({one.key for one in job.make_jobs(read_sweep(sweep))}) == 2


def test_edited_code_is_another_release(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "cmat_sumo", tmp_path / "code", ignore=shutil.ignore_patterns("*.pyc"))
    usual, release = job.release(), job.release.__wrapped__
    monkeypatch.setattr(loading, "PACKAGE", tmp_path / "code")
    assert release() == usual
    (tmp_path / "code/control/policies.py").write_text("")
    assert release() != usual


def test_a_plan_that_the_clock_cut_short_is_shown_in_the_table(tmp_path):
    write_scenario(tmp_path, random_flows(20))
    (tmp_path / "sweep.toml").write_text('scenario = "city.sumocfg"\ntime_limit = 0.001')
    command("batch", tmp_path / "sweep.toml", "--out", tmp_path)
    with (tmp_path / "results.csv").open() as file:
        (row,) = csv.DictReader(file)
    assert "cut short by time_limit" in row["notices"]


def test_one_compose_service_builds_the_image():
    assert (ROOT / "docker/compose.yaml").read_text().count("\n    build:") == 1
    assert "\n  build:" not in (ROOT / "docker/compose.yaml").read_text()
