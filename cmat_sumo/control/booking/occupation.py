"""The claims of vehicles that are on swept ground and are not crossing."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.booking.waiting_place import waiting_place
from cmat_sumo.control.booking.waits import is_locked
from cmat_sumo.control.ledger.claims import Booking, Crossing, LateCrossing, Occupation
from cmat_sumo.control.physics.kinematics import (
    STANDING_SPEED,
    braking_distance,
    exact_braking_distance,
    run_up,
)
from cmat_sumo.control.traffic import Insertion
from cmat_sumo.control.vehicles.ground import BODY_CLEARANCE, LINE_MARGIN, SweptExit
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import HOLD_TOLERANCE, PATIENCE, Track
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.graph import Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import TURNING_ROUND, Lane
from cmat_sumo.network.swept_bodies import Pair, bare_span, touching_span
from cmat_sumo.observations import Size

# Ground is asked for this long, and this far, before braking for the hold line would begin.
_LOOKAHEAD_TIME, _LOOKAHEAD = 2.0, 3.0
# A vehicle that comes this long after an insertion can still be held back from it.
_TIME_TO_STOP = 4.0
_USUAL_DECEL = 4.5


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
    if wanted > stopping + HOLD_TOLERANCE or track.speed:
        since = scene.now - PATIENCE
        locked = track.still_since <= since and is_locked(scene, track, since)
        for claim in scene.ledger_of(track).crossings():
            if claim.is_firm(scene.now) and claim.holder != track.id:
                touch = _first_touch(scene, claim, path, size, position, locked=locked)
                wanted = min(wanted, touch - BODY_CLEARANCE)
    least = position + exact_braking_distance(
        track.speed, track.vehicle.emergency_decel, scene.step
    )
    reach = min(max(wanted, least), max(position, -HOLD_TOLERANCE))
    return Occupation(track.id, path, size, path.entry.id, position, reach, scene.now, inf)


def _first_touch(
    scene: Scene, claim: Crossing, path: Movement, size: Size, position: float, *, locked: bool
) -> float:
    """The first place on from a position before the line at which a claim's holder will touch."""
    theirs, at = claim.motion.movement, claim.position
    sizes = size, claim.motion.size
    if path.entry.id in theirs.offsets:
        is_ahead = at > position + theirs.offsets[path.entry.id] + path.entry.length
        # The guard sees to a leader, unless that turns round and swings back over the lane.
        if locked or not is_ahead or theirs.direction[0] not in TURNING_ROUND:
            return inf
    span = touching_span(path, theirs, sizes, at, inf)
    # One that stands will wait. Even so, getting in its way could leave both stuck.
    if span and not _is_coming(scene, claim) and (locked or at <= 0 or position > span[0]):
        span = bare_span(path, theirs, sizes, round(at, 2))
    return span[0] if span and position < span[1] else inf


def room_beside_occupants(scene: Scene, track: Track) -> float:
    """How far an unbooked vehicle can go before it cuts a bend over one that stands beside it."""
    movement, size = track.way.movement, size_class(track.vehicle.size)
    spans = (
        other.in_way_of(movement, size, track.position, is_bare=True)
        for other in scene.ledger_of(track).imposed
        if isinstance(other, Occupation) and other.holder != track.id and other.lane != track.lane
    )
    firsts = (span[0] for span in spans if span and track.position < span[0])
    return min(firsts, default=inf) - BODY_CLEARANCE - track.position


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
        front = min(size.length, lane.length)
        # It may come at speed, and then cannot stop at a hold line that is near.
        stop = min(front + run_up(lane.speed, _USUAL_DECEL), lane.length)
        yield from _occupations_at(scene, insertion.vehicle, size, lane, (front, stop), times)


def must_keep_lane(scene: Scene, track: Track) -> bool:
    """Whether a lane change now could put the vehicle where a firm claim is about to sweep."""
    network = scene.ground.network
    lane, size = network.lanes[track.lane], size_class(track.vehicle.size)
    if lane.internal or len(lanes := network.edges[lane.edge].lanes) == 1:
        return False
    at, wanted = track.lane_position, track.wanted_lane_index
    span = at, at + track.speed * scene.step + braking_distance(track.speed, track.vehicle.decel, 0)
    for other in (one for one in lanes if abs(one.index - lane.index) == 1 and one.is_road):
        if wanted is not None and wanted != other.index:
            continue
        for zone, there in _occupations_at(scene, track.id, size, other, span, (scene.now, inf)):
            claims = (one for one in scene.ledgers[zone].crossings() if one.holder != track.id)
            if any(
                _is_coming(scene, claim) and _will_touch(scene, claim, there) for claim in claims
            ):
                return True
    return False


def _will_touch(scene: Scene, claim: Crossing, there: Occupation) -> bool:
    if there.lane == there.path.entry.id:
        touch = _first_touch(scene, claim, there.path, there.size, there.position, locked=False)
        return touch < there.reach
    return there.in_way_of(claim.motion.movement, claim.motion.size, claim.position) is not None


def _is_coming(scene: Scene, claim: Crossing) -> bool:
    """Whether it is too late to keep the holder back, and it is not standing either."""
    is_standing = scene.tracks[claim.holder].speed < STANDING_SPEED
    return claim.is_firm(scene.now) and (isinstance(claim, Booking) or not is_standing)


def _occupations_at(
    scene: Scene, holder: str, size: Size, lane: Lane, fronts: Pair, times: Pair
) -> Iterator[tuple[Zone, Occupation]]:
    """The claims that a body would need with its front between two places on a lane."""
    ground, (first, last) = scene.ground, fronts
    places = []
    if (swept := ground.swept_exit(lane.id, size)) and first < swept.until:
        places += [(swept.zone, path, path.length) for path in _paths_under(swept, first, size)]
    zone, path = ground.zone_at.get(ground.network.edges[lane.edge].target), ground.path_from(lane)
    if zone and path and last - lane.length > ground.hold_line(lane, size):
        places.append((zone, path, -lane.length))
    for zone, path, start in places:
        yield zone, Occupation(holder, path, size, lane.id, start + first, start + last, *times)


def _paths_under(swept: SweptExit, front: float, size: Size) -> tuple[Movement, ...]:
    """A rear that SUMO has laid back into the junction can be on any way onto the lane."""
    return swept.paths if front < size.length - LINE_MARGIN else swept.paths[:1]
