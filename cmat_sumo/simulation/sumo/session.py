"""Starts SUMO, keeps its messages, and leaves nothing behind."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from cmat_sumo.errors import InputError, SimulationError
from cmat_sumo.processes.groups import own_group
from cmat_sumo.simulation.install import checked_version, failure, program, sumo_variables
from cmat_sumo.simulation.scenario.configuration import Scenario

Connection = Any
"""The libsumo module, the traci module or a traci connection."""

_LOOPBACK = "127.0.0.1"
_PORT_ATTEMPTS = 5
_SECONDS_TO_QUIT = 30


class WindowClosedError(SimulationError):
    """The user closed sumo-gui."""


def check_display() -> None:
    """Refuse to open sumo-gui where it has no screen."""
    if sys.platform != "win32" and not os.getenv("DISPLAY"):
        cure = "Run it on a desktop, under xvfb-run or over ssh -X, or leave out --gui."
        raise InputError("--gui", "there is no display (DISPLAY is not set)", cure)


@contextmanager
def session(
    scenario: Scenario,
    log: Path,
    *,
    backend: str = "libsumo",
    gui: bool = False,
    quiet: bool = False,
) -> Iterator[Connection]:
    """A running SUMO. Its warnings go to `log`, and with `quiet` all that it prints.

    When SUMO stops of its own accord, the error raised here holds its text.
    """
    scenario = scenario.with_options({"remote-port": 0, "num-clients": 1})
    if gui or backend == "traci" or not _libsumo_is_free():
        started = _beside(scenario, log, gui=gui, quiet=quiet)
    else:
        started = _in_process(scenario, log, quiet=quiet)
    with started as connection:
        checked_version(connection.getVersion()[1])
        yield connection


def import_libsumo() -> bool:
    """False if it cannot be loaded here. A copy of this process need not load it again."""
    with _variables(sumo_variables()), suppress(ImportError, OSError):
        import_module("libsumo")
        return True
    return False


def _libsumo_is_free() -> bool:
    """libsumo holds one simulation a process, and the caller may be running one."""
    return import_libsumo() and not sys.modules["libsumo"].simulation.isLoaded()


def _messages(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace")


@contextmanager
def _in_process(scenario: Scenario, log: Path, *, quiet: bool) -> Iterator[Connection]:
    with _variables(sumo_variables()), _diverted(log, (1, 2) if quiet else (2,)):
        import libsumo

        started = False
        try:
            libsumo.start(["sumo", *scenario.arguments()])
            started = True
            yield libsumo
        except (libsumo.FatalTraCIError, libsumo.TraCIException) as error:
            if started and isinstance(error, libsumo.TraCIException):
                raise SimulationError(f"SUMO refused a command: {error}") from error
            raise failure(scenario.path, f"{_messages(log)}\nError: {error}") from None
        finally:
            if libsumo.simulation.isLoaded():
                with suppress(libsumo.FatalTraCIError, libsumo.TraCIException):
                    libsumo.close()


@contextmanager
def _variables(values: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            os.environ.pop(name, None)
        os.environ.update(before)


@contextmanager
def _diverted(log: Path, descriptors: tuple[int, ...]) -> Iterator[None]:
    """Send what libsumo prints to a file. Python's own standard error stays where it was."""
    sys.stdout.flush()
    sys.stderr.flush()
    with log.open("ab") as file, ExitStack() as undo:
        for descriptor in descriptors:
            original = os.dup(descriptor)
            undo.callback(os.close, original)
            undo.callback(os.dup2, original, descriptor)
            os.dup2(file.fileno(), descriptor)
            if descriptor == 2 and sys.stderr is sys.__stderr__:
                stream = undo.enter_context(open(original, "w", buffering=1, closefd=False))
                undo.enter_context(redirect_stderr(stream))
        yield


@contextmanager
def _beside(scenario: Scenario, log: Path, *, gui: bool, quiet: bool) -> Iterator[Connection]:
    # Not the package itself, which LIBSUMO_AS_TRACI turns into libsumo.
    traci = import_module("traci.connection")
    import_module("traci.main")
    if gui:
        check_display()
        scenario = scenario.with_options({"start": True, "quit-on-end": True})
    with ExitStack() as undo:
        for _ in range(_PORT_ATTEMPTS):
            port = _free_port()
            arguments = scenario.with_options({"remote-port": port}).arguments()
            with log.open("wb") as file:
                process = subprocess.Popen(
                    [program("sumo-gui" if gui else "sumo"), *arguments],
                    env=os.environ | sumo_variables(),
                    stdin=subprocess.DEVNULL,
                    stdout=file if quiet else None,
                    stderr=file,
                    # Ctrl-C must reach only us, so that SUMO can still write its results.
                    **own_group(),
                )
            undo.callback(process.wait)
            undo.callback(process.kill)
            connection = _connect(process, port)
            if connection or "already in use" not in _messages(log):
                break
        if connection is None:
            if "unable to open display" in _messages(log):
                cause = f"the display {os.getenv('DISPLAY')} cannot be opened"
                raise InputError("--gui", cause, "Set DISPLAY to a running X server.")
            raise failure(scenario.path, _messages(log))
        try:
            yield connection
        except (traci.FatalTraCIError, ConnectionError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_QUIT)
            if gui and process.returncode == 0 and "Error:" not in _messages(log):
                raise WindowClosedError("The window was closed.") from None
            raise failure(scenario.path, _messages(log)) from None
        except traci.TraCIException as error:
            raise SimulationError(f"SUMO refused a command: {error}") from error
        finally:
            # An interrupt in the middle of a reply leaves the connection in any state.
            with suppress(Exception):
                connection.close(wait=False)
                process.wait(_SECONDS_TO_QUIT)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((_LOOPBACK, 0))
        return int(probe.getsockname()[1])


def _connect(process: subprocess.Popen[bytes], port: int) -> Connection | None:
    """Wait for SUMO to listen. `traci.start` does so a second at a time, and prints each try."""
    from cmat_sumo.simulation.sumo.pipelining import PipelinedConnection

    while process.poll() is None:
        try:
            return PipelinedConnection(_LOOPBACK, port)
        except OSError:
            time.sleep(0.01)
    return None
