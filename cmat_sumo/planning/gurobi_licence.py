"""Starts Gurobi once for a whole plan, and does not wait long for its licence server."""

import threading
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import Any


class GurobiUnavailableError(Exception):
    """Gurobi cannot take a model. The arguments are the cause and the cure."""


class GurobiLicence:
    """The outcome of the first attempt holds for all later ones."""

    def __init__(self) -> None:
        self._outcome: Any = None

    def environment(self, seconds: float) -> Any:
        """Gurobi's environment, if it starts within this time."""
        if self._outcome is None:
            self._outcome = _start(seconds)
        if isinstance(self._outcome, GurobiUnavailableError):
            raise self._outcome
        return self._outcome

    def close(self) -> None:
        if not isinstance(self._outcome, GurobiUnavailableError | None):
            self._outcome.dispose()
        self._outcome = None


def _start(seconds: float) -> Any:
    try:
        gurobi = import_module("gurobipy")
    except ImportError:
        cure = "Install it with: pip install gurobipy"
        return GurobiUnavailableError("gurobipy is not installed", cure)
    outcomes: SimpleQueue[Any] = SimpleQueue()

    def start() -> None:
        try:
            # Only a parameter that is set before the start keeps the licence banner quiet.
            outcomes.put(gurobi.Env(params={"OutputFlag": 0}))
        except gurobi.GurobiError as error:
            cure = "Set GRB_LICENSE_FILE to a valid licence"
            outcomes.put(GurobiUnavailableError(f"Gurobi has no valid licence ({error})", cure))

    # Gurobi has no time limit for this, so the thread is left behind if it hangs.
    threading.Thread(target=start, daemon=True).start()
    try:
        return outcomes.get(timeout=min(seconds, threading.TIMEOUT_MAX))
    except Empty:
        cause = f"Gurobi's licence server did not answer within {seconds:.1f} s"
        return GurobiUnavailableError(cause, "Check the server that your licence file names")
