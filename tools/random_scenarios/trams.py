"""A random tram line, in the street or on a track beside the lanes."""

from pathlib import Path
from random import Random

import sumolib
from lxml import etree

from cmat_sumo.simulation.sumo.netconvert import convert
from random_scenarios.demand import DURATION

_ATTEMPTS = 20
_TRAM_LENGTH = 22.0


def random_line(rng: Random, network: Path, traits: list[str]) -> etree._Element:
    """The root of a route file. The network is rewritten if the line has a track of its own."""
    net, routes = sumolib.net.readNet(str(network)), etree.Element("routes")
    edges = [edge for edge in net.getEdges() if edge.allows("passenger")]
    ways = (net.getShortestPath(*rng.sample(edges, 2))[0] for _ in range(_ATTEMPTS))
    line = max((way for way in ways if way and not _turns_round(way)), key=len, default=None)
    if line is None:
        return routes
    has_track = rng.random() < 0.5
    traits.append("tram-track" if has_track else "tram")
    if has_track:
        _add_track(network, line)
        net = sumolib.net.readNet(str(network))
    etree.SubElement(routes, "vType", id="tram", vClass="tram")
    times = {"begin": str(rng.randint(0, 30)), "end": str(DURATION), "period": "45"}
    flow = etree.SubElement(routes, "flow", times, id="tram", type="tram", departLane="best")
    etree.SubElement(flow, "route", edges=" ".join(edge.getID() for edge in line))
    for edge in (net.getEdge(edge.getID()) for edge in line[1:]):
        if edge.getLength() > _TRAM_LENGTH + 2 and rng.random() < 0.4:
            end = rng.choice([_TRAM_LENGTH + 1, edge.getLength() - 1])
            etree.SubElement(flow, "stop", edge=edge.getID(), endPos=f"{end:.1f}", duration="12")
    return routes


def _turns_round(way: tuple[sumolib.net.edge.Edge, ...]) -> bool:
    nodes = [way[0].getFromNode(), *(edge.getToNode() for edge in way)]
    return len(set(nodes)) < len(nodes)


def _add_track(network: Path, line: tuple[sumolib.net.edge.Edge, ...]) -> None:
    edges, connections = etree.Element("edges"), etree.Element("connections")
    for edge, onward in zip(line, (*line[1:], None), strict=True):
        count = edge.getLaneNumber()
        wider = etree.SubElement(edges, "edge", id=edge.getID(), numLanes=str(count + 1))
        for lane in edge.getLanes():
            allowed = " ".join(sorted(lane.getPermissions() - {"tram"}))
            etree.SubElement(wider, "lane", index=str(lane.getIndex()), allow=allowed)
        etree.SubElement(wider, "lane", index=str(count), allow="tram")
        if onward:
            lanes = {"fromLane": str(count), "toLane": str(onward.getLaneNumber())}
            ends = {"from": edge.getID(), "to": onward.getID()}
            etree.SubElement(connections, "connection", ends | lanes)
    options = ["--tls.rebuild"]
    for kind, root in (("edge", edges), ("connection", connections)):
        etree.ElementTree(root).write(patch := network.with_name(f"track-{root.tag}.xml"))
        options.append(f"--{kind}-files={patch}")
    convert(network, network, *options)
