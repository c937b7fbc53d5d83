"""The default scheduler: a local search that starts from the cyclic plan's windows."""

from collections import Counter
from math import inf
from random import Random

from cmat_sumo.control.parameters import ROUNDING, SEARCH
from cmat_sumo.control.policies import Cyclic
from cmat_sumo.control.scheduling.policy_scheduler import PolicyScheduler, opening
from cmat_sumo.control.scheduling.problem import Problem
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.roads import TRAM
from cmat_sumo.planning.zone_plan import ZonePlan


class LocalSearch:
    """Improves its last order by moving part of one queue forward or back.

    It knows nothing of those out of sight, and would cut long platoons too short. So it leaves
    the order to the windows while the plan has such platoons, if the roads are long enough.
    """

    def __init__(
        self, zone: Zone, policy: Cyclic, *, has_short_road: bool, has_humans: bool
    ) -> None:
        self._zone = zone
        self._policy = policy
        self._has_short_road = has_short_road
        self._has_humans = has_humans
        self._windows = PolicyScheduler(policy, has_humans=False)
        self._judged: ZonePlan | None = None
        self.is_final = self._follows_windows = False
        # Seeded, so that a run can be repeated.
        self._chance = Random(0)
        self._times: dict[str, float] = {}

    def order(self, problem: Problem) -> list[str]:
        if self._judged is not (plan := self._policy.plan):
            self._judged, self._follows_windows = plan, self._is_beyond_search(plan)
        has_tram = any(one.vehicle_class == TRAM for one in problem.requests)
        self.is_final = self._follows_windows and not has_tram
        if self.is_final:
            return self._windows.order_of_windows(problem)
        times, cost = problem.evaluate(self._with_newcomers(problem))
        best, late = list(times), sum(times[one.id] > one.earliest for one in problem.requests)
        if late and len(problem.queues) > 1:
            best, cost = _better(problem, best, cost, self._windows.order_of_windows(problem))
            times = problem.evaluate(best).times
            best, cost = _better(problem, best, cost, sorted(times, key=times.__getitem__))
            lanes = {one.id: one.lane for one in problem.requests}
            # A party of pedestrians is in the way of many, so more moves are in vain.
            for _ in range(min((2 + bool(plan.walks)) * late, SEARCH.most_moves)):
                if moved := self._moved(best, lanes):
                    best, cost = _better(problem, best, cost, moved)
        self._times = problem.evaluate(best).times
        return best

    def _with_newcomers(self, problem: Problem) -> list[str]:
        """The last order, with each newcomer where its window would put it."""
        waiting = {one.id for one in problem.requests}
        times = {name: time for name, time in self._times.items() if name in waiting}
        order = list(times)
        for queue in problem.queues.values():
            time = -inf
            for one in queue:
                if one.id not in times:
                    times[one.id] = opening(self._policy, one, max(one.earliest, time))
                    place = len(order)
                    while place and times[order[place - 1]] > times[one.id]:
                        place -= 1
                    order.insert(place, one.id)
                time = times[one.id]
        return order

    def _moved(self, order: list[str], lanes: dict[str, str]) -> list[str] | None:
        """Within a random part of the order, one queue goes to the front or to the back."""
        chance, size = self._chance, len(order)
        first = chance.randrange(size - 1)
        end = first + 2 + int(chance.expovariate(1 / max(2, SEARCH.span_share * size)))
        if chance.random() < 1 / 2:
            # Passing half of a platoon costs more than passing none of it, or all.
            while end < size and lanes[order[end]] == lanes[order[end - 1]]:
                end += 1
        part = order[first:end]
        if lanes[part[0]] == lanes[part[-1]]:
            return None
        is_forward = chance.random() < 1 / 2
        moved = lanes[part[-1 if is_forward else 0]]
        part.sort(key=lambda name: (lanes[name] == moved) != is_forward)
        return [*order[:first], *part, *order[end:]]

    def _is_beyond_search(self, plan: ZonePlan) -> bool:
        if plan.walks or self._has_humans:
            return False  # they leave gaps that no window knows of
        sizes = [stream.platoon_size for stream in plan.streams]
        is_long = max(sizes, default=0) > SEARCH.queue_depth and not self._has_short_road
        is_crowded = sum(min(size, SEARCH.queue_depth) for size in sizes) > SEARCH.most_requests
        return (is_long or is_crowded) and _tightness(plan, self._zone) > SEARCH.tight_share


def _better(
    problem: Problem, best: list[str], cost: float, other: list[str]
) -> tuple[list[str], float]:
    """An order that costs no more is taken too, so that the search can cross a plateau."""
    others = problem.cost(other, cost + ROUNDING)
    return (other, others) if others <= cost + ROUNDING else (best, cost)


def _tightness(plan: ZonePlan, zone: Zone) -> float:
    """Of the pairs of movements that the windows keep apart, the share that really conflict."""
    stream_of = {name: stream for stream in plan.streams for name in stream.movements}
    pairs = {frozenset(conflict.movements) for conflict in zone.conflicts}
    streams = (frozenset(map(stream_of.get, pair)) for pair in pairs)
    shares = [
        count / (len(one.movements) * len(other.movements))
        for (one, other), count in Counter(pair for pair in streams if len(pair) == 2).items()
        if one and other
    ]
    return sum(shares) / len(shares) if shares else 1.0
