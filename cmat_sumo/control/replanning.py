"""Follows the traffic that really comes, and plans again when it is not what was planned for."""

from collections import Counter, deque
from math import sqrt

from cmat_sumo.control.policies import Cyclic
from cmat_sumo.demand.flows import Demand
from cmat_sumo.errors import PlanningError
from cmat_sumo.network.graph import Zone
from cmat_sumo.planning.plan import ZonePlan
from cmat_sumo.settings import Settings

PERIOD = 60.0
_SPANS = (2, 5, 15)
# In standard deviations of a Poisson count: chance alone seldom causes a new plan.
_SURPRISE = 3.5
# The old plan's flows weigh as much as this many seconds of counts.
_PRIOR_WEIGHT = 20.0


class Replanner:
    """Counts one zone's arrivals by the minute, and tests them against the plan."""

    def __init__(self, zone: Zone, policy: Cyclic, demand: Demand, settings: Settings) -> None:
        self._zone = zone
        self._policy = policy
        self._settings = settings
        self._fleets = demand.fleets
        self._flows = {
            name: demand.flows.get(name, 0.0) if demand.flows else stream.flow / len(stream.movements)
            for stream in policy.plan.streams
            for name in stream.movements
        }
        self._flows |= {name: demand.flows[name] for name in zone.movements if name in demand.flows}
        self._periods: deque[Counter[str]] = deque(maxlen=_SPANS[-1])
        self._served: Counter[str] = Counter()
        self._waiting: Counter[str] = Counter()

    def count(self, movement: str) -> None:
        """A vehicle has crossed."""
        self._served[movement] += 1

    def review(self, waiting: Counter[str]) -> ZonePlan | None:
        """Close a period, given who is queueing now. Returns the new plan, if there is one."""
        arrivals = self._served.copy()
        arrivals.update(waiting)
        arrivals.subtract(self._waiting)
        self._periods.append(arrivals)
        self._served, self._waiting = Counter(), waiting
        for span in _SPANS:
            if span > len(self._periods):
                break
            counts: Counter[str] = Counter()
            for period in list(self._periods)[-span:]:
                counts.update(period)
            # A queue that stays hides demand: what is served never exceeds the windows.
            counts.update({name: length // 2 for name, length in waiting.items() if length > 5})
            if self._is_surprising(counts, span * PERIOD):
                return self._replan(counts, span * PERIOD)
        return None

    def _is_surprising(self, counts: Counter[str], seconds: float) -> bool:
        seen: Counter[str] = Counter()
        expected: dict[str, float] = {}
        for name, movement in self._zone.movements.items():
            lane = movement.entry.id
            seen[lane] += counts[name]
            expected[lane] = expected.get(lane, 0.0) + self._flows.get(name, 0.0) * seconds / 3600
        # Twice the root of a Poisson count has a variance of about 1, whatever its mean.
        scores = [
            2 * (sqrt(max(seen[lane], 0) + 0.375) - sqrt(mean + 0.375))
            for lane, mean in expected.items()
            if mean or seen[lane]
        ]
        together = sum(score * score for score in scores) - len(scores)
        return seen.total() > 0 and (
            max(map(abs, scores)) > _SURPRISE or together > _SURPRISE * sqrt(2 * len(scores)) + 3
        )

    def _replan(self, counts: Counter[str], seconds: float) -> ZonePlan | None:
        from cmat_sumo.planning.planner import plan_zone

        self._flows = {
            name: (max(counts[name], 0) * 3600 + self._flows.get(name, 0.0) * _PRIOR_WEIGHT)
            / (seconds + _PRIOR_WEIGHT)
            for name in self._zone.movements
        }
        self._periods.clear()
        try:
            plan = plan_zone(self._zone, Demand(self._flows, self._fleets), self._settings, quick=True)
        except PlanningError:
            return None  # the old plan is still safe
        self._policy.adopt(plan)
        return plan
