"""Who waits for whom among standing vehicles, and whether that goes in a circle."""

from collections.abc import Iterator

from cmat_sumo.control.ledger.claims import Occupation
from cmat_sumo.control.ledger.order import goes_first
from cmat_sumo.control.vehicles.neighbours import beside_and_ahead
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track
from cmat_sumo.network.conflicts import encounters, size_class

# Two vehicles hinder each other's lane change until they are this much more than a gap apart.
_CHANGING_ROOM = 3.0


def is_locked(scene: Scene, track: Track, still_since: float) -> bool:
    """Whether the vehicle waits for itself, through others that have all stood since that time."""
    seen, waiting = {track}, [track]
    while waiting:
        for other in _waits_for(scene, waiting.pop()):
            if other is track:
                return True
            if other not in seen and other.still_since <= still_since:
                seen.add(other)
                waiting.append(other)
    return False


def _waits_for(scene: Scene, track: Track) -> Iterator[Track]:
    leader, _ = scene.first_leader(track)
    if leader:
        yield leader
    if scene.moves_sideways:
        yield from (other for other, _ in beside_and_ahead(scene, track))
    yield from _lane_change_partners(scene, track)
    if track.course and (track.phase.claim or not track.ahead):
        yield from _foes(scene, track)


def _lane_change_partners(scene: Scene, track: Track) -> Iterator[Track]:
    """Those beside it on the lane that it needs, and those ahead who need its own."""
    lane, wanted = scene.ground.network.lanes[track.lane], track.wanted_lane_index
    for index in (lane.index - 1, lane.index + 1):
        for other in scene.lanes.get(f"{lane.edge}_{index}", ()):
            lead = other.lane_position - track.lane_position
            if -track.space - _CHANGING_ROOM < lead < other.space + _CHANGING_ROOM and (
                index == wanted or (lead > 0 and other.wanted_lane_index == lane.index)
            ):
                yield other


def _foes(scene: Scene, track: Track) -> Iterator[Track]:
    movement, size, own = track.way.movement, size_class(track.bound.body.size), track.phase.claim
    for other in scene.ledger_of(track).imposed:
        if other.holder == track.id:
            continue
        if isinstance(other, Occupation):
            is_in_way = other.in_way_of(movement, size, track.position) is not None
        else:
            is_in_way = any(
                track.position < meeting.patch.leave[0]
                and other.position < meeting.patch.leave[1]
                and not meeting.same_queue
                and not (own and goes_first(own, other, meeting))
                for meeting in encounters(
                    movement, other.motion.movement, (size, other.motion.size)
                )
            )
        if is_in_way:
            yield scene.tracks[other.holder]
