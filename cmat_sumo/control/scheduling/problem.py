"""What a scheduler is handed, and what it gives back. No order can cause a contact."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from math import inf
from types import MappingProxyType
from typing import NamedTuple, Protocol

from cmat_sumo.control.parameters import AGEING
from cmat_sumo.control.scheduling.timetable import ScheduleEntry, VehicleEntry
from cmat_sumo.network.movement import Movement


class Request(NamedTuple):
    """A vehicle, or a party of pedestrians, that has no time yet.

    A party has no `movement`, and its `lane` is its crossing. `earliest` is the simulation time
    at which it could be at the line, and `waited` the seconds that it has lost even then.
    """

    id: str
    lane: str
    movement: Movement | None
    earliest: float
    waited: float
    weight: float
    vehicle_class: str
    is_human: bool


class Evaluation(NamedTuple):
    """The time of each request in an order, and the weighted sum of their waits."""

    times: dict[str, float]
    cost: float


class Problem:
    """One zone's `requests` at the time `now`. `queues` holds them by lane, front first."""

    def __init__(self, now: float, queues: Mapping[str, Sequence[ScheduleEntry]]) -> None:
        self.now = now
        self.queues: Mapping[str, tuple[Request, ...]] = MappingProxyType(
            {lane: tuple(_request(one, lane) for one in queue) for lane, queue in queues.items()}
        )
        self.requests = tuple(one for queue in self.queues.values() for one in queue)
        self._entries = {one.id: one for queue in queues.values() for one in queue}
        # The last order that was timed, and the cost of each of its beginnings.
        self._timed: list[ScheduleEntry] = []
        self._costs = [0.0]
        for entry in self._entries.values():
            entry.time = inf

    def separation(self, first: Request, second: Request) -> float:
        """The least seconds from one at the line to another that passes behind it, or 0."""
        leader, clashes = self._entries[first.id], self._entries[second.id].clashes
        return max([end for other, _, end in clashes if other is leader], default=0.0)

    def repaired(self, order: Iterable[str]) -> list[str]:
        """An order in which nobody overtakes. One who is left out waits, as do those behind."""
        lanes = {one.id: one.lane for one in self.requests}
        named = {name: lanes[name] for name in order if name in lanes}
        served = {
            lane: takewhile(named.__contains__, [one.id for one in queue])
            for lane, queue in self.queues.items()
        }
        return [name for lane in named.values() if (name := next(served[lane], ""))]

    def evaluate(self, order: Iterable[str]) -> Evaluation:
        cost = self.cost(self.repaired(order))
        return Evaluation({one.id: one.time for one in self._timed}, cost)

    def cost(self, order: Sequence[str], at_most: float = inf) -> float:
        """Of an order that keeps each queue. It gives up, with infinity, past `at_most`."""
        timed, costs, same = self._timed, self._costs, 0
        while same < min(len(order), len(timed)) and timed[same].id == order[same]:
            same += 1
        for entry in timed[same:]:
            entry.time = inf
        del timed[same:], costs[same + 1 :]
        for name in order[same:]:
            timed.append(entry := self._entries[name])
            entry.time = entry.first_free_time()
            wait = entry.time - entry.unhindered
            costs.append(costs[-1] + entry.weight * wait * (1 + abs(wait) / (2 * AGEING.overdue)))
            if costs[-1] > at_most:
                return inf
        return costs[-1]


class Scheduler(Protocol):
    """Decides the order in one zone. One that `is_final` never goes back on an order."""

    is_final: bool

    def order(self, problem: Problem) -> Iterable[str]:
        """The ids of the requests, first to last."""


def _request(entry: ScheduleEntry, lane: str) -> Request:
    timing = entry.soonest, entry.soonest - entry.unhindered, entry.weight
    if not isinstance(entry, VehicleEntry):
        return Request(entry.id, lane, None, *timing, "pedestrian", False)
    profile, is_human = entry.profile, entry.passing is not None and entry.passing.is_human
    return Request(
        entry.id, lane, profile.movement, *timing, profile.vehicle.vehicle_class, is_human
    )
