"""Whether a vehicle that goes at a driver's pace may go now."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.ledger.claims import Claim, Crossing, Occupation, Reservation, WideCrossing
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import BODY_MARGIN, Headways, least_lag, meetings
from cmat_sumo.control.ledger.walks import taken_by_persons
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.road_users.humans.arrivals import earliest_crossing
from cmat_sumo.control.road_users.humans.sure_reach import sure_reach
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import encounters
from cmat_sumo.network.patches import Encounter


def drivers_resolve_conflict(scene: Scene, track: Track, other: Claim) -> bool:
    """Whether the claim is one that drivers sort out among themselves, as at any signal."""
    is_among_humans = track.is_human and scene.is_human(other.holder)
    if isinstance(other, Occupation):
        is_behind = (
            other.lane == track.approach.movement.entry.id and other.position < track.position
        )
        return is_among_humans or (track.is_human and is_behind)
    own, theirs = track.approach.movement.entry, other.motion.movement.entry
    return own.edge == theirs.edge and (is_among_humans or other.motion.is_spare)


def headways_between(scene: Scene, track: Track, other: Claim) -> Headways:
    headways = scene.ledger_of(track).headways
    return headways.among_humans if track.is_human and scene.is_human(other.holder) else headways


def is_clear(scene: Scene, track: Track, claim: WideCrossing, tolerance: float) -> bool:
    """Whether all who come first will be past in time, however soon it gets there."""
    for one in claim.with_spares:
        profile, time = earliest_crossing(scene, track, one.motion.movement)
        if any(late > tolerance for _, _, late in _passing_first(scene, track, one, profile, time)):
            return False
        if _is_ground_taken(scene, track, one, profile, time + tolerance):
            return False
    return True


def too_late(
    scene: Scene, track: Track, claim: WideCrossing, tolerance: float
) -> Iterator[tuple[WideCrossing, Crossing, Encounter]]:
    """Those who were to come first and will not be past in time, each as it sees the meeting."""
    for one in claim.with_spares:
        profile, time = earliest_crossing(scene, track, one.motion.movement)
        for other, encounter, late in _passing_first(scene, track, one, profile, time):
            if late > tolerance:
                yield one, other, encounter


def cuts_off_others(scene: Scene, track: Track, claim: WideCrossing) -> bool:
    """Whether it would be in the way of one who comes after it and cannot be held any more."""
    ledger = scene.ledger_of(track)
    for other in ledger.crossings():
        foe = scene.tracks[other.holder]
        is_out = other.position >= other.motion.movement.length
        if (
            foe is track
            or is_out
            or scene.can_be_held(other)
            or drivers_resolve_conflict(scene, track, other)
        ):
            continue
        headways = headways_between(scene, track, other)
        profile, time = earliest_crossing(scene, foe, other.motion.movement)
        for one in claim.with_spares:
            for meeting in meetings(one.motion, profile):
                is_first = not meeting.same_queue and goes_first(one, other, meeting)
                if is_first and least_lag(one.motion, profile, meeting, headways) > time:
                    return True
    return False


def _passing_first(
    scene: Scene, track: Track, claim: WideCrossing, profile: Profile, time: float
) -> Iterator[tuple[Crossing, Encounter, float]]:
    """With how much later than `time` the vehicle would have to be at the line."""
    ledger = scene.ledger_of(track)
    for other in ledger.others(track.id):
        if isinstance(other, Occupation) or drivers_resolve_conflict(scene, track, other):
            continue
        headways = headways_between(scene, track, other)
        for meeting in _crossings_after_parting(track, other, profile):
            due = max(
                other.time_at(first + other.motion.vehicle.size.length) - profile.time_at(second)
                for kind, (first, second) in meeting.points
                if kind != "diverge"
            )
            yield other, meeting, due + headways.tau_c - time
        for meeting in meetings(other.motion, profile):
            is_ahead = not meeting.same_queue and track.position < meeting.patch.leave[1]
            if is_ahead and goes_first(other, claim, meeting):
                lag = least_lag(other.motion, profile, meeting, headways)
                if track.is_human and _may_halt_within(scene, other, meeting):
                    lag = inf
                yield (
                    other,
                    meeting,
                    lag + (other.time if isinstance(other, Reservation) else 0) - time,
                )


def _crossings_after_parting(
    track: Track, leader: Crossing, profile: Profile
) -> Iterator[Encounter]:
    """Two ways from one lane can meet again, and a driver keeps no gap for that."""
    theirs, own = leader.motion.movement, profile.movement
    is_same_lane = theirs.entry is own.entry is track.approach.movement.entry
    if track.is_human and is_same_lane and theirs is not own and leader.position > track.position:
        for meeting in encounters(theirs, own, (leader.motion.size, profile.size)):
            places = [second for kind, (_, second) in meeting.points if kind != "diverge"]
            if places and track.position < max(places) and (meeting.same_queue or profile.is_spare):
                yield meeting


def _may_halt_within(scene: Scene, other: Crossing, meeting: Encounter) -> bool:
    """Where ways merge, a driver sees the one ahead and stops behind it."""
    foe, leave = scene.tracks.get(other.holder), meeting.patch.leave[0]
    if foe is None or meeting.shared or other.position >= leave:
        return False
    if any(one.claim is other for one in foe.leaving):
        # Its front is out.
        leader, front = scene.first_leader(foe)
        here = foe.position if foe.bound_for else foe.lane_position
        room = front - leader.space + leader.braking_distance(scene.step) - here if leader else inf
        return other.position + room < leave
    return foe.bound_for is not None and sure_reach(scene, foe) < leave


def _is_ground_taken(
    scene: Scene, track: Track, claim: WideCrossing, profile: Profile, time: float
) -> bool:
    """By a body that stands, or by persons at any time between the earliest and the likely."""
    ledger = scene.ledger_of(track)
    for other in ledger.imposed:
        if isinstance(other, Occupation) and other.holder != track.id:
            if drivers_resolve_conflict(scene, track, other):
                continue
            span = other.in_way_of(
                profile.movement,
                profile.size,
                track.position,
                ignores_margins=claim.ignores_margins,
            )
            if span and time + profile.time_at(span[0]) < other.latest + BODY_MARGIN:
                return True
    likely = claim.time_at(profile.clear) - profile.time_at(profile.clear)
    taken = taken_by_persons(ledger.persons, profile, track.position, slack=0.0)
    return any(start < max(likely, time) and time < end for start, end in taken)
