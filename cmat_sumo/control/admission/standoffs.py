"""Ends the waits that the booked order alone would never end."""

from collections.abc import Container
from math import inf
from typing import NamedTuple

from cmat_sumo.control.admission.exit_room import free_exit_speed, oncoming_traffic
from cmat_sumo.control.admission.holdups import USEFUL_MOVE, Holdups
from cmat_sumo.control.admission.intrusion import unbooked_claim
from cmat_sumo.control.admission.waits import is_locked
from cmat_sumo.control.ledger.claims import LateCrossing, Occupation, Reservation
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import CREEPING_SPEED, PATIENCE, Leaving, Track
from cmat_sumo.network.conflicts import encounters, size_class
from cmat_sumo.network.swept_bodies import bare_span, touching_span

_CROSSING_KINDS = ("crossing", "merge")
_GAP_KINDS = (*_CROSSING_KINDS, "near")


class WayOut(NamedTuple):
    """The standing foes that a vehicle may go ahead of, in patches that begin before `until`."""

    foes: list[LateCrossing]
    until: float = inf

    @property
    def is_locked(self) -> bool:
        """Whether it is in a circle of waits, and may get only part of the way."""
        return self.until < inf


def way_out(scene: Scene, track: Track) -> WayOut | None:
    """How a vehicle that has long stood may go on out of its turn, if it may.

    Its whole way must be free, so that going first can begin no new wait. Only one that waits
    for itself may go part of the way: its move is what makes room for the others.
    """
    patient_since = scene.now - max(PATIENCE, scene.ledger_of(track).headways.tau_c)
    if track.still_since > patient_since or oncoming_traffic(scene, track):
        return None
    leader, front = scene.first_leader(track)
    if leader and front - leader.space - track.position < USEFUL_MOVE:
        return None
    if _is_unbooked_before_line(leader, front):
        return None
    if is_locked(scene, track, patient_since):
        return _way_out_of_lock(scene, track, patient_since)
    if front < track.approach.movement.length:
        return None
    foes = _foes_clear_of_way(scene, track, patient_since)
    return WayOut(foes) if foes and free_exit_speed(scene, track, scene.now) else None


def has_automated_foe_with_way_out(scene: Scene, way: WayOut) -> bool:
    """A human who is put first may not go even then, and an automated vehicle will."""
    foes = (scene.tracks[foe.holder] for foe in way.foes)
    return any(not foe.is_human and foe.bound_for and way_out(scene, foe) for foe in foes)


def holds_up_crossing(scene: Scene, track: Track) -> bool:
    """Whether a vehicle that starts between a zone's junctions has a late one behind it.

    Waiting for a booking there would bring the zone to a halt, so it goes on as that one would.
    """
    if track.approach.movement.entry.edge not in track.approach.zone.inner_edges:
        return False
    if _is_unbooked_before_line(*scene.first_leader(track)):
        return False
    on_lane = (one for one in scene.lanes[track.lane] if one.lane_position <= track.lane_position)
    queue = {one for one in on_lane if not one.phase.claim}
    late = (claim for claim in scene.ledger_of(track).imposed if isinstance(claim, LateCrossing))
    followers = (scene.tracks[claim.holder] for claim in late if claim.holder != track.id)
    return any(one.phase.claim and scene.first_leader(one)[0] in queue for one in followers)


def is_stuck_in_lane(scene: Scene, track: Track, leaving: Leaving) -> bool:
    """Whether a vehicle cannot pull its rear out without a lane change, and nobody is near."""
    lane = scene.geometry.network.lanes[track.lane]
    if track.still_since > scene.now - PATIENCE or lane.internal:
        return False
    stop = track.stop
    stops_beside = stop is not None and stop.edge == lane.edge and stop.lane not in ("", lane.id)
    turns_off = track.course.wanted_lane if track.bound_for else _needs_other_lane(scene, track)
    if not (stops_beside or turns_off):
        return False
    return all(
        claim.firm_from > scene.now + PATIENCE
        if isinstance(claim, Reservation)
        else claim.motion.speed < CREEPING_SPEED
        for claim in scene.ledgers[leaving.zone].crossings()
    )


