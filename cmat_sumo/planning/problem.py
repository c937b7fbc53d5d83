"""A zone's timing as numbers: which streams clash, and how far apart their windows must be."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.queues import Queue

Ints = NDArray[np.int64]


class Clash(NamedTuple):
    """Two streams that meet, by index.

    At their stop lines, the second's first front may pass `after` seconds behind the first's
    last front, and the first's may pass `before` seconds behind the second's. Either is negative
    where the follower has much further to go.
    """

    first: int
    second: int
    after: float
    before: float


@dataclass(frozen=True, eq=False)
class Problem:
    """The streams that get a window, and their clashes as one array for each field.

    With spans s from first to last front, a cycle C and a whole number k, the wrap, each clash
    asks for `after + s[first] <= offset[second] - offset[first] + k C <= C - before - s[second]`.
    """

    queues: tuple[Queue, ...]
    clashes: tuple[Clash, ...]
    headways: Floats
    first: Ints
    second: Ints
    after: Floats
    before: Floats

    @property
    def size(self) -> int:
        return len(self.queues)

    @property
    def singles(self) -> Ints:
        """Platoons of one vehicle."""
        return np.ones(self.size, dtype=np.int64)

    @cached_property
    def is_walk(self) -> NDArray[np.bool_]:
        return np.array([queue.walk_time > 0 for queue in self.queues], dtype=bool)

    def separations(self, sizes: Ints) -> tuple[Floats, Floats]:
        """`after` and `before`, measured between the first fronts of platoons of these sizes."""
        spans = (sizes - 1) * self.headways
        return self.after + spans[self.first], self.before + spans[self.second]

    def least_cycle(self, sizes: Ints) -> float:
        """No cycle is shorter than a platoon, or than two that clash."""
        after, before = self.separations(sizes)
        return float(max((sizes * self.headways).max(), (after + before).max(initial=0.0)))

    @cached_property
    def tree(self) -> tuple[tuple[int, int], ...]:
        """A shallow spanning forest, as each clash with the stream that it adds, roots first.

        Moving a stream by a whole cycle changes nothing, so these clashes need no wrap.
        """
        links: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for index, clash in enumerate(self.clashes):
            links[clash.first].append((index, clash.second))
            links[clash.second].append((index, clash.first))
        forest = []
        seen: set[int] = set()
        for root in sorted(links, key=lambda stream: -len(links[stream])):
            reached = [] if root in seen else [root]
            seen.add(root)
            for stream in reached:
                for index, other in links[stream]:
                    if other not in seen:
                        seen.add(other)
                        reached.append(other)
                        forest.append((index, other))
        return tuple(forest)


def build_problem(
    zone: Zone, queues: Sequence[Queue], tau_c: float, car_length: float = 0.0
) -> Problem:
    """The problem of timing those queues that have members, and after them those of persons.

    `car_length` is that of the car for which the zone's conflicts were found.
    """
    timed = tuple(queue for queue in queues if queue.members or queue.walk_time)
    owners = {m.movement: (index, m) for index, queue in enumerate(timed) for m in queue.members}
    found = []
    for conflict in zone.conflicts:
        if not all(name in owners for name in conflict.movements):
            continue
        sides = zip(conflict.movements, conflict.positions, strict=True)
        (first, one, here), (second, other, there) = sorted(
            ((*owners[name], position) for name, position in sides), key=lambda side: side[0]
        )
        if first != second:
            lead = here / one.speed - there / other.speed
            after = lead + one.length / one.speed + tau_c
            before = -lead + other.length / other.speed + tau_c
            found.append(Clash(first, second, after, before))
    walks = {queue.id: index for index, queue in enumerate(timed) if queue.walk_time}
    for passing in zone.walk_conflicts:
        if passing.crossing in walks and passing.movement in owners:
            (first, member), second = owners[passing.movement], walks[passing.crossing]
            enter, leave = passing.positions
            after = (leave + member.length - car_length) / member.speed + tau_c
            before = timed[second].walk_time + tau_c - enter / member.speed
            found.append(Clash(first, second, after, before))
    clashes = _merged(found)
    return Problem(
        timed,
        clashes,
        np.array([queue.headway for queue in timed]),
        np.array([clash.first for clash in clashes], dtype=np.int64),
        np.array([clash.second for clash in clashes], dtype=np.int64),
        np.array([clash.after for clash in clashes]),
        np.array([clash.before for clash in clashes]),
    )


def _merged(clashes: list[Clash]) -> tuple[Clash, ...]:
    """Joins a pair's clashes where no vehicle could pass one of them first and the other last."""
    merged: list[Clash] = []
    for clash in sorted(clashes, key=lambda clash: (clash.first, clash.second, -clash.before)):
        if merged and merged[-1][:2] == clash[:2] and -clash.before < merged[-1].after:
            merged[-1] = merged[-1]._replace(after=max(merged[-1].after, clash.after))
        else:
            merged.append(clash)
    return tuple(merged)
