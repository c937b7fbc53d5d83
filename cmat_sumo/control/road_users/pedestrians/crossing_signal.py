"""The signal head of a crossing. It is red until a party's time has come and the way is clear."""

from dataclasses import dataclass
from math import inf

from cmat_sumo.control.ledger.blocks import first_free
from cmat_sumo.control.ledger.claims import LateCrossing, Reservation, WideCrossing
from cmat_sumo.control.ledger.ledger import taken_for_walk
from cmat_sumo.control.ledger.walks import Group, Walk, walk_blocks
from cmat_sumo.control.parameters import AGEING, DISTANCES, PEDESTRIANS, SPEEDS, TIMES
from cmat_sumo.control.road_users.pedestrians.gathering import (
    approaching,
    gathered,
    with_second_half,
)
from cmat_sumo.control.road_users.pedestrians.parties import (
    Party,
    parties_of,
    party_of,
    time_to_kerb,
)
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.overpasses import PERSON_CLEARANCE
from cmat_sumo.network.roads import Crosswalk


def _overdue_after(zone: Zone, longest_wait: float) -> float:
    """The wait that leaves time for those who cannot stop any more to clear a crossing."""
    length = max((movement.length for movement in zone.movements.values()), default=0.0)
    return longest_wait - max(AGEING.senior, min(length / SPEEDS.flowing, longest_wait / 2))


@dataclass(eq=False)
class _Green:
    """A party's claim in the ledger, with those of it who have yet to step off."""

    walk: Walk
    members: list[Pedestrian]
    spread: float


