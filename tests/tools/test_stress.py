"""A few seeds of the stress tool, and that it can fail."""

import subprocess
import sys

import pytest
from scenario_kit import ROOT, command

from cmat_sumo.control.ledger import separation

pytestmark = pytest.mark.slow


@pytest.fixture
def tools(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")


def test_a_few_seeds_pass_and_leave_nothing(tmp_path):
    words = [
        sys.executable,
        ROOT / "tools" / "stress.py",
        "2,9047",
        "--out",
        tmp_path,
        "--workers",
        "1",
    ]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count(" ok ") == 2
    assert "crossings" in done.stdout.splitlines()[1]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.usefixtures("tools")
def test_a_seed_gives_the_same_scenario_each_time(tmp_path):
    from random_scenarios.scenario import write_scenario

    def written(seed, name):
        traits = write_scenario(seed, tmp_path / name)
        return traits, [
            (tmp_path / name / f"stress.{kind}.xml").read_text() for kind in ("rou", "add")
        ]

    assert written(2, "first") == written(2, "again") != written(3, "other")


@pytest.mark.usefixtures("tools")
def test_a_fault_is_reported_and_its_folder_runs_again(tmp_path, monkeypatch):
    from random_scenarios.trial import run_trial

    monkeypatch.setattr(separation, "meetings", lambda *_: ())
    assert run_trial(2, tmp_path).fault.startswith("at ")
    again = ("--config", tmp_path / "cmat.toml", "--out", tmp_path / "again")
    assert command("run", tmp_path / "stress.sumocfg", *again).exit_code == 3
