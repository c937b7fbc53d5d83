"""The claims that a vehicle which crosses without a time has to wait for, and where."""

from collections.abc import Iterator
from math import inf, sqrt
from typing import NamedTuple

from cmat_sumo.control.admission.intrusion import eager_crossing
from cmat_sumo.control.geometry.zone_geometry import BODY_CLEARANCE
from cmat_sumo.control.ledger.claims import Claim, Crossing, LateCrossing, Occupation, WideCrossing
from cmat_sumo.control.ledger.ledger import LATE_ALLOWANCE
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import (
    BODY_MARGIN,
    SHORTEST_REACTION,
    SPACING_ONLY,
    conditions,
    meetings,
)
from cmat_sumo.control.ledger.walks import WALK_GAP, PedestrianClaim
from cmat_sumo.control.physics.kinematics import braking_distance
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import FLOWING_SPEED, HOLD_TOLERANCE, Track
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.patches import Encounter
from cmat_sumo.network.swept_bodies import bare_span

# A shorter move would make room for nobody.
USEFUL_MOVE = 1.0

_Places = Iterator[tuple[float, bool]]


class Holdup(NamedTuple):
    """A place to stay short of for now. A firm one is worth emergency braking."""

    place: float
    is_firm: bool
    cause: Claim | PedestrianClaim


class Holdups:
    """Those of one vehicle in one step, if it were to go on as fast as it can."""

    def __init__(
        self, scene: Scene, track: Track, claim: LateCrossing, *, ignores_margins: bool = False
    ) -> None:
        self._scene = scene
        self._track = track
        self._claim = claim
        self._is_bare = ignores_margins or claim.ignores_margins
        self._ledger = scene.ledger_of(track)
        self._eager, self._line_time = eager_crossing(track, scene.now)
        self._size = size_class(track.vehicle.size) if self._is_bare else self._eager.size

    def __iter__(self) -> Iterator[Holdup]:
        for other in self._ledger.others(self._track.id):
            places = self._at_body(other) if isinstance(other, Occupation) else self._behind(other)
            for place, is_firm in places:
                yield Holdup(place, is_firm, other)
        for expected in self._ledger.expected:
            if (place := self._before_insertion(expected)) < inf:
                yield Holdup(place, False, expected)
        for persons in self._ledger.persons:
            for place in self._before_persons(persons):
                yield Holdup(place, False, persons)

    def here(self) -> list[Claim | PedestrianClaim]:
        """The claims that keep the vehicle where it is."""
        reach = self._track.position + USEFUL_MOVE
        return list(dict.fromkeys(holdup.cause for holdup in self if holdup.place < reach))

    def _arrival(self, position: float) -> float:
        return self._line_time + self._eager.time_at(position)

    def _at_body(self, other: Occupation) -> _Places:
        movement, position = self._eager.movement, self._track.position
        span = other.in_way_of(movement, self._size, position, ignores_margins=self._is_bare)
        if span and self._arrival(span[0]) < other.latest + BODY_MARGIN:
            yield span[0], True
            yield other.place_to_let_out(movement, self._size, span[0]), False

    def _before_persons(self, claim: PedestrianClaim) -> Iterator[float]:
        """One that is on their ground, or past stopping short of it, is left to the guard."""
        nearest = self._track.stopping_point(self._scene.step) - HOLD_TOLERANCE
        for enter, leave, earliest, latest in claim.blocks(self._eager.movement, self._eager.size):
            is_clear = self._arrival(leave) + 2 * WALK_GAP < earliest
            if nearest <= enter and not is_clear and self._arrival(enter) < latest + WALK_GAP:
                yield enter

    def _before_insertion(self, other: Occupation) -> float:
        track, movement = self._track, self._eager.movement
        span = other.in_way_of(movement, self._size, track.position)
        if not span or self._arrival(span[1]) < other.earliest - BODY_MARGIN:
            return inf
        place = other.place_to_let_out(movement, self._size, span[0])
        # Once it is in the way, its best hope is to hurry on.
        can_stop = track.stopping_point(self._scene.step) <= place
        return place if can_stop and other.holder != track.id else inf

    def _behind(self, other: Crossing) -> _Places:
        # In a lock, it is enough to keep clear of one that stands beside the way.
        is_squeezing = self._is_bare and not other.motion.speed
        for encounter in meetings(other.motion, self._eager):
            if goes_first(other, self._claim, encounter):
                if not (is_squeezing and encounter.is_near_pass):
                    yield from self._for_gaps(other, encounter)
                yield from self._for_body(other, encounter)
                if self._would_hold_up_human(other, encounter):
                    yield 0.0, False
            elif isinstance(other, LateCrossing) and not other.motion.speed:
                yield from self._for_one_left_standing(other, encounter)

    def _for_one_left_standing(self, other: Crossing, encounter: Encounter) -> _Places:
        """No order lets it through a body that has got into its way all the same."""
        track, patch = self._track, encounter.patch
        foe = self._scene.tracks.get(other.holder)
        is_inside = patch.enter[0] < other.position < patch.leave[0]
        if foe and is_inside and not (encounter.shared or other.motion.is_spare):
            stance = self._scene.stance(foe, other.motion.movement, other.position)
            size = size_class(track.vehicle.size)
            span = bare_span(self._eager.movement, size, track.position, stance)
            if span and track.position < span[1]:
                yield span[0], True

    def _would_hold_up_human(self, other: Crossing, encounter: Encounter) -> bool:
        """A slow driver gives way to one who has entered the junction, even if that one waits."""
        return (
            self._scene.is_human(other.holder)
            and other.motion.speed < FLOWING_SPEED
            and other.position < encounter.patch.leave[0]
            and not encounter.same_queue
            and self._track.stopping_point(self._scene.step) <= 0
        )

    def _for_gaps(self, other: Crossing, encounter: Encounter) -> _Places:
        """The time gaps that a booking would keep."""
        track = self._track
        # In a run its driver keeps the gap. A platoon's spacing would halt it short of the line.
        follows = encounter.same_queue and isinstance(self._claim, WideCrossing)
        for first_at, second_at, margin, wait_at in conditions(
            other.motion, self._eager, encounter, self._ledger.headways
        ):
            if follows and margin == SPACING_ONLY:
                continue
            due = other.time_at(first_at) + margin
            if track.position < second_at and self._arrival(second_at) < due:
                yield wait_at, False
                latest = self._scene.now + _latest_arrival(track, second_at)
                if margin and latest < due - LATE_ALLOWANCE:
                    yield second_at - BODY_CLEARANCE, True

    def _for_body(self, other: Crossing, encounter: Encounter) -> _Places:
        """Whatever the forecasts say, it stays able to stop for a foe that has not passed yet."""
        track, patch = self._track, encounter.patch
        if other.position >= patch.leave[0]:
            return
        if encounter.shared and other.position > patch.enter[0]:
            leader = self._scene.tracks[other.holder]
            decel = max(leader.vehicle.decel, track.vehicle.decel)
            rear = other.position + encounter.shift - leader.vehicle.size.length
            braking = braking_distance(leader.speed, decel, self._scene.step)
            behind = rear + braking - track.vehicle.min_gap
            yield max(behind - SHORTEST_REACTION * track.speed, patch.enter[1]), False
            yield max(behind, patch.enter[1]), True
        elif track.position < patch.leave[1]:
            yield patch.limit(0, other.position), False


def _latest_arrival(track: Track, position: float) -> float:
    """How long ordinary braking can put off reaching a position."""
    decel = track.vehicle.decel
    left = track.speed**2 - 2 * decel * (position - track.position)
    return (track.speed - sqrt(left)) / decel if left > 0 else inf
