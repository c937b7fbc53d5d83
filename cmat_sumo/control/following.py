"""The vehicles that a new trajectory has to stay behind."""

from math import inf

from cmat_sumo.control.kinematics import DECEL_SHARE
from cmat_sumo.control.ledger import Ledger
from cmat_sumo.control.scene import Ahead, Scene
from cmat_sumo.control.separation import Headways
from cmat_sumo.control.track import Track
from cmat_sumo.control.trajectory import POSITION_TOLERANCE, Following

# A leader is followed until its rear is this far past the line; from there the ledger takes over.
_REAR_CLEARANCE = 2.0


def booked_leaders(scene: Scene, ledger: Ledger, track: Track) -> list[Ahead] | None:
    """The leaders to plan behind. None while somebody ahead has no trajectory to follow."""
    movement, has_inner_roads = track.way.movement, bool(track.way.zone.inner_edges)
    leaders = []
    in_queue = False
    for leader, front in scene.leaders(track):
        if front >= movement.length or (in_queue and not has_inner_roads):
            break
        booking = leader.booking
        if booking is None or booking.vehicle not in ledger.bookings:
            return None
        if leader.trajectory is None and (front < 0 or leader.speed < track.top_speed / 2):
            return None
        if front < leader.vehicle.size.length + _REAR_CLEARANCE and not in_queue:
            leaders.append((leader, front))
            in_queue = booking.profile.movement.entry is movement.entry
    return None if has_inner_roads and _someone_stops_inside(scene, ledger, track) else leaders


def _someone_stops_inside(scene: Scene, ledger: Ledger, track: Track) -> bool:
    inner = track.way.movement.lanes[1:-1]
    return any(
        booking.profile.movement.exit in inner and scene.tracks[name].stop_position < inf
        for name, booking in ledger.bookings.items()
        if name != track.id
    )


def following(
    scene: Scene, headways: Headways, track: Track, leaders: list[Ahead], speed: float
) -> Following:
    """What a vehicle that will cross at this speed must keep to behind these leaders."""
    points: list[float] = []
    for leader, front in leaders:
        theirs = _stop_points(scene, track, leader, front - leader.position)
        shorter, longer = sorted((points, theirs), key=len)
        points = [*map(min, shorter, longer), *longer[len(shorter) :]]
    gap = headways.following_gap(track.vehicle, speed)
    # Less than the ledger asks for, so that the profile alone decides the arrival.
    reaction = max(0.8 * (gap - track.vehicle.min_gap) / speed, 1.5 * scene.step)
    return Following(points, reaction, track.way.drivers_until)


def _stop_points(scene: Scene, track: Track, leader: Track, shift: float) -> list[float]:
    """For each step until the leader has left the lanes they share, where it could stop."""
    trajectory = leader.trajectory
    if trajectory is None:
        return []
    own, theirs = track.way, leader.way
    turns_off = theirs.movement.entry is not own.movement.entry
    partings = [
        parted - shift
        for lane, start, parted in own.sides
        if turns_off and start < 0 and theirs.offsets.get(lane, 0.0) < 0
    ]
    length = leader.vehicle.size.length
    until = max(partings, default=_REAR_CLEARANCE) + length
    # Where its driver has a say, a leader can be a little behind its trajectory unnoticed.
    slack = POSITION_TOLERANCE if leader.position < theirs.drivers_until else 0.0
    shift -= length + track.vehicle.min_gap + 0.1 + slack
    twice_decel = 2 * DECEL_SHARE * max(track.vehicle.decel, leader.vehicle.decel)
    half_step = scene.step / 2
    first = trajectory.index(scene.now)
    return [
        position + shift + max(speed * (speed / twice_decel - half_step), 0.0)
        for position, speed in zip(
            trajectory.positions[first:], trajectory.speeds[first:], strict=True
        )
        if position < until
    ]
