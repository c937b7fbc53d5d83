"""Keeps the two directions apart on a lane that both use, between lanes of their own.

Trams cannot leave such a lane, and others need it to turn or to overtake. SUMO lets its drivers
meet head-on there, so each stretch from one junction to the next is taken one way at a time.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from math import inf
from typing import NamedTuple

from cmat_sumo.control.geometry.lane_choice import open_links
from cmat_sumo.control.parameters import DISTANCES, ROUNDING, TIMES
from cmat_sumo.control.tracking.obstacles import Oncoming
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Lane


class _Run(NamedTuple):
    """The stretches that a vehicle has to take at once, and the end of the road before them."""

    lanes: tuple[str, ...] = ()
    gate: float = inf


class MiddleLanes:
    """Those in `keeping_lane` may not move onto one now. Those in `moving_aside` must leave it."""

    def __init__(self, scene: Scene) -> None:
        self.keeping_lane: set[Track] = set()
        self.moving_aside: dict[Track, int] = {}
        self._scene = scene
        self._network = network = scene.geometry.network
        self._opposite = {name: network.oncoming[name] for name in network.middle_lanes}
        self._next_to = {
            other.id: lane
            for lane in (network.lanes[name] for name in sorted(network.middle_lanes))
            for other in network.edges[lane.edge].lanes
            if abs(other.index - lane.index) == 1
        }
        # A driver can move over in the junction before the stretch, too.
        for name, lane in list(self._next_to.items()):
            for link in network.links_into.get(name, ()):
                self._next_to.update((one.id, lane) for one in link.via)
        self._runs: dict[Track, tuple[tuple[str, str], _Run]] = {}
        self._granted: dict[str, list[Track]] = {}
        self._awaited: dict[str, list[Track]] = {}

    def renew(self, tracks: list[Track]) -> None:
        if not self._opposite:
            return
        scene, known, old = self._scene, self._runs, self._granted
        self._runs = {}
        for track in tracks:
            key, last = (track.lane, track.route), known.get(track)
            self._runs[track] = last if last and last[0] == key else (key, self._run_of(track))
        runs = {track: run for track, (_, run) in self._runs.items() if run.lanes}
        self._granted, self._awaited = defaultdict(list), defaultdict(list)
        scene.oncoming = {}
        asking = []
        for track, run in runs.items():
            room = self._room_to_spare(track, run)
            has_it = track in old.get(run.lanes[0], ()) and _is_near(track, room, TIMES.notice)
            if room < 0 or has_it:
                self._enter(track, run, self._granted)
                self._stop_for_intruders(track, run)
            else:
                asking.append((not track.is_tram, room, track))
        for _, room, track in sorted(asking, key=lambda one: one[:2]):
            self._ask(track, runs[track], room)
        for track in (one for lane in self._opposite for one in scene.lanes.get(lane, ())):
            self._stop_short(track, self._network.lanes[track.lane], 0.0)
        self.keeping_lane = set(filter(self._is_threatened_beside, tracks))
        self.moving_aside = dict(self._giving_way(tracks))
        self.keeping_lane.update(self.moving_aside)

    def _ask(self, track: Track, run: _Run, room: float) -> None:
        foes = [foe for lane in run.lanes for foe in self._holders_against(lane)]
        if not track.is_tram:
            # One that is on a middle lane already has to move aside to wait, which takes longer.
            trams = (one for lane in run.lanes for one in self._awaited[self._opposite[lane]])
            is_aside = track.lane not in self._opposite
            foes += (one for one in trams if is_aside or one.is_senior(self._scene.now))
        if foes:
            self._scene.oncoming[track] = Oncoming(run.gate, foes)
        elif _is_near(track, room, TIMES.notice):
            self._enter(track, run, self._granted)
        is_near = _is_near(track, room, TIMES.soon)
        # One that waits for another tram has minutes to wait.
        if track.is_tram and is_near and not any(foe.is_tram for foe in foes):
            self._enter(track, run, self._awaited)

    def _stop_for_intruders(self, track: Track, run: _Run) -> None:
        """SUMO inserts vehicles also on a stretch that is promised the other way."""
        foes = [
            one for lane in run.lanes for one in self._scene.lanes.get(self._opposite[lane], ())
        ]
        if foes and track.lane_position + track.braking_distance <= run.gate:
            self._scene.oncoming[track] = Oncoming(run.gate, foes)
        elif foes:
            for lane, start in takewhile(
                lambda _: track not in self._scene.oncoming, self._lanes_ahead(track)
            ):
                if lane.id in run.lanes:
                    self._stop_short(track, lane, start)

    def _stop_short(self, track: Track, lane: Lane, start: float) -> None:
        """Each of two who face each other has half of the room between them."""
        for foe in reversed(self._scene.lanes.get(self._opposite[lane.id], ())):
            if (room := start + lane.length - foe.lane_position - track.lane_position) > 0:
                gate = track.lane_position + room / 2 - track.vehicle.min_gap
                self._scene.oncoming[track] = Oncoming(gate, [foe])
                return

    @staticmethod
    def _enter(track: Track, run: _Run, table: dict[str, list[Track]]) -> None:
        for lane in run.lanes:
            table[lane].append(track)

    def _holders_against(self, lane: str) -> list[Track]:
        opposite = self._opposite[lane]
        return [*self._scene.lanes.get(opposite, ()), *self._granted[opposite]]

    def _room_to_spare(self, track: Track, run: _Run) -> float:
        """Before it has to brake for the gate, or for the zone that the gate lies in."""
        left = run.gate - track.lane_position
        if track.bound_for and 0 <= track.position + left + ROUNDING <= track.movement.length:
            if track.bound_for.stays_before_line or track.approach.change_within:
                return inf
            if not track.can_hold:
                return -inf
            return max(track.bound_for.hold_line - track.stopping_point, 0.0)
        stop = track.stop
        if stop and stop.edge == self._network.lanes[track.lane].edge and left > 0:
            return inf
        return left - track.braking_distance

    def _run_of(self, track: Track) -> _Run:
        """It goes on until the vehicle has room to stand."""
        lanes: list[str] = []
        gate = end = 0.0
        for lane, start in self._lanes_ahead(track):
            if lane.id in self._opposite and lane.id != track.lane:
                gate = gate if lanes else end
                lanes.append(lane.id)
                if lane.length > track.space and lane.edge not in self._scene.geometry.inner_edges:
                    break
            elif (
                lanes
                or start
                > DISTANCES.sight + track.lane_position + self._network.lanes[track.lane].length
            ):
                break
            end = start + lane.length
        return _Run(tuple(lanes), gate) if lanes else _Run()

    def _lanes_ahead(self, track: Track) -> Iterator[tuple[Lane, float]]:
        """The roads' lanes that it reaches without a change, and their starts from its own's."""
        network, route = self._network, self._scene.route_ahead(track)[1:]
        lane, start = network.lanes[track.lane], 0.0
        if lane.internal:
            link = network.link_over[lane.id]
            start = sum(one.length for one in link.via[link.via.index(lane) :])
            lane, route = link.target, route[1:]
        for edge in (*route, ""):
            yield lane, start
            links = open_links(
                network, lane, edge, lambda one: one.allows(track.vehicle.vehicle_class)
            )
            if not links:
                return
            link = min(links, key=lambda one: one.target.id in self._opposite)
            lane, start = link.target, start + lane.length + link.length

    def _facing(self, track: Track, lane: Lane) -> list[Track]:
        """Those on a stretch who have yet to pass the place of a vehicle on it, or beside it."""
        others = self._scene.lanes.get(self._opposite[lane.id], ())
        rear = track.lane_position - track.vehicle.size.length
        return [one for one in others if lane.length - one.lane_position + one.space > rear]

    def _is_threatened_beside(self, track: Track) -> bool:
        if track.phase.claim or (lane := self._next_to.get(track.lane)) is None:
            return False
        opposite = self._opposite[lane.id]
        return bool(self._granted[opposite] or self._awaited[opposite] or self._facing(track, lane))

    def _giving_way(self, tracks: list[Track]) -> Iterator[tuple[Track, int]]:
        for track in tracks:
            if track.lane in self._opposite and not track.phase.claim:
                lane = self._network.lanes[track.lane]
                aside = self._network.lane_beside_middle(lane, track.vehicle.vehicle_class)
                if aside and (track in self._scene.oncoming or self._facing(track, lane)):
                    yield track, aside.index


def _is_near(track: Track, room: float, notice: float) -> bool:
    return room < DISTANCES.notice + notice * track.speed
