"""A signal ends a solve that would go on until its time limit."""

import os
import signal
import threading
from random import Random
from time import monotonic

import pulp
import pytest

from cmat_sumo.planning.solvers import Solver
from cmat_sumo.processes.stops import Terminated, ending_cleanly


def market_split():
    """Small enough for a size-limited licence, and far too hard for branch and bound."""
    draw, model = Random(1), pulp.LpProblem()
    taken = [model.add_variable(f"x{index}", cat="Binary") for index in range(60)]
    slacks = [model.add_variable(f"s{index}", lowBound=0) for index in range(7)]
    for slack in slacks:
        weights = [draw.randrange(100) for _ in taken]
        model += pulp.lpDot(weights, taken) + slack == sum(weights) // 2
    model += pulp.lpSum(slacks)
    return model


@pytest.mark.parametrize("choice", ["highs", "gurobi"])
def test_sigterm_ends_a_solve_before_its_limit(choice):
    solver = Solver(choice, monotonic() + 100)
    threading.Timer(1.0, os.kill, (os.getpid(), signal.SIGTERM)).start()
    with ending_cleanly(), pytest.raises(Terminated):
        solver.minimise(market_split(), nodes=10**9)
    assert solver.deadline - monotonic() > 50
