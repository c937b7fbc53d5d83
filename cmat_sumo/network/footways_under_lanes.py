"""The pavements and walking areas that a network draws under lanes for vehicles."""

from collections.abc import Container
from functools import lru_cache

import shapely

from cmat_sumo.network.overpasses import outline_of
from cmat_sumo.network.roads import Lane, Network

_ROUNDING = 0.01  # m, of a network's coordinates, by which a kerb can seem to lie on its lane


@lru_cache(maxsize=8)
def footways_under_lanes(network: Network, width: float) -> dict[str, dict[Lane, float]]:
    """By the id of a footway's lane, each lane on which a vehicle of this width reaches it.

    With each comes the distance of its middle. SUMO's drivers see nobody on such ground.
    """
    roads = [lane for lane in network.lanes.values() if lane.is_road]
    lines = shapely.STRtree([shapely.LineString(lane.shape) for lane in roads])
    footways = {f"{name}_0": outline_of(area) for name, area in network.walking_areas.items()}
    for lane in network.lanes.values():
        if not lane.is_road and lane.allows("pedestrian"):
            footways[lane.id] = shapely.LineString(lane.shape)
    found: dict[str, dict[Lane, float]] = {}
    for name, ground in footways.items():
        for index in lines.query(ground, "dwithin", width / 2):
            distance = float(shapely.distance(ground, lines.geometries[index]))
            if distance < min(width / 2, roads[index].width / 2 - _ROUNDING):
                found.setdefault(name, {})[roads[index]] = distance
    return found


def notice_of_footways(network: Network, width: float, walked: Container[str]) -> str | None:
    """Names those at the ends of the `walked` edges, or on them."""
    areas = network.walking_areas.values()
    used = {one.id for one in areas if any(lane.edge in walked for lane in one.pavements)}
    edges = (name.rpartition("_")[0] for name in footways_under_lanes(network, width))
    if not (names := sorted({edge for edge in edges if edge in used or edge in walked})):
        return None
    return (
        "The network draws footways under traffic lanes. Vehicles brake for those who walk "
        "there, but can touch one who waits there. To prevent that, mend the junction's shape or "
        f"the road's in netedit, at {', '.join(names)}."
    )
