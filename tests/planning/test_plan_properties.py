import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmat_sumo.demand.flows import Demand, Fleet
from cmat_sumo.planning.checker import check_plan
from cmat_sumo.planning.cycle_model import shorten
from cmat_sumo.planning.plan import Plan
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.planning.problem import build_problem
from cmat_sumo.planning.queues import lane_queues
from cmat_sumo.planning.search import Search
from cmat_sumo.planning.solvers import Solver
from cmat_sumo.planning.timing import tighten
from cmat_sumo.planning.zone_plan import Status
from cmat_sumo.settings import Parameters, Settings

LAYOUTS = st.sampled_from(["crossing", "four_leg", "four_leg_shared", "connected", "grouped"])
FLOWS = st.one_of(st.just(0.0), st.floats(0, 40), st.floats(0, 600), st.floats(0, 5000))
FLEETS = st.builds(Fleet, st.floats(1.5, 18), st.floats(0, 3), st.floats(0, 2), st.floats(0.4, 1))


def assert_valid_and_fair(graph, data, values, *, quick):
    movements = [name for zone in graph.zones for name in zone.movements]
    demand = Demand(
        {name: data.draw(FLOWS) for name in movements},
        data.draw(st.dictionaries(st.sampled_from(movements), FLEETS, max_size=4)),
    )
    chosen = Settings.from_mapping(values)
    plan = Plan(zones=tuple(plan_zone(zone, demand, chosen, quick=quick) for zone in graph.zones))
    assert check_plan(plan, graph, chosen.parameters) == []
    for zone, zone_plan in zip(graph.zones, plan.zones, strict=True):
        open_lanes = {stream.lane for stream in zone_plan.streams if stream.platoon_size}
        assert open_lanes >= {m.entry.id for m in zone.movements.values() if demand.flows[m.id]}
        assert zone_plan.flow == pytest.approx(sum(demand.flows[name] for name in zone.movements))


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    name=LAYOUTS,
    data=st.data(),
    values=st.fixed_dictionaries(
        {
            "model": st.sampled_from(["delay", "paper"]),
            "policy": st.sampled_from(["cmat", "rhythmic"]),
            "fill": st.booleans(),
            "tau_c": st.floats(1, 4),
            "speed": st.one_of(st.none(), st.floats(10, 25)),
        }
    ),
)
def test_constructed_plans_are_valid_and_starve_nobody(layout, name, data, values):
    assert_valid_and_fair(layout(name), data, values, quick=True)


@pytest.mark.parametrize("solver", ["highs", "auto"])
@pytest.mark.parametrize("model", ["delay", "paper"])
@settings(max_examples=8, deadline=None, derandomize=True)
@given(name=LAYOUTS, data=st.data())
def test_solved_plans_are_valid_and_starve_nobody(layout, solver, model, name, data):
    assert_valid_and_fair(layout(name), data, {"solver": solver, "model": model}, quick=False)


@pytest.mark.parametrize("name", ["four_leg", "four_leg_shared", "grouped"])
def test_search_and_solver_agree_on_the_shortest_cycle(layout, solver, name, monkeypatch):
    monkeypatch.setattr("cmat_sumo.planning.cycle_model._WORK", 10**6)
    (zone,) = layout(name).zones
    problem = build_problem(zone, lane_queues(zone, Demand(), Parameters(), skip_rare=False), 2.0)
    sizes = 1 + np.arange(problem.size) % 3
    turns = np.random.default_rng(1).permutation(problem.size)
    poor = tighten(problem, sizes, (turns[problem.first] > turns[problem.second]).astype(int))
    proved, outcome = shorten(problem, poor, Solver(solver, math.inf))
    searched = Search(problem, 60, math.inf).shortest(sizes)
    assert outcome.status is Status.OPTIMAL
    assert proved.cycle - 1e-3 <= searched.cycle <= 1.02 * proved.cycle < poor.cycle


@pytest.mark.parametrize("model", ["delay", "paper"])
def test_the_same_input_gives_the_same_plan(plan_for, solver, model):
    flows = [150 + 53 * (index % 9) for index in range(16)]
    first, second = (plan_for("four_leg_shared", flows, model=model, solver=solver) for _ in "12")
    assert first == second