def _is_unbooked_before_line(leader: Track | None, front: float) -> bool:
    return leader is not None and front <= 0 and not leader.phase.claim


def _needs_other_lane(scene: Scene, track: Track) -> bool:
    onward = scene.route_ahead(track)[1:2]
    links = scene.geometry.network.links_from.get(track.lane, ())
    return bool(onward) and all(link.target.edge not in onward for link in links)


def _way_out_of_lock(scene: Scene, track: Track, still_since: float) -> WayOut | None:
    """Past all that hold it where it is, if their bodies leave it room to the centimetre."""
    claim = track.phase.claim
    own = claim if isinstance(claim, LateCrossing) else unbooked_claim(scene, track)
    movement, size = track.approach.movement, size_class(track.vehicle.size)
    way = WayOut([], track.position + USEFUL_MOVE)
    for other in Holdups(scene, track, own, ignores_margins=True).here():
        foe = scene.tracks.get(other.holder)
        if not (isinstance(other, LateCrossing) and foe and foe.still_since <= still_since):
            return None
        stance = scene.stance(foe, other.motion.movement, other.position)
        span = bare_span(movement, size, track.position, stance)
        ends = [
            meeting.patch.leave[0]
            for meeting in meetings(own.motion, other.motion)
            if meeting.patch.enter[0] < way.until
            if meeting.is_ahead_of((track.position, other.position))
        ]
        # One that is ahead on the vehicle's own lanes stays ahead.
        if (
            movement.keeps_to(foe.lane)
            and movement.offsets[foe.lane] + foe.lane_position > track.position
        ):
            return None
        is_in_way = span and span[0] < max(ends, default=-inf)
        if is_in_way or _stands_on_point(track, foe, other, _CROSSING_KINDS):
            return None
        way.foes.append(other)
    return way


def _foes_clear_of_way(scene: Scene, track: Track, still_since: float) -> list[LateCrossing]:
    """The standing foes that come before it. Empty unless it could pass them and all else."""
    movement, own = track.approach.movement, track.phase.claim
    ledger, size = scene.ledger_of(track), size_class(track.course.body.size)
    foes = []
    for other in (*ledger.reservations.values(), *ledger.imposed):
        if other.holder == track.id:
            continue
        if isinstance(other, Occupation):
            if other.in_way_of(movement, size, track.position):
                return []
            continue
        foe, theirs = scene.tracks[other.holder], other.motion.movement
        sizes = size, other.motion.size
        # One on the vehicle's own lanes is in a queue with it, which the guard sees to.
        if movement.keeps_to(foe.lane) or not any(
            meeting.is_ahead_of((track.position, other.position))
            and not (own and goes_first(own, other, meeting))
            for meeting in encounters(movement, theirs, sizes)
        ):
            continue
        # A human who stands may go at any moment.
        if foe.is_human:
            return []
        if isinstance(other, Reservation) or foe.still_since > still_since:
            if other.is_firm(scene.now):
                return []
            continue
        # Those who passed it would take the room that it waits for, bit by bit.
        if theirs.exit is movement.exit and other.position > 0:
            return []
        span = touching_span(movement, theirs, sizes, other.position, other.position)
        if (span and track.position < span[1]) or _stands_on_point(track, foe, other, _GAP_KINDS):
            return []
        foes.append(other)
    return foes


def _stands_on_point(track: Track, foe: Track, other: LateCrossing, kinds: Container[str]) -> bool:
    """Whether passing beside a foe would leave no time gap at a point where their bodies meet."""
    sizes = [size_class(one.vehicle.size)._replace(cab=0.0) for one in (track, foe)]
    return any(
        kind in kinds and track.position < here and 0 < other.position - there < sizes[1].length
        for meeting in encounters(track.approach.movement, other.motion.movement, tuple(sizes))
        for kind, (here, there) in meeting.points
    )
