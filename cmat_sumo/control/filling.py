"""Moves vehicles up into time that nobody has booked."""

from math import inf

from cmat_sumo.control.admission import Offer, open_request, soonest_arrival
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import RETRY_INTERVAL, Track

# A free time is taken only when the vehicle could hardly make it any later, so that those who
# are still on their way find their own windows free.
_LOOKAHEAD = 1.5
# A platoon may grow past its window into free time, but not further ahead than this.
_JOIN_HORIZON = 30.0
_LEAST_GAIN = 0.4
_LONGEST_PAUSE = 1.5


def fill_horizon(ledger: Ledger, track: Track, soonest: float) -> float:
    """The latest free time that a vehicle may take outside its windows."""
    leader = track.ahead and track.ahead.booking
    if leader and leader.time < soonest + _JOIN_HORIZON:
        return max(soonest + _LOOKAHEAD, leader.time + _headway(ledger, track, leader) + 0.2)
    return soonest + _LOOKAHEAD


def earlier_offer(scene: Scene, ledger: Ledger, track: Track) -> Offer | None:
    """An earlier booking, if there is one to take now. If not, sets when to look again."""
    booking, now = track.booking, scene.now
    assert booking is not None
    leader = track.ahead and track.ahead.booking
    if leader and booking.time - leader.time < _headway(ledger, track, leader) + _LEAST_GAIN:
        track.next_try = booking.time  # or as soon as the leader moves up
        return None
    soonest = soonest_arrival(track, track.top_speed, now)
    if booking.time - soonest < _LEAST_GAIN or not track.can_hold(scene.step):
        track.next_try = inf
        return None
    latest = min(fill_horizon(ledger, track, soonest), booking.time - _LEAST_GAIN)
    free = leader.time + ledger.headways.tau_f if leader else soonest
    if free <= latest and (request := open_request(scene, ledger, track)):
        free = request.first_free_time(latest)
        offer = request.offer(None, latest) if free <= latest and request.respect_exit() else None
        if offer and not _hinders_followers(ledger, track, offer):
            return offer
    # Braking costs time faster than standing does.
    wait = (free - latest) / (1.0 if track.speed < 0.5 else 2.5)
    track.next_try = now + min(max(wait, RETRY_INTERVAL), _LONGEST_PAUSE)
    return None


def _hinders_followers(ledger: Ledger, track: Track, offer: Offer) -> bool:
    """Followers planned behind the old trajectory, and an earlier one may wait further back."""
    assert track.trajectory is not None
    entry = track.way.movement.entry
    return offer.trajectory.falls_behind(track.trajectory) and any(
        other.position < track.position
        and (other.profile.movement.entry is entry or track.lane != entry.id)
        for other in ledger.bookings.values()
    )


def wake_follower(scene: Scene, track: Track) -> None:
    queue = scene.lanes[track.lane]
    if (place := queue.index(track)) and queue[place - 1].next_try < inf:
        queue[place - 1].next_try = scene.now


def _headway(ledger: Ledger, track: Track, leader: Booking) -> float:
    gap = ledger.headways.following_gap(track.vehicle, track.top_speed)
    return (gap + leader.profile.vehicle.size.length) / track.top_speed
