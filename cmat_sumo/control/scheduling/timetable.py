"""The times that an order gives, if each takes the first that those before it leave."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf

from cmat_sumo.control.ledger.separation import Headways, exclusions
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.road_users.humans.clashes import Passing, clash


@dataclass(eq=False, slots=True)
class ScheduleEntry:
    """One crossing in a timetable, timed at the stop line, or for pedestrians at the kerb.

    Its delay counts from `unhindered`. It can be there at `soonest`, but not before `leader`,
    which is ahead of it in its queue. `clashes` are the times that each other entry rules out,
    counted from that one's.
    """

    id: str
    unhindered: float = 0.0
    soonest: float = inf
    is_booked: bool = False
    weight: float = 1.0
    time: float = inf
    leader: "ScheduleEntry | None" = None
    clashes: list[tuple["ScheduleEntry", float, float]] = field(default_factory=list)

    def add_clash(self, other: "ScheduleEntry", start: float, end: float) -> None:
        self.clashes.append((other, start + TIMES.tolerance, end))
        other.clashes.append((self, TIMES.tolerance - end, -start))

    def unlink(self) -> None:
        for other in {other for other, _, _ in self.clashes}:
            other.clashes = [clash for clash in other.clashes if clash[0] is not self]
        self.clashes = []

    def first_free_time(self) -> float:
        """Among the entries that have a time."""
        time, tried = max(self.soonest, self.leader.time) if self.leader else self.soonest, -inf
        while time > tried:
            tried = time
            for other, start, end in self.clashes:
                if start < time - other.time < end - TIMES.tolerance:
                    time = other.time + end
        return time


@dataclass(eq=False, slots=True)
class VehicleEntry(ScheduleEntry):
    """The entry of a vehicle. One that goes at a driver's pace has a `passing`."""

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
