"""The claims of vehicles that are on swept ground and are not crossing."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.booking.waiting_place import waiting_place
from cmat_sumo.control.ledger.claims import Booking, Crossing, LateCrossing, Occupation
from cmat_sumo.control.physics.kinematics import (
    STANDING_SPEED,
    braking_distance,
    exact_braking_distance,
)
from cmat_sumo.control.traffic import Insertion
from cmat_sumo.control.vehicles.ground import BODY_CLEARANCE, LINE_MARGIN, SweptExit
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import HOLD_TOLERANCE, Track
from cmat_sumo.network.conflicts import doubling_back, size_class
from cmat_sumo.network.graph import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.swept_bodies import bare_span, touching_span
from cmat_sumo.observations import Size

# Ground is asked for this long, and this far, before braking for the hold line would begin.
_LOOKAHEAD_TIME, _LOOKAHEAD = 2.0, 3.0
# A vehicle that comes this long after an insertion can still be held back from it.
_TIME_TO_STOP = 4.0


def entry_occupation(scene: Scene, track: Track) -> Occupation | None:
    """For a vehicle that cannot stop at its hold line, or has to get beyond it unbooked.

    It reaches no further than the ground that others are committed to, if brakes can help it.
    """
    course, position = track.bound, track.position
    wanted = stopping = track.stopping_point(scene.step)
    soon = stopping + track.speed * _LOOKAHEAD_TIME + _LOOKAHEAD
    if soon > course.hold_line:
        wanted = max(stopping, waiting_place(scene, track))
    if wanted <= course.hold_line + HOLD_TOLERANCE:
        return None
    path, size = course.approach.movement, size_class(course.body.size)
    lane = scene.ground.network.lanes[track.lane]
    if lane.edge == path.entry.edge and lane is not path.entry:
        path = scene.ground.path_from(lane) or path
    for claim in scene.ledger_of(track).crossings():
        theirs = claim.motion
        is_firm = not isinstance(claim, Booking) or claim.firm_from <= scene.now
        if not is_firm or claim.holder == track.id:
            continue
        sizes = size, theirs.size
        if path.entry.id not in theirs.movement.offsets:
            span = touching_span(path, theirs.movement, sizes, claim.position, _reach(scene, claim))
            firsts = [span[0]] if span and position < span[1] else []
        else:
            shift = theirs.movement.offsets[path.entry.id] + path.entry.length
            is_ahead = claim.position > position + shift
            patches = doubling_back(path, theirs.movement, sizes) if is_ahead else []
            firsts = [patch.enter[0] for patch in patches if claim.position < patch.leave[1]]
        wanted = min([wanted, *(first - BODY_CLEARANCE for first in firsts)])
    least = position + exact_braking_distance(
        track.speed, track.vehicle.emergency_decel, scene.step
    )
    reach = min(max(wanted, least), max(position, -HOLD_TOLERANCE))
    return Occupation(track.id, path, size, path.entry.id, position, reach, scene.now, inf)


def _reach(scene: Scene, claim: Crossing) -> float:
    """How far a firm claim's holder will go. One that stands will wait for an occupation."""
    is_standing = scene.tracks[claim.holder].speed < STANDING_SPEED
    return claim.position if is_standing and not isinstance(claim, Booking) else inf


def exit_occupations(scene: Scene, track: Track, swept: SweptExit) -> list[Occupation]:
    """For a vehicle just past a zone that could come to rest where others swing out."""
    at, size = track.lane_position, size_class(track.vehicle.size)
    braking = braking_distance(track.speed, track.vehicle.decel, scene.step)
    if (
        at >= swept.until
        or at + (run := min(braking, room_on_exit(scene, track, swept))) >= swept.until
    ):
        return []
    is_moving = track.speed >= STANDING_SPEED
    latest = scene.now + (swept.until - at) / track.speed if is_moving else inf
    return [
        Occupation(
            track.id,
            path,
            size,
            track.lane,
            path.length + at,
            path.length + at + run,
            scene.now,
            latest,
        )
        for path in _paths_under(swept, at, size)
    ]


def room_on_exit(scene: Scene, track: Track, swept: SweptExit) -> float:
    """How far a vehicle just past a zone can go before it meets a late one that swings out."""
    path, size = swept.paths[0], size_class(track.vehicle.size)
    position, room = path.length + track.lane_position, inf
    for claim in scene.ledgers[swept.zone].imposed:
        if isinstance(claim, LateCrossing) and claim.holder != track.id:
            theirs = claim.motion
            if track.lane not in theirs.movement.offsets:
                span = bare_span(
                    path, theirs.movement, (size, theirs.size), round(claim.position, 2)
                )
                if span and position < span[0]:
                    room = min(room, max(span[0] - BODY_CLEARANCE - position, 0.0))
    return room


def expected_occupations(scene: Scene, insertion: Insertion) -> Iterator[tuple[Zone, Occupation]]:
    """SUMO inserts a vehicle at the start of any lane, whatever is about to sweep over it."""
    ground, size = scene.ground, size_class(insertion.size)
    edge = ground.network.edges.get(insertion.edge)
    if edge is None or insertion.time <= scene.now:
        return
    times = insertion.time, insertion.time + _TIME_TO_STOP
    for lane in (lane for lane in edge.lanes if lane.is_road):
        at, places = min(size.length, lane.length), []
        if (swept := ground.swept_exit(lane.id, size)) and at < swept.until:
            places += [
                (swept.zone, path, path.length + at) for path in _paths_under(swept, at, size)
            ]
        zone, path = ground.zone_at.get(edge.target), ground.path_from(lane)
        if zone and path and at - lane.length > ground.hold_line(lane, size):
            places.append((zone, path, at - lane.length))
        for zone, path, front in places:
            yield zone, Occupation(insertion.vehicle, path, size, lane.id, front, front, *times)


def _paths_under(swept: SweptExit, front: float, size: Size) -> tuple[Movement, ...]:
    """A rear that SUMO has laid back into the junction can be on any way onto the lane."""
    return swept.paths if front < size.length - LINE_MARGIN else swept.paths[:1]
