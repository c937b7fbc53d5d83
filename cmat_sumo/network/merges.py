"""The rings that are booked merge by merge, although a plan treats each as one zone."""

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Usage
from cmat_sumo.network.rings import find_rings
from cmat_sumo.network.roads import Network


def is_booked_by_merge(network: Network, zone: Zone, usage: Usage) -> bool:
    """Whether a zone lies on a ring on which somebody may have to stand or to change lane.

    A booking for the whole way packs a ring best, but one who stands shuts every way past it.
    """
    rings = find_rings(network, zone.junctions) if zone.inner_edges else []
    roads = [edge for ring in rings for edge in ring if edge.id in zone.inner_edges]
    if not roads:
        return False
    halts = usage.departure_edges | usage.stop_edges
    if any(edge.id in halts or sum(one.is_road for one in edge.lanes) > 1 for edge in roads):
        return True
    near = {edge for movement in zone.movements.values() for edge in movement.edges}
    return any(not near.isdisjoint(walk) for walk in usage.walks)
