"""The one place where a circle of waits is ended."""

from collections.abc import Callable
from math import inf

from cmat_sumo.control.admission.transitions import Transitions
from cmat_sumo.control.deadlock.another_lap import route_with_another_lap
from cmat_sumo.control.deadlock.waits import on_circles, waits_for
from cmat_sumo.control.deadlock.ways_out import way_out
from cmat_sumo.control.ledger.claims import Reservation
from cmat_sumo.control.parameters import AGEING, SPEEDS, TIMES
from cmat_sumo.control.road_users.humans.arrivals import free_arrival
from cmat_sumo.control.road_users.humans.clearance import cuts_off_others, is_clear
from cmat_sumo.control.road_users.humans.wide_claims import (
    has_way_out,
    is_behind_unclaimed,
    wants_green,
    wide_claim,
)
from cmat_sumo.control.road_users.pedestrians.crowd import Crowd
from cmat_sumo.control.tracking.phase import Late
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Leaving, Track


class Circles:
    """`graph` holds whom each road user waits for that has stood for a while.

    All on a circle are marked as locked, and give up their margins to each other: a vehicle enters
    without exit room, and a crossing opens although a vehicle stands inside. `new_routes` holds
    those that are to be sent in this step.
    """

    def __init__(self, scene: Scene, transitions: Transitions, crowd: Crowd) -> None:
        self.graph: dict[str, list[str]] = {}
        self.new_routes: dict[Track, tuple[str, ...]] = {}
        self._scene = scene
        self._transitions = transitions
        self._crowd = crowd
        self._next_look = -inf
        self._tried: dict[Track, float] = {}

    def look(self, is_ready: Callable[[Track], bool]) -> None:
        """`is_ready` says whether a held vehicle needs nothing but its turn."""
        scene, self.new_routes = self._scene, {}
        if scene.now < self._next_look:
            return
        self._next_look, since = scene.now + TIMES.decision, scene.now - AGEING.patience
        scene.waits.forget_before(since)
        standing = [one for one in scene.tracks.values() if one.still_since <= since]
        self.graph = graph = {track.id: waits_for(scene, track) for track in standing}
        for name in self._crowd.standing_since(since):
            # Who stands for no signal of ours stands for the vehicles that stand for them.
            facing = [track.id for track in standing if name in graph[track.id]]
            graph[name] = scene.waits.causes(name) or facing
        scene.waits.locked = on_circles(graph)
        # One who is put first may not go even then, so those who stay take turns at it.
        self._tried = tried = {one: self._tried.get(one, -inf) for one in standing}
        standing.sort(key=lambda one: (one.is_human, tried[one], one.waiting_since))
        passed: set[str] = set()
        for track in standing:
            for leaving in track.leaving:
                self._free_lane_change(track, leaving)
            if track.bound_for and track.id not in passed:
                passed.update(self._let_go(track, is_ready))

    def _let_go(self, track: Track, is_ready: Callable[[Track], bool]) -> list[str]:
        """Returns those whom it passes."""
        scene = self._scene
        if track.still_since > scene.now - scene.ledger_of(track).headways.tau_c:
            return []
        if track.is_human and not track.phase.claim:
            self._let_human_in(track)
        elif route := route_with_another_lap(scene, track):
            self.new_routes[track] = route
        elif track.id in scene.waits.locked or scene.waits.causes(track.id):
            may_go = isinstance(track.phase, Late) or is_ready(track)
            if may_go and (way := way_out(scene, track, self.graph)):
                self._transitions.put_first(track, way)
                self._tried[track] = scene.now
                return [foe.holder for foe in way.foes]
        return []

    def _let_human_in(self, human: Track) -> None:
        """A human cannot be stopped part of the way, so all of it must be clear."""
        scene = self._scene
        if human.id not in scene.waits.locked or not human.is_senior(scene.now):
            return
        if is_behind_unclaimed(scene, human) or not wants_green(scene, human):
            return
        claim = wide_claim(scene, human, arrival := free_arrival(scene, human))
        for one in claim.with_spares:
            one.ignores_margins = True
        is_safe = is_clear(scene, human, claim, 0.0) and not cuts_off_others(scene, human, claim)
        if is_safe and has_way_out(scene, human, arrival.time):
            self._transitions.claim_at_drivers_pace(human, claim)

    def _free_lane_change(self, track: Track, leaving: Leaving) -> None:
        """One that keeps its lane until its rear is out waits for itself, if it needs another."""
        scene, lane = self._scene, self._scene.geometry.network.lanes[track.lane]
        if not leaving.keeps_lane or lane.internal:
            return
        stop, onward = track.stop, scene.route_ahead(track)[1:2]
        stops_beside = stop and stop.edge == lane.edge and stop.lane not in ("", lane.id)
        links = scene.geometry.network.links_from.get(lane.id, ())
        is_dead_end = bool(onward) and all(link.target.edge not in onward for link in links)
        turns_off = track.course.wanted_lane if track.bound_for else is_dead_end
        if (stops_beside or turns_off) and all(
            claim.firm_from > scene.now + AGEING.patience
            if isinstance(claim, Reservation)
            else claim.motion.speed < SPEEDS.creeping
            for claim in scene.ledgers[leaving.zone].crossings()
        ):
            self._transitions.let_swing(track, leaving)
