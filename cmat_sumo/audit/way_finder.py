"""The way through a zone that a vehicle's reported lanes show."""

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from cmat_sumo.audit.lanes import LaneMap, Strip

# One step can carry a vehicle over several lanes, as long as they are shorter than this together.
_LONGEST_JUMP = 40.0


@dataclass(eq=False)
class Way:
    """Lanes from before a stop line to past the zone. `starts` is where each edge begins.

    Two lanes of one edge follow each other where the vehicle has changed lane.
    """

    id: str
    strips: tuple[Strip, ...]
    starts: dict[str, float]
    length: float

    @cached_property
    def joined(self) -> dict[Strip, Strip]:
        """For each lane that the vehicle has come onto at its start, the lane before."""
        return {strip: last for last, strip in pairwise(self.strips) if last.edge != strip.edge}

    @cached_property
    def has_lane_change(self) -> bool:
        return len(self.joined) < len(self.strips) - 1

    @cached_property
    def inside(self) -> tuple[Strip, ...]:
        """The last lane counts if it is a road of the zone, as where the run ended on it."""
        zone = next(strip.zone for strip in self.strips if strip.internal)
        return tuple(
            strip
            for strip in self.strips[1:]
            if strip in self.joined or strip.internal
            if self.starts[strip.edge] < self.length or strip.zone == zone
        )

    def points(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        """Coordinates, one row a position. Those off either end of the way lie at that end."""
        found = np.empty((len(positions), 2))
        for strip in self.strips:
            shares = (positions - self.starts[strip.edge]) / max(strip.length, 1e-6)
            on = (shares >= 0) | (strip is self.strips[0])
            along = np.clip(shares[on], 0, 1) * strip.line.length
            found[on] = shapely.get_coordinates(shapely.line_interpolate_point(strip.line, along))
        return found


class WayFinder:
    """Equal lanes give the same `Way` object."""

    def __init__(self, lanes: LaneMap) -> None:
        self._lanes = lanes
        self._ways: dict[tuple[Strip, ...], Way] = {}

    def match(self, zone: str, seen: tuple[str, ...]) -> tuple[Way, dict[str, float]] | None:
        """The way, and the start of each lane that was seen. None if no lanes join them up."""
        chain = self.chain([self._lanes.strips[name] for name in seen])
        within = [i for i, strip in enumerate(chain) if strip.internal and strip.zone == zone]
        if not within:
            return None
        first, last = within[0], within[-1]
        whole = _completed(chain[first : last + 1])
        way = self._ways.get(whole) or self._ways.setdefault(whole, _laid_out(whole))
        starts = {strip.id: way.starts[strip.edge] for strip in chain if strip.edge in way.starts}
        # The lanes next to very short ones still tell when the vehicle came and went.
        for later, strip in pairwise(chain[first::-1]):
            same = strip.edge == later.edge
            starts.setdefault(strip.id, starts[later.id] - (0.0 if same else strip.length))
        for earlier, strip in pairwise(chain[last:]):
            same = strip.edge == earlier.edge
            starts.setdefault(strip.id, starts[earlier.id] + (0.0 if same else earlier.length))
        return way, starts

    def chain(self, seen: list[Strip]) -> list[Strip]:
        """The lanes that were seen, with those that were passed between two steps."""
        chain = seen[:1]
        for strip in seen[1:]:
            between = [] if strip.edge == chain[-1].edge else self._between(chain[-1], strip)
            if between is None:
                return []
            chain += [*between, strip]
        return chain

    def _between(self, source: Strip, target: Strip) -> list[Strip] | None:
        if target in source.onward:
            return []
        # SUMO moves a vehicle and then changes its lane, so only the edge has to be reached.
        found = []
        waiting: deque[list[Strip]] = deque([strip] for strip in source.onward)
        while waiting:
            passed = waiting.popleft()
            if passed[-1].edge == target.edge:
                found.append(passed)
            elif sum(strip.length for strip in passed) < _LONGEST_JUMP and not found:
                waiting += ([*passed, strip] for strip in passed[-1].onward if strip not in passed)
        if not found:
            return None
        best = min(found, key=lambda passed: abs(passed[-1].index - target.index))
        return best[:-1] if best[-1] is target else best


def _completed(seen: list[Strip]) -> tuple[Strip, ...]:
    """From the entry lane to the exit lane, also where the run ended in the junction."""
    strips = list(seen)
    while strips[0].internal and strips[0].before:
        strips.insert(0, strips[0].before[0])
    while strips[-1].internal and strips[-1].onward:
        strips.append(strips[-1].onward[0])
    return tuple(strips)


def _laid_out(strips: tuple[Strip, ...]) -> Way:
    starts = {strips[0].edge: -strips[0].length}
    for last, strip in pairwise(strips):
        starts.setdefault(strip.edge, starts[last.edge] + last.length)
    name = ">".join(strip.id for strip in strips if not strip.internal)
    return Way(name, strips, starts, starts[strips[-1].edge])
