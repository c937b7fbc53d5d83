"""Keeps claims on the swept ground that SUMO is about to insert vehicles on."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import inf

from cmat_sumo.control.admission.foreseen_ground import expected_occupations
from cmat_sumo.control.ledger.claims import Occupation, Reservation
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.parameters import AGEING, TIMES
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.traffic import Insertion
from cmat_sumo.network.conflicts import size_class

_Claims = list[tuple[Ledger, Occupation]]


@dataclass
class _Backlog:
    """Those who are overdue on one edge, in order, and when the first of them came to be first."""

    waiting: list[Insertion]
    since: float
    claims: _Claims = field(default_factory=list)


class Insertions:
    """No command can put an insertion off, so crossings are kept clear of it instead."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._coming: list[Insertion] = []
        self._claimed: dict[Insertion, _Claims] = {}
        self._backlogs: dict[str, _Backlog] = {}

    def renew(self) -> list[Reservation]:
        """Returns the bookings that are in the way and can still be withdrawn."""
        scene = self._scene
        for insertion in scene.world.new_insertions():
            heappush(self._coming, insertion)
        new: _Claims = []
        while self._coming and self._coming[0].time < scene.now + TIMES.horizon:
            insertion = heappop(self._coming)
            self._claimed[insertion] = self._claims_for(insertion, insertion.time + TIMES.stopping)
            new += self._claimed[insertion]
        displaced = [one for ledger, claim in new for one in ledger.expect(claim)]
        for insertion in [one for one in self._claimed if one.time <= scene.now - scene.step]:
            _withdraw(self._claimed.pop(insertion))
            backlog = self._backlogs.setdefault(insertion.edge, _Backlog([], scene.now))
            backlog.waiting.append(insertion)
        for edge in list(self._backlogs):
            displaced += self._follow_backlog(edge)
        scene.backlogs = {
            edge
            for edge, backlog in self._backlogs.items()
            if backlog.waiting[0].time < scene.now - TIMES.soon
        }
        return [reservation for reservation in displaced if not reservation.is_firm(scene.now)]

    def _follow_backlog(self, edge: str) -> Iterator[Reservation]:
        """One that is overdue gets in at any moment, as soon as there is room."""
        backlog, now = self._backlogs[edge], self._scene.now
        pending = self._scene.world.overdue_on(edge)
        waiting = [one for one in backlog.waiting if one.vehicle in pending]
        if len(waiting) < len(backlog.waiting):
            backlog.since = now
        backlog.waiting = waiting
        if backlog.since == now or backlog.since < now - AGEING.senior:
            _withdraw(backlog.claims)
            backlog.claims = []
        if not waiting:
            del self._backlogs[edge]
        elif backlog.since == now:
            for insertion in {size_class(one.size): one for one in waiting}.values():
                backlog.claims += self._claims_for(insertion, inf)
            for ledger, claim in backlog.claims:
                yield from ledger.expect(claim)

    def _claims_for(self, insertion: Insertion, latest: float) -> _Claims:
        found = expected_occupations(self._scene, insertion, latest)
        return [(self._scene.ledgers[zone], claim) for zone, claim in found]


def _withdraw(claims: _Claims) -> None:
    for ledger, claim in claims:
        ledger.expected.remove(claim)
