"""Random street furniture: lane drops, cycle lanes, shared paths and refuge islands."""

from math import atan2, cos, pi, sin
from pathlib import Path
from random import Random

import sumolib
from lxml import etree

from cmat_sumo.simulation.sumo.netconvert import convert

# Seeds below this one are quoted in the tests, and keep the plain streets that they had.
FIRST_SEED = 40_000

_PATH_LENGTH = 45.0
_REBUILD = "--tls.rebuild"


def add_lanes_and_paths(rng: Random, network: Path, traits: list[str]) -> None:
    """Rewrite a network that has no pavements yet. What marks it is added to `traits`."""
    if rng.random() < 0.25 and _drop_lanes(rng, network):
        traits.append("lane-drops")
    if rng.random() < 0.2:
        traits.append("cycle-lanes")
        convert(network, network, "--bikelanes.guess", "--bikelanes.guess.min-speed=0", _REBUILD)
    if rng.random() < 0.2 and _add_paths(rng, network):
        traits.append("shared-paths")


def add_refuge_islands(rng: Random, network: Path, traits: list[str]) -> None:
    """Split each crossing of a two-way road in two."""
    if "crossings" not in traits or rng.random() >= 0.3:
        return
    traits.append("refuge-islands")
    connections = etree.Element("connections")
    for crossing in etree.parse(network).iterfind("edge[@function='crossing']"):
        node, edges = crossing.get("id")[1:].rpartition("_")[0], crossing.get("crossingEdges")
        if " " in edges:
            etree.SubElement(connections, "crossing", node=node, edges=edges, discard="true")
            for edge in edges.split():
                etree.SubElement(connections, "crossing", node=node, edges=edge)
    _patch(network, connection=connections)


def _patch(network: Path, **roots: etree._Element) -> None:
    options = [_REBUILD]
    for kind, root in roots.items():
        etree.ElementTree(root).write(patch := network.with_name(f"street-{kind}.xml"))
        options.append(f"--{kind}-files={patch}")
    convert(network, network, *options)


def _drop_lanes(rng: Random, network: Path) -> bool:
    """On some roads straight on, the two outer lanes merge inside the junction."""
    connections = etree.Element("connections")
    for edge in sumolib.net.readNet(str(network)).getEdges():
        links = [link for links in edge.getOutgoing().values() for link in links]
        straight = [link for link in links if link.getDirection() == "s"]
        straight.sort(key=lambda link: link.getFromLane().getIndex())
        if len(straight) > 1 and straight[0].getTo() is straight[1].getTo() and rng.random() < 0.5:
            ends = {"from": edge.getID(), "to": straight[0].getTo().getID()}
            (outer, dropped), (_, kept) = (
                (str(link.getFromLane().getIndex()), str(link.getToLane().getIndex()))
                for link in straight[:2]
            )
            etree.SubElement(connections, "delete", ends, fromLane=outer, toLane=dropped)
            etree.SubElement(connections, "connection", ends, fromLane=outer, toLane=kept)
    if len(connections):
        _patch(network, connection=connections)
    return len(connections) > 0


def _add_paths(rng: Random, network: Path) -> bool:
    """Paths for pedestrians and cyclists join a junction in the widest gaps between its roads."""
    net = sumolib.net.readNet(str(network))
    junctions = [node for node in net.getNodes() if len(node.getNeighboringNodes()) > 1]
    nodes, edges = etree.Element("nodes"), etree.Element("edges")
    for node in rng.sample(junctions, min(2, len(junctions))):
        (x, y), name = node.getCoord(), node.getID()
        ends = (other.getCoord() for other in node.getNeighboringNodes())
        angles = sorted(atan2(end[1] - y, end[0] - x) for end in ends)
        gaps = zip(angles, [*angles[1:], angles[0] + 2 * pi], strict=True)
        widest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[:2]
        for index, angle in enumerate(sum(gap) / 2 for gap in widest):
            end = f"{name}path{index}"
            place = x + _PATH_LENGTH * cos(angle), y + _PATH_LENGTH * sin(angle)
            etree.SubElement(nodes, "node", id=end, x=f"{place[0]:.2f}", y=f"{place[1]:.2f}")
            for source, target in ((end, name), (name, end)):
                way = {"id": f"{source}_{target}", "from": source, "to": target, "priority": "-5"}
                uses = {"allow": "pedestrian bicycle", "speed": "5.5", "width": "2"}
                etree.SubElement(edges, "edge", way | uses)
    if junctions:
        _patch(network, node=nodes, edge=edges)
    return bool(junctions)
