"""The speed of a vehicle that crosses without a time: it goes on once those before it are clear."""

from math import inf, sqrt

from cmat_sumo.control.admission.right_of_way import StepwiseRightOfWay
from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.onboard.command import Command
from cmat_sumo.control.parameters import DISTANCES, DRIVING, TIMES
from cmat_sumo.control.physics.kinematics import safe_speed
from cmat_sumo.control.tracking.phase import HumanLed, Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import Mode


def late_command(scene: Scene, track: Track, phase: Late, cap: float) -> tuple[Command, float]:
    """The wish, and for the guard the first place that it must not pass yet."""
    course, vehicle, step, claim = track.course, track.vehicle, scene.step, phase.claim
    if not track.speed and scene.is_queueing(track):
        return Command(0.0, _mode(track, claim)), track.position
    halt = course.next_hold_line
    place = min(halt, scene.first_obstacle(track).wait_at)
    for block in StepwiseRightOfWay(scene, track, claim).barring():
        place, halt = min(place, block.wait_at - DISTANCES.body_clearance), min(halt, block.halt_at)
        if block.wait_at < track.position + DISTANCES.spare:
            scene.refuse(track, block.holders)
    phase.free_until = place
    speed = min(
        cap,
        track.fastest,
        _top_speed(track, step) if course.is_open else 0.0,
        _limit_before_line(track, step),
        safe_speed(place - track.position, vehicle.decel * DRIVING.decel, step, step),
    )
    mode = _mode(track, claim)
    return Command(max(speed, track.slowest), mode), halt


def _top_speed(track: Track, step: float) -> float:
    """One that follows a human may be far from the line, and slows for a turn only late."""
    room = -track.position - track.speed * step if isinstance(track.phase, HumanLed) else 0.0
    braking = 2 * track.vehicle.decel * DRIVING.decel * room
    return sqrt(track.course.top_speed**2 + braking) if room > 0 else track.course.top_speed


def _limit_before_line(track: Track, step: float) -> float:
    """The fastest that it may go, here and to slow in time for the stretches ahead."""
    speed, start, decel = inf, -inf, track.vehicle.decel * DRIVING.decel
    for end, limit in track.course.limits if track.position < 0 else ():
        if end > track.position:
            room = max(start - track.position - track.speed * step, 0.0)
            speed = min(speed, sqrt(limit**2 + 2 * decel * room))
        start = end
    return speed


def _mode(track: Track, claim: LateCrossing) -> Mode:
    course = track.course
    if track.position < course.approach.drivers_until:
        return Mode.WATCHFUL
    # A driver would not enter a junction that it cannot leave, which is how a lock is broken.
    is_driver_needed = track.wanted_lane_index is not None or (
        course.stop_from < track.position + track.vehicle.size.length + TIMES.stopping * track.speed
    )
    return Mode.EXACT if claim.ignores_margins and not is_driver_needed else Mode.FOLLOWING
