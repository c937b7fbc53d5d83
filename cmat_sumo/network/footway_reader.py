"""Joins up the crossings and the walking areas of a `.net.xml`."""

from collections import defaultdict

from cmat_sumo.network.roads import Crosswalk, Lane, Network, WalkingArea

_Connection = dict[str, str]


def add_footways(
    network: Network, crossings: list[Lane], areas: list[Lane], connections: list[_Connection]
) -> None:
    into: dict[str, list[_Connection]] = defaultdict(list)
    out_of: dict[str, list[_Connection]] = defaultdict(list)
    for connection in connections if areas else ():
        into[connection["to"]].append(connection)
        out_of[connection["from"]].append(connection)
    for lane in areas:
        names = [f"{one['from']}_{one['fromLane']}" for one in into[lane.edge]]
        names += [f"{one['to']}_{one['toLane']}" for one in out_of[lane.edge]]
        pavements = tuple(network.lanes[name] for name in names if name in network.lanes)
        area = WalkingArea(lane.edge, _junction_of(lane), lane.shape, pavements)
        network.walking_areas[area.id] = area
    for lane in (one for one in crossings if into[one.edge] and out_of[one.edge]):
        ends = entry, exit_ = into[lane.edge][0], out_of[lane.edge][0]
        network.crosswalks[lane.edge] = Crosswalk(
            lane=lane,
            junction=_junction_of(lane),
            areas=(entry["from"], exit_["to"]),
            signal=entry.get("tl") or None,
            heads=frozenset(int(one["linkIndex"]) for one in ends if one.get("tl")) - {-1},
            has_priority=entry.get("state", "M") == "M",
        )


def _junction_of(lane: Lane) -> str:
    """SUMO names these edges `:junction_c0` and `:junction_w0`."""
    return lane.edge[1:].rpartition("_")[0]
