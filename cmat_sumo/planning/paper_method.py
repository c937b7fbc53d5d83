"""The paper's method: M1, and M2 where M1 is infeasible, each from a constructed start."""

import numpy as np

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.paper_model import FLOW_TOLERANCE, PaperModel, is_muted, m2_objective
from cmat_sumo.planning.plan import Status
from cmat_sumo.planning.problem import Ints
from cmat_sumo.planning.search import Search
from cmat_sumo.planning.solvers import Outcome, Solver
from cmat_sumo.planning.timing import Schedule, hand_out, tighten
from cmat_sumo.settings import Parameters

_UNSOLVED = Outcome(None, Status.CONSTRUCTED)


def solve_m1(
    search: Search, singles: Schedule, parameters: Parameters, solver: Solver | None
) -> tuple[Schedule | None, Outcome]:
    """The best schedule found for M1, if any. `singles` has one vehicle a stream."""
    problem, rates = search.problem, _unmuted_rates(search, parameters)
    start: Schedule | None = singles if singles.cycle <= parameters.max_cycle + 1e-6 else None
    if rates.any():
        common = _common_period(rates, parameters.max_cycle)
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
    if solver is None:
        return start, _UNSOLVED
    return PaperModel(problem, parameters, start).solve_m1(rates, solver)


def solve_m2(
    search: Search, singles: Schedule, parameters: Parameters, solver: Solver | None
) -> tuple[Schedule | None, Outcome]:
    """The best schedule found for M2, and among its equals the one that serves most demand."""
    problem, rates = search.problem, _unmuted_rates(search, parameters)
    starts = _m2_starts(search, singles, rates, parameters.max_cycle)

    def best_of(schedules: list[Schedule]) -> Schedule | None:
        return min(schedules, key=lambda s: m2_objective(s, parameters.weight), default=None)

    if solver is None:
        return best_of(starts), _UNSOLVED
    # A fixed order is solved at once, and gives the full model a far better start.
    sized = [
        PaperModel(problem, parameters, start, keep_order=True).solve_m2(solver)[0] or start
        for start in starts
    ]
    best, outcome = PaperModel(problem, parameters, best_of(sized)).solve_m2(solver)
    if best and rates.any():
        for keep_order in (True, False):
            model = PaperModel(problem, parameters, best, keep_order=keep_order)
            best, last = model.serve_most(solver)
            if last.status is Status.TIME_LIMIT:
                outcome = Outcome(outcome.solver, last.status, outcome.solved, outcome.gap)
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
    # A platoon of thousands fits no cycle, so a huge flow need not be counted up to.
    for count in range(1, min(int(longest * slowest * (1 + FLOW_TOLERANCE)), 5000) + 1):
        counts = np.rint(rates / slowest * count).astype(np.int64)
        periods = counts[active] / rates[active]
        if periods.max() * (1 - FLOW_TOLERANCE) <= periods.min() * (1 + FLOW_TOLERANCE):
            return float(counts.sum() / rates.sum()), counts
    return None


def _m2_starts(search: Search, singles: Schedule, rates: Floats, longest: float) -> list[Schedule]:
    """The longest cycle, filled by demand, in orders that suit different sizes."""
    problem = search.problem
    orders = [singles.wraps]
    if rates.any():
        foes = np.bincount(np.r_[problem.first, problem.second], minlength=problem.size)
        for shares in (rates, np.where(foes <= np.median(foes[rates > 0]), rates > 0, 0)):
            sizes = np.maximum(1, np.rint(12 * shares / shares.max())).astype(np.int64)
            orders.append(search.shortest(sizes, singles.wraps).wraps)
    starts = []
    for wraps in {order.tobytes(): order for order in orders}.values():
        grown = hand_out(
            problem,
            Schedule(problem.singles, wraps, longest),
            lambda stream, size: rates[stream] ** 2 / size,
            fixed=rates == 0,
        )
        if grown and (start := tighten(problem, grown.sizes, wraps)):
            starts.append(start)
    return starts
