"""Runs a PuLP model on Gurobi or HiGHS, under the same limits and with one kind of status.

PuLP only hands the model over. Its own statuses call a HiGHS time-out optimal and know no node
limit, so the result is read from each solver directly.
"""

import math
from dataclasses import dataclass, field
from importlib import import_module
from time import monotonic
from typing import Any

from cmat_sumo.errors import InputError
from cmat_sumo.planning.gurobi_licence import GurobiLicence, GurobiUnavailableError
from cmat_sumo.planning.zone_plan import Status
from cmat_sumo.processes.stops import undisturbed

Model = Any
Variable = Any

_ABSOLUTE_GAP = 1e-6
# Solvers look at the clock only now and then, and the plan is still to be checked.
_SHARE_OF_TIME_LEFT = 0.8
_SHARE_FOR_LICENCE = 0.3
_SHORTEST_WAIT_FOR_LICENCE, _LONGEST_WAIT_FOR_LICENCE = 0.5, 10.0
_HIGHS_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "random_seed": 0,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": _ABSOLUTE_GAP,
    # The node limit does not bound these, and every model comes with a good start.
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Outcome:
    """How a solve ended. If `solved`, the model's variables hold the best solution."""

    solver: str | None
    status: Status
    solved: bool = False
    gap: float | None = None


UNSOLVED = Outcome(None, Status.CONSTRUCTED)
OUT_OF_TIME = Outcome(None, Status.TIME_LIMIT)


@dataclass
class Solver:
    """The user's choice of `auto`, `gurobi` or `highs`, with the time at which all must end."""

    choice: str
    deadline: float
    licence: GurobiLicence = field(default_factory=GurobiLicence)
    notices: list[str] = field(default_factory=list)

    @property
    def out_of_time(self) -> bool:
        return monotonic() >= self.deadline

    def minimise(self, model: Model, nodes: int) -> Outcome:
        """Solves within a node limit, starting from the variables' values if all have one."""
        if self.out_of_time:
            return OUT_OF_TIME
        if self.choice != "highs":
            try:
                environment = self.licence.environment(self._patience())
                return _run_gurobi(environment, model, nodes, self._seconds())
            except GurobiUnavailableError as error:
                cause, cure = error.args
                if self.choice == "gurobi":
                    raise InputError(
                        "--solver gurobi", cause, f"{cure}, or use --solver highs."
                    ) from None
                self.notices.append(f"Solver auto fell back to HiGHS because {cause}.")
                self.choice = "highs"
        return _run_highs(model, nodes, self._seconds())

    def _seconds(self) -> float:
        return max(self.deadline - monotonic(), 0.0) * _SHARE_OF_TIME_LEFT

    def _patience(self) -> float:
        """How long to wait for a licence. With `auto`, most of the time is kept for HiGHS."""
        seconds = self._seconds()
        if self.choice == "auto":
            seconds = min(seconds * _SHARE_FOR_LICENCE, _LONGEST_WAIT_FOR_LICENCE)
        return max(seconds, _SHORTEST_WAIT_FOR_LICENCE)


def _run_highs(model: Model, nodes: int, seconds: float) -> Outcome:
    import highspy
    import pulp

    bridge = pulp.HiGHS(msg=False, timeLimit=seconds, mip_max_nodes=nodes, **_HIGHS_OPTIONS)
    bridge.createAndConfigureSolver(model)
    bridge.buildSolverModel(model)
    highs, variables = model.solverModel, model.variables()
    if all(variable.varValue is not None for variable in variables):
        start = highspy.HighsSolution()
        start.col_value = [variable.varValue for variable in variables]
        highs.setSolution(start)
    # Python hears of a signal only while a solver calls back.
    with undisturbed() as stops:
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(stops)))
        if highs.run() == highspy.HighsStatus.kError:
            # HiGHS refuses a thread count other than the one that this process first used.
            highs.setOptionValue("threads", 0)
            highs.run()
    codes, info = highspy.HighsModelStatus, highs.getInfo()
    status = {
        codes.kOptimal: Status.OPTIMAL,
        codes.kSolutionLimit: Status.NODE_LIMIT,
        codes.kTimeLimit: Status.TIME_LIMIT,
        codes.kInfeasible: Status.INFEASIBLE,
        codes.kUnboundedOrInfeasible: Status.INFEASIBLE,
    }.get(highs.getModelStatus(), Status.FAILED)
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome("highs", status)
    for variable, value in zip(variables, highs.getSolution().col_value, strict=True):
        variable.varValue = value
    return _solved("highs", status, info.mip_gap)


def _run_gurobi(environment: Any, model: Model, nodes: int, seconds: float) -> Outcome:
    import pulp

    gurobi = import_module("gurobipy")
    codes = gurobi.GRB
    limits = {"NodeLimit": nodes, "MIPGap": 0.0, "MIPGapAbs": _ABSOLUTE_GAP, "Threads": 1}
    bridge = pulp.GUROBI(msg=False, env=environment, timeLimit=seconds, warmStart=True, **limits)
    try:
        bridge.buildSolverModel(model)
        native = model.solverModel
        with undisturbed() as stops:
            native.optimize(lambda *_: stops and native.terminate())
        status = {
            codes.OPTIMAL: Status.OPTIMAL,
            codes.NODE_LIMIT: Status.NODE_LIMIT,
            codes.TIME_LIMIT: Status.TIME_LIMIT,
            codes.INFEASIBLE: Status.INFEASIBLE,
            codes.INF_OR_UNBD: Status.INFEASIBLE,
        }.get(native.Status, Status.FAILED)
        if native.Status == codes.INTERRUPTED:
            raise KeyboardInterrupt  # Gurobi catches Ctrl-C itself
        if not native.SolCount:
            return Outcome("gurobi", status)
        for variable in model.variables():
            variable.varValue = variable.solverVar.X
        return _solved("gurobi", status, native.MIPGap if native.IsMIP else 0.0)
    except gurobi.GurobiError as error:
        if error.errno == codes.Error.SIZE_LIMIT_EXCEEDED:
            raise GurobiUnavailableError(
                "the model is too large for Gurobi's size-limited licence", "Get a full licence"
            ) from None
        raise GurobiUnavailableError(f"Gurobi failed ({error})", "Try again") from None
    finally:
        bridge.close()


def _solved(solver: str, status: Status, gap: float) -> Outcome:
    if status is Status.OPTIMAL:
        gap = 0.0
    return Outcome(solver, status, True, round(gap, 4) if math.isfinite(gap) else None)
