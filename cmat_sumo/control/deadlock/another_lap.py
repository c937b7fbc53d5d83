"""The way on for one who cannot get into its lane on a ring: round once more, as drivers do."""

from functools import partial
from itertools import pairwise

from cmat_sumo.control.geometry.lane_choice import open_links
from cmat_sumo.control.tracking.phase import Held
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def route_with_another_lap(scene: Scene, track: Track) -> tuple[str, ...] | None:
    """From its own road on. None unless it has long waited for itself there, to change lane."""
    network = scene.geometry.network
    lane = network.lanes[track.lane]
    ring = scene.geometry.ring_of.get(lane.edge)
    is_stuck = track.id in scene.waits.locked and track.is_senior(scene.now)
    if not (ring and is_stuck and isinstance(track.phase, Held) and track.approach.change_within):
        return None
    route, onward = scene.route_ahead(track), {edge.source: edge for edge in ring}
    lap = [network.edges[lane.edge]]
    while len(lap) < len(ring):
        lap.append(onward[lap[-1].target])
    if track.course.stays_before_line or route[1:2] == (lap[1].id,):
        return None
    longer = (*(edge.id for edge in lap), *route)
    # SUMO refuses a route that a closure cuts.
    allows = partial(scene.locator.is_open_to, track)
    leads_on = all(
        any(open_links(network, one, after, allows) for one in network.edges[edge].lanes)
        for edge, after in pairwise(longer)
    )
    return longer if leads_on and open_links(network, lane, lap[1].id, allows) else None
