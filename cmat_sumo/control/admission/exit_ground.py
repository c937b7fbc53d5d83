"""The swept ground just past a zone that a vehicle takes without a claim to cross."""

from math import inf

from cmat_sumo.control.admission.entry_ground import room_beside_occupants
from cmat_sumo.control.geometry.zone_geometry import SweptExit
from cmat_sumo.control.ledger.claims import LateCrossing, Occupation
from cmat_sumo.control.parameters import DISTANCES, SPEEDS
from cmat_sumo.control.physics.kinematics import braking_distance
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.swept_bodies import bare_span
from cmat_sumo.observations import Size


def exit_occupations(scene: Scene, track: Track, swept: SweptExit, room: float) -> list[Occupation]:
    """For a vehicle just past a zone that could come to rest where others swing out."""
    at, size = track.lane_position, size_class(track.vehicle.size)
    braking = braking_distance(track.speed, track.vehicle.decel, scene.step)
    reach = at + min(braking, room)
    if reach >= swept.until:
        return []
    is_moving = track.speed >= SPEEDS.standing
    times = scene.now, scene.now + (swept.until - at) / track.speed if is_moving else inf
    if scene.has_humans and not is_moving:
        # A driver, unlike the guard, overlooks the rear of one who stopped in a lane change.
        size = size_class(track.body.size)
    found = []
    for path in paths_under(swept, at, size):
        fronts, ways = (path.length + at, path.length + reach), () if is_moving else (path,)
        stance = None if track.speed else scene.stance(track, path, fronts[0])
        found.append(Occupation(track.id, path, size, track.lane, *fronts, *times, ways, stance))
    return found


def room_on_exit(scene: Scene, track: Track, swept: SweptExit) -> float:
    """How far a vehicle just past a zone can go before it meets one that swings out or stands."""
    path, size = swept.paths[0], size_class(track.vehicle.size)
    ledger, position = scene.ledgers[swept.zone], path.length + track.lane_position
    room = room_beside_occupants(scene, swept.zone, track, path, position)
    for claim in ledger.imposed:
        if isinstance(claim, LateCrossing) and claim.holder != track.id:
            theirs = claim.motion
            if track.lane not in theirs.movement.offsets:
                stance = scene.stance(scene.tracks[claim.holder], theirs.movement, claim.position)
                span = bare_span(path, size, position, stance)
                if span and position < span[0]:
                    room = min(room, max(span[0] - DISTANCES.body_clearance - position, 0.0))
                    scene.refuse(track, [claim.holder] * (span[0] < position + DISTANCES.spare))
    return room


def paths_under(swept: SweptExit, front: float, size: Size) -> tuple[Movement, ...]:
    """A rear that SUMO has laid back into the junction can be on any way onto the lane."""
    return swept.paths if front < size.length - DISTANCES.line_margin else swept.paths[:1]
