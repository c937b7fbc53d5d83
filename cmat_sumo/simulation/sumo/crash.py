"""Leaves a message and the log when libsumo crashes, which takes this process with it."""

import ctypes
import os
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from tempfile import mkdtemp

LOG_FOLDER: ContextVar[Path | None] = ContextVar("LOG_FOLDER", default=None)
"""Where the log of a crash goes. Without one, it goes into a new temporary folder."""

_FATAL = ("SIGSEGV", "SIGABRT", "SIGBUS", "SIGFPE", "SIGILL")
_LAST_LINES = 3
# Seconds for the report, which can hang in a process that is this broken.
_LONGEST_REPORT = 10
_HANDLER = ctypes.CFUNCTYPE(None, ctypes.c_int)


@contextmanager
def reporting_crashes(scenario: Path, log: Path, scratch: Path) -> Iterator[None]:
    """After a crash the process exits with status 1, and `scratch` is removed."""
    if sys.platform == "win32":
        yield
        return
    libc, terminal, owner = ctypes.CDLL(None), os.dup(2), os.getpid()
    libc.signal.argtypes, libc.signal.restype = (ctypes.c_int, ctypes.c_void_p), ctypes.c_void_p

    # Python's own handlers run only once the faulty instruction has got through, which is never.
    def report(number: int) -> None:
        libc.signal(signal.SIGALRM, None)
        signal.alarm(_LONGEST_REPORT)
        try:
            if os.getpid() == owner:
                os.write(terminal, _message(scenario, log, number).encode(errors="replace"))
                shutil.rmtree(scratch, ignore_errors=True)
        finally:
            os._exit(1)

    handler = _HANDLER(report)
    with ExitStack() as undo:
        undo.callback(os.close, terminal)
        for number in (getattr(signal, name) for name in _FATAL):
            undo.callback(libc.signal, number, libc.signal(number, handler))
        yield


def _message(scenario: Path, log: Path, number: int) -> str:
    lines = [f"Error: {scenario}: SUMO crashed ({signal.strsignal(number)})."]
    with suppress(OSError):
        said = log.read_text(encoding="utf-8", errors="replace").splitlines()[-_LAST_LINES:]
        lines += (f"  {line}" for line in said)
        folder = LOG_FOLDER.get() or Path(mkdtemp(prefix="cmat-crash-"))
        folder.mkdir(parents=True, exist_ok=True)
        lines.append(f"Its log is in {shutil.copy(log, folder)}.")
    lines.append(
        "See whether plain sumo runs it. With --backend traci, the results so far are kept."
    )
    return "\n".join(lines) + "\n"
