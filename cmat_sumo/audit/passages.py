"""Follows each vehicle through a zone, by the positions that SUMO reports."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from math import inf

from cmat_sumo.audit.lanes import LaneMap, Strip
from cmat_sumo.audit.way_finder import Way, WayFinder
from cmat_sumo.observations import Frame, Sighting, Size

_PAST_THE_REAR = 1.0


@dataclass(eq=False, slots=True)
class Trace:
    """One vehicle from the step before it enters a zone until its rear is out.

    `way` stays None if it has crossed no junction, or if its lanes do not join up.
    """

    vehicle: str
    size: Size
    zone: str
    samples: list[tuple[float, Sighting]]
    is_human: bool = False
    way: Way | None = None
    has_crossed: bool = False
    times: list[float] = field(default_factory=list)
    positions: list[float] = field(default_factory=list)
    strips: list[Strip] = field(default_factory=list)
    speeds_inside: list[float] = field(default_factory=list)

    def time_at(self, position: float) -> float | None:
        """When the front was at a position. None if it was not seen to pass it."""
        index = bisect_left(self.positions, position)
        if not 0 < index < len(self.positions):
            return None
        before, after = self.positions[index - 1], self.positions[index]
        share = (position - before) / (after - before)
        return self.times[index - 1] + share * (self.times[index] - self.times[index - 1])

    def passed_beside(self, strip: Strip, position: float) -> bool:
        """Whether it was on another lane of that road for as long as its body covered a place."""
        if self.way is None or not self.way.has_lane_change:
            return False
        first = max(bisect_left(self.positions, position) - 1, 0)
        last = bisect_left(self.positions, position + self.size.length)
        seen = [one for one in self.strips[first : last + 1] if one.edge == strip.edge]
        return bool(seen) and strip not in seen


class PassageFinder:
    """Keeps a trace open for each vehicle that is in a zone. It knows of no booking."""

    def __init__(self, lanes: LaneMap, longest_vehicle: float) -> None:
        self._lanes = lanes
        self._ways = WayFinder(lanes)
        self._match = lru_cache(maxsize=4096)(self._ways.match)
        self._inside = {name: strip.zone for name, strip in lanes.strips.items() if strip.zone}
        reach = 2 * longest_vehicle
        self._ends = {
            lane: (
                reach + 2.0 if lane in lanes.exits else -inf,
                lanes.strips[lane].length - reach if lane in lanes.entries else inf,
            )
            for lane in lanes.zones_of
        }
        self.open: dict[tuple[str, str], Trace] = {}

    def begin_traces(self, frame: Frame, before: Frame) -> Iterator[Trace]:
        """Open a trace for each vehicle that has just entered a zone."""
        known, inside, exits = before.queues, self._inside, self._lanes.exits
        for lane, names in frame.queues.items():
            if names == known.get(lane) or not (zone := inside.get(lane) or exits.get(lane)):
                continue
            for name in names:
                last = before.sightings.get(name)
                if (name, zone) not in self.open and (lane in inside or self._jumped(last, lane)):
                    samples = [(before.time, last)] if last else []
                    trace = Trace(
                        name, frame.vehicles[name].size, zone, samples, name in frame.humans
                    )
                    self.open[name, zone] = trace
                    yield trace

    def near(self, frame: Frame) -> list[str]:
        """The vehicles in a zone, and those that one of them could touch."""
        sightings = frame.sightings
        found: list[str] = []
        for lane, names in frame.queues.items():
            if lane in self._inside:
                found += names
            elif ends := self._ends.get(lane):
                after_exit, before_line = ends
                if sightings[names[0]][1] < after_exit or sightings[names[-1]][1] > before_line:
                    found += [n for n in names if not after_exit <= sightings[n][1] <= before_line]
        return found

    def extend_traces(self, frame: Frame) -> Iterator[Trace]:
        """Add this step to each trace, and give those that end with it."""
        for key, trace in list(self.open.items()):
            sighting = frame.sightings.get(trace.vehicle)
            if sighting and self._begins_lap(trace, sighting):
                samples = [trace.samples[-1], (frame.time, sighting)]
                self.open[key] = Trace(
                    trace.vehicle, trace.size, trace.zone, samples, trace.is_human
                )
                yield self.complete(trace)
                continue
            if sighting:
                trace.samples.append((frame.time, sighting))
                if self._inside.get(sighting.lane) == trace.zone or (
                    self._lanes.exits.get(sighting.lane) == trace.zone
                    and sighting.position < trace.size.length + _PAST_THE_REAR
                ):
                    continue
            del self.open[key]
            yield self.complete(trace)

    def complete(self, trace: Trace) -> Trace:
        """Lay the samples out along the way that they show, if they show one."""
        lanes = tuple(lane for lane, _ in groupby(sighting.lane for _, sighting in trace.samples))
        strips = [self._lanes.strips[name] for name in lanes]
        trace.has_crossed = strips[0].internal or any(s.edge != strips[0].edge for s in strips)
        if trace.has_crossed and (matched := self._match(trace.zone, lanes)):
            trace.way, starts = matched
            for time, sighting in trace.samples:
                trace.times.append(time)
                trace.strips.append(self._lanes.strips[sighting.lane])
                trace.positions.append(starts[sighting.lane] + sighting.position)
                if self._inside.get(sighting.lane) == trace.zone:
                    trace.speeds_inside.append(sighting.speed)
            if not trace.speeds_inside:
                trace.speeds_inside.append(trace.samples[-1][1].speed)
        trace.samples = []
        return trace

    def _begins_lap(self, trace: Trace, sighting: Sighting) -> bool:
        """Whether it turns towards a road that it has used. A road has one position on a way."""
        strips = self._lanes.strips
        if not trace.samples or (last := trace.samples[-1][1].lane) == sighting.lane:
            return False
        strip = strips[sighting.lane]
        if strips[last].internal or not strip.internal or strip.zone != trace.zone:
            return False
        while strip.internal and strip.onward:
            strip = strip.onward[0]
        return any(strips[seen.lane].edge == strip.edge for _, seen in trace.samples)

    def _jumped(self, last: Sighting | None, exit_lane: str) -> bool:
        """Whether one step has taken a vehicle over a whole junction."""
        strips = self._lanes.strips
        return last is not None and strips[last.lane].edge != strips[exit_lane].edge
