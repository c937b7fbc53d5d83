"""The process pool, with real processes."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from cmat_sumo.errors import InputError
from cmat_sumo.experiments.pool import run_jobs


def refuse():
    raise InputError("a.toml", "it is wrong", "Mend it.")


def raise_what_cannot_be_pickled():
    raise ValueError("odd", lambda: None)


def die():
    print("last words", flush=True)
    os.kill(os.getpid(), signal.SIGKILL)


def meet(folder, mine, other):
    (folder / mine).touch()
    while not (folder / other).exists():
        time.sleep(0.01)
    return mine


def hang(note, then=None):
    """Start a child as SUMO is started, then spin in C, holding the interpreter's lock."""
    child = subprocess.Popen(["sleep", "600"], start_new_session=then != "kill keeper")
    draft = note.with_suffix(".draft")
    draft.write_text(f"{tempfile.mkdtemp()}\n{os.getppid()}\n{os.getpid()}\n{child.pid}")
    draft.replace(note)
    if then:
        os.kill(os.getppid() if then == "kill keeper" else os.getpid(), signal.SIGKILL)
    re.match(r"(a+)+$", "a" * 99 + "b")


def leftovers(note):
    folder, *pids = note.read_text().splitlines()
    left = [folder] if Path(folder).exists() else []
    for pid in pids:
        try:
            left += [pid] if psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE else []
        except psutil.NoSuchProcess:
            continue
    return left


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_every_job_has_its_own_process_and_faults_stop_no_other():
    jobs = [os.getpid, refuse, die, raise_what_cannot_be_pickled, partial(os._exit, 7), os.getpid]
    outcomes = sorted(run_jobs(jobs, workers=2), key=lambda outcome: outcome.index)
    statuses = [outcome.status for outcome in outcomes]
    assert statuses == ["done", "failed", "killed", "failed", "failed", "done"]
    assert len({outcomes[0].value, outcomes[5].value, os.getpid()}) == 3
    assert outcomes[1].error.cure == "Mend it."
    assert outcomes[1].message == "a.toml: it is wrong\nMend it."
    assert re.search(r"signal 9.*\nlast words", outcomes[2].message)
    assert outcomes[3].message.startswith("ValueError: ('odd'")
    assert outcomes[4].message == "its process ended with status 7"


def test_jobs_run_side_by_side(tmp_path):
    jobs = [partial(meet, tmp_path, "a", "b"), partial(meet, tmp_path, "b", "a")]
    assert {outcome.value for outcome in run_jobs(jobs, workers=2, timeout=60)} == {"a", "b"}


def test_a_job_that_hangs_is_stopped_and_the_next_one_starts():
    outcomes = run_jobs([partial(time.sleep, 600)] * 2, workers=1, timeout=0.2)
    assert [(o.index, o.status) for o in outcomes] == [(0, "timed_out"), (1, "timed_out")]


@pytest.mark.parametrize("then", ["kill job", "kill keeper"])
def test_a_killed_job_leaves_nothing(tmp_path, then):
    (outcome,) = run_jobs([partial(hang, tmp_path / "note", then)], timeout=60)
    assert outcome.status == "killed"
    wait_until(lambda: not leftovers(tmp_path / "note"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_the_caller(tmp_path, number):
    note = tmp_path / "note"
    script = (
        "import functools, pathlib, signal, sys, test_pool\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "list(test_pool.run_jobs([functools.partial(test_pool.hang, pathlib.Path(sys.argv[1]))]))"
    )
    with subprocess.Popen([sys.executable, "-c", script, note], cwd=Path(__file__).parent) as pool:
        try:
            wait_until(note.exists)
            assert len(leftovers(note)) == 4
        finally:
            pool.send_signal(number)
    wait_until(lambda: not leftovers(note))
