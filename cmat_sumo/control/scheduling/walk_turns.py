"""Keeps a turn for each party of persons, beside those of a zone's vehicles."""

from collections.abc import Collection
from math import inf

from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.ledger.walks import PedestrianClaim, Walk, taken_by_persons
from cmat_sumo.control.road_users.pedestrians.crossing_signal import CrossingSignal
from cmat_sumo.control.road_users.pedestrians.parties import Party
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.scheduling.timetable import ScheduleEntry, VehicleEntry, WalkEntry

# A party holds a zone for long, so at equal weights persons would wait longer than at a signal.
_PERSON_WEIGHT = 2.5
# Beyond this, each further person counts once, or a crowd would leave vehicles no turn.
_CROWD_WEIGHT = 10.0


class WalkEntries:
    """`queues` hold the turns of the parties that have no time yet, by crossing."""

    def __init__(self, ledger: Ledger, gates: list[CrossingSignal]) -> None:
        self.queues: dict[str, list[WalkEntry]] = {}
        self._ledger = ledger
        self._gates = gates
        self._parties: dict[ScheduleEntry, tuple[CrossingSignal, Party]] = {}
        self._by_member: dict[Pedestrian, WalkEntry] = {}
        self._is_linked = False

    def renew(self, vehicles: Collection[VehicleEntry]) -> None:
        if self._is_linked:
            for vehicle in vehicles:
                vehicle.clashes = [one for one in vehicle.clashes if type(one[0]) is VehicleEntry]
        last, old = self.queues, self._by_member
        self.queues, self._parties, self._by_member = {}, {}, {}
        for gate in (gate for gate in self._gates if gate.waiting):
            crossing = gate.crosswalks[0].id
            expected = [turn.time for turn in last.get(crossing, ()) if not turn.is_booked]
            for party in gate.parties(min(expected, default=-inf)):
                turn = self._turn_for(party, crossing, old)
                self._parties[turn] = gate, party
                _link(turn, [Walk(party.groups, 0.0)], vehicles)
        claims = [*self._ledger.persons, *self._ledger.reserved]
        _link(ScheduleEntry(0.0, 0.0, is_booked=True, time=0.0), claims, vehicles)
        self._is_linked = bool(claims or self._parties)

    def reserve(self, turn: ScheduleEntry) -> None:
        """Turn a party's place in the order into a claim."""
        gate, party = self._parties[turn]
        # Some may have gone another way since the order was made.
        if set(party.members) <= set(gate.waiting):
            gate.reserve(party, gate.first_free_time(party, turn.time))
        turn.is_booked = True

    def _turn_for(self, party: Party, crossing: str, old: dict[Pedestrian, WalkEntry]) -> WalkEntry:
        """That of its first member, so that the party keeps its place in the order."""
        turn = old.get(party.members[0])
        if turn is None or turn.is_booked or turn.crossing != crossing or turn in self._parties:
            turn = WalkEntry(0.0, 0.0, crossing, crossing=crossing)
        queue = self.queues.setdefault(crossing, [])
        waited = sum(one.waited for one in party.members) / len(party.members)
        turn.soonest, turn.unhindered = party.soonest, party.soonest - waited
        size = len(party.members)
        turn.weight, turn.clashes = max(size, min(_PERSON_WEIGHT * size, _CROWD_WEIGHT)), []
        turn.leader = queue[-1] if queue else None
        queue.append(turn)
        self._by_member |= dict.fromkeys(party.members, turn)
        return turn


def _link(
    turn: ScheduleEntry, claims: list[PedestrianClaim], vehicles: Collection[VehicleEntry]
) -> None:
    for vehicle in vehicles if claims else ():
        for start, end in taken_by_persons(claims, vehicle.profile):
            # A vehicle that is shut out for good has no turn once it is first in its queue.
            if end < inf:
                vehicle.add_clash(turn, start, end)
