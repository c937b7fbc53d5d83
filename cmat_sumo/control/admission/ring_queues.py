"""A queue that moves round a ring follows its leaders through each merge, without a time."""

from cmat_sumo.control.admission.exit_room import free_exit_speed, space_for_seniors
from cmat_sumo.control.admission.waiting_place import waiting_place
from cmat_sumo.control.parameters import DISTANCES, SPEEDS
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def follows_round(scene: Scene, track: Track) -> bool:
    """Whether only the traffic ahead keeps it from being booked, and it would now have to brake.

    Waiting for room to cross at a constant speed would stop the ring at every merge.
    """
    ring_of, movement = scene.geometry.ring_of, track.movement
    if not (movement.entry.edge in ring_of and movement.exit.edge in ring_of):
        return False
    if track.approach.zone.inner_edges or scene.has_final_order.get(track.approach.zone):
        return False
    if track.foresight < waiting_place(scene, track) - DISTANCES.spare:
        return False
    leader, front = scene.first_leader(track)
    if (leader and front <= 0 and not leader.phase.claim) or space_for_seniors(scene, track):
        return False
    is_slowed = (
        free_exit_speed(scene, track, scene.now) < track.course.top_speed * SPEEDS.cruising_share
    )
    return is_slowed or bool(leader and front < movement.length and not leader.phase.trajectory)
