"""How a vehicle that has long stood can go on out of its turn, past foes that stand too."""

from collections.abc import Container
from math import inf

from cmat_sumo.control.admission.exit_room import free_exit_speed, oncoming_traffic
from cmat_sumo.control.admission.intrusion import unbooked_claim
from cmat_sumo.control.admission.right_of_way import StepwiseRightOfWay
from cmat_sumo.control.admission.transitions import WayOut
from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.parameters import AGEING, DISTANCES
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import encounters, size_class
from cmat_sumo.network.swept_bodies import bare_span, touching_span


def way_out(scene: Scene, track: Track, standing: Container[str]) -> WayOut | None:
    """Its whole way must be free, so that going first can begin no new wait.

    Only one that waits for itself may go part of the way, without exit room and without the
    margins round standing bodies: its move is what makes room for the others.
    """
    is_locked, (leader, front) = track.id in scene.waits.locked, scene.first_leader(track)
    if leader and front - leader.space - track.position < DISTANCES.spare:
        return None
    if (leader and front <= 0 and not leader.phase.claim) or oncoming_traffic(scene, track):
        return None
    if track in scene.oncoming:
        return None  # its way out is to move aside, which a claim would keep it from
    if not is_locked and (
        front < track.movement.length or not free_exit_speed(scene, track, scene.now)
    ):
        return None
    held = track.phase.claim
    own = held if isinstance(held, LateCrossing) else unbooked_claim(scene, track)
    way = WayOut([], track.position + DISTANCES.spare if is_locked else inf)
    test = StepwiseRightOfWay(scene, track, own, ignores_margins=is_locked)
    blocks = list(test.barring())
    causes = {name for one in blocks if one.wait_at < way.until for name in one.holders}
    halt = min((one.wait_at for one in blocks if not causes.issuperset(one.holders)), default=inf)
    if not is_locked:
        causes.update(scene.waits.causes(track.id))
    way.foes.extend(one for one in scene.ledger_of(track).late() if one.holder in causes)
    if causes != {one.holder for one in way.foes if one.holder in standing}:
        return None
    can_pass = all(_can_pass(scene, track, own, other, way, halt) for other in way.foes)
    return way if can_pass and (is_locked or way.foes) else None


def _can_pass(
    scene: Scene, track: Track, own: LateCrossing, other: LateCrossing, way: WayOut, halt: float
) -> bool:
    """`halt` is where others will stop it next."""
    movement, theirs, foe = own.motion.movement, other.motion.movement, scene.tracks[other.holder]
    # One that is ahead on the vehicle's own lanes stays ahead.
    is_on_path = movement.keeps_to(foe.lane)
    if is_on_path and movement.offsets[foe.lane] + foe.lane_position > track.position:
        return False
    ends = [
        meeting.patch.leave[0]
        for meeting in meetings(own.motion, other.motion)
        if meeting.patch.enter[0] < way.until
        if meeting.is_ahead_of((track.position, other.position))
    ]
    if way.is_locked:
        stance = scene.stance(foe, theirs, other.position)
        span = bare_span(movement, size_class(track.vehicle.size), track.position, stance)
    elif foe.is_human or (theirs.exit is movement.exit and other.position > 0):
        # A human may go at any moment, and one inside would lose its exit room bit by bit.
        return False
    else:
        sizes = own.motion.size, other.motion.size
        span = touching_span(movement, theirs, sizes, other.position, other.position)
    end = max(ends, default=-inf)
    if way.is_locked and track.still_since < scene.now - AGEING.senior:
        end = min(end, way.until)  # no whole pass has turned up, so any move is better than none
    elif foe.is_human and other.position > 0 and halt < end:
        return False  # a human's wait is a guess, and one who goes on overlooks a nose in the way
    if span and track.position < span[1] and span[0] < end:
        return False
    # Passing beside it must leave a time gap at each point where their bodies meet.
    bodies = [size_class(one.vehicle.size)._replace(cab=0.0) for one in (track, foe)]
    return not any(
        track.position < here and 0 < other.position - there < bodies[1].length
        for meeting in encounters(movement, theirs, tuple(bodies))
        for kind, (here, there) in meeting.points
        if kind != "diverge" and not (kind == "near" and way.is_locked)
    )
