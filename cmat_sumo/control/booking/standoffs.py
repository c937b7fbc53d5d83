"""Ends the waits that the booked order alone would never end."""

from math import inf
from typing import NamedTuple

from cmat_sumo.control.booking.exit_room import free_exit_speed, meets_oncoming_traffic
from cmat_sumo.control.booking.waits import is_locked
from cmat_sumo.control.ledger.claims import Booking, LateCrossing, Occupation
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import CREEPING_SPEED, PATIENCE, Leaving, Track
from cmat_sumo.network.conflicts import encounters, size_class
from cmat_sumo.network.swept_bodies import bare_span, touching_span

# A shorter move would make room for nobody.
_USEFUL_MOVE = 1.0


class WayOut(NamedTuple):
    """The standing foes that a vehicle may go ahead of, and whether it is in a circle of waits."""

    foes: list[LateCrossing]
    is_locked: bool


def way_out(scene: Scene, track: Track) -> WayOut | None:
    """How a vehicle that has long stood may go on out of its turn, if it may.

    Its whole way must be free, so that going first can begin no new wait. Only one that waits
    for itself may go part of the way: its move into the zone is what makes room for the others.
    """
    patient_since = scene.now - max(PATIENCE, scene.ledger_of(track).headways.tau_c)
    if track.still_since > patient_since or meets_oncoming_traffic(scene, track):
        return None
    leader, front = scene.first_leader(track)
    if leader and front - leader.space - track.position < _USEFUL_MOVE:
        return None
    if _is_unbooked_before_line(leader, front):
        return None
    locked = is_locked(scene, track, patient_since)
    foes, first_body = _foes_beside_way(scene, track, patient_since, is_bare=locked)
    if locked:
        return WayOut(foes, True) if first_body > track.position + _USEFUL_MOVE else None
    is_free = first_body == inf and front >= track.way.movement.length
    return (
        WayOut(foes, False)
        if foes and is_free and free_exit_speed(scene, track, scene.now)
        else None
    )


def holds_up_crossing(scene: Scene, track: Track) -> bool:
    """Whether a vehicle that starts between a zone's junctions has a late one behind it.

    Waiting for a booking there would bring the zone to a halt, so it goes on as that one would.
    """
    if track.way.movement.entry.edge not in track.way.zone.inner_edges:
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
    lane = scene.ground.network.lanes[track.lane]
    if track.still_since > scene.now - PATIENCE or lane.internal:
        return False
    if not (track.way.wanted_lane if track.course else _needs_other_lane(scene, track)):
        return False
    return all(
        claim.firm_from > scene.now + PATIENCE
        if isinstance(claim, Booking)
        else claim.motion.speed < CREEPING_SPEED
        for claim in scene.ledgers[leaving.zone].crossings()
    )


def _is_unbooked_before_line(leader: Track | None, front: float) -> bool:
    return leader is not None and front <= 0 and not leader.phase.claim


def _needs_other_lane(scene: Scene, track: Track) -> bool:
    onward = scene.world.route_ahead(track.id)[1:2]
    links = scene.ground.network.links_from.get(track.lane, ())
    return bool(onward) and all(link.target.edge not in onward for link in links)


def _stands_on_point(track: Track, foe: Track, other: LateCrossing) -> bool:
    """Whether passing beside a foe would leave no time gap at a point where their bodies meet."""
    sizes = [size_class(one.vehicle.size)._replace(cab=0.0) for one in (track, foe)]
    return any(
        kind != "diverge" and track.position < here and 0 < other.position - there < sizes[1].length
        for meeting in encounters(track.way.movement, other.motion.movement, tuple(sizes))
        for kind, (here, there) in meeting.points
    )


def _foes_beside_way(
    scene: Scene, track: Track, still_since: float, *, is_bare: bool
) -> tuple[list[LateCrossing], float]:
    """The standing foes that it could pass, and where it would meet the first that it could not."""
    movement, own = track.way.movement, track.phase.claim
    ledger = scene.ledger_of(track)
    foes, first_body = [], inf
    size = size_class((track.vehicle if is_bare else track.bound.body).size)
    for other in (*ledger.bookings.values(), *ledger.imposed):
        if other.holder == track.id:
            continue
        if isinstance(other, Occupation):
            span = other.in_way_of(movement, size, track.position, is_bare=is_bare)
            first_body = min(first_body, span[0] if span else inf)
            continue
        foe, theirs, sizes = (
            scene.tracks[other.holder],
            other.motion.movement,
            (size, other.motion.size),
        )
        ahead = [
            meeting.patch.enter[0]
            for meeting in encounters(movement, theirs, sizes)
            if track.position < meeting.patch.leave[0] and other.position < meeting.patch.leave[1]
            if not (own and goes_first(own, other, meeting))
        ]
        # One on the vehicle's own lanes is in a queue with it, which the guard sees to.
        if not ahead or foe.lane in movement.offsets:
            continue
        if isinstance(other, Booking) or foe.still_since > still_since:
            if other.is_firm(scene.now):
                first_body = min(first_body, *ahead)
            continue
        if is_bare:
            span = bare_span(
                movement, theirs, (size, size_class(foe.vehicle.size)), round(other.position, 2)
            )
        else:
            span = touching_span(movement, theirs, sizes, other.position, other.position)
        if (span and track.position < span[1]) or _stands_on_point(track, foe, other):
            first_body = min(first_body, *ahead)
        else:
            foes.append(other)
    return foes, first_body
