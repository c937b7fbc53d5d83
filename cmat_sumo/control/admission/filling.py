"""Moves vehicles up into time that nobody has booked."""

from math import inf

from cmat_sumo.control.admission.slot_search import Offer, open_search, soonest_arrival
from cmat_sumo.control.ledger.claims import Reservation
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.tracking.phase import RETRY_INTERVAL, Booked
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import CREEPING_SPEED, Track

# A free time is taken only when the vehicle could hardly make it any later, so that those who
# are still on their way find their own windows free.
_LOOKAHEAD = 1.5
# A platoon may grow past its window into free time, but not further ahead than this.
_JOIN_HORIZON = 30.0
_JOIN_SLACK = 0.2
_LEAST_GAIN = 0.4
_LONGEST_PAUSE = 1.5
# A braking vehicle loses time this much faster than a standing one.
_BRAKING_LOSS = 2.5


def first_offer(scene: Scene, track: Track, policy: Policy) -> Offer | None:
    """A free time that is near, if the policy fills, or else the first in its openings."""
    request = open_search(scene, track)
    if request is None or not request.respect_exit():
        return None
    if policy.fills and (
        offer := request.offer(None, _fill_horizon(scene, track, request.soonest))
    ):
        return offer
    return request.offer(policy if track.can_hold(scene.step) else None)


def offer_from(scene: Scene, track: Track, earliest: float) -> Offer | None:
    """The first free time from this one on, whatever the policy."""
    request = open_search(scene, track)
    return request.offer(None, earliest=earliest) if request and request.respect_exit() else None


def earlier_offer(scene: Scene, track: Track, phase: Booked) -> Offer | float:
    """An earlier booking, if there is one to take now. If not, when to look again."""
    reservation, now = phase.claim, scene.now
    leader = _booking_ahead(track)
    if leader and reservation.time - leader.time < _headway(scene, track, leader) + _LEAST_GAIN:
        return reservation.time  # or as soon as the leader moves up
    soonest = soonest_arrival(track, track.course.top_speed, now)
    if reservation.time - soonest < _LEAST_GAIN or not track.can_hold(scene.step):
        return inf
    latest = min(_fill_horizon(scene, track, soonest), reservation.time - _LEAST_GAIN)
    free = leader.time + scene.ledger_of(track).headways.tau_f if leader else soonest
    if free <= latest and (request := open_search(scene, track)):
        free = request.first_free_time(latest)
        offer = request.offer(None, latest) if free <= latest and request.respect_exit() else None
        if offer and not _hinders_followers(scene, track, phase, offer):
            return offer
    wait = (free - latest) / (1.0 if track.speed < CREEPING_SPEED else _BRAKING_LOSS)
    return now + min(max(wait, RETRY_INTERVAL), _LONGEST_PAUSE)


def _fill_horizon(scene: Scene, track: Track, soonest: float) -> float:
    """The latest free time that a vehicle may take outside its windows."""
    leader = _booking_ahead(track)
    if leader and leader.time < soonest + _JOIN_HORIZON:
        joined = leader.time + _headway(scene, track, leader) + _JOIN_SLACK
        return max(soonest + _LOOKAHEAD, joined)
    return soonest + _LOOKAHEAD


def _booking_ahead(track: Track) -> Reservation | None:
    phase = track.ahead and track.ahead.phase
    return phase.claim if isinstance(phase, Booked) else None


def _hinders_followers(scene: Scene, track: Track, phase: Booked, offer: Offer) -> bool:
    """Followers planned behind the old trajectory, and an earlier one may wait further back."""
    entry = track.approach.movement.entry
    return offer.trajectory.falls_behind(phase.trajectory) and any(
        other.position < track.position
        and (other.motion.movement.entry is entry or track.lane != entry.id)
        for other in scene.ledger_of(track).reservations.values()
    )


def _headway(scene: Scene, track: Track, leader: Reservation) -> float:
    length = leader.motion.vehicle.size.length
    return scene.ledger_of(track).headways.behind(length, track.vehicle, track.course.top_speed)
