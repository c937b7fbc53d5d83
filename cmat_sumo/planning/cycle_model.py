"""The shortest cycle for given platoon sizes, as a mixed-integer program.

Offsets are shares of the cycle and the unknown is its inverse, so any wrap stays linear.
"""

import math

import numpy as np

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.problem import Problem
from cmat_sumo.planning.solvers import OUT_OF_TIME, UNSOLVED, Outcome, Solver
from cmat_sumo.planning.timing import Schedule, offsets, tighten

# Nodes times clashes, since a node's cost grows with the model.
_WORK = 4000


def shorten(problem: Problem, start: Schedule, solver: Solver | None) -> tuple[Schedule, Outcome]:
    """The start, or a schedule with its sizes and a shorter cycle."""
    if solver is None or solver.out_of_time:
        return start, OUT_OF_TIME if solver else UNSOLVED
    import pulp

    after, before = (times / start.cycle for times in problem.separations(start.sizes))
    model = pulp.LpProblem("cycle")
    fastest = max(1.0, start.cycle / problem.least_cycle(start.sizes))
    # Cycles in the time of one of the start's.
    pace = model.add_variable("pace", 1, fastest)
    pace.varValue = 1.0
    model += -pace
    # Each clash's distance from first front to first front, as a share of the cycle.
    times = offsets(problem, start) / start.cycle
    distances = times[problem.second] - times[problem.first] + start.wraps
    low, high = np.minimum(after, after * fastest), 1 - np.minimum(before, before * fastest)
    routes = _tree_routes(problem)
    in_tree = {clash for clash, _ in problem.tree}
    shares = {clash: model.add_variable(f"d{clash}", low[clash], high[clash]) for clash in in_tree}
    wraps = {}
    for clash, (first, second, _, _) in enumerate(problem.clashes):
        route = routes[second] - routes[first]
        distance = pulp.lpSum(route[step] * shares[step] for step in np.flatnonzero(route).tolist())
        if clash in in_tree:
            shares[clash].varValue = distances[clash]
        else:
            least = np.minimum(route * low, route * high).sum()
            most = np.maximum(route * low, route * high).sum()
            bounds = math.ceil(low[clash] - most - 1e-6), math.floor(high[clash] - least + 1e-6)
            wraps[clash] = model.add_variable(f"k{clash}", *bounds, cat=pulp.LpInteger)
            wraps[clash].varValue = round(distances[clash] - route @ distances)
            distance += wraps[clash]
        model += distance >= after[clash] * pace
        model += distance <= 1 - before[clash] * pace
    outcome = solver.minimise(model, nodes=1 + _WORK // max(1, len(problem.clashes)))
    if outcome.solved:
        found = np.zeros_like(start.wraps)
        for clash, wrap in wraps.items():
            found[clash] = round(wrap.varValue)
        # Only the order is taken, so the solver's tolerances never reach the plan.
        schedule = tighten(problem, start.sizes, found)
        if schedule and schedule.cycle < start.cycle - 1e-3:
            return schedule, outcome
    return start, outcome


def _tree_routes(problem: Problem) -> Floats:
    """For each stream, the clashes on the way from its root: 1 forwards and -1 backwards."""
    routes = np.zeros((problem.size, len(problem.clashes)))
    for clash, stream in problem.tree:
        first, second = problem.clashes[clash][:2]
        routes[stream] = routes[first if stream == second else second]
        routes[stream, clash] = 1 if stream == second else -1
    return routes
