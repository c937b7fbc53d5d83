"""Vehicles that share a lane or reach into the next, where SUMO moves them sideways gradually."""

from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.control.tracking.scene import Ahead, Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Lane

# One that changes lanes at a crawl can leave its rear this many lanes behind.
_LANES_ASLANT = 2


def beside_and_ahead(scene: Scene, track: Track) -> list[Ahead]:
    """Those ahead whose bodies are in the vehicle's line, on its lanes and those next to them."""
    lanes = scene.geometry.network.lanes
    # SUMO lines up those who share a lane by their rears, so each must go by that order.
    own_lane = scene.lanes[track.lane]
    behind = own_lane[: own_lane.index(track) + 1]
    found = []
    for lane, start, _, _ in track.path[track.leg :]:
        for index in range(lane.index - _LANES_ASLANT, lane.index + _LANES_ASLANT + 1):
            for other in scene.lanes.get(f"{lane.edge}_{index}", ()):
                front = start + other.lane_position
                if (
                    front > track.position
                    and other not in behind
                    and _in_line(track, lane, other, lanes[other.lane])
                ):
                    found.append((other, front))
                    break
    return found


def reaching_into(scene: Scene, lane: Lane) -> list[Track]:
    """Those on the lanes next to this one whose front or rear is over the marking."""
    lanes, found = scene.geometry.network.lanes, []
    for side in (-1, 1):
        for other in scene.lanes.get(f"{lane.edge}_{lane.index + side}", ()):
            towards = max(-side * other.sideways, -side * other.rear_sideways)
            if (
                towards
                > (lanes[other.lane].width - other.vehicle.size.width) / 2
                + DISTANCES.offset_tolerance
            ):
                found.append(other)
    return found


def is_alongside(scene: Scene, track: Track, other: Track) -> bool:
    """Whether two on one lane could pass each other, as bicycles do."""
    lane = scene.geometry.network.lanes[track.lane]
    return other.lane == track.lane and not _in_line(track, lane, other, lane)


def _in_line(track: Track, lane: Lane, other: Track, other_lane: Lane) -> bool:
    between_lanes = (other_lane.index - lane.index) * (lane.width + other_lane.width) / 2
    if other_lane is not lane:
        # Its driver counts on ours to keep back from the moment that it crosses the marking.
        marking = (lane.width + other.vehicle.size.width) / 2 - DISTANCES.offset_tolerance
        if abs(between_lanes + other.sideways) < marking:
            return True
    own = sorted((track.sideways, track.rear_sideways))
    theirs = sorted(between_lanes + end for end in (other.sideways, other.rear_sideways))
    apart = max(theirs[0] - own[1], own[0] - theirs[1])
    return (
        apart < (track.vehicle.size.width + other.vehicle.size.width) / 2 + DISTANCES.body_clearance
    )
