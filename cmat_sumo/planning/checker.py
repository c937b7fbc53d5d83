"""Verifies a plan vehicle by vehicle, from the graph. It shares no code with the models."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Tramway
from cmat_sumo.planning.plan import Plan
from cmat_sumo.planning.zone_plan import MODELS, Stream, ZonePlan
from cmat_sumo.settings import Parameters

# Seconds. Plans are rounded to microseconds, and the error adds up over the cycles of a trip.
_TOLERANCE = 1e-3


class _Platoon(NamedTuple):
    """A stream's vehicles, were they all to take one movement."""

    stream: Stream
    speed: float
    length: float


def fingerprint(zone: Zone) -> str:
    """A short text that differs between zones with other movements or other lengths."""
    lines = sorted(f"{way.id} {way.length:.1f}" for way in _road_movements(zone))
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:12]


def _road_movements(zone: Zone) -> list[Movement]:
    """A plan need not know of the tracks, which count only where a scenario has trams."""
    ways = zone.movements.values()
    return [way for way in ways if not any(isinstance(lane, Tramway) for lane in way.lanes)]


def check_plan(plan: Plan, graph: Graph, parameters: Parameters) -> list[str]:
    """What is wrong with a plan, in words. An empty list means that it is valid."""
    zones = {zone.id: zone for zone in graph.zones}
    return check_network(plan, graph) or [
        f"zone {zone_plan.zone}: {problem}"
        for zone_plan in plan.zones
        for problem in check_zone(zone_plan, zones[zone_plan.zone], parameters)
    ]


def check_network(plan: Plan, graph: Graph) -> list[str]:
    """The signs that a plan was made for other zones than these."""
    zones = {zone.id: zone for zone in graph.zones}
    counts = Counter(zone_plan.zone for zone_plan in plan.zones)
    problems = [f"the network has no zone {name}" for name in counts if name not in zones]
    planned = (name for name in zones if counts[name] or name not in graph.need_no_plan)
    problems += [f"zone {name} has {counts[name]} plans" for name in planned if counts[name] != 1]
    return problems or [
        f"zone {zone_plan.zone}: {problem}"
        for zone_plan in plan.zones
        for problem in _mismatches(zone_plan, zones[zone_plan.zone])
    ]


def check_zone(plan: ZonePlan, zone: Zone, parameters: Parameters) -> list[str]:
    """What is wrong with the plan of one zone. Each stage relies on those before it."""
    return (
        list(_mismatches(plan, zone))
        or list(_malformed(plan, zone, parameters))
        or [*_too_close(plan, zone, parameters), *_over_persons(plan, zone, parameters)]
    )


def _mismatches(plan: ZonePlan, zone: Zone) -> Iterator[str]:
    if sorted(plan.junctions) != sorted(zone.junctions):
        yield f"its junctions are {', '.join(zone.junctions)}, not {', '.join(plan.junctions)}"
    lanes = {movement.entry.id for movement in zone.movements.values()}
    for stream in plan.streams:
        if stream.lane not in lanes:
            yield f"it has no entry lane {stream.lane}"
        yield from (f"it has no movement {m}" for m in stream.movements if m not in zone.movements)
    crossings = {crossing.id for crossing in zone.crossings}
    unknown = (walk.crossing for walk in plan.walks if walk.crossing not in crossings)
    yield from (f"it has no pedestrian crossing {name}" for name in unknown)
    if plan.fingerprint not in (None, fingerprint(zone)):
        yield "its movements or their lengths are not those that were planned for"


def _malformed(plan: ZonePlan, zone: Zone, parameters: Parameters) -> Iterator[str]:
    if plan.model not in MODELS:
        yield f"the model {plan.model!r} is none of {', '.join(MODELS)}"
    if not 0 < plan.cycle <= parameters.max_cycle + _TOLERANCE:
        yield f"the cycle of {plan.cycle:g} s is outside 0 to max_cycle, {parameters.max_cycle:g} s"
        return
    for walk in plan.walks:
        if not (0 <= walk.offset < plan.cycle and 0 < walk.duration <= plan.cycle + _TOLERANCE):
            yield f"the window of crossing {walk.crossing} does not fit the cycle"
    ways = _road_movements(zone)
    if plan.model in ("M1", "M2"):
        served = Counter(m for s in plan.streams if s.platoon_size for m in s.movements)
        names = dict.fromkeys([*(way.id for way in ways), *served])
        yield from (f"movement {m} has {served[m]} windows" for m in names if served[m] != 1)
        yield from (f"stream {s.id} is not one movement" for s in plan.streams if s.movements[1:])
    else:
        served = Counter(stream.lane for stream in plan.streams)
        lanes = dict.fromkeys([*(way.entry.id for way in ways), *served])
        yield from (
            f"lane {lane} has {served[lane]} streams" for lane in lanes if served[lane] != 1
        )
    uses = Counter(stream.id for stream in plan.streams)
    yield from (f"{count} streams are named {name}" for name, count in uses.items() if count > 1)
    for stream in plan.streams:
        yield from (f"stream {stream.id} {fault}" for fault in _faults(stream, plan.cycle, zone))


