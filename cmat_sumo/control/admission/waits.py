"""Who waits for whom among standing vehicles, and whether that goes in a circle."""

from collections.abc import Iterator

from cmat_sumo.control.admission.holdups import Holdups
from cmat_sumo.control.ledger.claims import Claim, Crossing, Occupation
from cmat_sumo.control.ledger.separation import meetings
from cmat_sumo.control.ledger.walks import PedestrianClaim
from cmat_sumo.control.tracking.neighbours import beside_and_ahead
from cmat_sumo.control.tracking.phase import Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.conflicts import encounters, size_class

# Two vehicles hinder each other's lane change until they are this much more than a gap apart.
_CHANGING_ROOM = 3.0


def is_locked(scene: Scene, track: Track, still_since: float) -> bool:
    """Whether the vehicle waits for itself, through others that have all stood since that time."""
    seen, waiting = {track}, [track]
    while waiting:
        for other in _recent_waits(scene, waiting.pop()):
            if other is track:
                return True
            if other not in seen and other.still_since <= still_since:
                seen.add(other)
                waiting.append(other)
    return False


def _recent_waits(scene: Scene, track: Track) -> list[Track]:
    """Every vehicle in a jam asks about all the others, and the answers change slowly."""
    if track not in scene.known_waits:
        scene.known_waits[track] = list(waits_for(scene, track))
    return scene.known_waits[track]


def waits_for(scene: Scene, track: Track) -> Iterator[Track]:
    leader, _ = scene.first_leader(track)
    if leader:
        yield leader
    yield from (other for other, _ in scene.leaders_on_bends(track))
    if scene.moves_sideways:
        yield from (other for other, _ in beside_and_ahead(scene, track))
    yield from _lane_change_partners(scene, track)
    if track in scene.oncoming:
        yield from scene.oncoming[track].foes
    if track.is_human and track.phase.claim and track.position > 0:
        yield from _foes_inside(scene, track, track.phase.claim)
    if track.bound_for and (track.phase.claim or not track.ahead) and not scene.is_queueing(track):
        holders = (scene.tracks.get(claim.holder) for claim in _causes(scene, track))
        yield from (other for other in holders if other and other is not track)


def _foes_inside(scene: Scene, human: Track, own: Crossing) -> Iterator[Track]:
    """Whatever the booked order, a driver may wait for any that is in the junction already."""
    for other in scene.ledger_of(human).crossings():
        if (
            other.position > 0
            and other.holder != human.id
            and any(
                one.is_ahead_of((own.position, other.position)) and not one.same_queue
                for one in meetings(own.motion, other.motion)
            )
        ):
            yield scene.tracks[other.holder]


def _lane_change_partners(scene: Scene, track: Track) -> Iterator[Track]:
    """Those beside it on the lane that it needs, and those ahead who need its own."""
    lane, wanted = scene.geometry.network.lanes[track.lane], track.wanted_lane_index
    for index in (lane.index - 1, lane.index + 1):
        for other in scene.lanes.get(f"{lane.edge}_{index}", ()):
            lead = other.lane_position - track.lane_position
            if -track.space - _CHANGING_ROOM < lead < other.space + _CHANGING_ROOM and (
                index == wanted or (lead > 0 and other.wanted_lane_index == lane.index)
            ):
                yield other
    if wanted is not None and not lane.internal:
        # On a short lane they can be on the roads before or after it.
        blockers = scene.world.lane_change_blockers(track.id, to_higher=wanted > lane.index)
        yield from (scene.tracks[name] for name in blockers if name in scene.tracks)


def _causes(scene: Scene, track: Track) -> Iterator[Claim | PedestrianClaim]:
    if isinstance(track.phase, Late):
        yield from Holdups(scene, track, track.phase.claim).here()
        return
    # Nothing is promised across the way of one that stands, however far on that is.
    movement, size = track.approach.movement, size_class(track.course.body.size)
    for other in scene.ledger_of(track).imposed:
        if isinstance(other, Occupation):
            if other.in_way_of(movement, size, track.position):
                yield other
            continue
        theirs = other.motion.movement
        # One that changes lane is claimed on both, and is in no queue with those on either.
        changes_lane = movement.entry.id in theirs.lane_changes
        if any(
            meeting.is_ahead_of((track.position, other.position))
            and (changes_lane or not meeting.same_queue)
            for meeting in encounters(movement, theirs, (size, other.motion.size))
        ):
            yield other
