"""The bookings of one zone: made, moved up, kept to, withdrawn."""

from bisect import bisect_left
from collections import Counter
from math import inf

from cmat_sumo.control.admission import (
    FILL_LOOKAHEAD,
    LEAST_GAIN,
    REAR_CLEARANCE,
    Offer,
    Request,
    soonest_arrival,
)
from cmat_sumo.control.approach import Approach
from cmat_sumo.control.exits import free_exit_speed
from cmat_sumo.control.kinematics import braking_distance
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.motion import Progress
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import threatened_by, unbooked_crossing
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import Track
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
RETRY_INTERVAL = 0.5
_LONGEST_PAUSE = 1.5
_JAM_TIME = 15.0
# A platoon may grow past its window into free time, but not further ahead than this.
_JOIN_HORIZON = 30.0
# The exit is checked for good this long before the vehicle is past stopping.
_FINAL_CHECK_TIME = 0.6
_EXIT_WATCH_TIME = 7.0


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
        request = None if self._is_obstructed(track) else self._request(track)
        if request is None or not request.respect_exit(final=self._is_final(track)):
            return False
        offer = None
        if self.policy.fills:
            offer = request.offer(None, self._fill_horizon(track, request.soonest))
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
        booking, now = track.booking, self._scene.now
        assert booking is not None
        leader = track.ahead and track.ahead.booking
        if leader and booking.time - leader.time < self._headway(track, leader) + LEAST_GAIN:
            track.next_try = booking.time  # or as soon as the leader moves up
            return
        soonest = soonest_arrival(track, track.top_speed, now)
        if booking.time - soonest < LEAST_GAIN or not track.can_hold(self._scene.step):
            track.next_try = inf
            return
        latest = min(self._fill_horizon(track, soonest), booking.time - LEAST_GAIN)
        free = leader.time + self.ledger.headways.tau_f if leader else soonest
        if free <= latest and (request := self._request(track)):
            free = request.first_free_time(latest)
            if (
                free <= latest
                and request.respect_exit(final=self._is_final(track))
                and (offer := request.offer(None, latest))
            ):
                self._accept(track, offer)
                self._counts["moved_up"] += 1
                self._wake_follower(track)
                return
        # Braking costs time faster than standing does.
        wait = (free - latest) / (1.0 if track.speed < 0.5 else 2.5)
        track.next_try = now + min(max(wait, RETRY_INTERVAL), _LONGEST_PAUSE)

    def _fill_horizon(self, track: Track, soonest: float) -> float:
        """The latest free time that a vehicle may take outside its windows."""
        leader = track.ahead and track.ahead.booking
        if leader and leader.time < soonest + _JOIN_HORIZON:
            return max(soonest + FILL_LOOKAHEAD, leader.time + self._headway(track, leader) + 0.2)
        return soonest + FILL_LOOKAHEAD

    def _headway(self, track: Track, leader: Booking) -> float:
        gap = self.ledger.headways.following_gap(track.vehicle, track.top_speed)
        return (gap + leader.profile.vehicle.size.length) / track.top_speed

    def _wake_follower(self, track: Track) -> None:
        queue = self._scene.lanes[track.lane]
        if (place := queue.index(track)) and queue[place - 1].next_try < inf:
            queue[place - 1].next_try = self._scene.now

    def exit_is_open(self, track: Track) -> bool:
        """Whether the exit still allows the crossing that was booked."""
        booking, scene = track.booking, self._scene
        assert booking is not None
        if booking.time - scene.now > _EXIT_WATCH_TIME:
            track.next_check = booking.time - _EXIT_WATCH_TIME
            return True
        if not track.can_hold(scene.step):
            track.next_check = inf
            return True
        final = self._is_final(track)
        # One look before the launch, and then again just before it is too late to stop.
        track.next_check = scene.now + RETRY_INTERVAL if final else self._final_time(track)
        free = free_exit_speed(scene, self.ledger, track, track.way, booking.time, final=final)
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
        booking.progress = Progress(booking.profile, booking.time)
        booking.progress.record(self._scene.now, track.position, track.speed)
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

    def _is_final(self, track: Track) -> bool:
        if track.trajectory:
            return self._scene.now >= self._final_time(track) - 1e-6
        reach = track.stopping_point(self._scene.step) + 2.0
        return reach + 1.6 * track.speed * _FINAL_CHECK_TIME >= track.hold_line

    def _final_time(self, track: Track) -> float:
        trajectory, step = track.trajectory, self._scene.step
        assert trajectory is not None
        positions, speeds, decel = trajectory.positions, trajectory.speeds, track.vehicle.decel
        first = bisect_left(
            range(len(speeds)),
            track.hold_line,
            key=lambda index: positions[index] + braking_distance(speeds[index], decel, step),
        )
        return trajectory.start.time + first * step - _FINAL_CHECK_TIME

    def _accept(self, track: Track, offer: Offer) -> None:
        self.ledger.enter(offer.booking)
        track.booking, track.trajectory = offer.booking, offer.trajectory
        track.first_tick = self._scene.tick
        track.next_check = self._scene.now + RETRY_INTERVAL
        track.next_try = self._scene.now + RETRY_INTERVAL if self.policy.fills else inf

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

    def _request(self, track: Track) -> Request | None:
        """None while somebody ahead has no trajectory to follow."""
        approach = track.way
        movement = approach.movement
        leaders = []
        in_queue = False
        for leader, front in self._scene.leaders(track):
            if front >= movement.length or (in_queue and not approach.zone.inner_edges):
                break
            booking = leader.booking
            if booking is None or booking.vehicle not in self.ledger.bookings:
                return None
            if leader.trajectory is None and (front < 0 or leader.speed < track.top_speed / 2):
                return None
            if front < leader.vehicle.size.length + REAR_CLEARANCE and not in_queue:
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
