"""The crossings by which persons get over a junction."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from heapq import heappop, heappush
from itertools import pairwise

from cmat_sumo.network.roads import Crosswalk, Network

# SUMO's router counts the way over a walking area too, so it may take a way this much longer.
_NEARLY_AS_SHORT = 8.0
# The least that a walking area between two crossings adds.
_CORNER = 2.0


class Footpaths:
    """Walking areas are named by id."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._leaving: dict[str, list[tuple[Crosswalk, str]]] = defaultdict(list)
        for crosswalk in network.crosswalks.values():
            for start, end in (crosswalk.areas, crosswalk.areas[::-1]):
                self._leaving[start].append((crosswalk, end))
        self._areas_at: dict[str, list[str]] = defaultdict(list)
        for area in network.walking_areas.values():
            for lane in area.pavements:
                self._areas_at[lane.edge].append(area.id)
        self.firsts = cache(self._firsts)
        self.detours = cache(self._detours)

    def on_walk(self, edges: tuple[str, ...]) -> Iterator[Crosswalk]:
        """Those on the shortest way along these edges."""
        for edge, goal in pairwise(edges):
            area = next((one for one in self._areas_at[edge] if self.firsts(one, goal)), None)
            passed = set()
            while area and area not in passed and (firsts := self.firsts(area, goal)):
                passed.add(area)
                yield firsts[0]
                area = firsts[0].areas[firsts[0].areas[0] == area]

    def _firsts(self, area: str, goal: str) -> tuple[Crosswalk, ...]:
        """Those that a person on this area may take first to get to an edge, the best first."""
        detours = self.detours(area, goal)
        ranked = sorted(detours, key=detours.__getitem__)
        return tuple(one for one in ranked if detours[one] < _NEARLY_AS_SHORT)

    def _detours(self, area: str, goal: str) -> dict[Crosswalk, float]:
        """For each crossing off this area, how much longer than the best the way over it is."""
        if area in self._areas_at[goal]:
            return {}
        left = self._distances_to(goal, self._network.walking_areas[area].junction, area)
        totals = {
            one: one.lane.length + left[end] for one, end in self._leaving[area] if end in left
        }
        return {one: total - min(totals.values()) for one, total in totals.items()}

    def _distances_to(self, goal: str, junction: str, avoided: str) -> dict[str, float]:
        areas = self._network.walking_areas
        frontier = sorted((0.0, a) for a in self._areas_at[goal] if areas[a].junction == junction)
        found: dict[str, float] = {}
        while frontier:
            distance, area = heappop(frontier)
            if area not in found and area != avoided:
                found[area] = distance
                for crosswalk, end in self._leaving[area]:
                    heappush(frontier, (distance + _CORNER + crosswalk.lane.length, end))
        return found
