"""The speed of a vehicle that crosses without a time: it goes on once those before it are clear."""

from collections.abc import Iterator
from math import inf, sqrt

from cmat_sumo.control.booking.intrusion import eager_crossing
from cmat_sumo.control.ledger.claims import Crossing, LateCrossing, Occupation
from cmat_sumo.control.ledger.ledger import LATE_ALLOWANCE
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.ledger.separation import BODY_MARGIN, SHORTEST_REACTION, conditions, meetings
from cmat_sumo.control.physics.kinematics import DECEL_SHARE, braking_distance, safe_speed
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.traffic import Command, Mode
from cmat_sumo.control.vehicles.ground import BODY_CLEARANCE
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track
from cmat_sumo.network.conflicts import Encounter, size_class

# The driver takes over this long before a scheduled stop.
_STOP_NOTICE = 3.0


def late_command(
    scene: Scene, track: Track, claim: LateCrossing, cap: float
) -> tuple[Command, float]:
    """The wish, and for the guard the first place that it must not pass yet."""
    course, vehicle, step = track.bound, track.vehicle, scene.step
    profile, line_time = eager_crossing(track, scene.now)
    place = halt = course.next_hold_line
    for wait_at, is_firm in _waits(scene, track, claim, profile, line_time):
        place = min(place, wait_at - BODY_CLEARANCE)
        halt = min(halt, wait_at) if is_firm else halt
    speed = min(
        cap,
        track.speed + vehicle.accel * step,
        course.top_speed if course.is_open else 0.0,
        safe_speed(place - track.position, vehicle.decel * DECEL_SHARE, step, step),
    )
    mode = _mode(track, claim)
    return Command(max(speed, track.speed - vehicle.decel * step, 0.0), mode), halt


def _mode(track: Track, claim: LateCrossing) -> Mode:
    course = track.bound
    if track.position < course.approach.drivers_until:
        return Mode.WATCHFUL
    # A driver would not enter a junction that it cannot leave, which is how a lock is broken.
    is_driver_needed = track.wanted_lane_index is not None or (
        course.stop_from < track.position + track.vehicle.size.length + _STOP_NOTICE * track.speed
    )
    return Mode.EXACT if claim.is_bare and not is_driver_needed else Mode.FOLLOWING


def has_foes_ahead(scene: Scene, track: Track, claim: LateCrossing) -> bool:
    """Whether it has yet to let anybody pass."""
    profile, line_time = eager_crossing(track, scene.now)
    waits = _waits(scene, track, claim, profile, line_time)
    return any(is_firm for _, is_firm in waits)


def _waits(
    scene: Scene, track: Track, claim: LateCrossing, eager: Profile, line_time: float
) -> Iterator[tuple[float, bool]]:
    """The places to stay short of for now, and whether each is worth emergency braking."""
    size = size_class(track.vehicle.size) if claim.is_bare else eager.size
    for other in scene.ledger_of(track).others(track.id):
        if isinstance(other, Occupation):
            span = other.in_way_of(eager.movement, size, track.position, is_bare=claim.is_bare)
            if span and line_time + eager.time_at(span[0]) < other.latest + BODY_MARGIN:
                yield span[0], True
            continue
        for encounter in meetings(other.motion, eager):
            if goes_first(other, claim, encounter):
                yield from _waits_for_gaps(scene, track, eager, line_time, other, encounter)
                yield from _waits_for_body(scene, track, other, encounter)


def _waits_for_gaps(
    scene: Scene,
    track: Track,
    eager: Profile,
    line_time: float,
    other: Crossing,
    encounter: Encounter,
) -> Iterator[tuple[float, bool]]:
    """The time gaps that a booking would keep."""
    headways = scene.ledger_of(track).headways
    for first_at, second_at, margin, wait_at in conditions(
        other.motion, eager, encounter, headways
    ):
        due = other.time_at(first_at) + margin
        if track.position < second_at and line_time + eager.time_at(second_at) < due:
            yield wait_at, False
            if margin and scene.now + _latest_arrival(track, second_at) < due - LATE_ALLOWANCE:
                yield second_at - BODY_CLEARANCE, True


def _waits_for_body(
    scene: Scene, track: Track, other: Crossing, encounter: Encounter
) -> Iterator[tuple[float, bool]]:
    """Whatever the forecasts say, it stays able to stop for a foe that has not passed yet."""
    patch = encounter.patch
    if other.position >= patch.leave[0]:
        return
    if encounter.shared and other.position > patch.enter[0]:
        leader = scene.tracks[other.holder]
        decel = max(leader.vehicle.decel, track.vehicle.decel)
        rear = other.position + encounter.shift - leader.vehicle.size.length
        behind = rear + braking_distance(leader.speed, decel, scene.step) - track.vehicle.min_gap
        yield max(behind - SHORTEST_REACTION * track.speed, patch.enter[1]), False
        yield max(behind, patch.enter[1]), True
    elif track.position < patch.leave[1]:
        yield patch.enter[1], False


def _latest_arrival(track: Track, position: float) -> float:
    """How long ordinary braking can put off reaching a position."""
    decel = track.vehicle.decel
    left = track.speed**2 - 2 * decel * (position - track.position)
    return (track.speed - sqrt(left)) / decel if left > 0 else inf
