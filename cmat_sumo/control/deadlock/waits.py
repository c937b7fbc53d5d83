"""Completes the wait graph with the waits that nobody refused, and finds its circles."""

from collections.abc import Iterable, Iterator, Mapping

from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.control.tracking.neighbours import beside_and_ahead
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def waits_for(scene: Scene, track: Track) -> list[str]:
    """Those for whom a standing vehicle was refused, and those whom its driver stays behind."""
    if scene.is_queueing(track) and not track.phase.claim:
        refusals = []  # it could not move even if it were let
    else:
        refusals = [*scene.waits.causes(track.id), *scene.first_obstacle(track).holders]
    drivers = (one.id for one in _drivers_causes(scene, track) if one is not track)
    return list(dict.fromkeys([*refusals, *drivers]))


def on_circles(graph: Mapping[str, Iterable[str]]) -> set[str]:
    """Those who wait for themselves, through others that are keys of the graph."""
    found = set()
    for start in graph:
        reached, frontier = set(), [start]
        while frontier and start not in reached:
            causes = [one for one in graph[frontier.pop()] if one in graph and one not in reached]
            reached.update(causes)
            frontier += causes
        if start in reached:
            found.add(start)
    return found


def _drivers_causes(scene: Scene, track: Track) -> Iterator[Track]:
    if leader := scene.first_leader(track)[0]:
        yield leader
    yield from (other for other, _ in scene.leaders_on_bends(track))
    if scene.moves_sideways:
        yield from (other for other, _ in beside_and_ahead(scene, track))
    yield from _lane_change_partners(scene, track)
    if track.is_human and (own := track.phase.claim) and track.position > 0:
        # Whatever the booked order, a driver may wait for any that is in the junction already.
        for other in scene.ledger_of(track).crossings():
            places = own.position, other.position
            ahead = (one for one in meetings(own.motion, other.motion) if one.is_ahead_of(places))
            if other.position > 0 and any(not one.same_queue for one in ahead):
                yield scene.tracks[other.holder]


def _lane_change_partners(scene: Scene, track: Track) -> Iterator[Track]:
    """Those beside it on the lane that it needs, and those ahead who need its own."""
    lane, wanted = scene.geometry.network.lanes[track.lane], track.wanted_lane_index
    for index in (lane.index - 1, lane.index + 1):
        for other in scene.lanes.get(f"{lane.edge}_{index}", ()):
            lead = other.lane_position - track.lane_position
            if -track.space - DISTANCES.notice < lead < other.space + DISTANCES.notice and (
                index == wanted or (lead > 0 and other.wanted_lane_index == lane.index)
            ):
                yield other
    if wanted is not None and not lane.internal:
        # On a short lane they can be on the roads before or after it.
        blockers = scene.world.lane_change_blockers(track.id, to_higher=wanted > lane.index)
        yield from (scene.tracks[name] for name in blockers if name in scene.tracks)
