"""`graph.json`: the conflict graph as plain data."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph import Graph


def junction_lists(graph: Graph) -> dict[str, Any]:
    """The junctions under control, and the reasons for those added or skipped."""
    return {
        "controlled_junctions": graph.controlled_junctions,
        "skipped_junctions": dict(graph.skipped),
        "added_junctions": dict(graph.added),
    }


def graph_to_dict(graph: Graph) -> dict[str, Any]:
    zones = [_zone(zone) for zone in graph.zones]
    return {"network": graph.network.path.name, **junction_lists(graph), "zones": zones}


def _zone(zone: Zone) -> dict[str, Any]:
    return {
        "id": zone.id,
        "junctions": list(zone.junctions),
        "centre": _rounded(zone.centre),
        "movements": [
            {
                "id": movement.id,
                "entry_lane": movement.entry.id,
                "exit_lane": movement.exit.id,
                "edges": list(movement.edges),
                "lanes": [lane.id for lane in movement.lanes],
                "direction": movement.direction,
                "length": round(movement.length, 3),
                "speed": movement.speed,
                "shape": [_rounded(point) for point in movement.shape],
            }
            for movement in zone.movements.values()
        ],
        "conflicts": [
            {
                "id": conflict.id,
                "kind": conflict.kind,
                "movements": list(conflict.movements),
                "positions": _rounded(conflict.positions),
                "point": _rounded(conflict.point),
            }
            for conflict in zone.conflicts
        ],
        "crossings": [
            {
                "id": crossing.id,
                "junction": crossing.junction,
                "has_signal": crossing.signal is not None,
                "length": crossing.lane.length,
                "width": crossing.lane.width,
                "shape": [_rounded(point) for point in crossing.lane.shape],
                "conflicts": [
                    {
                        "movement": conflict.movement,
                        "positions": _rounded(conflict.positions),
                        "stretch": _rounded(conflict.stretch),
                    }
                    for conflict in zone.walk_conflicts
                    if conflict.crossing == crossing.id
                ],
            }
            for crossing in zone.crossings
        ],
        "arcs": [asdict(arc) | {"length": round(float(arc.length), 3)} for arc in zone.arcs],
    }


def _rounded(metres: Iterable[float]) -> list[float]:
    return [round(float(value), 3) for value in metres]