def _faults(stream: Stream, cycle: float, zone: Zone) -> Iterator[str]:
    if not 0 <= stream.flow < math.inf or stream.platoon_size < 0:
        yield "has a flow or a platoon size that is negative or not finite"
    if stream.flow > 0 and stream.platoon_size == 0:
        yield "has demand but no window"
    if stream.platoon_size > 0 and not stream.movements:
        yield "has a window but no movement"
    if not 0 <= stream.offset < cycle:
        yield f"has the offset {stream.offset:g} s, outside the cycle"
    if not (stream.green >= 0 and stream.red >= 0):
        yield "has a negative green or red"
    if not abs(stream.green + stream.red - cycle) <= _TOLERANCE:
        yield "has a green and a red that do not add up to the cycle"
    if any(zone.movements[name].entry.id != stream.lane for name in stream.movements):
        yield f"has a movement that does not start on lane {stream.lane}"
    if {len(stream.vehicle_lengths), len(stream.speed_factors)} - {0, len(stream.movements)}:
        yield "lacks a vehicle length or a speed factor for some movement"
    if not all(0 < length < math.inf for length in stream.vehicle_lengths):
        yield "has a vehicle length that is not positive"
    if not all(0 < factor <= 1 for factor in stream.speed_factors):
        yield "has a speed factor outside 0 to 1"


def _platoons(plan: ZonePlan, zone: Zone, parameters: Parameters) -> dict[str, _Platoon]:
    """By movement. The plan may make its vehicles longer or slower, never shorter or faster."""
    platoons = {}
    for stream in plan.streams:
        for index, name in enumerate(stream.movements if stream.platoon_size else ()):
            factor = stream.speed_factors[index] if stream.speed_factors else 1.0
            length = stream.vehicle_lengths[index] if stream.vehicle_lengths else 0.0
            speed = min(zone.movements[name].speed * factor, parameters.speed or math.inf)
            platoons[name] = _Platoon(stream, speed, max(length, parameters.vehicle_length))
    return platoons


def _too_close(plan: ZonePlan, zone: Zone, parameters: Parameters) -> Iterator[str]:
    platoons = _platoons(plan, zone, parameters)
    crowded = False
    for stream in plan.streams:
        if stream.platoon_size:
            body = min(platoons[name].length / platoons[name].speed for name in stream.movements)
            gap = stream.green / stream.platoon_size - body
            if not gap >= parameters.tau_f - _TOLERANCE:
                crowded = True
                yield (
                    f"stream {stream.id} leaves {gap:.3f} s between its vehicles, "
                    f"under tau_f = {parameters.tau_f:g} s"
                )
    # A crowded platoon may be of any size, too large to list.
    for conflict in () if crowded else zone.conflicts:
        one, other = (platoons.get(name) for name in conflict.movements)
        if one is None or other is None or one.stream is other.stream:
            continue
        ones = _fronts(one, conflict.positions[0]) % plan.cycle
        others = _fronts(other, conflict.positions[1]) % plan.cycle
        gap = min(
            _least_wait(ones, others, plan.cycle) - one.length / one.speed,
            _least_wait(others, ones, plan.cycle) - other.length / other.speed,
        )
        if not gap >= parameters.tau_c - _TOLERANCE:
            yield (
                f"{' and '.join(conflict.movements)} pass conflict {conflict.id} {gap:.3f} s "
                f"apart, under tau_c = {parameters.tau_c:g} s"
            )


def _over_persons(plan: ZonePlan, zone: Zone, parameters: Parameters) -> Iterator[str]:
    """Each platoon must be clear of a crossing from tau_c before its window to tau_c after."""
    platoons, walks = _platoons(plan, zone, parameters), {one.crossing: one for one in plan.walks}
    for conflict in zone.walk_conflicts:
        platoon, walk = platoons.get(conflict.movement), walks.get(conflict.crossing)
        if platoon is None or walk is None:
            continue
        stream, (enter, leave) = platoon.stream, conflict.positions
        first = (stream.offset + enter / platoon.speed - walk.offset) % plan.cycle
        over = (leave - enter + platoon.length - parameters.vehicle_length) / platoon.speed
        last = first + stream.green * (1 - 1 / stream.platoon_size) + over
        if (
            not (gap := min(first - walk.duration, plan.cycle - last))
            >= parameters.tau_c - _TOLERANCE
        ):
            yield (
                f"{conflict.movement} passes crossing {walk.crossing} {gap:.3f} s from its window, "
                f"under tau_c = {parameters.tau_c:g} s"
            )


def _fronts(platoon: _Platoon, position: float) -> np.ndarray:
    """When each vehicle's front reaches a position."""
    stream = platoon.stream
    starts = stream.offset + np.arange(stream.platoon_size) * stream.green / stream.platoon_size
    return starts + position / platoon.speed


def _least_wait(leaders: np.ndarray, followers: np.ndarray, cycle: float) -> float:
    """The shortest time from a leader to the next follower, who may come in the next cycle."""
    later = np.append(np.sort(followers), followers.min() + cycle)
    return float((later[np.searchsorted(later[:-1], leaders)] - leaders).min())
