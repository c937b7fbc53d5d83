"""Roundabouts and other small one-way rings, marked or not, and the ways round small blocks."""

from collections import Counter
from collections.abc import Iterable
from heapq import heappop, heappush

from cmat_sumo.network.roads import Edge, Network

_LONGEST_RING = 500.0


def find_rings(network: Network, junctions: Iterable[str]) -> list[frozenset[Edge]]:
    """The rings through these junctions that share no road with another."""
    ends = {(edge.source, edge.target) for edge in network.edges.values()}
    one_way = {edge for edge in network.edges.values() if (edge.target, edge.source) not in ends}
    wanted = set(junctions)
    starts = (edge for edge in network.edges.values() if edge in one_way and edge.target in wanted)
    rings = list(
        dict.fromkeys(filter(None, (_shortest(network, edge, one_way) for edge in starts)))
    )
    uses = Counter(edge for ring in rings for edge in ring)
    return [ring for ring in rings if all(uses[edge] == 1 for edge in ring)]


def find_blocks(network: Network, junctions: Iterable[str]) -> list[frozenset[Edge]]:
    """For each road into these junctions the shortest way round to it, with no turning round."""
    edges, wanted = set(network.edges.values()), set(junctions)
    starts = (edge for edge in network.edges.values() if edge.target in wanted)
    return list(dict.fromkeys(filter(None, (_shortest(network, edge, edges) for edge in starts))))


def _shortest(network: Network, start: Edge, usable: set[Edge]) -> frozenset[Edge] | None:
    frontier = [(start.length, [start.id])]
    reached = set()
    while frontier and frontier[0][0] <= _LONGEST_RING:
        length, names = heappop(frontier)
        last = network.edges[names[-1]]
        for lane in last.lanes:
            for link in network.links_from.get(lane.id, ()):
                edge = network.edges[link.target.edge]
                if edge.target == last.source:
                    continue
                if edge is start:
                    return frozenset(network.edges[name] for name in names)
                if link.is_road and edge in usable and edge not in reached:
                    reached.add(edge)
                    heappush(frontier, (length + link.length + edge.length, [*names, edge.id]))
    return None
