"""Reading sweep files."""

import os
import subprocess
import sys

import pytest
from scenario_kit import NETS, command

from cmat_sumo.errors import InputError
from cmat_sumo.experiments.batch.job import make_jobs
from cmat_sumo.experiments.batch.sweep_file import read_sweep

SCENARIO = 'scenario = "Köln.sumocfg"\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "sweep.toml").write_bytes(text.encode(encoding))
        return read_sweep(tmp_path / "sweep.toml")

    return read


def test_every_combination_is_a_run(read):
    sweep = read(SCENARIO + 'policy = ["cmat", "fcfs"]\ntau_c = [1.5, 2, 3]\nseed = 7')
    settings = [case.settings for case in sweep.cases]
    assert [(s.control.policy, s.parameters.tau_c, s.simulation.seed) for s in settings] == [
        (policy, gap, 7) for policy in ("cmat", "fcfs") for gap in (1.5, 2, 3)
    ]


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("scale = { from = 0.1, to = 0.3, step = 0.1 }", (0.1, 0.2, 0.3)),
        ("seed = { from = 1, to = 3 }", (1, 2, 3)),
        ('junctions = ["007", "1e3"]', (("007", "1e3"),)),
        ('junctions = [["A"], ["A", "B"]]', (("A",), ("A", "B"))),
        ('groups = [["A", "B"]]', ((("A", "B"),),)),
        ('groups = [[], [["A", "B"]]]', ((), (("A", "B"),))),
        ('sumo_options = ["--end", 60]', (("--end", "60"),)),
        ('sumo_options = "--end 60"', (("--end", "60"),)),
        ('sumo_options = [["-e", "1"], []]', (("-e", "1"), ())),
    ],
)
def test_one_value_is_told_from_a_list_of_values(read, line, values):
    assert read(SCENARIO + line).axes[line.split()[0]] == values


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(read, encoding):
    sweep = read('Scenarios = ["Köln.sumocfg"]\r\n\r\nTau-C = [2, 3]\r\n', encoding)
    assert sweep.axes == {"scenario": ("Köln.sumocfg",), "tau_c": (2, 3)}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("seed = 1", "names no scenario"),
        ('senario = "a"', "Did you mean 'scenario'"),
        ("scenario = 3", "path in quotes"),
        (SCENARIO + 'policy = ["cmat", "actuted"]', "Did you mean 'actuated'"),
        (SCENARIO + "seed = []", "empty list"),
        (SCENARIO + "seed = [1, 1.0]", "twice"),
        (SCENARIO + "seed = 1\nseeds = [2]", "twice"),
        (SCENARIO + 'seed = 1\nsumo_options = ["--seed=4"]', "Remove --seed"),
        (SCENARIO + "scale = [-1]", "scale cannot be -1"),
        (SCENARIO + "scale = { from = 1, to = 2, step = 0 }", "step above 0"),
        (SCENARIO + "scale = { from = 1, to = nan }", "step above 0"),
        (SCENARIO + "tau_c = [0.5, 2]", "below tau_f"),
        (SCENARIO + "timeout = 0", "timeout cannot be 0"),
        (SCENARIO + "gui = true", "cannot open sumo-gui"),
        (SCENARIO + "[settings]\nseed = 1", "[heading]"),
        (SCENARIO + "seed = { from = 1, to = 2000000000 }", "2,000,000,000 runs"),
        (SCENARIO + f"seed = {list(range(1000))}\nscale = {list(range(101))}", "limit is 100,000"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_bad_sweep_is_refused_with_its_cause(read, text, said):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert refusal.value.source.endswith("sweep.toml")
    assert said in str(refusal.value)


def test_a_missing_scenario_is_refused_before_anything_is_written(read, tmp_path):
    result = command("batch", read(SCENARIO).path, "--out", tmp_path / "out")
    assert result.exit_code == 2
    assert "Köln.sumocfg: it cannot be read" in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere paths are always Unicode")
def test_a_path_that_the_locale_cannot_spell_is_refused(read):
    words = [sys.executable, "-m", "cmat_sumo", "batch", read(SCENARIO).path]
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0"}
    done = subprocess.run(words, env=ascii_only, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "UTF-8 locale" in done.stderr


def test_the_example_names_files_that_exist():
    assert len({job.key for job in make_jobs(read_sweep(NETS / "sweep.toml"))}) == 36
