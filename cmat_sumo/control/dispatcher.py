"""One step of control: a frame in, commands out."""

from collections import Counter
from math import inf
from operator import attrgetter

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.gate import RETRY_INTERVAL, Gate
from cmat_sumo.control.holding import Holding
from cmat_sumo.control.kinematics import braking_distance, safe_speed
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.locator import Locator
from cmat_sumo.control.motion import STANDING_SPEED
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import drive_late, threatened_by
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.separation import SHORTEST_REACTION, Headways
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import Controls, Frame, Mode, State, Vehicle, World
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.settings import Settings

_POSITION_TOLERANCE = 0.25
_QUEUE_REACH = 20.0
_LONGEST_BODY = 30.0
_ESCORT_DISTANCE = 150.0
COUNTS = (
    "bookings",
    "moved_up",
    "rebooked",
    "reduced_speed",
    "no_run_up",
    "held_up",
    "could_not_stop",
)

_by_position = attrgetter("position")
_IN_LANE, _EXACT = Mode.IN_LANE, Mode.EXACT


class Dispatcher:
    """Drives every vehicle near a zone."""

    def __init__(
        self,
        graph: Graph,
        policies: dict[Zone, Policy],
        settings: Settings,
        step: float,
        world: World,
        controls: Controls,
    ) -> None:
        parameters = settings.parameters
        self.counts = Counter(dict.fromkeys(COUNTS, 0))
        self.scene = Scene(step)
        self._headways = Headways(
            parameters.tau_c, parameters.tau_f, drivers_gap=settings.planning.model != "paper"
        )
        self.gates = {
            zone: Gate(zone, self.scene, Ledger(self._headways), policy, self.counts)
            for zone, policy in policies.items()
        }
        self._locator = Locator(graph, world, parameters.speed, step)
        self._lanes = graph.network.lanes
        self._controls = controls
        self._vehicles: dict[str, Vehicle] = {}
        self._adjustment_length = settings.zoning.adjustment_length

    def step(self, frame: Frame) -> None:
        booked, others = self._update(frame)
        for track in others:
            if track.booking:
                self._warn_foes(track)
        holding = Holding(self.scene, [track for track in others if self._must_change_lane(track)])
        self._make_gaps(holding)
        # Every withdrawal comes before any booking: a trajectory is planned behind the leader's,
        # so it must go when the leader's goes.
        while self._supervise(booked):
            others += [track for track in booked if not track.trajectory]
            booked = [track for track in booked if track.trajectory]
        others.sort(key=_by_position, reverse=True)
        for track in others:
            if track.booking is None:
                self._approach_unbooked(track, holding)
            if track.trajectory:
                booked.append(track)
            elif track.booking:
                self._drive_late(track)
        self._drive_booked(booked)

    def release_all(self) -> None:
        """Hand every vehicle back to its driver."""
        while self.scene.tracks:
            self._lose(self.scene.tracks.popitem()[1])

    def states(self) -> dict[str, State]:
        return {name: _state(track) for name, track in self.scene.tracks.items() if track.approach}

    def _update(self, frame: Frame) -> tuple[list[Track], list[Track]]:
        """Move the tracks to where the frame shows them.

        Returns those that have a trajectory, and the others that are bound for a zone.
        """
        scene, tracks = self.scene, self.scene.tracks
        # The ballistic update is the Euler one, seen half a step later.
        lead = scene.step / 2 if frame.ballistic else 0.0
        scene.now = now = frame.time + lead
        scene.tick += 1
        if frame.vehicles is not self._vehicles:
            self._vehicles = frame.vehicles
            self._take_roll(frame)
        booked, others, escorted = [], [], []
        for name, (lane, position, speed, route) in frame.sightings.items():
            track = tracks[name]
            track.last_speed = track.speed
            track.speed = speed
            track.lane_position = position = position + speed * lead
            if speed >= STANDING_SPEED:
                track.still_since = now
            if lane != track.lane or route != track.route:
                self._on_new_way(track, lane, route)
            elif track.stop and now >= track.next_check and not track.booking:
                track.next_check = now + RETRY_INTERVAL
                if self._locator.stop_changed(track):
                    self._relocate(track)
            track.position = position = track.lane_start + position
            if booking := track.booking:
                booking.position = position
                if position >= track.leaves_at or booking.progress:
                    self._check_leaving(track, booking)
            if track.trajectory:
                booked.append(track)
            elif track.escorted_until is not None:
                escorted.append(track)
            elif track.approach:
                others.append(track)
        scene.line_up(frame.queues)
        for track in escorted:
            self._escort(track)
        return booked, others

    def _take_roll(self, frame: Frame) -> None:
        tracks = self.scene.tracks
        for name in sorted(tracks.keys() ^ frame.sightings.keys()):
            if name in tracks:
                self._lose(tracks.pop(name))
            else:
                tracks[name] = Track(name, frame.vehicles[name], self._controls, self.scene.now)

    def _lose(self, track: Track) -> None:
        if track.booking and track.approach:
            gate = self.gates[track.approach.zone]
            if track.position > 0:
                gate.finish(track)
            else:
                gate.withdraw(track)
        if track.is_commanded:
            self._controls.forget(track.id)

    def _on_new_way(self, track: Track, lane: str, route: str) -> None:
        approach, rerouted = track.approach, route != track.route
        track.lane, track.route = lane, route
        if approach is None or rerouted or approach.change_within or (start := approach.start_of(lane, track.lane_start)) is None:
            self._relocate(track)
        else:
            track.lane_start = start

    def _relocate(self, track: Track) -> None:
        old, new = track.approach, self._locator.find(track)
        if old and track.booking:
            gate = self.gates[old.zone]
            start = old.start_of(track.lane, track.lane_start)
            if start is not None and self._still_valid(start, old, new):
                track.lane_start = start
                return
            if track.position < 0 or (new and new.zone is old.zone):
                gate.withdraw(track)
            else:
                gate.finish(track)
        self._locator.assign(track, new)
        if new is None and track.escorted_until is None:
            track.command(None, Mode.OWN)

    @staticmethod
    def _still_valid(lane_start: float, old: Approach, new: Approach | None) -> bool:
        """Whether a new route leaves the booked way through the zone as it is."""
        if lane_start >= old.movement.length:
            return True
        if new is None or new.change_within or new.zone is not old.zone:
            return False
        links = new.movement.links
        return old.movement.links[-len(links) :] == links and (
            lane_start >= 0 or new.offsets.keys() <= old.offsets.keys()
        )

    def _check_leaving(self, track: Track, booking: Booking) -> None:
        approach = track.way
        gate = self.gates[approach.zone]
        if booking.progress:
            booking.progress.record(self.scene.now, track.position, track.speed)
            if track.can_hold(self.scene.step):
                gate.withdraw(track)
                return
        if track.position >= track.leaves_at:
            gate.finish(track)
            self._relocate(track)
            self._hand_back(track, approach)

    def _hand_back(self, track: Track, approach: Approach) -> None:
        """A platoon tighter than its drivers like brakes when let go, so that is done further on."""
        vehicle, speed = track.vehicle, track.speed
        own_gap = vehicle.min_gap + vehicle.tau * speed
        exit_lane = approach.movement.exit
        until = exit_lane.length - 2 * braking_distance(speed, vehicle.decel, 0.0)
        if track.approach:
            until = min(until, exit_lane.length - 1.5 * self._adjustment_length)
        tight = self._headways.following_gap(vehicle, speed) < own_gap - 0.1
        if tight and track.stop is None and track.lane == exit_lane.id:
            track.escorted_until = min(until, _ESCORT_DISTANCE)
        else:
            track.command(None, Mode.OWN)

    def _escort(self, track: Track) -> None:
        assert track.escorted_until is not None
        vehicle, step = track.vehicle, self.scene.step
        lane = self._lanes.get(track.lane)
        if lane is None or track.lane_position >= track.escorted_until or track.speed < 3.0:
            track.escorted_until = None
            track.command(None, Mode.OWN)
            return
        wish = min(
            track.speed + vehicle.accel * step,
            lane.speed * vehicle.speed_factor,
            vehicle.max_speed,
        )
        if leader := track.ahead:
            distance = leader.lane_position - track.lane_position
            wish = min(wish, self.scene.following_speed(track, leader, distance, SHORTEST_REACTION))
        track.command(max(wish, track.speed - vehicle.decel * step), Mode.EXACT)

    def _warn_foes(self, track: Track) -> None:
        assert track.booking is not None
        gate = self.gates[track.way.zone]
        for booking in threatened_by(track.booking, gate.ledger):
            gate.disturb(self.scene.tracks[booking.vehicle])

    def _must_change_lane(self, track: Track) -> bool:
        return (
            track.way.wanted_lane is not None
            and track.stop_position > 0
            and track.position > -1.5 * self._zone_length(track)
        )

    def _make_gaps(self, holding: Holding) -> None:
        for lane, _ in holding.blocked_changers():
            for track in self.scene.lanes.get(lane, ()):
                approach = track.approach
                if approach and track.trajectory and track.can_hold(self.scene.step):
                    if holding.courtesy_speed(track, approach) < inf:
                        self.gates[approach.zone].withdraw(track)

    def _supervise(self, booked: list[Track]) -> bool:
        """Withdraw the bookings that can no longer be kept. True if any trajectory is gone."""
        now, tick = self.scene.now, self.scene.tick
        changed = False
        for track in booked:
            if trajectory := track.trajectory:
                index = tick - track.first_tick
                ahead = track.ahead
                if (
                    index + 1 < len(trajectory.speeds)
                    and abs(trajectory.positions[index] - track.position) <= _POSITION_TOLERANCE
                    and (
                        (ahead and ahead.trajectory and ahead.position < 0 > track.position)
                        or self._way_is_clear(track, trajectory.speeds[index + 1])
                    )
                    and (now < track.next_check or self.gates[track.way.zone].exit_is_open(track))
                ):
                    continue
                self.gates[track.way.zone].disturb(track)
            changed = True
        return changed

    def _way_is_clear(self, track: Track, speed: float) -> bool:
        scene, step, approach = self.scene, self.scene.step, track.way
        end = approach.wall if approach.wall < track.stop_position else track.stop_position
        if end < inf and speed > safe_speed(end - track.position, track.vehicle.decel, step, step):
            return False
        reach = track.position + speed * (step + speed / track.vehicle.decel / 2) + _LONGEST_BODY
        leader, front = scene.first_leader(track, max(reach, approach.movement.length))
        if leader is None or (leader.trajectory and leader.way.zone is approach.zone):
            return True
        if front < approach.movement.length and not leader.booking and track.can_hold(step):
            return False
        return front > reach or speed <= scene.following_speed(
            track, leader, front - track.position, step
        )

    def _zone_length(self, track: Track) -> float:
        """The adjustment zone: long enough to stop and to get back to speed."""
        stopping = track.speed * (track.speed / track.vehicle.decel * 0.6 + 2 * self.scene.step)
        return max(self._adjustment_length, stopping - track.launch_point)

    def _approach_unbooked(self, track: Track, holding: Holding) -> None:
        scene, approach = self.scene, track.way
        in_zone = track.position >= -self._zone_length(track)
        courtesy = holding.courtesy_speed(track, approach)
        if not (in_zone or courtesy < inf or approach.wanted_lane or self._joins_queue(track)):
            track.command(None, Mode.OWN)
            return
        if approach.wanted_lane and self._must_change_lane(track):
            track.change_lane(approach.wanted_lane.index)
        gate = self.gates[approach.zone]
        free_to_book = (
            approach.change_within is None
            and approach.bookable_from <= track.position < 0
            and track.stop_position > 0
            and scene.now >= track.next_try
            and (courtesy == inf or not track.can_hold(scene.step))
        )
        if free_to_book and (in_zone or self._joins_queue(track)):
            self._locator.read_limits(track, approach)
            if gate.admit(track, approach):
                return
            track.next_try = scene.now + (RETRY_INTERVAL if track.speed < 1.0 else 0.0)
        stopping = braking_distance(track.speed, track.vehicle.emergency_decel, scene.step)
        if track.position + stopping > 0.01 and approach.change_within is None:
            gate.force(track, approach)
        elif in_zone or courtesy < inf:
            holding.hold(track, approach, courtesy)
        else:
            track.command(None, Mode.OWN)

    def _joins_queue(self, track: Track) -> bool:
        """Whether the vehicle is about to be slowed by a booked one that has to wait."""
        leader = track.ahead
        if leader is None or leader.trajectory is None:
            return False
        distance = leader.lane_position - track.lane_position - _QUEUE_REACH
        reaction = max(track.vehicle.tau, self.scene.step)
        return self.scene.following_speed(track, leader, distance, reaction) <= track.speed

    def _drive_booked(self, booked: list[Track]) -> None:
        now, tick = self.scene.now, self.scene.tick
        # From the front of each lane, so that a platoon can move up in one step.
        for track in reversed(booked):
            if now >= track.next_try:
                self.gates[track.way.zone].move_up(track)
            approach, trajectory = track.approach, track.trajectory
            assert approach is not None
            assert trajectory is not None
            if approach.movement.lane_changes:
                track.change_lane_inside()
            mode = _IN_LANE if track.position < approach.drivers_until else _EXACT
            speed = trajectory.speeds[tick - track.first_tick + 1]
            if speed != track.commanded_speed or mode is not track.mode:
                track.command(speed, mode)

    def _drive_late(self, track: Track) -> None:
        track.change_lane_inside()
        drive_late(self.scene, self.gates[track.way.zone].ledger, track, track.way)


def _state(track: Track) -> State:
    booking = track.booking
    if booking and track.position >= 0:
        return State.CROSSING
    slowing = track.speed < track.last_speed - 1e-3 and track.speed < track.top_speed
    if track.is_commanded and (slowing or track.speed < 1.0):
        return State.HELD
    return State.RELEASED if booking else State.APPROACHING
