"""The claims on one zone. It refuses a promise that would break another."""

from collections.abc import Callable, Sequence
from itertools import filterfalse
from math import inf

from cmat_sumo.control.ledger.claims import (
    Claim,
    Crossing,
    LateCrossing,
    Occupation,
    Reservation,
    WideCrossing,
)
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import (
    BODY_MARGIN,
    Exclusion,
    Headways,
    exclusions,
    least_lag,
    meetings,
)
from cmat_sumo.control.ledger.walks import WALK_ALLOWANCE, PedestrianClaim, Walk, taken_by_persons
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.physics.progress import CRAWLING_SPEED

# Tight plans leave exactly tau_c, so a booking may miss by the error of a sampled trajectory.
TOLERANCE = 0.02
# A booking that a late vehicle threatens by less than this is left alone.
LATE_ALLOWANCE = 0.08
# This much more is left behind a driver's forecast, or any dawdling would undo a booking.
DRIVERS_SLACK = 0.4
# Once a vehicle is out, even the fastest follower needs no more time than this behind it.
_LONGEST_REACH = 20.0
# A claim counts for this much longer than tau_c after its holder is out.
_AFTERMATH = 5.0

Interval = tuple[float, float]


class Ledger:
    """`bookings` are the promises by holder, and `imposed` the claims that nobody could refuse.

    `expected` is ground that may soon be taken. `persons` are those who walk now and cannot be
    held back, and `reserved` the walks that a crossing will be opened for.
    """

    def __init__(self, headways: Headways) -> None:
        self.headways = headways
        self.reservations: dict[str, Reservation] = {}
        self.imposed: list[LateCrossing | Occupation] = []
        self.expected: list[Occupation] = []
        self.persons: list[PedestrianClaim] = []
        self.reserved: list[Walk] = []
        self._retired: list[tuple[float, Crossing]] = []

    def promise(self, reservation: Reservation) -> bool:
        """Enter a booking, in place of its holder's last. False if it would break a claim."""
        time = reservation.time
        taken = self.taken(reservation.holder, reservation.position, reservation.motion, time, time)
        # The search for the time and the trajectory to it may each use up the tolerance.
        slack = 2 * TOLERANCE + 1e-6
        if any(start + slack < time < end - slack for start, end in taken):
            return False
        self.reservations[reservation.holder] = reservation
        return True

    def impose(self, claim: LateCrossing | Occupation) -> list[Reservation]:
        """Enter what is going to happen anyway. Returns the bookings that it displaces."""
        claims = claim.with_spares if isinstance(claim, WideCrossing) else (claim,)
        self.imposed += claims
        return [reservation for one in claims for reservation in self.displaced_by(one)]

    def expect(self, claim: Occupation) -> list[Reservation]:
        """Keep new bookings off ground that may soon be taken. Returns those already on it."""
        self.expected.append(claim)
        return self.displaced_by(claim)

    def displaced_by(self, claim: LateCrossing | Occupation) -> list[Reservation]:
        """The bookings that cannot be kept as the claim stands now."""
        others = (one for one in self.reservations.values() if one.holder != claim.holder)
        if isinstance(claim, LateCrossing):
            return [one for one in others if self._comes_too_soon(one, claim)]
        return [
            one
            for one in others
            for start, end in _taken_by_occupation(one.position, one.motion, claim)
            if start + LATE_ALLOWANCE < one.time < end - LATE_ALLOWANCE
        ]

    def in_way_of(self, claims: Sequence[PedestrianClaim]) -> list[Reservation]:
        """The bookings that cannot be kept beside these persons."""
        return [
            one
            for one in (self.reservations.values() if claims else ())
            if any(
                start + WALK_ALLOWANCE < one.time < end - WALK_ALLOWANCE
                for start, end in taken_by_persons(claims, one.motion, one.position, slack=0.0)
            )
        ]

    def withdraw(self, claim: Claim) -> None:
        if isinstance(claim, Reservation):
            del self.reservations[claim.holder]
        else:
            self.imposed.remove(claim)
            if isinstance(claim, WideCrossing):
                self.drop_spares(claim)

    def drop_spares(self, claim: WideCrossing) -> None:
        for spare in claim.spares:
            self.imposed.remove(spare)
        claim.spares = ()

    def retire(self, claim: Crossing, now: float) -> None:
        """The holder is out. Its claim counts for as long as a foe could come too soon."""
        self.withdraw(claim)
        claim.position = inf
        if isinstance(claim, LateCrossing):
            claim.motion.speed = max(claim.motion.speed, CRAWLING_SPEED)
            claim.goes_before.clear()
            claim.goes_after.clear()
            claim.passes.clear()
        self._retired = [(until, old) for until, old in self._retired if until > now]
        self._retired.append((now + self.headways.tau_c + _AFTERMATH, claim))

    def crossings(self) -> list[Crossing]:
        """Those of the vehicles that are on their way or inside."""
        late = (claim for claim in self.imposed if isinstance(claim, LateCrossing))
        return [*self.reservations.values(), *late]

    def others(self, holder: str) -> list[Claim]:
        """Every claim that the holder has to respect."""
        retired = (claim for _, claim in self._retired)
        claims: tuple[Claim, ...] = (*self.reservations.values(), *self.imposed, *retired)
        return [claim for claim in claims if claim.holder != holder]

    def taken(
        self,
        holder: str,
        position: float,
        profile: Profile,
        after: float,
        until: float,
        ignores: Callable[[Claim], bool] | None = None,
    ) -> list[Interval]:
        """The times at the line that others rule out for a vehicle, in order.

        The list is complete from `after` to `until`.
        """
        horizon = until + profile.time_at(profile.clear) + self.headways.tau_c + _LONGEST_REACH
        entry = profile.movement.entry
        taken: list[Interval] = []
        others = self.others(holder)
        for other in filterfalse(ignores, others) if ignores else others:
            if isinstance(other, Reservation):
                if other.time <= horizon or other.motion.stand > other.hold_line:
                    if found := exclusions(profile, other.motion, self.headways):
                        _add_taken_by_booking(taken, position, profile, other, found, after)
                elif other.motion.movement.entry is entry and other.position > position:
                    taken.append((-inf, other.time))
            elif isinstance(other, LateCrossing):
                taken += self._taken_by_late(position, profile, other)
            else:
                taken += _taken_by_occupation(position, profile, other)
        for expected in self.expected:
            if expected.holder != holder and expected.latest > after:
                taken += _taken_by_occupation(position, profile, expected)
        if self.persons or self.reserved:
            taken += taken_by_persons((*self.persons, *self.reserved), profile, position)
        return sorted(taken)

    def _taken_by_late(
        self, position: float, profile: Profile, other: LateCrossing
    ) -> list[Interval]:
        """A late vehicle may yet speed up, so nobody is booked ahead of it."""
        progress = other.motion
        found = meetings(progress, profile)
        if any(one.same_queue and other.position + one.shift < position for one in found):
            return []
        taken, slack = [], DRIVERS_SLACK if isinstance(other, WideCrossing) else 0.0
        for encounter in found:
            # Nor is anybody booked to stand where it has yet to pass.
            limit = encounter.patch.limit(0, other.position)
            is_in_way = not encounter.shared and profile.stand > limit
            if (is_in_way or progress.is_unsure) and other.position < encounter.patch.leave[0]:
                return [(-inf, inf)]
            taken.append((-inf, least_lag(progress, profile, encounter, self.headways) + slack))
        return taken

    def _comes_too_soon(self, reservation: Reservation, late: LateCrossing) -> bool:
        return any(
            goes_first(late, reservation, encounter)
            and least_lag(late.motion, reservation.motion, encounter, self.headways)
            > reservation.time + LATE_ALLOWANCE
            for encounter in meetings(late.motion, reservation.motion)
        )


