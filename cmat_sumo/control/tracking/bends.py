"""The bends near a zone on which a long body reaches into the next lane.

SUMO's drivers pass each other there all the same, so two that would touch are kept in one file.
"""

from functools import cache, lru_cache
from itertools import permutations

from cmat_sumo.control.geometry.approach import Approach
from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.body_sweep import Pair
from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Edge, Lane
from cmat_sumo.network.swept_bodies import span_abreast
from cmat_sumo.network.tangles import LONGEST_OVERLAP
from cmat_sumo.observations import Size


class Bends:
    """`beside` holds, by lane, each lane next to it with a stretch that is tight for somebody."""

    def __init__(self, geometry: ZoneGeometry) -> None:
        self._geometry = geometry
        self._span = cache(self._touching_span)
        self._tight_legs = lru_cache(maxsize=4096)(self._find_tight_legs)
        self.beside: dict[str, list[tuple[Lane, Pair]]] = {}
        for edge in geometry.network.edges.values():
            for stretch in self._near_zones(edge):
                for lane, other in permutations(edge.lanes, 2):
                    is_pair = abs(lane.index - other.index) == 1 and len(lane.shape) > 2
                    if is_pair and self._span(
                        lane, other, stretch, (geometry.largest_on(edge),) * 2
                    ):
                        self.beside.setdefault(lane.id, []).append((other, stretch))

    def leaders(self, track: Track, lanes: dict[str, list[Track]]) -> list[tuple[Track, float]]:
        """On each lane beside its path, the first that it may not pass, and that one's front."""
        if not track.bound_for:
            is_tight = track.lane in self.beside
            return self._leaders_beside(track, track.lane, 0.0, lanes) if is_tight else []
        found = []
        for index, name, start in self._tight_legs(track.approach):
            if index >= track.leg:
                found += self._leaders_beside(track, name, start, lanes)
        return found

    def _leaders_beside(
        self, track: Track, name: str, start: float, lanes: dict[str, list[Track]]
    ) -> list[tuple[Track, float]]:
        lane, found = self._geometry.network.lanes[name], []
        for beside, stretch in self.beside[name]:
            for other in lanes.get(beside.id, ()):
                front = start + other.lane_position
                is_ahead = (front, other.id) > (track.position, track.id)
                if is_ahead and self._is_in_way(other, lane, stretch, track):
                    found.append((other, front))
                    break
        return found

    def _find_tight_legs(self, approach: Approach) -> list[tuple[int, str, float]]:
        """The index, the lane and the start of each."""
        legs = [(index, leg.lane.id, leg.start) for index, leg in enumerate(approach.path)]
        return [leg for leg in legs if leg[1] in self.beside]

    def _is_in_way(self, other: Track, lane: Lane, stretch: Pair, track: Track) -> bool:
        sizes = size_class(other.body.size), size_class(track.body.size)
        span = self._span(self._geometry.network.lanes[other.lane], lane, stretch, sizes)
        at = other.lane_position
        return span is not None and span[0] - other.speed * TIMES.stopping < at < span[1]

    def _near_zones(self, edge: Edge) -> list[Pair]:
        geometry = self._geometry
        reach, zone = geometry.longest_sweep + LONGEST_OVERLAP, geometry.zone_at.get(edge.target)
        # On a zone's own roads, the ledger keeps them apart.
        if zone and edge.id in zone.inner_edges:
            return []
        found = [(max(edge.length - reach, 0.0), edge.length)] if zone else []
        if edge.source in geometry.zone_at:
            found.append((0.0, min(reach, edge.length)))
        return list(dict.fromkeys(found))

    def _touching_span(
        self, lane: Lane, other: Lane, stretch: Pair, sizes: tuple[Size, Size]
    ) -> Pair | None:
        one, two = self._way_along(lane), self._way_along(other)
        if one is None or two is None:
            return None
        starts = one.offsets[lane.id], two.offsets[other.id]
        return span_abreast((one, two), starts, sizes, stretch)

    def _way_along(self, lane: Lane) -> Movement | None:
        geometry = self._geometry
        if ways := geometry.ways_from(lane):
            return ways[0]
        link = geometry.network.straightest_into(lane)
        return geometry.movement_over((link,)) if link and link.is_road else None
