"""The default model: the sizes, order and cycle with the least expected delay."""

import math
from dataclasses import dataclass

import numpy as np

from cmat_sumo.planning.cycle_model import shorten
from cmat_sumo.planning.problem import Ints, Problem
from cmat_sumo.planning.queueing import mean_delay
from cmat_sumo.planning.search import Search
from cmat_sumo.planning.solvers import Outcome, Solver
from cmat_sumo.planning.timing import Schedule, hand_out, tighten

# Vehicles an hour on each lane of a zone that has no demand at all.
_NOMINAL_FLOW = 100.0
# Cycles tried for an order, as multiples of the one that it was found for, then of the best.
_COARSE = (0.8, 1.0, 1.2, 1.45)
_FINE = (0.88, 0.92, 0.96, 1.04, 1.08, 1.13)
# The ladder ends at this multiple of the best cycle so far.
_LADDER_REACH = 1.3


def least_delay(
    search: Search, singles: Schedule, max_cycle: float, solver: Solver | None
) -> tuple[Schedule, Outcome]:
    """The best schedule found. `singles` has one vehicle a stream and fits `max_cycle`.

    The best order depends on the sizes, so one is sought for each rung of a ladder of sizes in
    proportion to the flows. Each order is then sized for cycles near its own.
    """
    problem = search.problem
    flows = [queue.flow for queue in problem.queues]
    if not any(queue.flow for queue in problem.queues if not queue.walk_time):
        flows = [flow or _NOMINAL_FLOW for flow in flows]
    sizing = _Sizing(problem, flows, max_cycle)
    driving = np.where(problem.is_walk, 0.0, sizing.flows)
    shares = driving / driving.max()
    rung = best_rung = best = singles
    largest = 1
    while True:
        sized = sizing.best_near(rung, _COARSE, best)
        if sized is not best:
            best, best_rung = sized, rung
        past_best = rung.cycle >= _LADDER_REACH * best.cycle and not sizing.overloads(best)
        if past_best or rung.cycle >= max_cycle:
            break
        largest *= 2
        rung = search.shortest(np.maximum(1, np.rint(largest * shares)).astype(int), rung.wraps)
    improved, outcome = shorten(problem, best_rung, solver)
    if improved is not best_rung:
        best = sizing.best_near(improved, _COARSE, best)
    return sizing.best_near(best, _FINE, best), outcome


@dataclass
class _Sizing:
    """Chooses sizes and a cycle for a given order."""

    problem: Problem
    flows: list[float]
    max_cycle: float

    def __post_init__(self) -> None:
        self._headways: list[float] = self.problem.headways.tolist()

    def best_near(self, order: Schedule, factors: tuple[float, ...], best: Schedule) -> Schedule:
        """`best`, or a schedule with less delay in this order, at a multiple of its cycle."""
        cycles = sorted({min(order.cycle * factor, self.max_cycle) for factor in factors})
        found = [sized for cycle in cycles if (sized := self._sized(order.wraps, cycle))]
        return min([best, *found], key=self._rank)

    def overloads(self, schedule: Schedule) -> bool:
        return self._saturation(schedule) > 1

    def _sized(self, wraps: Ints, cycle: float) -> Schedule | None:
        grown = hand_out(
            self.problem,
            Schedule(self.problem.singles, wraps, cycle),
            lambda stream, size: self._delay(stream, size, cycle),
            fixed=self.problem.is_walk,
        )
        return grown and tighten(self.problem, grown.sizes, wraps)

    def _delay(self, stream: int, size: int, cycle: float) -> float:
        flow = self.flows[stream]
        if self.problem.is_walk[stream]:
            return flow * cycle / 2
        return flow * mean_delay(flow, self._headways[stream], size, cycle)

    def _rank(self, schedule: Schedule) -> tuple[float, float]:
        """Serving all demand comes first, or as large a share of it as can be, then delay."""
        sizes = enumerate(schedule.sizes.tolist())
        delay = math.fsum(self._delay(stream, size, schedule.cycle) for stream, size in sizes)
        return max(1.0, round(self._saturation(schedule), 4)), delay

    def _saturation(self, schedule: Schedule) -> float:
        loads = np.array(self.flows) * schedule.cycle / schedule.sizes
        return float(loads[~self.problem.is_walk].max() / 3600)
