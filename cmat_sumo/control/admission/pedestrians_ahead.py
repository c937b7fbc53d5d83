"""Where a vehicle in a zone has to stop for pedestrians."""

from math import ceil, inf, sqrt

from cmat_sumo.control.ledger.walks import Walk
from cmat_sumo.control.parameters import DISTANCES, SPEEDS
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.overpasses import first_touch_of, span_over
from cmat_sumo.observations import Size


def halt_for_pedestrians(scene: Scene, track: Track) -> float:
    """Short of those who are on its way now, whatever the forecasts say."""
    movement, size = track.movement, size_class(track.course.body.size)
    halt, position = inf, track.position
    for claim in scene.ledger_of(track).pedestrians:
        is_there = claim.points and claim.time <= scene.now
        for block in claim.blocks(movement, size) if is_there else ():
            enter, leave, earliest = block[:3]
            if isinstance(claim, Walk) and position <= enter + DISTANCES.line_tolerance:
                place = enter if earliest <= claim.time else inf
            elif isinstance(claim, Walk) and _is_passed_by(claim, track, size, leave, earliest):
                place = position
            else:
                touches = (first_touch_of(movement, size, position, one) for one in claim.points)
                place = min(touches) if position < leave else inf
            halt = min(halt, place)
            scene.refuse(track, block.holders if place < position + DISTANCES.spare else ())
    return halt


def _is_passed_by(walk: Walk, track: Track, size: Size, leave: float, earliest: float) -> bool:
    """SUMO's pedestrians may walk into a vehicle that stands on their crossing, so it stays still.

    It does so too for those who reach its strip, at `earliest`, before it could be at `leave`.
    """
    if track.speed >= SPEEDS.creeping:
        return False
    time_to_leave = sqrt(2 * max(leave - track.position, 0.0) / track.vehicle.accel)
    reach = DISTANCES.spare
    if earliest < walk.time + time_to_leave:
        # In whole metres, so that few sweeps are needed.
        reach += ceil(time_to_leave * max(group.fastest for group in walk.groups))
    wider = size._replace(width=size.width + 2 * reach)
    spans = (span_over(track.movement, wider, point) for point in walk.moving)
    return any(span and span[0] <= track.position <= span[1] for span in spans)
