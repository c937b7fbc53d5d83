"""The paper's method: M1, and M2 where M1 is infeasible, each from a constructed start."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.paper_model import FLOW_TOLERANCE, PaperModel, is_muted, m2_objective
from cmat_sumo.planning.problem import Ints, Problem
from cmat_sumo.planning.search import Search
from cmat_sumo.planning.solvers import OUT_OF_TIME, UNSOLVED, Outcome, Solver
from cmat_sumo.planning.timing import Schedule, hand_out, tighten
from cmat_sumo.planning.zone_plan import Status
from cmat_sumo.settings import Parameters

_START_SIZE = 40
_COMPATIBLE_SETS = 3


def solve_m1(
    search: Search, singles: Schedule, parameters: Parameters, solver: Solver | None
) -> tuple[Schedule | None, Outcome]:
    """The best schedule found for M1, if any. `singles` has one vehicle a stream."""
    problem, rates = search.problem, _unmuted_rates(search, parameters)
    start: Schedule | None = singles if singles.cycle <= parameters.max_cycle + 1e-6 else None
    if rates.any():
        fits_a_lane = (rates * problem.headways).max() <= 1 + FLOW_TOLERANCE
        common = _common_period(rates, parameters.max_cycle) if fits_a_lane else None
        if common is None:
            return None, Outcome(None, Status.INFEASIBLE)
        period, counts = common
        rates, start = counts / period, None
        for multiple in range(1, int(parameters.max_cycle / period + 1e-9) + 1):
            sizes, cycle = np.maximum(1, multiple * counts), multiple * period
            longest = min(cycle * (1 + FLOW_TOLERANCE), parameters.max_cycle)
            if found := search.fit(sizes, longest):
                start = tighten(problem, sizes, found.wraps, least=cycle)
                break
    if solver is None or solver.out_of_time:
        return start, OUT_OF_TIME if solver else UNSOLVED
    return PaperModel(problem, parameters, start).solve_m1(rates, solver)


def solve_m2(
    search: Search, singles: Schedule, parameters: Parameters, solver: Solver | None
) -> tuple[Schedule | None, Outcome]:
    """The best schedule found for M2, and among its equals the one that serves most demand."""
    problem, rates = search.problem, _unmuted_rates(search, parameters)
    starts = []
    for start in _m2_starts(search, singles, rates, parameters.max_cycle):
        starts.append(start)
        if solver and solver.out_of_time:
            break
        if solver:
            # A fixed order is solved at once, and gives the full model a far better start.
            model = PaperModel(problem, parameters, start, keep_order=True)
            starts[-1] = model.solve_m2(solver)[0] or start
    best = min(starts, key=lambda start: m2_objective(start, parameters.weight), default=None)
    if solver is None or solver.out_of_time:
        return best, OUT_OF_TIME if solver else UNSOLVED
    best, outcome = PaperModel(problem, parameters, best).solve_m2(solver)
    for keep_order in (True, False) if best and rates.any() else ():
        last = OUT_OF_TIME
        if not solver.out_of_time:
            model = PaperModel(problem, parameters, best, keep_order=keep_order)
            best, last = model.serve_most(solver)
        if last.status is Status.TIME_LIMIT:
            outcome = replace(outcome, status=last.status)
    return best, outcome


def _unmuted_rates(search: Search, parameters: Parameters) -> Floats:
    """Vehicles a second, and 0 for a muted movement."""
    flows = [queue.flow for queue in search.problem.queues]
    return np.array([0.0 if is_muted(flow, parameters) else flow / 3600 for flow in flows])


def _common_period(rates: Floats, longest: float) -> tuple[float, Ints] | None:
    """The shortest time in which a whole number arrives on each movement, and those numbers.

    By the paper's first proposition, M1's cycle is a multiple of it.
    """
    active = rates > 0
    slowest = rates[active].min()
    for count in range(1, int(longest * slowest * (1 + FLOW_TOLERANCE)) + 1):
        counts = np.rint(rates / slowest * count).astype(np.int64)
        periods = counts[active] / rates[active]
        if periods.max() * (1 - FLOW_TOLERANCE) <= periods.min() * (1 + FLOW_TOLERANCE):
            return float(counts.sum() / rates.sum()), counts
    return None


def _m2_starts(
    search: Search, singles: Schedule, rates: Floats, longest: float
) -> Iterator[Schedule]:
    """The longest cycle, filled in orders that suit demand, or that suit M2's count of vehicles."""
    problem = search.problem
    for shares in (rates, *_compatible_sets(problem, rates > 0)):
        sizes = np.maximum(1, np.rint(_START_SIZE * shares / (shares.max() or 1))).astype(np.int64)
        priorities = np.where(shares > 0, shares**2, 1e-9).tolist()
        for wraps in (search.shortest(sizes, singles.wraps).wraps, singles.wraps):
            grown = hand_out(
                problem,
                Schedule(problem.singles, wraps, longest),
                partial(_backlog, priorities),
                fixed=rates == 0,
            )
            if grown and (start := tighten(problem, grown.sizes, wraps)):
                yield start
                break


def _backlog(priorities: list[float], stream: int, size: int) -> float:
    return priorities[stream] / size


def _compatible_sets(problem: Problem, unmuted: NDArray[np.bool_]) -> list[Floats]:
    """A few large sets of streams that do not clash, marked by ones. M2 favours such a set."""
    foes = np.eye(problem.size, dtype=bool)
    foes[problem.first, problem.second] = foes[problem.second, problem.first] = True
    sets = set()
    for stream in np.flatnonzero(unmuted):
        chosen, free = [stream], unmuted & ~foes[stream]
        while free.any():
            chosen.append(np.argmin(np.where(free, foes[:, free].sum(axis=1), np.inf)))
            free &= ~foes[chosen[-1]]
        sets.add(tuple(sorted(chosen)))
    largest = sorted(sets, key=lambda chosen: (-len(chosen), chosen))[:_COMPATIBLE_SETS]
    return [np.isin(np.arange(problem.size), chosen).astype(float) for chosen in largest]
