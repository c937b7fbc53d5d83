"""The two processes behind each job of the pool: one does the job, and its keeper cleans up.

The keeper acts when its standard input closes, which the system sees to however the pool dies.
A thread could not do that for a job that hangs in libsumo, which holds the interpreter's lock.
"""

import os
import pickle
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from cmat_sumo.errors import CmatError

JOB, ANSWER, LOG = "job.pickle", "answer.pickle", "output.log"

_PR_SET_CHILD_SUBREAPER = 36


def remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def _keep(folder: Path) -> None:
    """Start the job, print its exit code, and end all that it started once the pool lets go."""
    if sys.platform == "linux":
        import ctypes

        # The children of a killed job then become ours, and can still be found.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    with (folder / LOG).open("wb") as log:
        job = subprocess.Popen(
            [sys.executable, "-P", __file__, "work", folder],
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "TMPDIR": str(folder)},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )

    def report() -> None:
        with suppress(OSError):
            os.write(sys.stdout.fileno(), b"%d\n" % job.wait())

    threading.Thread(target=report, daemon=True).start()
    sys.stdin.buffer.read()
    _kill_descendants()
    remove(folder)


def _kill_descendants() -> None:
    import psutil

    while descendants := psutil.Process().children(recursive=True):
        for process in descendants:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(descendants, timeout=1)


def _work(folder: Path) -> None:
    try:
        job = pickle.loads((folder / JOB).read_bytes())
        answer = pickle.dumps(("done", job(), "", None))
    except Exception as error:
        message = str(error) if isinstance(error, CmatError) else f"{type(error).__name__}: {error}"
        try:
            answer = pickle.dumps(("failed", None, message, error))
            pickle.loads(answer)
        except Exception:
            answer = pickle.dumps(("failed", None, message, None))
    draft = folder / f"{ANSWER}.tmp"
    draft.write_bytes(answer)
    draft.replace(folder / ANSWER)


if __name__ == "__main__":
    {"keep": _keep, "work": _work}[sys.argv[1]](Path(sys.argv[2]))
