import math
import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pulp
import pytest

from cmat_sumo.errors import InputError
from cmat_sumo.planning.solvers import Solver
from cmat_sumo.planning.zone_plan import Status


def halves(count):
    """Whole numbers of at least a half each, whose least sum is `count`."""
    model = pulp.LpProblem("halves")
    variables = [model.add_variable(f"x{n}", 0, 5, pulp.LpInteger) for n in range(count)]
    model += pulp.lpSum(variables)
    for variable in variables:
        model += 2 * variable >= 1
    return model


def market_split(*, with_slack):
    """A small model that is known to take branch and bound very long."""
    model = pulp.LpProblem("split")
    picks = [model.add_variable(f"x{n}", 0, 1, pulp.LpInteger) for n in range(50)]
    misses = [model.add_variable(f"miss{n}", 0, None if with_slack else 0) for n in range(6)]
    model += pulp.lpSum(misses)
    for miss, row in zip(misses, np.random.default_rng(1).integers(0, 100, (6, 50)), strict=True):
        model += pulp.lpDot(row.tolist(), picks) + miss == int(row.sum() // 2)
        miss.varValue = float(row.sum() // 2) if with_slack else None
    for pick in picks:
        pick.varValue = 0 if with_slack else None
    return model


def test_optimal_and_infeasible(solver):
    model = halves(3)
    outcome = Solver(solver, math.inf).minimise(model, nodes=10)
    assert (outcome.status, outcome.gap, model.objective.value()) == (Status.OPTIMAL, 0, 3)
    model = halves(3)
    model += model.objective <= 2
    outcome = Solver(solver, math.inf).minimise(model, nodes=10)
    assert (outcome.status, outcome.solved) == (Status.INFEASIBLE, False)


@pytest.mark.parametrize("with_slack", [True, False])
def test_node_limit_with_and_without_a_solution(solver, with_slack):
    outcome = Solver(solver, math.inf).minimise(market_split(with_slack=with_slack), nodes=5)
    assert (outcome.status, outcome.solved) == (Status.NODE_LIMIT, with_slack)
    assert outcome.gap == (1 if with_slack else None)


@pytest.mark.parametrize("with_slack", [True, False])
def test_time_limit_with_and_without_a_solution(solver, with_slack, monkeypatch):
    monkeypatch.setattr("cmat_sumo.planning.solvers.monotonic", lambda: 0.0)
    outcome = Solver(solver, 0.3).minimise(market_split(with_slack=with_slack), nodes=10**9)
    assert (outcome.solver, outcome.status) == (solver, Status.TIME_LIMIT)
    assert outcome.solved == with_slack


def test_without_gurobipy(plan_for, monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    plan = plan_for("connected", 100, solver="auto")
    assert [zone.solver for zone in plan.zones] == ["highs", "highs"]
    assert plan.notices == ("Solver auto fell back to HiGHS because gurobipy is not installed.",)
    with pytest.raises(InputError, match="pip install gurobipy"):
        plan_for("crossing", 100, solver="gurobi")


def test_without_a_licence(plan_for, monkeypatch, tmp_path, capfd):
    pytest.importorskip("gurobipy")
    (tmp_path / "gurobi.lic").write_text("not a licence\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    plan = plan_for("crossing", 100, solver="auto")
    assert plan.zones[0].solver == "highs"
    assert "no valid licence" in plan.notices[0]
    with pytest.raises(InputError, match="no valid licence"):
        plan_for("crossing", 100, solver="gurobi")
    assert capfd.readouterr() == ("", "")


def test_with_a_size_limited_licence():
    pytest.importorskip("gurobipy")
    auto, model = Solver("auto", math.inf), halves(2500)
    assert auto.minimise(halves(3), nodes=10).solver == "gurobi"
    if auto.minimise(model, nodes=10).solver == "gurobi":
        pytest.skip("this Gurobi licence has no size limit")
    assert model.objective.value() == 2500
    assert "size-limited" in auto.notices[0]
    with pytest.raises(InputError, match="size-limited"):
        Solver("gurobi", math.inf).minimise(halves(2500), nodes=10)


def test_solvers_load_late_and_print_nothing(solver):
    script = f"""
import sys
from cmat_sumo.demand.flows import Demand
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.zones import build_graph
from cmat_sumo.planning.planner import make_plan
from cmat_sumo.settings import Settings
assert not {{"pulp", "highspy", "gurobipy"}} & set(sys.modules)
graph = build_graph(read_network(sys.argv[1]))
print(make_plan(graph, Demand(), Settings().with_values(solver="{solver}")).zones[0].solver)
"""
    network = Path(__file__).parents[2] / "sumo_nets/crossing/crossing.net.xml"
    done = subprocess.run([sys.executable, "-c", script, network], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{solver}\n", "")


def test_a_licence_server_that_never_answers_costs_part_of_the_time_limit_once(tmp_path):
    pytest.importorskip("gurobipy")
    scenario = Path(__file__).parents[2] / "sumo_nets/connected/connected.net.xml"
    words = [sys.executable, "-m", "cmat_sumo", "plan", scenario, "--out", tmp_path]
    with socket.create_server(("127.0.0.1", 0)) as silent:
        licence = tmp_path / "gurobi.lic"
        licence.write_text(f"TOKENSERVER=127.0.0.1\nPORT={silent.getsockname()[1]}\n")
        done = subprocess.run(
            [*words, "--time-limit", "5"],
            env=os.environ | {"GRB_LICENSE_FILE": str(licence)},
            capture_output=True,
            text=True,
            timeout=60,
        )
        silent.setblocking(False)
        silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()
    assert (done.returncode, done.stdout.count("(highs, ")) == (0, 2)
    assert done.stderr.count("licence server did not answer") == 1
