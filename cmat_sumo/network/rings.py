"""Roundabouts and other small one-way rings, marked or not, and the ways round small blocks."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import heappop, heappush

from cmat_sumo.network.roads import Edge, Network

_LONGEST_RING = 500.0


def find_rings(network: Network, junctions: Iterable[str]) -> list[frozenset[Edge]]:
    """The rings through these junctions that share no road with another."""
    one_way, wanted = _one_way_edges(network), set(junctions)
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


def _one_way_edges(network: Network) -> set[Edge]:
    """A turn pocket splits one direction of a street, so a street is taken from end to end."""
    into: dict[str, list[Edge]] = defaultdict(list)
    out_of: dict[str, list[Edge]] = defaultdict(list)
    for edge in network.edges.values():
        into[edge.target].append(edge)
        out_of[edge.source].append(edge)
    splits = {name for name in into if len(into[name]) == len(out_of[name]) == 1}
    splits = {name for name in splits if into[name][0].source != out_of[name][0].target}
    ends: dict[Edge, tuple[str, str]] = {}
    for first in (edge for edge in network.edges.values() if edge.source not in splits):
        street = [first]
        while street[-1].target in splits:
            street += out_of[street[-1].target]
        ends |= dict.fromkeys(street, (first.source, street[-1].target))
    streets = {(start, end) for start, end in ends.values() if start != end}
    return {edge for edge, (start, end) in ends.items() if (end, start) not in streets}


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
