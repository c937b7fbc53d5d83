"""Keeps two that need each other's lane from entering a road too short to swap lanes on."""

from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Lane


def opposing_lane_changers(scene: Scene, track: Track) -> list[str]:
    """Those on the exit road, or bound for it, whose lane change would cross the vehicle's.

    Side by side at the end of their lanes, neither could change, and nobody can reverse.
    """
    exit = track.movement.exit
    lanes = scene.geometry.network.edges[exit.edge].lanes
    if len(lanes) == 1 or exit.length > 2 * (scene.geometry.largest.length + track.space):
        return []
    if not (own := _shift(scene, track, exit)):
        return []
    others = [(one, lane) for lane in lanes for one in scene.lanes.get(lane.id, ())]
    for claim in scene.ledger_of(track).crossings():
        theirs = claim.motion.movement
        is_bound = theirs.exit in lanes and claim.position < theirs.length
        if is_bound and not claim.motion.is_spare and not scene.can_be_held(claim):
            others.append((scene.tracks[claim.holder], theirs.exit))
    return [
        one.id
        for one, lane in others
        if (lane.index - exit.index) * own > 0
        if exit.length < 2 * (one.space + track.space + DISTANCES.spare)
        if _shift(scene, one, lane) == -own
    ]


def _shift(scene: Scene, track: Track, lane: Lane) -> int:
    """The side, +1 or -1, to which a vehicle on this lane will have to change, or 0."""
    approach = scene.locator.approach_from(track, lane)
    return approach.wanted_lane.index - lane.index if approach and approach.wanted_lane else 0
