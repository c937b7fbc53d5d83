"""The kinds of junction without a signal at which SUMO's drivers have less delay than we do."""

from collections import Counter

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.footpaths import Footpaths
from cmat_sumo.network.graph import Usage
from cmat_sumo.network.rings import find_rings
from cmat_sumo.network.roads import Network
from cmat_sumo.network.selection import LONGEST_CAR, Roads
from cmat_sumo.settings import Settings

# Persons an hour on one crossing, from which the gaps between them are too short for our margins.
CROWD = 300.0
# Below this share of automated vehicles, the stop lines that humans need cost more than we gain.
LEAST_PENETRATION = 0.5


def zones_left_alone(
    roads: Roads, zones: list[Zone], settings: Settings, usage: Usage
) -> dict[Zone, str]:
    """Each with the reason. They are left only where we chose them, for want of any signal."""
    network, junctions, zoning = roads.network, roads.network.junctions, settings.zoning
    if zoning.junctions or any(one.signals for one in junctions.values()):
        return {}
    kept = {name for group in zoning.groups for name in group}
    kept |= {name for name, junction in junctions.items() if junction.type == "unregulated"}
    kept |= {edge.target for ring in find_rings(network, junctions) for edge in ring}
    reasons = _crowded(network, usage) | _without_pavements(network, usage)
    # We would hold and drive vehicles in it, among those whom we leave to their drivers.
    reasons = {
        other: f"it is {distance:.0f} m from {name}, where {reason}"
        for name, reason in reasons.items()
        for downstream in (False, True)
        for other, distance, _ in roads.neighbours(
            name, zoning.adjustment_length, downstream=downstream
        )
    } | reasons
    is_long = usage.largest_vehicle.length > LONGEST_CAR
    if is_long and settings.simulation.penetration < LEAST_PENETRATION:
        reason = "most drivers are human, and would have to stop far back for long vehicles"
        reasons = dict.fromkeys(junctions, reason) | reasons
    return {
        zone: f"{reasons[name]}; SUMO's drivers do better there (--junctions all controls it)"
        for zone in zones
        if kept.isdisjoint(zone.junctions)
        for name in zone.junctions
        if name in reasons
    }


def _crowded(network: Network, usage: Usage) -> dict[str, str]:
    paths, rates = Footpaths(network), Counter[str]()
    for walk, rate in usage.walk_rates.items():
        rates.update({crossing.id: rate for crossing in paths.on_walk(walk)})
    return {
        network.crosswalks[name].junction: f"{rate:,.0f} persons an hour use one of its crossings"
        for name, rate in reversed(rates.most_common())
        if rate >= CROWD
    }


def _without_pavements(network: Network, usage: Usage) -> dict[str, str]:
    roads = (network.edges[name] for walk in usage.walks for name in walk if name in network.edges)
    return {
        name: "pedestrians walk in a road that has no pavement"
        for road in roads
        if road.is_walked_in
        for name in (road.source, road.target)
    }
