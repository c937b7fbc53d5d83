"""Keeps a schedule entry for each party of pedestrians, beside those of a zone's vehicles."""

from collections.abc import Collection
from math import inf

from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.ledger.walks import PedestrianClaim, Walk, walk_blocks
from cmat_sumo.control.parameters import SEARCH
from cmat_sumo.control.road_users.pedestrians.crossing_signal import CrossingSignal
from cmat_sumo.control.road_users.pedestrians.parties import Party
from cmat_sumo.control.scheduling.timetable import ScheduleEntry, VehicleEntry


class PartyEntries:
    """`queues` hold the entries of the parties that have no time yet, by crossing."""

    def __init__(self, ledger: Ledger, signals: list[CrossingSignal]) -> None:
        self.queues: dict[str, list[ScheduleEntry]] = {}
        self._ledger = ledger
        self._signals = signals
        self._parties: dict[str, tuple[CrossingSignal, Party, ScheduleEntry]] = {}
        self._is_linked = False

    def renew(self, vehicles: Collection[VehicleEntry]) -> None:
        for vehicle in vehicles if self._is_linked else ():
            vehicle.clashes = [one for one in vehicle.clashes if type(one[0]) is VehicleEntry]
        last, self.queues, self._parties = self.queues, {}, {}
        for signal in (signal for signal in self._signals if signal.waiting):
            crossing = signal.crosswalks[0].id
            expected = [one.time for one in last.get(crossing, ()) if not one.is_booked]
            for party in signal.parties(min(expected, default=-inf)):
                each = SEARCH.pedestrian_weight if signal.crosswalks[0].has_priority else 1.0
                entry = _entry_for(party, each, self.queues.setdefault(crossing, []))
                self._parties[entry.id] = signal, party, entry
                _link(entry, [Walk(party.groups, 0.0)], vehicles)
        claims = [*self._ledger.pedestrians, *self._ledger.reserved]
        _link(ScheduleEntry("", is_booked=True, time=0.0), claims, vehicles)
        self._is_linked = bool(claims or self._parties)

    def reserve(self, name: str, earliest: float) -> None:
        """Turn a party's place in the order into a claim."""
        signal, party, entry = self._parties[name]
        signal.reserve(party, signal.first_free_time(party, earliest))
        entry.is_booked = True


def _entry_for(party: Party, weight_each: float, queue: list[ScheduleEntry]) -> ScheduleEntry:
    """It joins the queue under the name of who came first, so that the party keeps its place."""
    members, size = party.members, len(party.members)
    waited = sum(one.waited for one in members) / size
    first = max(members, key=lambda one: one.waited)
    entry = ScheduleEntry(first.label, party.soonest - waited, party.soonest)
    entry.weight = max(size, min(weight_each * size, SEARCH.crowd_weight))
    entry.leader = queue[-1] if queue else None
    queue.append(entry)
    return entry


def _link(
    entry: ScheduleEntry, claims: list[PedestrianClaim], vehicles: Collection[VehicleEntry]
) -> None:
    for vehicle in vehicles if claims else ():
        for block in walk_blocks(claims, vehicle.profile):
            start, end = block.rules_out(vehicle.profile)
            # A vehicle that is shut out for good has no entry once it is first in its queue.
            if end < inf:
                vehicle.add_clash(entry, start, end)