class CrossingSignal:
    """All its `crosswalks` show the same. `waiting` are those who want one of them next.

    Those in `switching` ask for another or for none, but might take one of these if it is green.
    """

    def __init__(
        self, scene: Scene, zone: Zone, crosswalks: tuple[Crosswalk, ...], longest_wait: float
    ) -> None:
        self.crosswalks = crosswalks
        self.waiting: list[Pedestrian] = []
        self.switching: list[tuple[Pedestrian, Crosswalk]] = []
        self.is_open = False
        self.last_open = -inf
        self._scene = scene
        self._ledger = scene.ledgers[zone]
        self._longest_wait = longest_wait
        self._overdue_after = _overdue_after(zone, longest_wait)
        self._reservations: list[_Green] = []

    def add(self, one: Pedestrian) -> None:
        """Somebody who wants one of its crossings in this step."""
        now = self._scene.now
        if self.is_open and one.still_since < now:
            one.unused_green += self._scene.step
        if one.unused_green > TIMES.soon:
            one.unused_green, one.waited, one.jammed_until = 0.0, 0.0, now + TIMES.horizon
        if one.jammed_until > now:
            self.switching.append((one, one.wants[0]))
        else:
            self.waiting.append(one)

    def parties(self, first_time: float = -inf) -> list[Party]:
        """Of those who have no time yet. `first_time` is the one that the first expects."""
        served = {one for reservation in self._reservations for one in reservation.members}
        others = [one for one in self.waiting if one not in served]
        return [*map(self._with_switchers, parties_of(others, self._scene.now, first_time))]

    def first_free_time(self, party: Party, earliest: float, *, displaces: bool = False) -> float:
        waited, reservations = party.longest_wait, self._ledger.reservations.values()
        kept = [one for one in reservations if not (displaces and self._gives_way(one, waited))]
        taken = taken_for_walk(Walk(party.groups, 0.0), kept)
        return first_free(taken, max(earliest, party.soonest, self._scene.now))

    def reserve(self, party: Party, time: float) -> None:
        walk = Walk(party.groups, time)
        self._ledger.reserved.append(walk)
        self._reservations.append(_Green(walk, list(party.members), party.spread))
        self._reservations.sort(key=lambda one: one.walk.time)

    def review(self) -> list[Reservation]:
        """Bring the reservations up to date. Returns the bookings that are in their way."""
        now = self._scene.now
        for reservation in self._reservations[:1]:
            self._add_newcomers(reservation)
        overdue = [one for one in self.waiting if one.waited > self._overdue_after]
        due = self._reservations[0].walk.time if self._reservations else inf
        if overdue and due > now + AGEING.senior / 2:
            party = self._with_switchers(party_of(overdue, now, now))
            if (time := self.first_free_time(party, now, displaces=True)) < due - PEDESTRIANS.gap:
                self.reserve(party, time)
                self._add_newcomers(self._reservations[0])
        walks = [one.walk for one in self._reservations]
        in_way = self._ledger.in_way_of(walks)
        return [one for one in in_way if self._gives_way(one, _longest_waited(self.waiting))]

    def operate(self) -> None:
        """Open or close for the coming step, and claim for all who could step off in it."""
        now = self._scene.now
        for reservation in list(self._reservations):
            reservation.members = [one for one in reservation.members if one in self.waiting]
            if (
                not reservation.members
                or now > reservation.walk.time + reservation.spread + TIMES.pause
            ):
                self._reservations.remove(reservation)
                self._ledger.reserved.remove(reservation.walk)
        is_due = any(one.walk.time <= now + PEDESTRIANS.opening_lead for one in self._reservations)
        near = [one for one in self.waiting if is_due and _is_at_kerb(one)]
        singles = [
            way for one in near for way in with_second_half(one, approaching(one, one.wants[0]))
        ]
        holders = tuple(one.label for one in near)
        walk = Walk(gathered([*singles, *self._switchers()] if near else ()), now, holders)
        self.is_open = bool(near) and self._is_clear_for(walk, _longest_waited(near))
        if self.is_open:
            self._ledger.pedestrians.append(walk)
            self.last_open = now

    def _switchers(self) -> list[Group]:
        return [
            approaching(one, crosswalk)._replace(first=0.0)
            for one, crosswalk in self.switching
            if _is_at_kerb(one)
        ]

    def _with_switchers(self, party: Party) -> Party:
        return party._replace(groups=(*party.groups, *gathered(self._switchers())))

    def _add_newcomers(self, reservation: _Green) -> None:
        """Nothing can hold back those who are at the kerb when it opens."""
        now, walk = self._scene.now, reservation.walk
        if walk.time <= now:
            return
        joining = [one for one in self.waiting if now + time_to_kerb(one) <= walk.time]
        if not set(joining) <= set(reservation.members):
            reservation.members = list(dict.fromkeys([*reservation.members, *joining]))
            party = self._with_switchers(party_of(reservation.members, now, walk.time))
            walk.groups, reservation.spread = party.groups, party.spread

    def _is_clear_for(self, walk: Walk, waited: float) -> bool:
        now, is_urgent = self._scene.now, waited > self._overdue_after
        is_early = self._reservations[0].walk.time > now
        in_way = self._ledger.in_way_of([walk])
        if any(is_early or not self._gives_way(one, waited) for one in in_way):
            return False
        barring = [one.holder for one in self._ledger.late() if self._bars(one, walk, is_urgent)]
        for label in walk.holders if barring else ():
            self._scene.waits.note(label, barring, now)
        return not barring

    def _gives_way(self, reservation: Reservation, waited: float) -> bool:
        """A party grows until it goes, and could take every turn from one that waits for it."""
        now, track = self._scene.now, self._scene.tracks[reservation.holder]
        if reservation.is_firm(now):
            return False
        if waited <= self._overdue_after:
            return not track.is_senior(now)
        until_past = (
            reservation.time_at(reservation.motion.clear) + PEDESTRIANS.gap + TIMES.pause - now
        )
        return not track.is_overdue(now) or waited + until_past > self._longest_wait

    def _bars(self, claim: LateCrossing, walk: Walk, is_urgent: bool) -> bool:
        """Whether a late vehicle will not be past in time, and cannot be kept short either."""
        scene, track = self._scene, self._scene.tracks[claim.holder]
        blocks = list(walk_blocks([walk], claim.motion, claim.position, 0.0))
        is_about_to_go = isinstance(claim, WideCrossing) and claim.position <= 0
        if track.still_since < scene.now - AGEING.patience and not is_about_to_go:
            if claim.position <= 0 or scene.waits.locked & {track.id, *walk.holders} > {track.id}:
                return False
            # One that stands inside may block a crossing, and its crowd would jam the corner.
            is_on_it = any(
                one.enter + PERSON_CLEARANCE < claim.position < one.leave - PERSON_CLEARANCE
                for one in blocks
            )
            return bool(blocks) and (is_on_it or not is_urgent)
        can_be_stopped = is_urgent and (not track.is_human or scene.can_be_held(claim))
        stop = claim.position + track.braking_distance - DISTANCES.hold_tolerance
        if track.is_human:
            # A driver brakes for anybody on the crossing, long before they reach the lane.
            blocks = [one._replace(earliest=scene.now) for one in blocks]
        return any(
            stop > one.enter
            or (not can_be_stopped and one.bars(claim.motion, -PEDESTRIANS.allowance, 0.0))
            for one in blocks
            if claim.time_at(one.leave) - PEDESTRIANS.allowance > one.earliest
        )


def _longest_waited(persons: list[Pedestrian]) -> float:
    return max((one.waited for one in persons), default=0.0)


def _is_at_kerb(one: Pedestrian) -> bool:
    return one.to_kerb(one.wants[0])[0] <= one.fastest * PEDESTRIANS.opening_lead
