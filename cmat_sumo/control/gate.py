"""The bookings of one zone: made, moved up, kept to, withdrawn."""

from collections import Counter
from math import inf

from cmat_sumo.control.admission import FILL_LOOKAHEAD, LEAST_GAIN, Offer, Request
from cmat_sumo.control.approach import Approach
from cmat_sumo.control.exits import free_exit_speed
from cmat_sumo.control.ledger import Ledger
from cmat_sumo.control.motion import Progress
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import unbooked_crossing
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import Track

RETRY_INTERVAL = 0.5
# The exit is checked for good this long before the vehicle is past stopping.
_FINAL_CHECK_TIME = 0.8
_EXIT_WATCH_TIME = 7.0


class Gate:
    """Joins a zone's policy to its ledger."""

    def __init__(self, scene: Scene, ledger: Ledger, policy: Policy, counts: Counter[str]) -> None:
        self.ledger = ledger
        self.policy = policy
        self._scene = scene
        self._counts = counts

    def admit(self, track: Track, approach: Approach) -> bool:
        """Book the vehicle if everybody ahead is booked and there is room behind the zone."""
        request = self._request(track, approach)
        if request is None or not request.respect_exit(final=self._is_final(track)):
            return False
        offer = None
        if self.policy.fills and request.first_free_time() <= request.soonest() + FILL_LOOKAHEAD:
            offer = request.offer(None, request.soonest() + FILL_LOOKAHEAD)
        offer = offer or request.offer(self.policy if track.can_hold(self._scene.step) else None)
        if offer is None:
            return False
        self._accept(track, offer)
        self._counts["rebooked" if track.was_booked else "bookings"] += 1
        track.was_booked = True
        return True

    def move_up(self, track: Track, approach: Approach) -> None:
        """Take an earlier time that is free, if this is the last moment to make it."""
        booking, now = track.booking, self._scene.now
        assert booking is not None
        track.next_try = now + RETRY_INTERVAL
        leader = track.ahead and track.ahead.booking
        if leader and leader.time > now + 15.0 - track.position / track.top_speed:
            return
        if track.position >= 0 or not track.can_hold(self._scene.step):
            track.next_try = inf
            return
        request = self._request(track, approach)
        if request is None:
            return
        soonest = request.soonest()
        if booking.time - soonest < LEAST_GAIN:
            track.next_try = inf
            return
        latest = min(soonest + FILL_LOOKAHEAD, booking.time - LEAST_GAIN)
        if leader and leader.time > latest:
            return
        if request.first_free_time() > latest:
            return
        if request.respect_exit(final=self._is_final(track)) and (
            offer := request.offer(None, latest)
        ):
            self._accept(track, offer)
            self._counts["moved_up"] += 1

    def exit_is_open(self, track: Track, approach: Approach) -> bool:
        """Whether the exit still allows the crossing that was booked."""
        booking, scene = track.booking, self._scene
        assert booking is not None
        track.next_check = max(scene.now + RETRY_INTERVAL, booking.time - _EXIT_WATCH_TIME)
        if booking.time - scene.now > _EXIT_WATCH_TIME:
            return True
        if not track.can_hold(scene.step):
            track.next_check = inf
            return True
        final = self._is_final(track)
        free = free_exit_speed(scene, self.ledger, track, approach, booking.time, final=final)
        return free >= booking.profile.speed_at(booking.profile.clear) * (0.95 if final else 0.7)

    def disturb(self, track: Track) -> None:
        """The booking cannot be kept: withdraw it, or if it is too late for that, run late."""
        booking = track.booking
        assert booking is not None
        if track.can_hold(self._scene.step):
            self.withdraw(track)
        elif booking.progress is None:
            booking.progress = Progress(booking.profile, booking.time)
            booking.progress.record(self._scene.now, track.position, track.speed)
            track.trajectory = None
            self._counts["held_up"] += 1

    def force(self, track: Track, approach: Approach) -> None:
        """Take in a vehicle that has no booking and cannot stay out."""
        track.booking = booking = unbooked_crossing(track, approach, self._scene.now)
        booking.progress = Progress(booking.profile, booking.time)
        booking.progress.record(self._scene.now, track.position, track.speed)
        self.ledger.enter(booking)
        self._counts["could_not_stop"] += 1

    def withdraw(self, track: Track) -> None:
        if track.booking:
            self.ledger.cancel(track.booking)
        track.booking = track.trajectory = None
        track.next_try = track.next_check = -inf

    def finish(self, track: Track) -> None:
        """The vehicle is out of the zone, or of the simulation."""
        booking = track.booking
        assert booking is not None
        self.ledger.retire(booking, self._scene.now)
        track.booking = track.trajectory = None
        track.was_booked = False
        track.next_try = track.next_check = -inf
        if booking.profile.ramp_end > 0:
            self._counts["no_run_up"] += 1
        elif booking.profile.speed < track.top_speed - 0.01:
            self._counts["reduced_speed"] += 1

    def _is_final(self, track: Track) -> bool:
        reach = track.stopping_point(self._scene.step) + 2.0
        return reach + 1.6 * track.speed * _FINAL_CHECK_TIME >= track.hold_line

    def _accept(self, track: Track, offer: Offer) -> None:
        self.ledger.enter(offer.booking)
        track.booking, track.trajectory = offer.booking, offer.trajectory
        track.next_check = -inf
        track.next_try = self._scene.now + RETRY_INTERVAL if self.policy.fills else inf

    def _request(self, track: Track, approach: Approach) -> Request | None:
        """None while somebody ahead has no trajectory to follow."""
        movement = approach.movement
        leaders = []
        in_queue = False
        for leader, front in self._scene.leaders(track, approach):
            if front >= movement.length or (in_queue and not approach.zone.inner_edges):
                break
            booking = leader.booking
            if booking is None or booking.vehicle not in self.ledger.bookings:
                return None
            if front < 0 and not in_queue:
                if leader.trajectory is None:
                    return None
                leaders.append((leader, front - leader.position))
                in_queue = booking.profile.movement.entry is movement.entry
        if approach.zone.inner_edges and self._someone_stops_inside(track, approach):
            return None
        return Request(self._scene, self.ledger, track, approach, leaders)

    def _someone_stops_inside(self, track: Track, approach: Approach) -> bool:
        inner = {lane.id for lane in approach.movement.lanes[1:-1]}
        return any(
            booking.profile.movement.exit.id in inner
            and self._scene.tracks[name].stop_position < inf
            for name, booking in self.ledger.bookings.items()
            if name != track.id
        )
