"""Ctrl-C, a crash of SUMO, gridlock and a closed window."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from scenario_kit import ALL_RED, WEST_EAST, command, random_flows, read_json, write_scenario

from cmat_sumo import RunFailedError, RunInterrupted, Settings, run

NATIVE = Settings().with_values(policy="native")


def sumo_processes():
    return [child for child in psutil.Process().children() if child.name().startswith("sumo")]


def at(seconds, action):
    """A watcher that acts once, at this simulated time."""
    return lambda _: lambda frame: frame.time == seconds and action()


@pytest.fixture
def heeding_ctrl_c():
    """A shell starts a background job with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("heeding_ctrl_c")
@pytest.mark.parametrize("backend", ["libsumo", "traci"])
def test_an_interrupted_run_keeps_its_vehicles_and_the_earlier_results(tmp_path, backend):
    path, out = write_scenario(tmp_path), tmp_path / "out"
    run(path, NATIVE).write(out)
    earlier = {file: file.read_bytes() for file in out.iterdir()}
    press = at(40, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(RunInterrupted) as stopped:
        run(path, NATIVE.with_values(backend=backend), watchers=[press])
    assert stopped.value.result.write(out) == out / "partial"
    summary = read_json(out / "partial/summary.json")
    assert (summary["partial"], summary["ended"], summary["end"]) == (True, "interrupted", 40.25)
    assert summary["vehicles"]["unfinished"] > 0
    assert {file: file.read_bytes() for file in earlier} == earlier
    assert not sumo_processes()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_ctrl_c_at_the_command_line(tmp_path):
    path = write_scenario(tmp_path, options={"end": 10**6, "fcd-output": "fcd.xml"})
    words = ["run", path, "--policy", "native", "--backend", "traci", "--out", tmp_path / "out"]
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [sys.executable, "-m", "cmat_sumo", *words],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        fcd = tmp_path / "fcd.xml"
        while process.poll() is None and not (fcd.exists() and fcd.stat().st_size > 20_000):
            time.sleep(0.02)
        (sumo,) = psutil.Process(process.pid).children()
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate()[1]
    assert process.returncode == 1
    assert "partial" in errors
    assert "Traceback" not in errors
    assert read_json(tmp_path / "out/summary.json")["partial"] is True
    assert fcd.read_text().rstrip().endswith("</fcd-export>")
    assert not sumo.is_running()
    assert not list(scratch.iterdir())


def test_a_crash_of_sumo_keeps_the_trips_so_far(tmp_path):
    path = write_scenario(tmp_path, random_flows(300))
    crash = at(200, lambda: sumo_processes()[0].kill())
    with pytest.raises(RunFailedError, match="stopped unexpectedly") as failed:
        run(path, NATIVE.with_values(backend="traci"), watchers=[crash])
    summary = failed.value.result.summary
    assert (summary["partial"], summary["ended"]) == (True, "sumo_failed")
    assert summary["vehicles"]["arrived"] > 0
    assert not sumo_processes()


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
def test_a_fault_in_a_watcher_closes_sumo(tmp_path, backend):
    with pytest.raises(ZeroDivisionError):
        run(
            write_scenario(tmp_path),
            NATIVE.with_values(backend=backend),
            watchers=[at(1, lambda: 1 / 0)],
        )
    assert not sumo_processes()
    assert not sys.modules["libsumo"].simulation.isLoaded()


def test_gridlock_ends_a_run_that_has_no_end(tmp_path):
    options = {"time-to-teleport": -1, "step-length": 0.5}
    path = write_scenario(tmp_path, random_flows(10), additional=ALL_RED, options=options)
    done = command("run", path, "--policy", "native", "--out", tmp_path / "out")
    assert done.exit_code == 1
    assert "gridlock" in done.stderr
    assert read_json(tmp_path / "out/summary.json")["vehicles"]["unfinished"] > 0


def test_a_long_scheduled_stop_is_no_gridlock(tmp_path):
    routes = f'<trip id="a" depart="0" {WEST_EAST}><stop edge="west_in" duration="1800"/></trip>'
    path = write_scenario(tmp_path, routes, options={"step-length": 0.5})
    assert run(path, NATIVE).summary["ended"] == "empty"


@pytest.fixture
def screen(monkeypatch):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "800x600x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        yield
        server.terminate()


@pytest.mark.usefixtures("screen")
def test_closing_the_window_gives_the_results_so_far(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))

    def close():
        subprocess.run(["xdotool", "mousemove", "300", "300", "key", "ctrl+q"], check=True)

    path = write_scenario(tmp_path, random_flows(600), options={"end": 600})
    result = run(
        path, NATIVE.with_values(gui=True), sumo_options=["--delay", "5"], watchers=[at(15, close)]
    )
    assert (result.summary["partial"], result.summary["ended"]) == (True, "window_closed")
    assert result.summary["vehicles"]["unfinished"] > 0
    assert not sumo_processes()
