"""Random persons, and the pavements and crossings that they use."""

from pathlib import Path
from random import Random

import sumolib
from lxml import etree

from cmat_sumo.simulation.sumo.netconvert import convert
from random_scenarios.demand import DURATION

_FOOTWAYS = {
    "crossings": ("--sidewalks.guess", "--sidewalks.guess.max-speed=20", "--crossings.guess"),
    "no-pavements": (),
}
# Each type's share of the persons, in a scenario that has it.
_TYPES = {
    "slow-walkers": (0.3, {"desiredMaxSpeed": "0.6"}),
    "runners": (0.15, {"desiredMaxSpeed": "3"}),
    "late-walkers": (0.2, {"jmDriveAfterRedTime": "3"}),
}
_SETTING_OUT = 25.0


def add_footways(rng: Random, network: Path, traits: list[str]) -> None:
    """Rewrite the network. What marks it is added to `traits`."""
    (kind,) = rng.choices(list(_FOOTWAYS), [4, 1])
    # netconvert bars pedestrians from every lane of a road that it gives a cycle lane.
    traits.append(kind := "crossings" if "cycle-lanes" in traits else kind)
    if _FOOTWAYS[kind]:
        convert(network, network, *_FOOTWAYS[kind])


def random_persons(rng: Random, net: sumolib.net.Net, traits: list[str]) -> etree._Element:
    """The root of a route file. Each person walks over one junction, from any road to any."""
    routes = etree.Element("routes")
    etree.SubElement(routes, "vType", id="walker", vClass="pedestrian")
    shares = {"walker": 0.7}
    for name, (share, attributes) in _TYPES.items():
        if rng.random() < 0.3:
            traits.append(name)
            shares[name] = share
            etree.SubElement(routes, "vType", id=name, vClass="pedestrian", **attributes)
    nodes = [node for node in net.getNodes() if len(node.getNeighboringNodes()) > 1]
    rate = rng.uniform(0.1, 0.6)
    if "crossings" in traits and rng.random() < 0.15:
        traits.append("crowd")
        nodes, rate = [rng.choice(nodes)], 1.6
    time = 0.0
    while (time := time + rng.expovariate(rate)) < DURATION:
        node, (kind,) = rng.choice(nodes), rng.choices(list(shares), list(shares.values()))
        start, end = rng.sample([*node.getIncoming(), *node.getOutgoing()], 2)
        who = {"id": f"person{len(routes)}", "type": kind, "depart": f"{time:.2f}"}
        person = etree.SubElement(routes, "person", who, departPos=_near(rng, node, start))
        way = {"from": start.getID(), "to": end.getID(), "arrivalPos": _near(rng, node, end)}
        etree.SubElement(person, "walk", way)
    return routes


def _near(rng: Random, node: sumolib.net.node.Node, edge: sumolib.net.edge.Edge) -> str:
    away = min(rng.uniform(_SETTING_OUT / 2, _SETTING_OUT), edge.getLength() / 2)
    return f"{edge.getLength() - away if edge.getToNode() is node else away:.1f}"
