"""What happens when a vehicle that is past stopping cannot keep its booking.

The order of the bookings is kept. Whoever comes behind the late vehicle loses its booking if it
can still stop, and otherwise gives way inside the zone.
"""

from collections.abc import Iterator
from math import inf, sqrt

from cmat_sumo.control.kinematics import DECEL_SHARE, braking_distance, safe_speed
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.motion import Profile
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.separation import SHORTEST_REACTION, conditions, least_lag, meetings
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import Mode
from cmat_sumo.network.conflicts import Encounter

# A booking that is threatened by less than this is left alone.
_ALLOWANCE = 0.08
_STANDOFF_TIME = 6.0


def unbooked_crossing(track: Track, now: float) -> Booking:
    """The booking that a vehicle would keep if it went on from here as fast as it can."""
    accel = track.vehicle.accel
    speed = max(track.top_speed, track.speed)
    stand = track.position - track.speed**2 / (2 * accel)
    profile = Profile(track.way.movement, track.vehicle, stand, accel, speed, speed)
    return Booking(track.id, profile, now - profile.time_at(track.position), track.position)


def goes_first(one: Booking, other: Booking, encounter: Encounter) -> bool:
    """Whether `one` passes this encounter before `other`."""
    enter = encounter.patch.enter
    inside = (one.position > enter[0], other.position > enter[1])
    if encounter.shared and (encounter.same_queue or all(inside)):
        return one.position + encounter.shift > other.position
    if inside[0] != inside[1]:
        return inside[0]
    at = encounter.points[0][1] if encounter.points else enter
    if all(inside):
        return one.position - at[0] > other.position - at[1]
    if other.vehicle in one.goes_before or one.vehicle in other.goes_before:
        return other.vehicle in one.goes_before
    return (one.promised_time_at(at[0]), one.vehicle) < (
        other.promised_time_at(at[1]),
        other.vehicle,
    )


def threatened_by(late: Booking, ledger: Ledger) -> Iterator[Booking]:
    """The punctual bookings that would come too soon behind a late vehicle."""
    for other in list(ledger.bookings.values()):
        if other.progress is None and any(
            goes_first(late, other, encounter)
            and least_lag(late.motion, other.profile, encounter, ledger.headways)
            > other.time + _ALLOWANCE
            for encounter in meetings(late.motion, other.profile)
        ):
            yield other


def drive_late(scene: Scene, ledger: Ledger, track: Track) -> None:
    """Go on as soon as those who come first are clear."""
    own, approach = track.booking, track.way
    assert own is not None
    vehicle, step = track.vehicle, scene.step
    eager = unbooked_crossing(track, scene.now)
    wish = min(track.speed + vehicle.accel * step, own.profile.speed, track.top_speed)
    if approach.wall_is_zone:
        wish = min(wish, safe_speed(approach.wall - 1 - track.position, vehicle.decel, step, step))
    must = scene.last_resort_speed(track)
    for other in ledger.others(track.id):
        for encounter in meetings(other.motion, eager.profile):
            if goes_first(other, own, encounter):
                gently, firmly = _give_way(scene, ledger, track, eager, other, encounter)
                if gently < 0.1:
                    _end_standoff(scene, track, own, other, encounter)
                wish, must = min(wish, gently), min(must, firmly)
    slowest = max(track.speed - vehicle.decel * step, 0.0)
    if must < slowest - 0.05:
        track.command(max(must, track.speed - vehicle.emergency_decel * step, 0.0), Mode.EMERGENCY)
    elif track.position < approach.drivers_until:
        track.command(max(wish, slowest), Mode.WATCHFUL)
    elif track.position < approach.movement.length:
        track.command(max(wish, slowest), Mode.FOLLOWING)
    else:
        track.command(max(wish, slowest), Mode.IN_LANE)


def _give_way(
    scene: Scene, ledger: Ledger, track: Track, eager: Booking, other: Booking, encounter: Encounter
) -> tuple[float, float]:
    """The speed to aim for behind `other`, and the one that is worth emergency braking."""
    vehicle, step, position = track.vehicle, scene.step, track.position
    patch = encounter.patch
    gently = firmly = inf
    for first_at, second_at, margin, wait_at in conditions(
        other.motion, eager.profile, encounter, ledger.headways
    ):
        due = other.time_at(first_at) + margin
        if position < second_at and eager.time_at(second_at) < due:
            room = wait_at - 0.2 - position
            gently = min(gently, safe_speed(room, vehicle.decel * DECEL_SHARE, step, step))
            if margin and scene.now + _latest_arrival(track, second_at) < due - _ALLOWANCE:
                firmly = 0.0
    if other.position >= patch.leave[0]:
        return gently, firmly
    if encounter.shared and other.position > patch.enter[0]:
        leader = scene.tracks[other.vehicle]
        front = other.position + encounter.shift
        room = front - leader.vehicle.size.length - position
        room += braking_distance(leader.speed, leader.vehicle.decel, step)
        room = max(room - vehicle.min_gap, patch.enter[1] - 0.2 - position)
        gently = min(gently, safe_speed(room, vehicle.decel, SHORTEST_REACTION, step))
        firmly = min(firmly, safe_speed(room + vehicle.min_gap / 2, vehicle.decel, step, step))
    elif position < patch.enter[1] and eager.time_at(patch.enter[1]) < other.time_at(
        patch.enter[0] if encounter.shared else patch.leave[0]
    ):
        firmly = min(firmly, safe_speed(patch.enter[1] - position, vehicle.decel, step, step))
    return min(gently, firmly), firmly


def _latest_arrival(track: Track, position: float) -> float:
    """How long ordinary braking can put off reaching a position."""
    decel = track.vehicle.decel
    left = track.speed**2 - 2 * decel * (position - track.position)
    return (track.speed - sqrt(left)) / decel if left > 0 else inf


def _end_standoff(
    scene: Scene, track: Track, own: Booking, other: Booking, encounter: Encounter
) -> None:
    """Go ahead of a foe that has long stood short of the encounter: it may be waiting for us."""
    if encounter.same_queue or other.position > encounter.patch.enter[0] or not other.progress:
        return
    if max(track.still_since, scene.tracks[other.vehicle].still_since) < scene.now - _STANDOFF_TIME:
        own.goes_before.add(other.vehicle)
        other.goes_before.discard(own.vehicle)
        track.still_since = scene.now
