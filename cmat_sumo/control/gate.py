"""The bookings of one zone: made, moved up, kept to, withdrawn."""

from collections import Counter
from math import inf

from cmat_sumo.control.admission import Offer, open_request
from cmat_sumo.control.filling import earlier_offer, fill_horizon, wake_follower
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.motion import Progress
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import threatened_by, unbooked_crossing
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import RETRY_INTERVAL, Track
from cmat_sumo.network.conflicts import encounters, size_class
from cmat_sumo.network.graph import Zone

COUNTS = (
    "bookings",
    "moved_up",
    "rebooked",
    "reduced_speed",
    "no_run_up",
    "held_up",
    "could_not_stop",
)
_JAM_TIME = 15.0


class Gate:
    """Joins a zone's policy to its ledger."""

    def __init__(
        self, zone: Zone, scene: Scene, ledger: Ledger, policy: Policy, counts: Counter[str]
    ) -> None:
        self.ledger = ledger
        self.policy = policy
        self._scene = scene
        self._zone = zone
        self._protruding: dict[Track, float] = {}
        self._counts = counts
        self._arrivals: Counter[str] = Counter()

    def admit(self, track: Track) -> bool:
        """Book the vehicle if everybody ahead is booked and there is room behind the zone."""
        request = open_request(self._scene, self.ledger, track)
        if request is None or self._is_obstructed(track) or not request.respect_exit():
            return False
        offer = None
        if self.policy.fills:
            offer = request.offer(None, fill_horizon(self.ledger, track, request.soonest))
        offer = offer or request.offer(self.policy if track.can_hold(self._scene.step) else None)
        if offer is None:
            return False
        self._accept(track, offer)
        self._counts["rebooked" if track.was_booked else "bookings"] += 1
        self._arrivals[track.way.movement.id] += not track.was_booked
        track.was_booked = True
        return True

    def close_period(self) -> tuple[Counter[str], Counter[str]]:
        """By movement: who has been booked since the last call, and who is queueing now."""
        arrivals, self._arrivals = +self._arrivals, Counter()
        waiting = Counter(
            track.way.movement.id
            for track in self._scene.tracks.values()
            if track.approach and track.way.zone is self._zone and track.position < 0
            if track.speed < track.top_speed / 2
        )
        return arrivals, waiting

    def move_up(self, track: Track) -> None:
        """Take an earlier time that is free, if this is the last moment to make it."""
        if offer := earlier_offer(self._scene, self.ledger, track):
            self._accept(track, offer)
            self._counts["moved_up"] += 1
            wake_follower(self._scene, track)

    def disturb(self, track: Track) -> None:
        """The booking cannot be kept: withdraw it, or if it is too late for that, run late."""
        booking = track.booking
        assert booking is not None
        if track.can_hold(self._scene.step):
            self.withdraw(track)
        elif booking.progress is None:
            self._run_late(track, booking)
            self._counts["held_up"] += 1

    def warn_foes(self, late: Booking) -> None:
        for booking in threatened_by(late, self.ledger):
            self.disturb(self._scene.tracks[booking.vehicle])

    def keep_clear_of(self, track: Track) -> None:
        """An unbooked vehicle is past its hold line, as at a bus stop: nobody may sweep over it."""
        self._protruding[track] = self._scene.now
        for name in list(self.ledger.bookings):
            other = self._scene.tracks[name]
            if track.booking or not self._sweeps_over(other, track):
                continue
            if other.can_hold(self._scene.step):
                self.withdraw(other)
            elif track.way.change_within is None and track.position > track.hold_line:
                self.force(track)
                self.disturb(other)

    def is_jammed_by(self, track: Track) -> bool:
        """Whether a vehicle that waits between the zone's junctions has others stuck behind it."""
        scene = self._scene
        return (
            track.way.movement.entry.edge in self._zone.inner_edges
            and track.still_since < scene.now - _JAM_TIME
            and any(
                booking.progress and scene.first_leader(scene.tracks[name], inf)[0] is track
                for name, booking in self.ledger.bookings.items()
            )
        )

    def force(self, track: Track) -> None:
        """Take in a vehicle that has no booking and cannot stay out."""
        track.booking = booking = unbooked_crossing(track, self._scene.now)
        booking.forced = True
        self._run_late(track, booking)
        self.ledger.enter(booking)
        self._counts["could_not_stop"] += not track.was_booked
        track.was_booked = True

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

    def _accept(self, track: Track, offer: Offer) -> None:
        self.ledger.enter(offer.booking)
        track.booking, track.trajectory = offer.booking, offer.trajectory
        track.first_tick = self._scene.tick
        track.next_check = self._scene.now + RETRY_INTERVAL
        track.next_try = self._scene.now + RETRY_INTERVAL if self.policy.fills else inf

    def _run_late(self, track: Track, booking: Booking) -> None:
        booking.progress = Progress(booking.profile, booking.time)
        booking.progress.record(self._scene.now, track.position, track.speed)
        track.trajectory = None

    def _sweeps_over(self, track: Track, standing: Track) -> bool:
        sizes = (size_class(track.vehicle.size), size_class(standing.vehicle.size))
        return any(
            not encounter.same_queue
            and encounter.patch.enter[1] < standing.stopping_point(self._scene.step)
            and track.position < encounter.patch.leave[0]
            for encounter in encounters(track.way.movement, standing.way.movement, sizes)
        )

    def _is_obstructed(self, track: Track) -> bool:
        now = self._scene.now
        self._protruding = {other: seen for other, seen in self._protruding.items() if seen == now}
        return track not in self._protruding and any(
            self._sweeps_over(track, other) for other in self._protruding
        )
