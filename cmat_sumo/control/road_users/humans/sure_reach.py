"""How far a vehicle is sure to get. A human who is let go counts on it."""

from math import inf

from cmat_sumo.control.ledger.claims import Crossing
from cmat_sumo.control.parameters import HUMANS, SPEEDS
from cmat_sumo.control.tracking.phase import Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def may_halt_before(scene: Scene, claim: Crossing, position: float) -> bool:
    """Whether the holder of a claim is not sure to get as far as a position on its way."""
    foe = scene.tracks.get(claim.holder)
    if foe is None or claim.position >= position:
        return False
    if any(one.claim is claim for one in foe.leaving):
        # Its front is out.
        leader, front = scene.first_leader(foe)
        end = front - leader.space + leader.braking_distance if leader else inf
        return claim.position + end - foe.position < position
    return foe.bound_for is not None and sure_reach(scene, foe) < position


def sure_reach(scene: Scene, track: Track) -> float:
    """Where its front ends up if all ahead of it halt where they may have to."""
    course, way = track.course, track.approach
    line = course.next_hold_line
    if line < inf and way.next_line_is_zone:
        gap = scene.geometry.humans_stop_line(way.path[-1].lane, track.vehicle.vehicle_class)
        line = min(line, way.next_line - gap)
    end = inf
    for other, front in reversed(list(scene.leaders(track))):
        is_committed = other.phase.claim and not scene.can_be_held(other.phase.claim)
        if not (is_committed and other.approach.zone is not way.zone):
            end = min(end, line)
        if front > 0 and _is_stopping(other, scene.step):
            end = min(end, front + other.braking_distance)
        end = max(end, front) - other.space
    waits_at = track.phase.free_until if isinstance(track.phase, Late) else inf
    return min(end, line, course.stop_until, waits_at)


def _is_stopping(track: Track, step: float) -> bool:
    lost = track.last_speed - track.speed
    return (
        track.speed < SPEEDS.flowing and lost >= 0
    ) or lost > HUMANS.stopping_share * track.vehicle.decel * step
