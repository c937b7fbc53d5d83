"""The claim of a vehicle that enters a zone without a booking, and its place in the order."""

from math import inf

from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.ledger.order import put_before
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.physics.kinematics import run_up
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.physics.progress import Progress
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def eager_crossing(track: Track, now: float) -> tuple[Profile, float]:
    """The profile, and the time at the line, of a vehicle that goes on as fast as it can."""
    course, accel = track.course, track.vehicle.accel
    speed = max(course.top_speed, track.speed)
    stand = track.position - run_up(track.speed, accel)
    profile = Profile(course.approach.movement, course.body, stand, accel, speed, speed)
    return profile, now - profile.time_at(track.position)


def unbooked_claim(scene: Scene, track: Track) -> LateCrossing:
    progress = Progress(*eager_crossing(track, scene.now))
    progress.record(scene.now, track.position, track.speed)
    claim = LateCrossing(track.id, progress, track.position)
    order_by_strain(scene, track, claim)
    return claim


def order_by_strain(scene: Scene, track: Track, claim: LateCrossing) -> None:
    """Of it and each foe, the one that needs less of its brakes to stop short gives way.

    A human is past stopping by now, and gives way only to one who is too.
    """
    for other in scene.ledger_of(track).crossings():
        ahead = [
            meeting.patch.enter
            for meeting in meetings(claim.motion, other.motion)
            if meeting.is_ahead_of((claim.position, other.position))
        ]
        if ahead and other.holder != track.id:
            own, theirs = map(min, zip(*ahead, strict=True))
            foe = scene.tracks[other.holder]
            least = 1.0 if track.is_human else 0.0
            bearable = max(_strain(track, own - claim.position), least)
            if _strain(foe, theirs - other.position) <= bearable:
                put_before(claim, other)
            else:
                claim.goes_after.add(other)


def _strain(track: Track, room: float) -> float:
    """The share of its ordinary braking that stops a vehicle in this room."""
    return run_up(track.speed, track.vehicle.decel) / room if room > 0 else inf
