"""Lets a vehicle that is booked at once take time that nobody has booked, outside its window."""

from math import inf

from cmat_sumo.control.admission.slot_search import Offer, open_search, soonest_arrival
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.tracking.phase import Booked
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track


def fill_horizon(scene: Scene, track: Track, soonest: float) -> float:
    """The latest free time to take: near its soonest, or right behind its leader."""
    joined = _time_behind_leader(scene, track) + TIMES.least_gain / 2
    return max(soonest + TIMES.notice, joined if joined < soonest + TIMES.horizon else -inf)


def earlier_offer(scene: Scene, track: Track, phase: Booked) -> Offer | None:
    """An earlier reservation, if there is one to take now."""
    soonest = soonest_arrival(track, track.course.top_speed, scene.now)
    latest = min(fill_horizon(scene, track, soonest), phase.claim.time - TIMES.least_gain)
    if latest < max(soonest, _time_behind_leader(scene, track)) or not track.can_hold:
        return None
    if scene.now < phase.next_move_up:
        return None
    phase.next_move_up = scene.now + TIMES.retry
    search = open_search(scene, track)
    offer = search.offer(None, latest=latest) if search else None
    return None if offer is None or _hinders_followers(scene, track, phase, offer) else offer


def _time_behind_leader(scene: Scene, track: Track) -> float:
    if not (track.ahead and isinstance(phase := track.ahead.phase, Booked)):
        return -inf
    length, headways = track.ahead.vehicle.size.length, scene.ledger_of(track).headways
    return phase.claim.time + headways.behind(length, track.vehicle, track.course.top_speed)


def _hinders_followers(scene: Scene, track: Track, phase: Booked, offer: Offer) -> bool:
    """Followers planned behind the old trajectory, and an earlier one may wait further back."""
    entry = track.movement.entry
    return offer.trajectory.falls_behind(phase.trajectory) and any(
        other.position < track.position
        and (other.motion.movement.entry is entry or track.lane != entry.id)
        for other in scene.ledger_of(track).reservations.values()
    )
