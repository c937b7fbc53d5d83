"""The lanes that lead to a zone."""

from heapq import heappop, heappush
from typing import NamedTuple

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import TURNING_ROUND


class Feeder(NamedTuple):
    """The entry edge that a lane leads to, and the metres from the lane's end to its stop line."""

    entry_edge: str
    distance: float


def feeders(graph: Graph, zone: Zone, reach: float) -> dict[str, Feeder]:
    """By id, the lanes that end within `reach` of a stop line, back to the next zone at most."""
    network = graph.network
    controlled = set(graph.controlled_junctions)
    entries = {movement.entry.edge for movement in zone.movements.values()}
    waiting = sorted((0.0, edge, edge) for edge in entries)
    found: dict[str, Feeder] = {}
    while waiting:
        distance, name, entry = heappop(waiting)
        edge = network.edges[name]
        for lane in edge.lanes:
            if lane.id in found or not lane.is_road or distance >= reach:
                continue
            found[lane.id] = Feeder(entry, distance)
            for link in network.links_into.get(lane.id, ()):
                # Across a turning place lies the road that leads away from the zone.
                if link.junction in controlled or link.direction in TURNING_ROUND:
                    continue
                further = distance + lane.length
                for inner in reversed(link.via):
                    if further < reach:
                        found[inner.id] = Feeder(entry, further)
                    further += inner.length
                heappush(waiting, (further, link.source.edge, entry))
    return found
