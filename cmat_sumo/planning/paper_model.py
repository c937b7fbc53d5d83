"""The paper's models M1 and M2 as mixed-integer programs."""

from itertools import pairwise, permutations

import numpy as np

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.problem import Problem
from cmat_sumo.planning.solvers import Model, Outcome, Solver
from cmat_sumo.planning.timing import Schedule, offsets, tighten
from cmat_sumo.settings import Parameters

# The share by which a measured flow may be off, from rounding in its fourth digit.
FLOW_TOLERANCE = 5e-4
# Nodes times clashes, since a node's cost grows with the model.
_WORK = 20000
_LARGEST_CLIQUE = 5
# Small enough that an even spread never outweighs a served vehicle.
_SPREAD_WEIGHT = 0.01


def is_muted(flow: float, parameters: Parameters) -> bool:
    """Whether vehicles arrive more than τ* apart."""
    return flow * (1 + FLOW_TOLERANCE) * parameters.tau_star < 3600


class PaperModel:
    """The constraints that M1 and M2 share. One object serves one solve.

    Red, green, occupancy and the two headways follow from the cycle, the sizes and the arrival
    times, so they are substituted out. With `keep_order`, the paper's z are those of the start.
    """

    def __init__(
        self,
        problem: Problem,
        parameters: Parameters,
        start: Schedule | None,
        *,
        keep_order: bool = False,
    ) -> None:
        import pulp

        self.problem, self.parameters, self.start = problem, parameters, start
        self.model: Model = pulp.LpProblem("paper")
        add, longest = self.model.add_variable, parameters.max_cycle
        self.cycle = add("cycle", 0, longest)
        self.unmuted = [
            p for p, queue in enumerate(problem.queues) if not is_muted(queue.flow, parameters)
        ]
        self.sizes = [
            add(f"size{p}", 1, int(longest / h + 1e-6) if p in self.unmuted else 1, pulp.LpInteger)
            for p, h in enumerate(problem.headways)
        ]
        self.vehicles = pulp.lpSum(self.sizes)
        times = [add(f"time{p}") for p in range(problem.size)]
        self.wraps = [add(f"wrap{n}", 0, 1, pulp.LpInteger) for n in range(len(problem.clashes))]
        spans = [(size - 1) * h for size, h in zip(self.sizes, problem.headways, strict=True)]
        for size, headway in zip(self.sizes, problem.headways, strict=True):
            self.model += size * headway <= self.cycle
        for (first, second, after, before), wrap in zip(problem.clashes, self.wraps, strict=True):
            lag = times[second] - times[first]
            after, before = after + spans[first], before + spans[second]
            # The wrap is 1 - z. The first two rows hold in either order.
            self.model += lag + self.cycle >= after
            self.model += self.cycle - lag >= before
            self.model += lag + longest * wrap >= after
            self.model += longest * (1 - wrap) - lag >= before
        for clique, lost in _cliques(problem).items():
            self.model += pulp.lpSum(spans[p] for p in clique) + lost <= self.cycle
        if start:
            values = [start.cycle, *start.sizes, *offsets(problem, start), *start.wraps]
            variables = [self.cycle, *self.sizes, *times, *self.wraps]
            for variable, value in zip(variables, values, strict=True):
                variable.varValue = float(value)
            for wrap in self.wraps if keep_order else ():
                wrap.fixValue()

    def solve_m1(self, rates: Floats, solver: Solver) -> tuple[Schedule | None, Outcome]:
        """The shortest cycle that clears every unmuted queue. `rates` are vehicles a second."""
        weight = self.parameters.weight
        self.model += weight * self.cycle - (1 - weight) * self.vehicles
        for p in self.unmuted:
            self.model += rates[p] * self.cycle >= self.sizes[p]
            self.model += rates[p] * self.cycle <= (1 + FLOW_TOLERANCE) * self.sizes[p]
        schedule, outcome = self._solve(solver)
        if schedule and self.unmuted:
            exact = float(schedule.sizes[self.unmuted[0]] / rates[self.unmuted[0]])
            schedule = tighten(self.problem, schedule.sizes, schedule.wraps, least=exact)
        return schedule, outcome

    def solve_m2(self, solver: Solver) -> tuple[Schedule | None, Outcome]:
        """The most vehicles a cycle."""
        weight = self.parameters.weight
        self.model += (1 - weight) * self.cycle - weight * self.vehicles
        return self._solve(solver)

    def serve_most(self, solver: Solver) -> tuple[Schedule | None, Outcome]:
        """Among plans as good in M2 as the start, one that serves the most demand, evenly."""
        import pulp

        assert self.start is not None
        weight, start = self.parameters.weight, self.start
        self.model += (1 - weight) * self.cycle - weight * self.vehicles <= (
            m2_objective(start, weight) + 1e-6
        )
        arrivals = {p: self.problem.queues[p].flow * start.cycle / 3600 for p in self.unmuted}
        served = {p: self.model.add_variable(f"served{p}", 0, arrivals[p]) for p in arrivals}
        least_share = self.model.add_variable("least_share", 0)
        least_share.varValue = min(start.sizes[p] / arrivals[p] for p in arrivals)
        self.model += -pulp.lpSum(served.values()) - _SPREAD_WEIGHT * least_share
        for p, count in arrivals.items():
            served[p].varValue = min(count, float(start.sizes[p]))
            self.model += served[p] <= self.sizes[p]
            self.model += least_share * count <= self.sizes[p]
        return self._solve(solver)

    def _solve(self, solver: Solver) -> tuple[Schedule | None, Outcome]:
        outcome = solver.minimise(self.model, nodes=1 + _WORK // max(1, len(self.wraps)))
        if not outcome.solved:
            return self.start, outcome
        sizes, wraps = (
            np.array([round(variable.varValue) for variable in variables], dtype=np.int64)
            for variables in (self.sizes, self.wraps)
        )
        # Only the integers are taken, so the solver's tolerances never reach the plan.
        schedule = tighten(self.problem, sizes, wraps)
        fits = schedule and schedule.cycle <= self.parameters.max_cycle + 1e-6
        return schedule if fits else self.start, outcome


def m2_objective(schedule: Schedule, weight: float) -> float:
    return (1 - weight) * schedule.cycle - weight * int(schedule.sizes.sum())


def _cliques(problem: Problem) -> dict[tuple[int, ...], float]:
    """Sets of streams that all clash, each with the least time that a cycle loses between them.

    They take turns in some order. Saying so cuts off no plan and tightens the solver's bound.
    """
    gaps: dict[tuple[int, int], float] = {}
    for first, second, after, before in problem.clashes:
        if after > 0 and before > 0:
            gaps[first, second], gaps[second, first] = after, before
    found: dict[tuple[int, ...], float] = {
        clash[:2]: clash.after + clash.before for clash in problem.clashes
    }
    for pair in gaps:
        members = list(pair)
        for step in range(problem.size):
            other = (pair[1] + step) % problem.size
            if len(members) < _LARGEST_CLIQUE and all((other, p) in gaps for p in members):
                members.append(other)
        if (clique := tuple(sorted(members))) not in found:
            found[clique] = min(
                sum(gaps[step] for step in pairwise((clique[0], *tour, clique[0])))
                for tour in permutations(clique[1:])
            )
    return found
