"""Queues that close on themselves, as on a roundabout or round a small block."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import fsum, inf

from cmat_sumo.control.parameters import QUEUES, TIMES
from cmat_sumo.control.tracking.phase import Booked
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Edge, Lane


def seniors(scene: Scene, track: Track) -> list[Track]:
    """Those at the front of a queue who have long waited to go, and longer than this one."""
    heads = (queue[-1] for queue in scene.lanes.values())
    return [
        one
        for one in heads
        if one.waiting_since < track.waiting_since and one.is_senior(scene.now) and one.bound_for
        if one.lane == one.movement.entry.id and one.can_hold
        if one.course.is_open and not one.approach.change_within
    ]


def crowding_loop(scene: Scene, track: Track) -> list[str]:
    """Those on a loop that the vehicle would join from outside, if they need the room left."""
    # No room can be kept from those who start on a loop, so the overdue take it as they do.
    is_overdue = track.is_overdue(scene.now)
    for loop, fullest in _loops_joined(scene, track):
        taken, room = _space_when_all_have_come(scene, track, loop)
        if taken and taken + track.space > fullest * room and not is_overdue:
            return sorted(one.id for one in _on_loop(scene, loop, track)) or [track.id]
    first = scene.first_leader(track)[0] if track.course.next_hold_line < inf else None
    return [first.id] if first and _would_fill(scene, track, first) else []


def _loops_joined(scene: Scene, track: Track) -> Iterator[tuple[frozenset[Edge], float]]:
    """Each with the share of it that may be full."""
    geometry, movement = scene.geometry, track.movement
    ring = next((geometry.ring_of[one] for one in movement.edges if one in geometry.ring_of), None)
    entry, exit = movement.entry.edge, movement.exit.edge
    if ring and geometry.ring_of.get(entry) is not ring:
        is_wide = len(_lanes_for(ring, track.vehicle.vehicle_class)) > len(ring)
        goes_first = not is_wide and not scene.has_final_order.get(track.approach.zone)
        yield ring, QUEUES.fullest_ring if goes_first else QUEUES.fullest_loop
    # One who comes from another loop is not held back, or two could wait for each other.
    elif exit in geometry.blocks_of and not (
        entry in geometry.blocks_of or entry in geometry.ring_of
    ):
        # One that leaves at the next corner waits for nobody on the block.
        onward = {after for edge, after in pairwise(scene.route_ahead(track)) if edge == exit}
        for block in geometry.blocks_of[exit]:
            if any(edge.id in onward for edge in block):
                yield block, QUEUES.fullest_loop


def _space_when_all_have_come(
    scene: Scene, track: Track, loop: frozenset[Edge]
) -> tuple[float, float]:
    """With those who are committed to join the loop, and those for whom room is kept."""
    geometry, (taken, room) = scene.geometry, ring_space(scene, loop, track)
    for zone in {geometry.zone_at[edge.source] for edge in loop if edge.source in geometry.zone_at}:
        for claim in scene.ledgers[zone].crossings():
            other, movement = scene.tracks[claim.holder], claim.motion.movement
            is_coming = _leads_onto(scene, movement, loop) and claim.position < movement.length
            if claim.is_firm(scene.now) and is_coming and other is not track:
                taken += other.space
    waiting = (one for one in seniors(scene, track) if loop in dict(_loops_joined(scene, one)))
    return taken + fsum(one.space for one in waiting), room


def _leads_onto(scene: Scene, movement: Movement, loop: frozenset[Edge]) -> bool:
    return scene.geometry.network.edges[movement.exit.edge] in loop


@lru_cache(maxsize=256)
def _lanes_for(loop: frozenset[Edge], vehicle_class: str) -> tuple[Lane, ...]:
    """An empty cycle lane is no room for a car."""
    return tuple(lane for edge in loop for lane in edge.lanes if lane.allows(vehicle_class))


def _on_loop(scene: Scene, loop: frozenset[Edge], track: Track) -> Iterator[Track]:
    lanes = _lanes_for(loop, track.vehicle.vehicle_class)
    return (one for lane in lanes for one in scene.lanes.get(lane.id, ()))


def ring_space(scene: Scene, ring: frozenset[Edge], track: Track) -> tuple[float, float]:
    """On a vehicle's lanes of a ring: the length that those who may stand take, and all of it."""
    others = _on_loop(scene, ring, track)
    taken = fsum(one.space for one in others if not _is_booked_off(scene, one, ring))
    lanes = _lanes_for(ring, track.vehicle.vehicle_class)
    return taken, fsum(scene.geometry.standing_room(lane) for lane in lanes)


def _is_booked_off(scene: Scene, track: Track, ring: frozenset[Edge]) -> bool:
    """Whether a vehicle on a ring is about to leave it, and is on time for that."""
    phase = track.phase
    is_soon = isinstance(phase, Booked) and phase.claim.time < scene.now + TIMES.soon
    return is_soon and not _leads_onto(scene, track.movement, ring)


def _would_fill(scene: Scene, track: Track, first: Track) -> bool:
    """Whether the queue ahead closes on itself, and the vehicle would take its last room."""
    ahead_of_seniors = [scene.first_leader(one)[0] for one in seniors(scene, track)]
    on_loop = {one for one, _, _ in _chain(scene, first)} if ahead_of_seniors else set()
    needed = QUEUES.free_places + sum(one in on_loop for one in ahead_of_seniors)
    places, room, longest = 0.0, 0.0, track.space
    for follower, leader, front in _chain(scene, first):
        if leader is track:
            return False
        longest = max(longest, follower.space)
        rear = front - leader.space
        if follower.bound_for and follower.position <= 0 < front:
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
