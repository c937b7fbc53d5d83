"""The swept ground that an insertion or a lane change would take."""

from collections.abc import Iterator
from math import inf

from cmat_sumo.control.admission.entry_ground import first_touch, is_coming
from cmat_sumo.control.admission.exit_ground import paths_under
from cmat_sumo.control.ledger.claims import Crossing, Occupation
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.physics.kinematics import braking_distance
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import Insertion
from cmat_sumo.network.body_sweep import Pair
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane
from cmat_sumo.network.selection import LONGEST_CAR
from cmat_sumo.network.swept_bodies import OVERHANG, touching_span
from cmat_sumo.observations import Size


def expected_occupations(
    scene: Scene, insertion: Insertion, latest: float
) -> Iterator[tuple[Zone, Occupation]]:
    """SUMO inserts a vehicle at the start of any lane, whatever is about to sweep over it."""
    geometry, size = scene.geometry, size_class(insertion.size)
    edge = geometry.network.edges.get(insertion.edge)
    if edge is None:
        return
    times = insertion.time, latest
    for lane in (lane for lane in edge.lanes if lane.is_road):
        front = min(size.length, lane.length)
        # It may come at speed, and then cannot stop at a hold line that is near.
        stop = min(front + lane.speed * TIMES.stopping / 2, lane.length)
        yield from _occupations_at(scene, insertion.vehicle, size, lane, (front, stop), times)


def must_keep_lane(scene: Scene, track: Track) -> bool:
    """Whether a lane change now could put the vehicle where a firm claim is about to sweep."""
    network = scene.geometry.network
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
            if any(_will_touch(scene, claim, there) for claim in claims):
                return True
    return False


def _will_touch(scene: Scene, claim: Crossing, there: Occupation) -> bool:
    is_on_its_way = is_coming(scene, claim)
    if there.lane == there.path.entry.id:
        # A driver pulls in right behind a long body, whose rear sticks out further on a bend.
        length, is_ahead = claim.motion.size.length, claim.position > there.position
        is_leaving = (
            is_ahead and length > LONGEST_CAR and claim.motion.movement.entry.id == there.lane
        )
        if is_leaving and claim.position - length - OVERHANG < there.position:
            return True
        if not is_on_its_way:
            return claim.position > 0 and _lies_across(claim, there)
        return there.reach > first_touch(
            scene, claim, there.path, there.size, there.position, locked=False
        )
    if not is_on_its_way and claim.position <= 0:
        return False
    span = there.in_way_of(claim.motion.movement, claim.motion.size, claim.position)
    # One that stands inside will wait, unless the rear would be laid on it.
    return span is not None and (is_on_its_way or span[0] <= claim.position)


def _lies_across(claim: Crossing, there: Occupation) -> bool:
    """Whether a body that stands inside has swung its rear over this ground on another lane."""
    theirs, at = claim.motion.movement, claim.position
    if theirs.keeps_to(there.lane):
        return False
    span = touching_span(there.path, theirs, (there.size, claim.motion.size), at, at)
    return span is not None and span[0] < there.reach and there.position < span[1]


def _occupations_at(
    scene: Scene, holder: str, size: Size, lane: Lane, fronts: Pair, times: Pair
) -> Iterator[tuple[Zone, Occupation]]:
    """The claims that a body would need with its front between two places on a lane."""
    geometry, (first, last) = scene.geometry, fronts
    places: list[tuple[Zone, tuple[Movement, ...], float]] = []
    if (swept := geometry.swept_exit(lane.id, size)) and first < swept.until:
        places += [(swept.zone, (path,), path.length) for path in paths_under(swept, first, size)]
    zone, ways = (
        geometry.zone_at.get(geometry.network.edges[lane.edge].target),
        geometry.ways_from(lane),
    )
    if zone and ways and last - lane.length > geometry.sweep_line(lane, size):
        places.append((zone, ways, -lane.length))
    for zone, ways, start in places:
        span = start + first, start + last
        yield zone, Occupation(holder, ways[0], size, lane.id, *span, *times, ways)
