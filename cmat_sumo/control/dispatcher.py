"""One step of control: a frame in, commands out."""

from collections import Counter
from collections.abc import Callable
from math import inf
from operator import attrgetter

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.gate import RETRY_INTERVAL, Gate
from cmat_sumo.control.holding import Holding, launch_point
from cmat_sumo.control.kinematics import braking_distance, safe_speed
from cmat_sumo.control.ledger import Booking, Ledger
from cmat_sumo.control.locator import Locator
from cmat_sumo.control.motion import STANDING_SPEED
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import drive_late, threatened_by
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.separation import SHORTEST_REACTION, Headways
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import Controls, Frame, Mode, State, World
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.settings import Settings

_POSITION_TOLERANCE = 0.25
_QUEUE_REACH = 20.0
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
        self.on_crossed: Callable[[Zone, Booking], None] = lambda zone, booking: None
        self.scene = Scene(step)
        self._headways = Headways(
            parameters.tau_c, parameters.tau_f, drivers_gap=settings.planning.model != "paper"
        )
        self.gates = {
            zone: Gate(self.scene, Ledger(self._headways), policy, self.counts)
            for zone, policy in policies.items()
        }
        self._locator = Locator(graph, world, parameters.speed, step)
        self._lanes = graph.network.lanes
        self._controls = controls
        self._adjustment_length = settings.zoning.adjustment_length

    def step(self, frame: Frame) -> None:
        active = self._update(frame)
        active.sort(key=_by_position, reverse=True)
        late = [track for track in active if track.booking and track.booking.progress]
        for track in late:
            self._warn_foes(track)
        changers = [track for track in active if self._must_change_lane(track)]
        holding = Holding(self.scene, changers)
        self._make_gaps(holding)
        # Front to back, and every withdrawal before any booking: a trajectory is planned behind
        # the leader's, so it must go when the leader's goes.
        for track in active:
            if track.trajectory:
                self._supervise(track)
        for track in active:
            approach = track.approach
            assert approach is not None
            if track.booking is None:
                self._approach_unbooked(track, approach, holding)
            if track.booking:
                self._drive_booked(track, approach)

    def release_all(self) -> None:
        """Hand every vehicle back to its driver."""
        for track in self.scene.tracks.values():
            track.command(None, Mode.OWN)

    def states(self) -> dict[str, State]:
        return {name: _state(track) for name, track in self.scene.tracks.items() if track.approach}

    def _update(self, frame: Frame) -> list[Track]:
        """Move the tracks to where the frame shows them. Returns those bound for a zone."""
        scene = self.scene
        # The ballistic update is the Euler one, seen half a step later.
        lead = scene.step / 2 if frame.ballistic else 0.0
        scene.now = now = frame.time + lead
        tracks = scene.tracks
        for name in sorted(tracks.keys() - frame.sightings.keys()):
            self._lose(tracks.pop(name))
        active, escorted = [], []
        for name, (lane, position, speed, route) in frame.sightings.items():
            track = tracks.get(name)
            if track is None:
                track = tracks[name] = Track(name, frame.vehicles[name], self._controls)
            track.last_speed, track.speed = track.speed, speed
            track.lane_position = position = position + speed * lead
            if speed >= STANDING_SPEED:
                track.still_since = inf
            elif track.still_since == inf:
                track.still_since = now
            if lane != track.lane or route != track.route:
                self._on_new_way(track, lane, route)
            elif track.stop and now >= track.next_check and not track.booking:
                track.next_check = now + RETRY_INTERVAL
                if self._locator.stop_changed(track):
                    self._relocate(track)
            if approach := track.approach:
                track.position = approach.offsets[lane] + position
                if booking := track.booking:
                    booking.position = track.position
                    if booking.progress or track.position >= approach.movement.length:
                        self._check_leaving(track, approach, booking)
            if track.escorted_until is not None:
                escorted.append(track)
            elif track.approach:
                active.append(track)
        scene.sort_into_lanes()
        for track in escorted:
            self._escort(track)
        return active

    def _lose(self, track: Track) -> None:
        if track.booking and track.approach:
            gate = self.gates[track.approach.zone]
            if track.position > 0:
                gate.finish(track)
            else:
                gate.withdraw(track)
        track.command(None, Mode.OWN)

    def _on_new_way(self, track: Track, lane: str, route: str) -> None:
        approach, rerouted = track.approach, route != track.route
        track.lane, track.route = lane, route
        if approach is None or rerouted or approach.change_within:
            self._relocate(track)
        elif lane not in approach.offsets:
            beyond = approach.path[approach.exit_index :]
            start = next((start for part, start in beyond if part.id == lane), None)
            if start is None or not track.booking:
                self._relocate(track)
            else:
                approach.offsets[lane] = start

    def _relocate(self, track: Track) -> None:
        old, new = track.approach, self._locator.find(track)
        if old and (booking := track.booking):
            gate = self.gates[old.zone]
            if track.lane in old.offsets and self._still_valid(track, old, new):
                return
            if track.position < 0 or (new and new.zone is old.zone):
                gate.withdraw(track)
            else:
                self.on_crossed(old.zone, booking)
                gate.finish(track)
        self._locator.assign(track, new)
        if new is None and track.escorted_until is None:
            track.command(None, Mode.OWN)

    @staticmethod
    def _still_valid(track: Track, old: Approach, new: Approach | None) -> bool:
        """Whether a new route leaves the booked way through the zone as it is."""
        if old.offsets[track.lane] >= old.movement.length:
            return True
        if new is None or new.change_within or new.zone is not old.zone:
            return False
        links = new.movement.links
        return old.movement.links[-len(links) :] == links and (
            track.position > 0 or new.offsets.keys() <= old.offsets.keys()
        )

    def _check_leaving(self, track: Track, approach: Approach, booking: Booking) -> None:
        gate, clear = self.gates[approach.zone], booking.profile.clear
        if booking.progress:
            booking.progress.record(self.scene.now, track.position, track.speed)
            if track.can_hold(self.scene.step):
                gate.withdraw(track)
                return
        if approach.wall_is_zone:
            clear = min(clear, approach.wall - 3.0)
        if track.position >= clear:
            self.on_crossed(approach.zone, booking)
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
        assert track.approach is not None
        assert track.booking is not None
        gate = self.gates[track.approach.zone]
        for booking in threatened_by(track.booking, gate.ledger):
            gate.disturb(self.scene.tracks[booking.vehicle])

    def _must_change_lane(self, track: Track) -> bool:
        approach = track.approach
        return (
            approach is not None
            and approach.wanted_lane is not None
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

    def _supervise(self, track: Track) -> None:
        """Withdraw a booking that the vehicle's own motion or the traffic ahead has broken."""
        scene, approach, trajectory = self.scene, track.approach, track.trajectory
        assert approach is not None
        assert trajectory is not None
        gate = self.gates[approach.zone]
        index = trajectory.index(scene.now)
        if (
            index + 1 >= len(trajectory.speeds)
            or abs(trajectory.positions[index] - track.position) > _POSITION_TOLERANCE
            or not self._way_is_clear(track, approach, trajectory.speeds[index + 1])
            or (scene.now >= track.next_check and not gate.exit_is_open(track, approach))
        ):
            gate.disturb(track)

    def _way_is_clear(self, track: Track, approach: Approach, speed: float) -> bool:
        scene, step = self.scene, self.scene.step
        end = min(approach.wall, track.stop_position)
        if end < inf and speed > safe_speed(end - track.position, track.vehicle.decel, step, step):
            return False
        ahead = track.ahead
        if ahead and ahead.trajectory and ahead.approach and ahead.approach.zone is approach.zone:
            return True
        for leader, front in scene.leaders(track, approach):
            if leader.trajectory and leader.approach and leader.approach.zone is approach.zone:
                return True
            if front < approach.movement.length and not leader.booking and track.can_hold(step):
                return False
            return speed <= scene.following_speed(track, leader, front - track.position, step)
        return True

    def _zone_length(self, track: Track) -> float:
        """The adjustment zone: long enough to stop and to get back to speed."""
        stopping = track.speed * (track.speed / track.vehicle.decel * 0.6 + 2 * self.scene.step)
        return max(self._adjustment_length, stopping - launch_point(track))

    def _approach_unbooked(self, track: Track, approach: Approach, holding: Holding) -> None:
        scene = self.scene
        in_zone = track.position >= -self._zone_length(track)
        courtesy = holding.courtesy_speed(track, approach)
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

    def _drive_booked(self, track: Track, approach: Approach) -> None:
        gate = self.gates[approach.zone]
        if (index := approach.movement.lane_changes.get(track.lane)) is not None:
            track.change_lane(index)
        if track.trajectory and self.scene.now >= track.next_try:
            gate.move_up(track, approach)
        if trajectory := track.trajectory:
            mode = Mode.IN_LANE if track.position < approach.drivers_until else Mode.EXACT
            track.command(trajectory.speeds[trajectory.index(self.scene.now) + 1], mode)
        else:
            drive_late(self.scene, gate.ledger, track, approach)


def _state(track: Track) -> State:
    booking = track.booking
    if booking and track.position >= 0:
        return State.CROSSING
    slowing = track.speed < track.last_speed - 1e-3 and track.speed < track.top_speed
    if track.is_commanded and (slowing or track.speed < 1.0):
        return State.HELD
    return State.RELEASED if booking else State.APPROACHING
