"""How far a vehicle is sure to get. A human who is let go counts on it."""

from math import inf

from cmat_sumo.control.tracking.phase import Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import FLOWING_SPEED, Track

# One who uses this share of the brakes is taken to be stopping.
_STOPPING_SHARE = 0.5


def sure_reach(scene: Scene, track: Track) -> float:
    """Where its front ends up if all ahead of it halt where they may have to."""
    course, way = track.course, track.approach
    line = course.next_hold_line
    if line < inf and way.next_line_is_zone:
        edge = way.path[-1].lane.edge
        line = min(line, way.next_line - scene.geometry.humans_line_gap(edge))
    end = inf
    for other, front in reversed(list(scene.leaders(track))):
        is_committed = other.phase.claim and not scene.can_be_held(other.phase.claim)
        if not (is_committed and other.approach.zone is not way.zone):
            end = min(end, line)
        if front > 0 and _is_stopping(other, scene.step):
            end = min(end, front + other.braking_distance(scene.step))
        end = max(end, front) - other.space
    waits_at = track.phase.free_until if isinstance(track.phase, Late) else inf
    return min(end, line, course.stop_until, waits_at)


def _is_stopping(track: Track, step: float) -> bool:
    lost = track.last_speed - track.speed
    return (
        track.speed < FLOWING_SPEED and lost >= 0
    ) or lost > _STOPPING_SHARE * track.vehicle.decel * step
