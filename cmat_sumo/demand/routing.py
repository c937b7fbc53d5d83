"""Shortest routes, for demand that is given as origins and destinations."""

import heapq

from cmat_sumo.network.roads import Network


def shortest_route(network: Network, origin: str, destination: str) -> tuple[str, ...] | None:
    """The edges of the shortest route for a car or, failing that, for any road vehicle."""
    return _search(network, origin, destination, cars_only=True) or _search(
        network, origin, destination, cars_only=False
    )


def _search(
    network: Network, origin: str, destination: str, *, cars_only: bool
) -> tuple[str, ...] | None:
    previous: dict[str, str] = {}
    frontier = [(0.0, origin, origin)]
    while frontier:
        distance, edge, before = heapq.heappop(frontier)
        if edge in previous:
            continue
        previous[edge] = before
        if edge == destination:
            route = [edge]
            while route[-1] != origin:
                route.append(previous[route[-1]])
            return tuple(reversed(route))
        for lane in network.edges[edge].lanes:
            for link in network.links_from.get(lane.id, ()):
                if link.allows("passenger") if cars_only else link.is_road:
                    onward = distance + link.length + link.target.length
                    heapq.heappush(frontier, (onward, link.target.edge, edge))
    return None
