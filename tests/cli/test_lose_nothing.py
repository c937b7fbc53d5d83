"""A signal or a crash loses no finished run, and leaves nothing behind."""

import os
import subprocess
import sys

import pytest
from scenario_kit import random_flows, read_json, write_scenario

pytestmark = pytest.mark.slow

# The command line, with something done as a function of ours is called.
SCRIPT = """
import importlib, os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
from cmat_sumo.cli import main
module, name, action = sys.argv[1:4]
module = importlib.import_module("cmat_sumo." + module)
usual = getattr(module, name)
def instead(*arguments, **more):
    exec(action)
    return usual(*arguments, **more)
setattr(module, name, instead)
main(sys.argv[4:])
"""


def run_with(tmp_path, function, action, *words):
    (scratch := tmp_path / "scratch").mkdir()
    path = write_scenario(tmp_path, random_flows(20))
    words = (*function.split(":"), action, "run", path, "--out", tmp_path / "out", *words)
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *words],
        env=os.environ | {"TMPDIR": str(scratch)},
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert "Traceback" not in done.stderr
    assert list(scratch.iterdir()) == []
    return done


@pytest.mark.parametrize("number", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("moment", ["experiments.run:summarise", "results.report.run_page:figures"])
def test_a_signal_after_the_last_step_loses_no_data(tmp_path, moment, number):
    done = run_with(tmp_path, moment, f"signal.raise_signal(signal.{number})")
    summary = read_json(tmp_path / "out" / "summary.json")
    assert (done.returncode, summary["partial"]) == (1, False)
    assert summary["vehicles"]["arrived"] == summary["vehicles"]["total"] > 0
    assert {*os.listdir(tmp_path / "out")} == {*summary["files"], "summary.json"}
    assert ("report.html" in summary["files"]) is (number == "SIGINT" and "report" not in moment)


@pytest.mark.parametrize("phase", ["experiments.inputs:survey", "experiments.run:make_plan"])
def test_sigterm_before_the_first_step_leaves_nothing(tmp_path, phase):
    done = run_with(tmp_path, phase, "signal.raise_signal(signal.SIGTERM)")
    assert (done.returncode, (tmp_path / "out").exists()) == (1, False)


def test_a_crash_under_libsumo_leaves_a_message_and_the_log(tmp_path):
    crash = "os.write(2, b'Warning: last words\\n'); __import__('ctypes').string_at(0)"
    done = run_with(tmp_path, "experiments.drive:count_heads", crash)
    assert done.returncode == 1
    assert "city.sumocfg: SUMO crashed (Segmentation fault)" in done.stderr
    assert "last words" in (tmp_path / "out" / "sumo.log").read_text()


def test_a_run_leaves_the_environment_as_it_was_and_needs_no_libsumo(tmp_path):
    script = """
import os, sys
before = dict(os.environ)
import cmat_sumo
delay = cmat_sumo.run(sys.argv[1]).summary["delay"]
assert dict(os.environ) == before, os.environ.keys() - before.keys()
sys.modules["libsumo"] = None
assert cmat_sumo.run(sys.argv[1]).summary["delay"] == delay
"""
    clean = {
        key: value for key, value in os.environ.items() if not key.startswith(("SUMO", "PROJ"))
    }
    path = write_scenario(tmp_path, random_flows(20))
    subprocess.run([sys.executable, "-c", script, path], env=clean, check=True)
