"""Plans again when the traffic that comes is not the traffic that was planned for."""

from collections import Counter
from dataclasses import replace

from cmat_sumo.control.parameters import REPLANNING
from cmat_sumo.control.policies import Cyclic
from cmat_sumo.demand.flows import Demand
from cmat_sumo.demand.live import FlowEstimator
from cmat_sumo.errors import PlanningError
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.planning.succession import in_step_with, is_worth_changing
from cmat_sumo.planning.zone_plan import ZonePlan
from cmat_sumo.settings import Settings


class Replanner:
    """Keeps one zone's plan in step with its arrivals and its queues."""

    def __init__(
        self, zone: Zone, policy: Cyclic, demand: Demand | None, settings: Settings
    ) -> None:
        self._zone = zone
        self._policy = policy
        self._settings = settings
        demand = demand or _planned_demand(policy.plan)
        self._demand = demand
        self._planned = {name: demand.flows.get(name, 0.0) for name in zone.movements}
        self._lanes: dict[str, list[str]] = {}
        for name, movement in zone.movements.items():
            self._lanes.setdefault(movement.entry.id, []).append(name)
        roads = {name: movement.entry.edge for name, movement in zone.movements.items()}
        self._estimator = FlowEstimator(roads, self._planned)

    def review(self, now: float, arrivals: Counter[str], waiting: Counter[str]) -> ZonePlan | None:
        """Close a period, given by movement who came and who queues. Returns any new plan."""
        self._estimator.add_period(arrivals)
        flows = self._estimator.flows()
        platoons = {stream.lane: stream.platoon_size for stream in self._policy.plan.streams}
        for lane, movements in self._lanes.items():
            queue = sum(waiting[name] for name in movements)
            backlog = queue - REPLANNING.usual_queue * max(platoons.get(lane, 0), 2)
            for name in movements if backlog > 0 else ():
                flows[name] += backlog * waiting[name] / queue * 3600 / REPLANNING.clearing_time
        is_off = any(self._is_off(flows, names) for names in self._lanes.values())
        if not arrivals or not is_off:
            return None
        allowed = self._settings.parameters.max_cycle
        longest = min(allowed, self._policy.plan.cycle + REPLANNING.cycle_growth)
        settings = self._settings.with_values(max_cycle=longest)
        try:
            plan = plan_zone(self._zone, replace(self._demand, flows=flows), settings, quick=True)
        except PlanningError:
            return None  # the old plan still serves
        if not plan.overload or longest == allowed:
            self._planned = flows
        if not is_worth_changing(self._policy.plan, plan):
            return None
        self._policy.adopt(in_step_with(self._policy.plan, plan, now))
        return self._policy.plan

    def _is_off(self, flows: dict[str, float], movements: list[str]) -> bool:
        seen, planned = (sum(table[name] for name in movements) for table in (flows, self._planned))
        return abs(seen - planned) > max(REPLANNING.off_share * planned, REPLANNING.off_flow)


def _planned_demand(plan: ZonePlan) -> Demand:
    return Demand(
        {
            name: stream.flow / len(stream.movements)
            for stream in plan.streams
            for name in stream.movements
        },
        walks={window.crossing: window.flow for window in plan.walks},
    )
