"""Finds the vehicles that have stood for minutes through no fault of the scenario's."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from math import inf

from cmat_sumo.control.admission.exit_room import oncoming_traffic
from cmat_sumo.control.admission.pedestrians_ahead import waits_for_others
from cmat_sumo.control.admission.waits import waits_for
from cmat_sumo.control.tracking.phase import Free
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track

SHORTEST_STANDSTILL = 180.0
# A wait for a window may last a cycle, and a little more if the window is missed.
_CYCLES_OF_WAITING = 1.5
_LOOK_INTERVAL = 10.0
_AT_THE_HEAD = 10.0


@dataclass
class Standstill:
    """From `begin`, up to `vehicles` stood at a zone. `end` is None while any still does."""

    zone: str
    begin: float
    end: float | None = None
    vehicles: int = 0


class Standstills:
    """A wait is the scenario's own while it leads to one that no command of ours could end."""

    def __init__(
        self, scene: Scene, commanded: Callable[[], Container[str]], max_cycle: float
    ) -> None:
        self.found: list[Standstill] = []
        self._scene = scene
        self._commanded = commanded
        self._patience = max(SHORTEST_STANDSTILL, _CYCLES_OF_WAITING * max_cycle)
        self._next_look = -inf
        self._last_excused: dict[Track, float] = {}

    def look(self) -> None:
        scene, now = self._scene, self._scene.now
        if now < self._next_look:
            return
        self._next_look = now + _LOOK_INTERVAL
        held = [
            track
            for track in scene.tracks.values()
            if track.still_since < now - _LOOK_INTERVAL
            if track.bound_for and (track.is_human or not isinstance(track.phase, Free))
        ]
        excused = self._excused([track.id for track in held])
        self._last_excused = {
            track: now if track.id in excused else self._last_excused.get(track, -inf)
            for track in held
        }
        begins: dict[str, list[float]] = defaultdict(list)
        for track, time in self._last_excused.items():
            if (begin := max(time, track.still_since)) <= now - self._patience:
                begins[track.approach.zone.id].append(begin)
        lasting = {one.zone: one for one in self.found if one.end is None}
        for zone in sorted(lasting.keys() | begins.keys()):
            if zone not in begins:
                lasting[zone].end = now
                continue
            if zone not in lasting:
                lasting[zone] = Standstill(zone, min(begins[zone]))
                self.found.append(lasting[zone])
            lasting[zone].vehicles = max(lasting[zone].vehicles, len(begins[zone]))

    def _excused(self, names: list[str]) -> set[str]:
        """Those of them, and of those ahead of them, who wait for something of the scenario's."""
        followers: dict[str, list[str]] = {name: [] for name in names}
        excused, reached = [], list(names)
        for name in reached:
            causes = list(self._causes(name))
            if self._has_own_reason(name, causes):
                excused.append(name)
                continue
            for cause in causes:
                if cause not in followers:
                    reached.append(cause)
                followers.setdefault(cause, []).append(name)
        for name in excused:
            excused += followers.pop(name, ())
        return set(excused)

    def _causes(self, name: str) -> Iterator[str]:
        """The standing vehicles that it waits for. A queue is followed out of sight too."""
        scene, track = self._scene, self._scene.tracks.get(name)
        if leader := scene.world.standing_leader(name):
            yield leader
        if track and self._is_held(name):
            yield from (other.id for other in waits_for(scene, track) if not other.speed)
            if track.bound_for:
                yield from filter(scene.world.is_standing, oncoming_traffic(scene, track))

    def _is_held(self, name: str) -> bool:
        """By a command, or by a head of ours."""
        track = self._scene.tracks.get(name)
        if track and track.is_human and track.bound_for and not track.approach.ends_before_line:
            return track.position > track.bound_for.hold_line - _AT_THE_HEAD
        return name in self._commanded()

    def _has_own_reason(self, name: str, causes: list[str]) -> bool:
        track, stop = self._scene.tracks.get(name), self._scene.world.next_stop(name)
        course = track and track.bound_for
        if (stop and stop.reached) or (course and not course.is_open):
            return True
        if track and course and waits_for_others(self._scene, track):
            return True
        return not causes and (not self._is_held(name) or bool(course and course.stays_before_line))
