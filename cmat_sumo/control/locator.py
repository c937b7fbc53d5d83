"""Keeps each track up to date: where it is, which way it goes and how fast it may."""

from math import inf

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.kinematics import ACCEL_SHARE
from cmat_sumo.control.navigator import Navigator
from cmat_sumo.control.track import Track
from cmat_sumo.control.traffic import World
from cmat_sumo.control.trajectory import SETTLING_DISTANCE, Limit
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.swept_bodies import first_swept_position
from cmat_sumo.observations import Size

_LINE_MARGIN = 0.5
_SETTLING_TIME = 5.0


class Locator:
    """Gives a track its approach, and all that follows from it."""

    def __init__(self, graph: Graph, world: World, speed: float | None, step: float) -> None:
        self._lanes = graph.network.lanes
        self._navigator = Navigator(graph)
        self._world = world
        self._speed = speed or inf
        self._step = step
        self._largest = size_class(graph.largest_vehicle)
        self._hold_lines: dict[tuple[str, Size], float] = {}

    def find(self, track: Track) -> Approach | None:
        """The track's approach from where it is now."""
        track.stop = self._world.next_stop(track.id)
        route = self._world.route_ahead(track.id)
        if len(route) < 2:
            return None
        return self._navigator.find(
            self._lanes[track.lane],
            route,
            track.vehicle.vehicle_class,
            track.stop and track.stop.edge,
            lambda: self._world.lanes_ahead(track.id),
        )

    def assign(self, track: Track, approach: Approach | None) -> None:
        track.approach = approach
        track.stop_position = inf
        if approach is None:
            return
        track.lane_start = approach.offsets[track.lane]
        track.position = track.lane_start + track.lane_position
        track.leaves_at = approach.movement.length + track.vehicle.size.length
        if approach.wall_is_zone:
            track.leaves_at = min(track.leaves_at, approach.wall - 3.0)
        size = size_class(track.vehicle.size)
        track.hold_line = self._hold_line(approach.zone, approach.movement, size)
        self.read_limits(track)
        if stop := track.stop:
            position = approach.position_of(stop.edge, stop.position)
            # A stop that lies behind is meant for a later visit to this road.
            if stop.reached or position > track.position:
                track.stop_position = min(position, track.position) if stop.reached else position

    def is_settled(self, track: Track, now: float) -> bool:
        """Whether a gradual lane change is over. One that has come to a halt never will be."""
        room = max(self._lanes[track.lane].width - track.vehicle.size.width, 0.0) / 2
        within_lane = self._world.sideways_offset(track.id) <= room + 0.05
        return within_lane or track.still_since < now - _SETTLING_TIME

    def stop_changed(self, track: Track) -> bool:
        passed = track.position > track.stop_position and not (track.stop and track.stop.reached)
        return passed or self._world.next_stop(track.id) != track.stop

    def read_limits(self, track: Track) -> None:
        """Limits can change during a run, so they are asked for and not taken from the file."""
        vehicle, movement = track.vehicle, track.way.movement
        limit_of = self._world.speed_limit
        limits: list[Limit] = []
        for lane, start in track.way.path:
            if limits and start >= -1e-6:
                break
            speed = min(limit_of(lane.id) * vehicle.speed_factor, vehicle.max_speed)
            if limits and limits[-1].speed == speed:
                limits.pop()
            limits.append(Limit(start + lane.length, speed))
        limits[-1] = Limit(inf, limits[-1].speed)
        track.limits = limits
        lowest = min(limit_of(lane.id) for lane in movement.lanes)
        top_speed = min(lowest * min(vehicle.speed_factor, 1.0), vehicle.max_speed, self._speed)
        for name, index in movement.lane_changes.items():
            # SUMO moves a vehicle over by one lane a step, while its front is on that road.
            lane = self._lanes[name]
            steps = abs(index - lane.index) + 1
            top_speed = min(top_speed, max(lane.length / (steps * self._step), 3.0))
        track.top_speed = max(top_speed, 0.1)
        run_up = track.top_speed**2 / (2 * vehicle.accel * ACCEL_SHARE)
        track.launch_point = -run_up - SETTLING_DISTANCE - 0.1

    def _hold_line(self, zone: Zone, movement: Movement, size: Size) -> float:
        """The last place to wait that no vehicle in the zone can sweep over."""
        lane = movement.entry.id
        if (lane, size) not in self._hold_lines:
            others = (other for other in zone.movements.values() if lane not in other.offsets)
            swept = first_swept_position(movement, others, (size, self._largest))
            self._hold_lines[lane, size] = min(-_LINE_MARGIN, swept - 0.2)
        return self._hold_lines[lane, size]
