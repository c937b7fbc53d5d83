"""What a run's key covers, and that its snapshot is all that it needs."""

import json
import shutil
from dataclasses import replace

import pytest
from scenario_kit import write_scenario

import cmat_sumo
from cmat_sumo.errors import CmatError
from cmat_sumo.experiments.batch.job import make_jobs
from cmat_sumo.experiments.batch.sweep_file import read_sweep

SWEEP = """
scenario = 'ville é\\city.sumocfg'
policy = "native"
demand = "demand.csv"
sumo_options = ["--end", "30", "--weight-files", "weights.xml"]
"""


@pytest.fixture
def study(tmp_path):
    """Files named in every way: from the sweep, the configuration, and inside other files."""
    folder = tmp_path / "study"
    write_scenario(
        folder / "ville é",
        additional=(
            f'<include href="{folder}/parts/sign.add.xml"/>'
            '<inductionLoop id="d" lane="west_in_0" pos="9" file="loops/d.xml"/>'
        ),
        options={"tripinfo-output": "results/trips.xml"},
    )
    files = {
        "parts/sign.add.xml": '<additional><include href="../limit.add.xml"/></additional>',
        "limit.add.xml": (
            '<additional><variableSpeedSign id="s" lanes="west_in_0">'
            '<step time="0" speed="5"/></variableSpeedSign></additional>'
        ),
        "weights.xml": "<meandata/>",
        "demand.csv": "from,to,veh_per_hour\nwest_in,east_out,500\n",
        "sweep.toml": SWEEP,
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("loops", "results"):
        (folder / "ville é" / name).mkdir()
    return folder


def job_of(folder):
    (job,) = make_jobs(read_sweep(folder / "sweep.toml"))
    return job


def test_the_key_follows_every_input_file_and_no_other(study):
    keys = [job_of(study).key]
    inputs = [path for path in study.rglob("*.*") if path.name != "sweep.toml"]
    assert len(inputs) == 8
    (study / "ville é" / "results" / "trips.xml").write_text("<tripinfos/>")
    assert job_of(study).key == keys[0]
    for path in inputs:
        path.write_bytes(path.read_bytes() + b"\n")
        keys.append(job_of(study).key)
    assert len(set(keys)) == 9


def test_the_key_follows_settings_options_and_release(study):
    job = job_of(study)
    (study / "sweep.toml").write_text(SWEEP.replace('"30"', '"31"'), encoding="utf-8")
    other_release = replace(job, release="cmat_sumo 0.0.1")
    other_settings = replace(job, settings=job.settings.with_values(tau_c=3))
    assert len({j.key for j in (job, job_of(study), other_release, other_settings)}) == 4
    with pytest.raises(CmatError, match=r"batch needs cmat_sumo 0\.0\.1"):
        other_release()


def test_a_moved_study_keeps_its_key(study):
    key = job_of(study).key
    assert job_of(shutil.copytree(study, study.with_name("copy"))).key == key


def test_a_job_runs_without_the_users_files_as_the_scenario_does_with_them(study):
    job = job_of(study)
    scenario = study / "ville é" / "city.sumocfg"
    direct = cmat_sumo.run(scenario, job.settings, sumo_options=["--end", "30"]).summary
    shutil.rmtree(study)
    files = job()
    summary = json.loads(files["summary.json"])
    assert summary["vehicles"]["total"] > 0
    for figure in ("scenario", "vehicles", "delay", "throughput"):
        assert summary[figure] == direct[figure]
    assert b"<interval" in files["sumo/d.xml"]
    assert b"<tripinfos" in files["sumo/trips.xml"]
    assert not study.exists()
