"""Finds the approach by which a route leads to its next zone and through it."""

from collections.abc import Callable
from functools import lru_cache

from cmat_sumo.control.geometry.approach import Approach
from cmat_sumo.control.geometry.lane_choice import Allows, LaneChoice
from cmat_sumo.control.geometry.lane_rules import LaneRules
from cmat_sumo.control.geometry.path_layout import PathLayout
from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.parameters import (
    DISTANCES,
    MOST_EDGES,
)
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Edge, Lane
from cmat_sumo.network.surroundings import EXIT_VIEW

# The vehicle class that no marking binds.
_UNBOUND = "ignoring"


class Navigator:
    """Equal questions get the same answer, worked out once until the lanes' rules change."""

    def __init__(self, geometry: ZoneGeometry, rules: LaneRules) -> None:
        self._geometry = geometry
        self._network = geometry.network
        self._rules = rules
        self._layout = PathLayout(geometry.roads, geometry.zone_at)
        self._approach = lru_cache(maxsize=8192)(self._build)
        self._choice = lru_cache(maxsize=4096)(self._choose)
        self.along = lru_cache(maxsize=4096)(self._along)

    def forget(self) -> None:
        self._approach.cache_clear()
        self._choice.cache_clear()
        self.along.cache_clear()

    def find(
        self,
        lane: Lane,
        route: tuple[str, ...],
        vehicle_class: str,
        stop_edge: str | None,
        lanes_ahead: Callable[[], tuple[str, ...]],
    ) -> Approach | None:
        """The approach to the next zone, if one is near.

        A way through a zone ends where the route does, at a stop inside the zone, or before a road
        that it has used already, since a lane has only one position on a way.
        """
        edges = [self._network.edges[name] for name in route[:MOST_EDGES]]
        if not edges:
            return None
        distance = -edges[0].length
        for entry, edge in enumerate(edges):
            distance += edge.length
            if distance > DISTANCES.search:
                return None
            if zone := self._geometry.zone_at.get(edge.target):
                last = min(entry + 1, len(edges) - 1)
                while last + 1 < len(edges) and stop_edge != route[last] in zone.inner_edges:
                    if route[last + 1] in route[entry : last + 1]:
                        break
                    last += 1
                break
        else:
            return None
        end, view = last + 1, edges[last].length
        while end < len(edges) and (view < EXIT_VIEW or self._has_single_track(edges[end])):
            view += edges[end].length
            end += 1
        route = route[:end]
        has_forks = self._choice(route[: last + 1], entry, vehicle_class, True).has_forks
        preferred = frozenset(lanes_ahead()[:end]) if has_forks else frozenset()
        question = (lane, route, entry, last, vehicle_class, preferred)
        # One whose way is shut must still be kept out of the zone, on the way that it would take.
        found = self._approach(*question, True) or self._approach(*question, False)
        # So must one that has no way at all, whose driver would stand at the line.
        return found or self._approach(lane, route, entry, entry, vehicle_class, preferred, False)

    def _along(self, way: Movement, edges_after: tuple[str, ...], vehicle_class: str) -> Approach:
        """For a vehicle that is in the zone, and has turned out to be on this way."""
        approach = Approach(self._geometry.zone_at[way.junctions[0]], way)
        allows = self._allows(vehicle_class, True)
        self._layout.fill(approach, way.entry, [way.links[0]], edges_after, allows)
        return approach

    def _has_single_track(self, edge: Edge) -> bool:
        return any(lane.id in self._network.oncoming for lane in edge.lanes)

    def _allows(self, vehicle_class: str, as_now: bool) -> Allows:
        if as_now:
            return lambda lane: self._rules.allows(lane, vehicle_class)
        return lambda lane: lane.allows(vehicle_class)

    def _choose(
        self, route: tuple[str, ...], entry: int, vehicle_class: str, as_now: bool
    ) -> LaneChoice:
        allows = self._allows(vehicle_class, as_now)
        return LaneChoice(
            self._network, route, entry, allows, vehicle_class if as_now else _UNBOUND
        )

    def _build(
        self,
        lane: Lane,
        route: tuple[str, ...],
        entry: int,
        last: int,
        vehicle_class: str,
        preferred: frozenset[str],
        as_now: bool,
    ) -> Approach | None:
        choice = self._choice(route[: last + 1], entry, vehicle_class, as_now)
        links = choice.links_from(lane, preferred)
        if links is None:
            return None
        if last == entry:
            # The trip ends at the line. Any way on from there serves to measure positions along.
            final = links[-1].target if links else lane
            onward = [link for link in self._network.links_from.get(final.id, ()) if link.is_road]
            if not onward:
                return None
            links.append(onward[0])
        movement = self._geometry.movement_over(tuple(links[entry:]))
        zone = self._geometry.zone_at[movement.junctions[0]]
        approach = Approach(
            zone, movement, ends_before_line=not route[entry + 1 :], is_closed=not as_now
        )
        allows = self._allows(vehicle_class, as_now)
        self._layout.fill(approach, lane, links[: entry + 1], route[last + 1 :], allows)
        if approach.change_within and as_now and not lane.internal:
            approach.wanted_lane = choice.better_neighbour(lane)
        return approach
