"""The times that an order of vehicles gives, if each takes the first that those before it leave."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import inf

from cmat_sumo.control.ledger.ledger import TOLERANCE
from cmat_sumo.control.ledger.separation import Headways, exclusions
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.road_users.humans.clashes import Passing, clash

# A second of waiting counts double after this long, threefold after twice as long, and so on.
DOUBLING_WAIT = 60.0


@dataclass(eq=False, slots=True)
class ScheduleEntry:
    """One crossing in a timetable. A vehicle's times are those at the stop line.

    Its delay counts from `unhindered`. It can be there at `soonest`, but not before `leader`,
    which is ahead of it in `queue`. `clashes` are the times that each other turn rules out,
    counted from that one's.
    """

    unhindered: float
    soonest: float
    queue: str = ""
    is_booked: bool = False
    weight: float = 1.0
    time: float = inf
    leader: "ScheduleEntry | None" = None
    clashes: list[tuple["ScheduleEntry", float, float]] = field(default_factory=list)

    def add_clash(self, other: "ScheduleEntry", start: float, end: float) -> None:
        self.clashes.append((other, start + TOLERANCE, end))
        other.clashes.append((self, TOLERANCE - end, -start))

    def unlink(self) -> None:
        for other in {other for other, _, _ in self.clashes}:
            other.clashes = [clash for clash in other.clashes if clash[0] is not self]
        self.clashes = []


@dataclass(eq=False, slots=True)
class VehicleEntry(ScheduleEntry):
    """One that goes at a driver's pace has a `passing`."""

    profile: Profile = field(kw_only=True)
    passing: Passing | None = None

    def link(self, others: Iterable["VehicleEntry"], headways: Headways) -> None:
        for other in others:
            if not (self.passing or other.passing):
                for start, end, _ in exclusions(self.profile, other.profile, headways):
                    self.add_clash(other, start, end)
            elif found := clash(self._as_passing(), other._as_passing(), headways):
                self.add_clash(other, *found)

    def _as_passing(self) -> Passing:
        return self.passing or Passing((self.profile,))


@dataclass(eq=False, slots=True)
class WalkEntry(ScheduleEntry):
    """A party's, whose time is when it steps off the kerb of this `crossing`."""

    crossing: str = ""


def give_times(order: Sequence[ScheduleEntry], costs: list[float], most: float = inf) -> bool:
    """Time the turns that `costs` has no sum for yet, and add those sums.

    `costs[n]` is the cost of the first n turns. It gives up, with False, at one over `most`.
    """
    rest, cost = order[len(costs) - 1 :], costs[-1]
    for turn in rest:
        turn.time = inf
    for turn in rest:
        time, leader = turn.soonest, turn.leader
        if leader and leader.time > time:
            time = leader.time
        tried = -inf
        while time > tried:
            tried = time
            for other, start, end in turn.clashes:
                if start < time - other.time < end - TOLERANCE:
                    time = other.time + end
        turn.time = time
        wait = time - turn.unhindered
        cost += turn.weight * wait * (1 + abs(wait) / (2 * DOUBLING_WAIT))
        if cost > most:
            return False
        costs.append(cost)
    return True
