"""Calls a function in a copy of this process, so that a crash inside libsumo ends only that."""

import faulthandler
import os
import pickle
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from cmat_sumo.errors import CmatError

T = TypeVar("T")

# A copy costs no start-up, but only here is it safe to make one.
CAN_COPY = sys.platform == "linux"


class CrashError(Exception):
    """The copy ended without an answer. The argument says how."""


def call_apart(work: Callable[[], T], answer: Path) -> T:
    """What `work` returns or raises. It comes back through the file `answer`."""
    with working_apart(work, answer) as wait:
        return wait()


@contextmanager
def working_apart(work: Callable[[], T], answer: Path) -> Iterator[Callable[[], T]]:
    """Starts the copy, and gives what waits for its answer. The copy ends with the context."""
    sys.stdout.flush()
    sys.stderr.flush()
    with warnings.catch_warnings():
        # The copy takes no lock that another thread of ours could hold.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        _work_and_exit(work, answer)
    code: int | None = None

    def wait() -> T:
        nonlocal code
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if code:
            raise CrashError(signal.strsignal(-code) if code < 0 else f"exit status {code}")
        outcome: T | Exception = pickle.loads(answer.read_bytes())
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    try:
        yield wait
    finally:
        if code is None:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def _work_and_exit(work: Callable[[], object], answer: Path) -> None:
    status = 1
    try:
        faulthandler.disable()
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        try:
            outcome = work()
        except CmatError as error:
            # Once Dask is loaded, an error is pickled with its causes, and SUMO's cannot be.
            error.__cause__ = error.__context__ = None
            outcome = error.with_traceback(None)
        except Exception:
            # Not every error can be pickled, and none keeps its traceback.
            outcome = RuntimeError(traceback.format_exc())
        answer.write_bytes(pickle.dumps(outcome))
        status = 0
    finally:
        os._exit(status)
