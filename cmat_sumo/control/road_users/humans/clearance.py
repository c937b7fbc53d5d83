"""Whether a vehicle that goes at a driver's pace may go now."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.admission.right_of_way import (
    RightOfWay,
    drivers_resolve_conflict,
    headways_between,
)
from cmat_sumo.control.ledger.blocks import Block, shut
from cmat_sumo.control.ledger.claims import Crossing, WideCrossing
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import least_lag, meetings
from cmat_sumo.control.road_users.humans.arrivals import earliest_crossing
from cmat_sumo.control.road_users.humans.sure_reach import may_halt_before
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import encounters
from cmat_sumo.network.patches import Encounter


class _DriversRightOfWay(RightOfWay):
    """No command reaches a human, so those who come first must be sure to get out of the way."""

    def _behind(self, other: Crossing, encounter: Encounter) -> Iterator[Block]:
        patch = encounter.patch
        if not encounter.same_queue and self._track.position < patch.leave[1]:
            yield from self._time_gaps(other, encounter)
            # Where ways merge, a driver sees the one ahead and stops behind it.
            if not encounter.shared and may_halt_before(self._scene, other, patch.leave[0]):
                yield shut(patch.enter[1], other.holder)

    def _blocks(self) -> Iterator[Block]:
        """Two ways from one lane can meet again, and a driver keeps no gap for that."""
        yield from super()._blocks()
        track, own = self._track, self._profile
        for leader in self._ledger.others(track.id):
            if not isinstance(leader, Crossing) or leader.position <= track.position:
                continue
            theirs, length = leader.motion.movement, leader.motion.vehicle.size.length
            is_same_lane = theirs.entry is own.movement.entry is track.movement.entry
            if not is_same_lane or theirs is own.movement or self._scene.is_human(leader.holder):
                continue
            for meeting in encounters(theirs, own.movement, (leader.motion.size, own.size)):
                for kind, (first, second) in meeting.points:
                    is_ahead = kind != "diverge" and track.position < second
                    if is_ahead and (meeting.same_queue or own.is_spare):
                        due = leader.time_at(first + length) + self._ledger.headways.tau_c
                        yield Block(second, inf, -inf, due, (leader.holder,), second)


def barring(scene: Scene, track: Track, claim: WideCrossing, tolerance: float) -> Iterator[Block]:
    """On one of its ways, the blocks that it could run into, however soon it gets there."""
    profile, time = earliest_crossing(scene, track, claim.motion.movement)
    likely = claim.time_at(profile.clear) - profile.time_at(profile.clear)
    test = _DriversRightOfWay if track.is_human else RightOfWay
    return test(scene, track, claim, profile, (time + tolerance, max(time, likely))).barring()


def is_clear(scene: Scene, track: Track, claim: WideCrossing, tolerance: float) -> bool:
    """Whether all who come first will be past in time, on each of its ways."""
    for one in claim.with_spares:
        if block := next(barring(scene, track, one, tolerance), None):
            scene.refuse(track, block.holders)
            return False
    return True


def cuts_off_others(scene: Scene, track: Track, claim: WideCrossing) -> bool:
    """Whether it would be in the way of one who comes after it and cannot be held any more."""
    for other in scene.ledger_of(track).crossings():
        foe = scene.tracks[other.holder]
        if foe is track or other.position >= other.motion.movement.length:
            continue
        if scene.can_be_held(other) or drivers_resolve_conflict(scene, track, other):
            continue
        headways = headways_between(scene, track, other)
        profile, time = earliest_crossing(scene, foe, other.motion.movement)
        for one in claim.with_spares:
            for meeting in meetings(one.motion, profile):
                is_first = not meeting.same_queue and goes_first(one, other, meeting)
                if is_first and least_lag(one.motion, profile, meeting, headways) > time:
                    return True
    return False
