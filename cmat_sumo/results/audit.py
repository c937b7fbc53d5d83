"""Checks a run from what SUMO reports, never from what was booked."""

from array import array
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, NamedTuple

from cmat_sumo.network.conflicts import encounters
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.swept_bodies import Pair
from cmat_sumo.observations import Frame, Size
from cmat_sumo.results.bodies import Trails, overlapping_pairs
from cmat_sumo.results.passages import PassageFinder, Trace
from cmat_sumo.settings import Settings
from cmat_sumo.simulation.controller import Controller
from cmat_sumo.simulation.observer import Observer

GAP_TOLERANCE = 0.2
CONSTANT_SPEED_RANGE = 0.5
_LONGEST_GAP_KEPT = 10.0
_VIOLATIONS_SHOWN = 10
_MEMORY = 300.0


class Passage(NamedTuple):
    """One crossing of a zone. `speed_range` is the highest less the lowest speed inside."""

    vehicle: str
    zone: str
    movement: str
    entry_time: float
    entry_speed: float
    speed_range: float


@dataclass(frozen=True)
class AuditReport:
    """What the audit found. Gaps are rear to front at a conflict point, in seconds."""

    passed: bool
    violations: tuple[str, ...]
    overlaps: int
    collisions: int
    collisions_elsewhere: int
    teleports: int
    teleports_elsewhere: int
    short_gaps: int
    hard_brakings: int
    min_gap: float | None
    constant_speed_share: float | None
    max_timing_error: float | None
    gaps: Sequence[float]
    passages: Sequence[Passage]

    def as_dict(self) -> dict[str, Any]:
        figures = {field.name: getattr(self, field.name) for field in fields(self)}
        figures["violations"] = list(self.violations)
        figures["crossings"] = len(figures.pop("passages"))
        del figures["gaps"]
        return figures


