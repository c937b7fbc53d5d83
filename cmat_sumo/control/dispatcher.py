"""One step of control: a frame in, commands out."""

from collections import Counter
from math import inf
from operator import attrgetter

from cmat_sumo.control.escort import Escort
from cmat_sumo.control.gate import COUNTS, Gate
from cmat_sumo.control.holding import Holding
from cmat_sumo.control.kinematics import braking_distance
from cmat_sumo.control.ledger import Ledger
from cmat_sumo.control.locator import Locator
from cmat_sumo.control.policies import Policy
from cmat_sumo.control.recovery import drive_late
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.separation import Headways
from cmat_sumo.control.supervision import supervise
from cmat_sumo.control.track import RETRY_INTERVAL, Track
from cmat_sumo.control.tracker import Tracker
from cmat_sumo.control.traffic import Controls, Mode, State, World
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.observations import Frame
from cmat_sumo.settings import Settings

_QUEUE_REACH = 20.0
_NEAR = -60.0

_by_position = attrgetter("position")
_WATCHFUL, _EXACT = Mode.WATCHFUL, Mode.EXACT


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
        as_printed = settings.planning.model == "paper"
        headways = Headways(parameters.tau_c, parameters.tau_f, drivers_gap=not as_printed)
        self.counts = Counter(dict.fromkeys(COUNTS, 0))
        self.scene = scene = Scene(step)
        self.gates = {
            zone: Gate(zone, scene, Ledger(headways), policy, self.counts)
            for zone, policy in policies.items()
        }
        self._locator = Locator(graph, world, parameters.speed, step)
        escort = Escort(scene, graph.network.lanes, headways)
        self._tracker = Tracker(scene, self.gates, self._locator, escort, controls)
        self._adjustment_length = settings.zoning.adjustment_length

    def step(self, frame: Frame) -> None:
        booked, others = self._tracker.update(frame)
        changers = []
        for track in others:
            if track.booking:
                self.gates[track.way.zone].warn_foes(track.booking)
            elif (
                track.position > _NEAR
                and track.stopping_point(self.scene.step) > track.hold_line + 0.3
            ):
                self.gates[track.way.zone].keep_clear_of(track)
            if track.way.wanted_lane and self._must_change_lane(track):
                changers.append(track)
        holding = Holding(self.scene, changers)
        for track in holding.in_the_way():
            self.gates[track.way.zone].withdraw(track)
        # Every withdrawal comes before any booking: a trajectory is planned behind the leader's,
        # so it must go when the leader's goes.
        while supervise(self.scene, self.gates, booked):
            others += [track for track in booked if not track.trajectory]
            booked = [track for track in booked if track.trajectory]
        others.sort(key=_by_position, reverse=True)
        for track in others:
            if track.booking is None:
                self._approach_unbooked(track, holding)
            if track.trajectory:
                booked.append(track)
            elif track.booking:
                track.change_lane_inside()
                drive_late(self.scene, self.gates[track.way.zone].ledger, track)
        self._drive_booked(booked)

    def release_all(self) -> None:
        """Hand every vehicle back to its driver."""
        self._tracker.release_all()

    def states(self) -> dict[str, State]:
        return {name: track.state for name, track in self.scene.tracks.items() if track.approach}

    def _must_change_lane(self, track: Track) -> bool:
        return track.stop_position > 0 and track.position > -1.5 * self._zone_length(track)

    def _zone_length(self, track: Track) -> float:
        """The adjustment zone: long enough to stop and to get back to speed."""
        stopping = track.speed * (track.speed / track.vehicle.decel * 0.6 + 2 * self.scene.step)
        return max(self._adjustment_length, stopping - track.launch_point)

    def _approach_unbooked(self, track: Track, holding: Holding) -> None:
        scene, approach = self.scene, track.way
        in_zone = track.position >= -self._zone_length(track)
        courtesy = holding.courtesy_speed(track)
        if approach.wanted_lane and self._must_change_lane(track):
            track.change_lane(approach.wanted_lane.index)
        gate = self.gates[approach.zone]
        if (in_zone or self._joins_queue(track)) and self._may_book(track, courtesy):
            self._locator.read_limits(track)
            if gate.admit(track):
                return
            track.next_try = scene.now + (RETRY_INTERVAL if track.speed < 1.0 else 0.0)
        if not in_zone and courtesy == inf:
            track.command(None, Mode.OWN)
            return
        stopping = braking_distance(track.speed, track.vehicle.emergency_decel, scene.step)
        must_go = track.position + stopping > 0.01 or gate.is_jammed_by(track)
        if must_go and approach.change_within is None and not (track.stop and track.stop.reached):
            gate.force(track)
        else:
            holding.hold(track, courtesy)

    def _may_book(self, track: Track, courtesy: float) -> bool:
        return (
            track.way.change_within is None
            and track.way.bookable_from <= track.position <= 0 < track.stop_position
            and self.scene.now >= track.next_try
            and (
                (courtesy == inf and self._locator.is_settled(track, self.scene.now))
                or not track.can_hold(self.scene.step)
            )
        )

    def _joins_queue(self, track: Track) -> bool:
        """Whether the vehicle is about to be slowed by a booked one."""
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
            mode = _WATCHFUL if track.position < approach.drivers_until else _EXACT
            speed = trajectory.speeds[tick - track.first_tick + 1]
            if speed != track.commanded_speed or mode is not track.mode:
                track.command(speed, mode)
