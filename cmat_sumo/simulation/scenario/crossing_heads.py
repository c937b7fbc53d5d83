"""Heads for the crossings on which pedestrians have to wait for a gap in the traffic.

They cannot judge the gaps of vehicles that we drive, so a head shows them one.
"""

from dataclasses import replace
from pathlib import Path

from lxml import etree

from cmat_sumo.files.xml import root_attributes, top_level_elements
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Crosswalk
from cmat_sumo.simulation.scenario.network_for_humans import idle_program


def new_heads(graph: Graph) -> dict[str, Crosswalk]:
    """By id, each such crossing as it is with its head. A zone's heads are one signal."""
    return {
        one.id: replace(one, signal=f"cmat-crossings-{zone.id}", heads=frozenset({index}))
        for zone in graph.zones
        for index, one in enumerate(zone.crossings)
        if not (one.signal or one.has_priority)
    }


def graph_with_heads(graph: Graph, heads: dict[str, Crosswalk]) -> Graph:
    zones = (
        replace(zone, crossings=tuple(heads.get(one.id, one) for one in zone.crossings))
        for zone in graph.zones
    )
    network = replace(graph.network, crosswalks=graph.network.crosswalks | heads)
    return replace(graph, network=network, zones=tuple(zones))


def write_with_heads(network: Path, target: Path, heads: dict[str, Crosswalk]) -> Path:
    sizes = {one.signal: 1 + max(one.heads) for one in heads.values() if one.signal}
    root = root_attributes(network)
    with etree.xmlfile(str(target), encoding="utf-8") as file, file.element("net", root):
        for element in top_level_elements(network):
            while sizes and element.tag == "junction":
                file.write(idle_program(*sizes.popitem()))
            if element.tag == "connection" and (one := heads.get(element.get("to", ""))):
                element.attrib.update({"tl": one.signal or "", "linkIndex": str(max(one.heads))})
            file.write(element)
    return target