class Audit:
    """Watches every step of a run. Under signals it measures the same, and passes no verdict."""

    def __init__(
        self,
        observer: Observer,
        graph: Graph,
        settings: Settings,
        controller: Controller | None = None,
    ) -> None:
        self._observer = observer
        self._controller = controller
        self._least_gap = settings.parameters.tau_c - GAP_TOLERANCE
        self._finder = PassageFinder(graph)
        self._before = Frame(0.0, {}, {})
        self._recent: dict[Zone, deque[Trace]] = {zone: deque() for zone in graph.zones}
        self._booked: dict[str, float] = {}
        self._entries = {way.edges[0] for zone in graph.zones for way in zone.movements.values()}
        self._trails = Trails()
        self._has_trailers = graph.largest_vehicle.cab > 0
        self._lanes = graph.network.lanes
        self._violations: list[str] = []
        self._overlaps: set[tuple[str, str]] = set()
        self._collisions: dict[tuple[str, str], bool] = {}
        self._braking: set[str] = set()
        self._teleports = self._teleports_elsewhere = self._short_gaps = self._hard_brakings = 0
        self._min_gap: float | None = None
        self._timing_error: float | None = None
        self._gaps = array("f")
        self._passages: list[Passage] = []

    def observe(self, frame: Frame) -> None:
        self._check_braking(frame)
        for name in self._finder.begin_traces(frame, self._before):
            if self._controller and (time := self._controller.booked_time(name)) is not None:
                self._booked[name] = time
        for trace in self._finder.extend_traces(frame):
            self._judge(trace)
        if self._finder.open or self._has_trailers:
            self._check_bodies(frame)
        self._check_sumo(frame.time)
        self._before = frame

    def report(self) -> AuditReport:
        """The findings. Vehicles that are still inside count with what they have done."""
        while self._finder.open:
            self._judge(self._finder.complete(self._finder.open.popitem()[1]))
        steady = sum(passage.speed_range <= CONSTANT_SPEED_RANGE for passage in self._passages)
        ours = sum(self._collisions.values())
        return AuditReport(
            passed=not self._violations,
            violations=tuple(self._violations),
            overlaps=len(self._overlaps),
            collisions=ours,
            collisions_elsewhere=len(self._collisions) - ours,
            teleports=self._teleports,
            teleports_elsewhere=self._teleports_elsewhere,
            short_gaps=self._short_gaps,
            hard_brakings=self._hard_brakings,
            min_gap=self._min_gap,
            constant_speed_share=steady / len(self._passages) if self._passages else None,
            max_timing_error=self._timing_error,
            gaps=self._gaps,
            passages=self._passages,
        )

    def _violate(self, time: float, text: str) -> None:
        if self._controller and self._recent and len(self._violations) < _VIOLATIONS_SHOWN:
            self._violations.append(f"at {time:.2f} s {text}")

    def _check_braking(self, frame: Frame) -> None:
        """Count braking beyond a vehicle's own `decel`."""
        before, step = self._before.sightings, self._observer.step_length
        braking = {
            name
            for name, (lane, _, speed, _) in frame.sightings.items()
            if name in before
            and (lost := before[name][2] - speed) > 0.0
            and lost > (frame.vehicles[name].decel + 0.05) * step
            and lane in self._finder.zones_of
        }
        self._hard_brakings += len(braking - self._braking)
        self._braking = braking

    def _check_bodies(self, frame: Frame) -> None:
        near = self._finder.near(frame)
        poses = self._observer.poses(near)
        self._trails.keep(lambda name: name in near and self._kept_lane(name, frame))
        for pair in overlapping_pairs(near, poses, frame.vehicles, self._finder.open, self._trails):
            # Roads that belong to different zones can only cross on a bridge.
            zones = [self._finder.zones_of[frame.sightings[name].lane] for name in pair]
            if pair not in self._overlaps and zones[0] & zones[1]:
                self._overlaps.add(pair)
                new = [name for name in pair if name not in self._before.sightings]
                cause = f", as SUMO inserts {new[0]}" if new else ""
                self._violate(frame.time, f"the bodies of {pair[0]} and {pair[1]} overlap{cause}")

    def _kept_lane(self, name: str, frame: Frame) -> bool:
        old, new = (self._lanes[seen.sightings[name].lane] for seen in (self._before, frame))
        return old is new or old.edge != new.edge

    def _check_sumo(self, time: float) -> None:
        for name in self._observer.teleports():
            # A queue of ours can reach beyond what is watched.
            route = self._observer.route_of(name)
            if name in self._before.sightings or not self._entries.isdisjoint(route[:-1]):
                self._teleports += 1
                self._violate(time, f"{name} is teleported")
            else:
                self._teleports_elsewhere += 1
        for collider, victim, lane in self._observer.collisions():
            pair = (min(collider, victim), max(collider, victim))
            if pair not in self._collisions:
                controller = self._controller
                self._collisions[pair] = lane in self._finder.zones_of or (
                    controller is not None and any(map(controller.commands, pair))
                )
                if self._collisions[pair]:
                    self._violate(time, f"SUMO reports that {collider} hits {victim} on {lane}")

    def _judge(self, trace: Trace) -> None:
        booked = self._booked.pop(trace.vehicle, None)
        if trace.movement is None or not trace.times:
            return
        entry_time = trace.time_at(0.0)
        if entry_time is not None and booked is not None:
            self._timing_error = max(self._timing_error or 0.0, abs(entry_time - booked))
        speeds = trace.speeds_inside or [0.0]
        self._passages.append(
            Passage(
                trace.vehicle,
                trace.zone.id,
                trace.movement.id,
                trace.times[0] if entry_time is None else entry_time,
                speeds[0],
                max(speeds) - min(speeds),
            )
        )
        recent = self._recent[trace.zone]
        nearest: dict[str, float] = {}
        for other in reversed(recent):
            if other.times[-1] < trace.times[0] - _LONGEST_GAP_KEPT:
                break
            assert other.movement is not None
            points = _conflict_points(trace.movement, other.movement, trace.size, other.size)
            if not points or (gap := _smallest_gap(trace, other, points)) is None:
                continue
            nearest[other.movement.id] = min(gap, nearest.get(other.movement.id, gap))
            self._min_gap = gap if self._min_gap is None else min(gap, self._min_gap)
            if gap < self._least_gap:
                self._short_gaps += 1
                self._violate(
                    trace.times[0],
                    f"{trace.vehicle} and {other.vehicle} pass a conflict {gap:.2f} s apart",
                )
        self._gaps.extend(gap for gap in nearest.values() if gap < _LONGEST_GAP_KEPT)
        recent.append(trace)
        oldest = min(
            [trace.times[0], *(t.samples[0][0] for t in self._finder.open.values() if t.samples)]
        )
        while recent[0].times[-1] < max(oldest - _LONGEST_GAP_KEPT, trace.times[-1] - _MEMORY):
            recent.popleft()


@lru_cache(maxsize=16384)
def _conflict_points(one: Movement, other: Movement, *sizes: Size) -> tuple[Pair, ...]:
    """Those who part after sharing a lane are followers, not foes."""
    found = encounters(one, other, sizes)
    return tuple(at for encounter in found for kind, at in encounter.points if kind != "diverge")


def _smallest_gap(one: Trace, other: Trace, points: tuple[Pair, ...]) -> float | None:
    gaps = []
    for here, there in points:
        own, theirs = one.time_at(here), other.time_at(there)
        if own is not None and theirs is not None:
            first, at = (one, here) if own < theirs else (other, there)
            rear = first.time_at(at + first.body.size.length)
            gaps.append(max(own, theirs) - (first.times[-1] if rear is None else rear))
    return min(gaps, default=None)
