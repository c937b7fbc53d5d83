"""The claim of a vehicle that enters a zone without a booking, and its place in the order."""

from math import inf

from cmat_sumo.control.ledger.claims import LateCrossing
from cmat_sumo.control.ledger.order import put_before
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.physics.kinematics import run_up
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.physics.progress import Progress
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track


def eager_crossing(track: Track, now: float) -> tuple[Profile, float]:
    """The profile, and the time at the line, of a vehicle that goes on as fast as it can."""
    course, accel = track.bound, track.vehicle.accel
    speed = max(course.top_speed, track.speed)
    stand = track.position - run_up(track.speed, accel)
    profile = Profile(course.approach.movement, course.body, stand, accel, speed, speed)
    return profile, now - profile.time_at(track.position)


def unbooked_claim(scene: Scene, track: Track) -> LateCrossing:
    """Of it and each foe, the one that needs less of its brakes to stop short gives way."""
    progress = Progress(*eager_crossing(track, scene.now))
    progress.record(scene.now, track.position, track.speed)
    claim = LateCrossing(track.id, progress, track.position)
    for other in scene.ledger_of(track).crossings():
        ahead = [
            meeting.patch.enter
            for meeting in meetings(progress, other.motion)
            if meeting.is_ahead_of((claim.position, other.position))
        ]
        if ahead and other.holder != track.id:
            own, theirs = map(min, zip(*ahead, strict=True))
            foe = scene.tracks[other.holder]
            if _strain(foe, theirs - other.position) <= _strain(track, own - claim.position):
                put_before(claim, other)
            else:
                claim.goes_after.add(other)
    return claim


def _strain(track: Track, room: float) -> float:
    """The share of its ordinary braking that stops a vehicle in this room."""
    return run_up(track.speed, track.vehicle.decel) / room if room > 0 else inf
