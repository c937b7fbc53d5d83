"""Queues that close on themselves, as on a roundabout or round a small block."""

from collections.abc import Iterator
from itertools import pairwise
from math import fsum

from cmat_sumo.control.tracking.phase import Booked
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Edge

# Nobody joins a loop that has fewer free places than this.
_FREE_PLACES = 2
# Nobody joins a loop that is fuller than this. The rest is needed to launch, and to change lanes.
# A ring of one lane whose traffic goes first keeps moving with less.
_FULLEST_LOOP, _FULLEST_RING = 0.5, 0.7
# After this long, room on a loop is kept for the one that waits to join it.
_LONGEST_WAIT_TO_JOIN = 40.0
# Those who start on a ring can take that room. After this long, the ring's share does not hold.
LONGEST_WAIT_FOR_RING = 80.0
_LEAVING_SOON = 10.0


def would_crowd_ring(scene: Scene, track: Track) -> bool:
    """Whether it would join a ring or a block on which too many are, or are committed to be."""
    if ring := _ring_joined(scene, track):
        is_wide = any(sum(lane.is_road for lane in edge.lanes) > 1 for edge in ring)
        goes_first = not is_wide and track.approach.zone in scene.searching
        return _is_too_full(scene, track, ring, _FULLEST_RING if goes_first else _FULLEST_LOOP)
    return any(
        _is_too_full(scene, track, block, _FULLEST_LOOP) and _goes_round(scene, track, block)
        for block in _blocks_joined(scene, track)
    )


def _is_too_full(scene: Scene, track: Track, loop: frozenset[Edge], fullest: float) -> bool:
    geometry = scene.geometry
    if scene.stuck_since(track) < scene.now - LONGEST_WAIT_FOR_RING:
        return False
    taken, room = ring_space(scene, loop)
    for zone in {geometry.zone_at[edge.source] for edge in loop if edge.source in geometry.zone_at}:
        for claim in scene.ledgers[zone].crossings():
            other, movement = scene.tracks[claim.holder], claim.motion.movement
            is_coming = _leads_onto(scene, movement, loop) and claim.position < movement.length
            if claim.is_firm(scene.now) and is_coming and other is not track:
                taken += other.space
    starving = _starving(scene, track)
    taken += fsum(
        one.space
        for one in starving
        if _ring_joined(scene, one) is loop or loop in _blocks_joined(scene, one)
    )
    return taken > 0 and taken + track.space > fullest * room


def _leads_onto(scene: Scene, movement: Movement, loop: frozenset[Edge]) -> bool:
    return scene.geometry.network.edges[movement.exit.edge] in loop


def _blocks_joined(scene: Scene, track: Track) -> list[frozenset[Edge]]:
    """One who comes from another loop is not held back, or two could wait for each other."""
    geometry, movement = scene.geometry, track.approach.movement
    if movement.entry.edge in geometry.blocks_of or movement.entry.edge in geometry.ring_of:
        return []
    return geometry.blocks_of.get(movement.exit.edge, [])


def _goes_round(scene: Scene, track: Track, block: frozenset[Edge]) -> bool:
    """One that leaves at the next corner waits for nobody on the block."""
    route, edges = scene.route_ahead(track), scene.geometry.network.edges
    return any(
        one == track.approach.movement.exit.edge and edges[following] in block
        for one, following in pairwise(route)
    )


def _ring_joined(scene: Scene, track: Track) -> frozenset[Edge] | None:
    ring_of, edges = scene.geometry.ring_of, track.approach.movement.edges
    ring = next((ring_of[edge] for edge in edges if edge in ring_of), None)
    return None if ring_of.get(edges[0]) is ring else ring


def _starving(scene: Scene, track: Track) -> Iterator[Track]:
    """Those at the front of a queue who have long waited for room, and longer than this one."""
    since = min(scene.now - _LONGEST_WAIT_TO_JOIN, scene.stuck_since(track))
    for *_, head in scene.lanes.values():
        course = head.bound_for if scene.stuck_since(head) < since else None
        is_free_to_go = course and course.is_open and not course.stays_before_line
        if is_free_to_go and head.lane == head.approach.movement.entry.id:
            yield head


def ring_space(scene: Scene, ring: frozenset[Edge]) -> tuple[float, float]:
    """The length that those who may have to stand on a ring take, and the length that there is."""
    lanes = [lane for edge in ring for lane in edge.lanes if lane.is_road]
    on_ring = (one for lane in lanes for one in scene.lanes.get(lane.id, ()))
    taken = fsum(one.space for one in on_ring if not _is_booked_off(scene, one, ring))
    return taken, fsum(scene.geometry.standing_room(lane) for lane in lanes)


def _is_booked_off(scene: Scene, track: Track, ring: frozenset[Edge]) -> bool:
    """Whether a vehicle on a ring is about to leave it, and is on time for that."""
    phase = track.phase
    is_soon = isinstance(phase, Booked) and phase.claim.time < scene.now + _LEAVING_SOON
    return is_soon and not _leads_onto(scene, track.approach.movement, ring)


def would_fill_loop(scene: Scene, track: Track) -> bool:
    """Whether the vehicle would join a loop from outside, and take its last room."""
    first, _ = scene.first_leader(track)
    if first is None:
        return False
    starving = [scene.first_leader(one)[0] for one in _starving(scene, track)]
    on_loop = {one for one, _, _ in _chain(scene, first)} if starving else set()
    needed = _FREE_PLACES + sum(one in on_loop for one in starving)
    places, room, longest = 0.0, 0.0, track.space
    for follower, leader, front in _chain(scene, first):
        if leader is track:
            return False
        longest = max(longest, follower.space)
        rear = front - leader.space
        if follower.bound_for is None:
            room += max(rear - follower.lane_position, 0.0)
        elif follower.position <= 0 < front:
            # The zone itself is no place to stand, and ends this road.
            places += (room + max(follower.course.hold_line - follower.position, 0.0)) // longest
            room = max(rear - follower.approach.movement.length, 0.0)
        else:
            room += max(rear - follower.position, 0.0)
        if places + room // longest >= needed:
            return False
        if leader is first:
            return True
    return False


def _chain(scene: Scene, track: Track) -> Iterator[tuple[Track, Track, float]]:
    """From one vehicle to the next on its path, with that one's front, until one comes again."""
    seen = set()
    while track not in seen:
        seen.add(track)
        leader, front = scene.first_leader(track)
        if leader is None:
            return
        yield track, leader, front
        track = leader
