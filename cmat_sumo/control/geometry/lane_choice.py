"""Chooses the lanes along a route that need the fewest and the easiest changes."""

from collections.abc import Callable
from math import inf

from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.network.roads import Lane, Link, Network

# What a lane change costs on a road, on one too short to wait on, and inside a zone.
_CHANGE, _CRAMPED_CHANGE, _INNER_CHANGE = 1, 20, 400

Allows = Callable[[Lane], bool]


def open_links(network: Network, lane: Lane, edge: str, allows: Allows) -> list[Link]:
    """The links from a lane to an edge that the vehicle may use."""
    links = (link for link in network.links_from.get(lane.id, ()) if link.target.edge == edge)
    return [link for link in links if all(map(allows, (lane, *link.via, link.target)))]


class LaneChoice:
    """For one route, whose edge at `entry` leads into a zone.

    `has_forks` says whether any lane has a choice of links, which SUMO makes.
    """

    def __init__(
        self,
        network: Network,
        route: tuple[str, ...],
        entry: int,
        allows: Allows,
        vehicle_class: str,
    ) -> None:
        self._lanes = lanes = [network.edges[name].lanes for name in route]
        self._route = route
        self._entry = entry
        self._class = vehicle_class
        self._network = network
        self._links = [
            {lane: open_links(network, lane, onward, allows) for lane in edge}
            for edge, onward in zip(lanes, route[1:], strict=False)
        ]
        self._open = {lane for edge in lanes for lane in edge if allows(lane)}
        self.has_forks = any(len(links) > 1 for edge in self._links for links in edge.values())
        # For each edge and lane, the cost of the changes still due on leaving by that lane.
        self._costs = [dict.fromkeys(edge, 0.0) for edge in lanes]
        for index in reversed(range(len(self._links))):
            for lane, links in self._links[index].items():
                onward = (self._leave_by(link.target, index + 1)[0] for link in links)
                self._costs[index][lane] = min(onward, default=inf)

    def links_from(self, lane: Lane, preferred: frozenset[str]) -> list[Link] | None:
        """The links to the route's end, onto `preferred` lanes at forks. None if shut."""
        links = [self._network.link_over[lane.id]] if lane.internal else []
        current = links[0].target if links else lane
        if current.edge != self._route[len(links)]:
            return None
        for index in range(len(links), len(self._links)):
            total, current = self._leave_by(current, index)
            if total == inf:
                return None
            link = min(
                self._links[index][current],
                key=lambda link: (
                    link.target.id not in preferred,
                    self._leave_by(link.target, index + 1)[0],
                ),
            )
            links.append(link)
            current = link.target
        return links

    def better_neighbour(self, lane: Lane) -> Lane | None:
        """The next lane towards one from which fewer changes are due, if changing here pays."""
        own, _ = self._leave_by(lane, 0)
        better = [
            other
            for other, cost in self._costs[0].items()
            if other is not lane and cost + self._change_cost(lane, other, 0) <= own
        ]
        if not better:
            return None
        nearest = min(better, key=lambda other: abs(other.index - lane.index))
        return self._lanes[0][lane.index + (1 if nearest.index > lane.index else -1)]

    def _change_cost(self, lane: Lane, other: Lane, index: int) -> float:
        low, high = sorted((lane.index, other.index))
        if not self._open.issuperset(self._lanes[index][low + 1 : high]):
            return inf
        step = 1 if other.index > lane.index else -1
        left = (self._lanes[index][at] for at in range(lane.index, other.index, step))
        if not all(self._network.allows_change(one, step, self._class) for one in left):
            return inf
        cramped = _CRAMPED_CHANGE if lane.length < DISTANCES.cramped_lane else _CHANGE
        return (cramped + (_INNER_CHANGE if index > self._entry else 0)) * (high - low)

    def _leave_by(self, lane: Lane, index: int) -> tuple[float, Lane]:
        """The best lane by which to leave this lane's edge, with its cost. Ties keep the lane."""
        total, _, best = min(
            (
                cost + self._change_cost(lane, other, index),
                abs(other.index - lane.index),
                other.index,
            )
            for other, cost in self._costs[index].items()
        )
        return total, self._lanes[index][best]
