"""Finds the lanes by which a route leads to a zone and through it."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from math import inf

from cmat_sumo.control.approach import Approach
from cmat_sumo.network.conflicts import encounters
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane, Link
from cmat_sumo.network.selection import CAR, Roads
from cmat_sumo.observations import Size

_SEARCH_DISTANCE = 1000.0
_EXIT_VIEW = 150.0
# What a lane change costs on a road, on one too short to wait on, and inside a zone.
_CHANGE, _CRAMPED_CHANGE, _INNER_CHANGE = 1, 20, 400
_CRAMPED_LENGTH = 12.0
_LONGEST_TAIL = 20.0

Costs = list[dict[Lane, float]]


class Navigator:
    """Turns routes into approaches. Equal questions get the same answer, worked out once."""

    def __init__(self, graph: Graph) -> None:
        self._network = graph.network
        self._roads = Roads(graph.network)
        self._zone_at = {name: zone for zone in graph.zones for name in zone.junctions}
        self._movements = {
            movement.links: movement for zone in graph.zones for movement in zone.movements.values()
        }
        self._approach = lru_cache(maxsize=8192)(self._build)
        self._sizes = (Size(CAR.length, graph.largest_vehicle.width),) * 2
        self._parting = lru_cache(maxsize=None)(self._find_parting)
        self._costs = lru_cache(maxsize=4096)(self._change_costs)

    def find(
        self,
        lane: Lane,
        route: tuple[str, ...],
        vehicle_class: str,
        stop_edge: str | None,
        lanes_ahead: Callable[[], tuple[str, ...]],
    ) -> Approach | None:
        """The approach to the next zone, if one is near.

        A way through a zone ends where the route does, or at a stop inside the zone.
        """
        edges = [self._network.edges[name] for name in route[:64]]
        distance = -edges[0].length
        for entry, edge in enumerate(edges[:-1]):
            distance += edge.length
            if distance > _SEARCH_DISTANCE:
                return None
            if zone := self._zone_at.get(edge.target):
                last = entry + 1
                while last + 1 < len(edges) and stop_edge != route[last] in zone.inner_edges:
                    last += 1
                break
        else:
            return None
        end, view = last + 1, edges[last].length
        while end < len(edges) and view < _EXIT_VIEW:
            view += edges[end].length
            end += 1
        route = route[:end]
        forks = self._costs(route[: last + 1], entry, vehicle_class)[1]
        chosen = frozenset(lanes_ahead()[:end]) if forks else frozenset()
        return self._approach(lane, route, entry, last, vehicle_class, chosen)

    def _links(self, lane: Lane, edge: str, vehicle_class: str) -> list[Link]:
        links = self._network.links_from.get(lane.id, ())
        return [link for link in links if link.target.edge == edge and link.allows(vehicle_class)]

    def _change_cost(self, lane: Lane, index: int, entry: int) -> int:
        cramped = _CRAMPED_CHANGE if lane.length < _CRAMPED_LENGTH else _CHANGE
        return cramped + (_INNER_CHANGE if index > entry else 0)

    def _change_costs(
        self, route: tuple[str, ...], entry: int, vehicle_class: str
    ) -> tuple[Costs, bool]:
        """For each edge and lane, the cost of the changes still due on leaving by that lane.

        Also whether any lane has a choice of links, which SUMO makes.
        """
        lanes = [self._network.edges[name].lanes for name in route]
        costs: Costs = [{} for _ in route]
        costs[-1] = dict.fromkeys(lanes[-1], 0.0)
        forks = False
        for index in range(len(route) - 2, -1, -1):
            for lane in lanes[index]:
                links = self._links(lane, route[index + 1], vehicle_class)
                if not lane.allows(vehicle_class):
                    links = []
                forks |= len(links) > 1
                costs[index][lane] = min(
                    (self._leave_by(link.target, index + 1, entry, costs)[0] for link in links),
                    default=inf,
                )
        return costs, forks

    def _leave_by(self, lane: Lane, index: int, entry: int, costs: Costs) -> tuple[float, Lane]:
        """The best lane by which to leave this lane's edge, with its cost. Ties keep the lane."""
        price = self._change_cost(lane, index, entry)
        total, _, best = min(
            (
                cost + price * abs(other.index - lane.index),
                abs(other.index - lane.index),
                other.index,
            )
            for other, cost in costs[index].items()
        )
        return total, self._network.edges[lane.edge].lanes[best]

    def _build(
        self,
        lane: Lane,
        route: tuple[str, ...],
        entry: int,
        last: int,
        vehicle_class: str,
        chosen: frozenset[str],
    ) -> Approach | None:
        costs = self._costs(route[: last + 1], entry, vehicle_class)[0]
        links = [self._network.link_over[lane.id]] if lane.internal else []
        current = links[0].target if links else lane
        if current.edge != route[len(links)]:
            return None
        for index in range(len(links), last):
            total, current = self._leave_by(current, index, entry, costs)
            if total == inf:
                return None
            link = min(
                self._links(current, route[index + 1], vehicle_class),
                key=lambda link: (
                    link.target.id not in chosen,
                    self._leave_by(link.target, index + 1, entry, costs)[0],
                ),
            )
            links.append(link)
            current = link.target
        through = tuple(links[entry:])
        if through not in self._movements:
            self._movements[through] = Movement(through, self._network)
        zone: Zone = self._zone_at[through[0].junction]
        approach = Approach(zone, self._movements[through])
        self._add_upstream(approach, lane, links[: entry + 1])
        if approach.change_within and not lane.internal:
            approach.wanted_lane = self._better_neighbour(lane, entry, costs)
        self._add_downstream(approach, route[last + 1 :], vehicle_class)
        self._add_sides(approach)
        return approach

    def _add_sides(self, approach: Approach) -> None:
        for (lane, start), (onward, _) in pairwise(approach.path):
            fork = start + lane.length
            own = self._network.link_over.get(onward.id)
            if lane.internal or own is None or -1e-6 <= fork <= approach.movement.length:
                continue
            for link in self._network.links_from.get(lane.id, ()):
                if link is not own and link.is_road:
                    parted, position = fork + self._parting(link, own), fork
                    for side in (*link.via, link.target):
                        if position < parted + _LONGEST_TAIL:
                            approach.sides.append((side.id, position, parted))
                        position += side.length

    def _find_parting(self, link: Link, own: Link) -> float:
        """How far past a fork a rear must be to be clear of the other branch."""
        branches = Movement([link], self._network), Movement([own], self._network)
        found = encounters(*branches, self._sizes)
        return max((one.patch.leave[0] for one in found), default=0.0) - self._sizes[0].length

    def _add_upstream(self, approach: Approach, lane: Lane, links: list[Link]) -> None:
        """Lay out the lanes from the vehicle's own to the end of the movement."""
        movement = approach.movement
        position = -sum(link.source.length + link.length for link in links[:-1])
        position -= movement.entry.length
        current = links[0].source if lane.internal else lane
        for link in links:
            approach.path.append((current, position))
            if link.source is not current and approach.change_within is None:
                approach.change_within = (position, position + current.length)
            if link is links[-1]:
                break
            position += current.length
            begin = position
            for internal in link.via:
                approach.path.append((internal, position))
                position += internal.length
            if self._roads.matters(link.junction):
                approach.keep_clear.append((begin, position))
                approach.drivers_until = position
                if self._may_have_to_wait(link):
                    approach.bookable_from = position
            elif self._network.junctions[link.junction].has_crossings:
                approach.drivers_until = position
            current = link.target
        approach.path += [(inner, movement.offsets[inner.id]) for inner in movement.lanes[1:]]
        approach.exit_index = len(approach.path) - 1
        approach.offsets = {part.id: start for part, start in reversed(approach.path)}

    def _may_have_to_wait(self, link: Link) -> bool:
        if link.state != "M" or link.signal or link.junction in self._zone_at:
            return True
        rivals = self._network.links_into[link.target.id]
        return any(rival is not link and rival.state == "M" for rival in rivals)

    def _better_neighbour(self, lane: Lane, entry: int, costs: Costs) -> Lane | None:
        """The next lane towards one from which fewer changes are due, if changing here pays."""
        price = self._change_cost(lane, 0, entry)
        own, _ = self._leave_by(lane, 0, entry, costs)
        better = [
            other
            for other, cost in costs[0].items()
            if other is not lane and cost + price * abs(other.index - lane.index) <= own
        ]
        if not better:
            return None
        nearest = min(better, key=lambda other: abs(other.index - lane.index))
        return self._network.edges[lane.edge].lanes[
            lane.index + (1 if nearest.index > lane.index else -1)
        ]

    def _add_downstream(
        self, approach: Approach, route: tuple[str, ...], vehicle_class: str
    ) -> None:
        lane, position = approach.path[-1]
        for edge in route:
            position += lane.length
            links = self._links(lane, edge, vehicle_class)
            junction = self._network.edges[lane.edge].target
            if not links or (self._roads.matters(junction) and self._may_have_to_wait(links[0])):
                approach.wall = position
                approach.wall_is_zone = junction in self._zone_at
                return
            for internal in links[0].via:
                approach.path.append((internal, position))
                position += internal.length
            lane = links[0].target
            approach.path.append((lane, position))