def _add_taken_by_booking(
    taken: list[Interval],
    position: float,
    profile: Profile,
    other: Reservation,
    found: tuple[Exclusion, ...],
    after: float,
) -> None:
    time = other.time
    for start, end, encounter in found:
        if encounter.same_queue:
            if other.position - encounter.shift > position:
                start = -inf
            else:
                end = inf
        elif other.position < encounter.patch.leave[1]:
            # Whoever has to wait inside the patch goes first.
            if other.motion.stand > encounter.patch.limit(0, position):
                start = -inf
            elif profile.stand > encounter.patch.limit(1, other.position):
                end = inf
        if time + end > after:
            taken.append((time + start, time + end))


def _taken_by_occupation(position: float, profile: Profile, other: Occupation) -> list[Interval]:
    span = other.in_way_of(profile.movement, profile.size, position)
    if span is None:
        return []
    before = other.earliest - BODY_MARGIN - profile.time_at(span[1])
    if other.latest == inf:
        return [(before, inf)]
    place = other.place_to_let_out(profile.movement, profile.size, span[0])
    return [(before, other.latest + BODY_MARGIN - profile.time_at(place))]


def taken_for_walk(walk: Walk, reservations: Sequence[Reservation]) -> list[Interval]:
    """The times at which a walk cannot begin, in order."""
    return sorted(
        (walk.time + one.time - end, walk.time + one.time - start)
        for one in reservations
        for start, end in taken_by_persons([walk], one.motion, one.position)
    )


def first_free(
    taken: list[Interval], not_before: float, opening: Callable[[float], float] | None
) -> float:
    """The first time outside `taken` that `opening` allows. Infinite if there is none."""
    time = max(not_before, opening(not_before)) if opening else not_before
    for start, end in taken:
        if start + TOLERANCE >= time:
            break
        if end - TOLERANCE > time:
            time = max(end, opening(end)) if opening and end < inf else end
    return time
