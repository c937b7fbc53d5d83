"""Random vehicles and their routes."""

from random import Random

import sumolib
from lxml import etree

DURATION = 180.0

# Each type's share of the vehicles, in a scenario that has it.
_TYPES = {
    "bus": (0.1, {"vClass": "bus"}),
    "lorry": (0.04, {"vClass": "truck"}),
    "semitrailer": (0.05, {"vClass": "trailer"}),
    "bicycle": (0.12, {"vClass": "bicycle"}),
    "emergency": (0.03, {"vClass": "emergency", "speedFactor": "1.3"}),
}
_CYCLEWAYS = {"cycle-lanes", "shared-paths"}
_ATTEMPTS = 20


def random_vehicles(rng: Random, net: sumolib.net.Net, traits: list[str]) -> etree._Element:
    """The root of a route file. What marks it is added to `traits`."""
    routes = etree.Element("routes")
    etree.SubElement(routes, "vType", id="car")
    shares = {"car": 0.8}
    for name, (share, attributes) in _TYPES.items():
        has_own_lanes = name == "bicycle" and not _CYCLEWAYS.isdisjoint(traits)
        if rng.random() < 0.45 or has_own_lanes:
            traits.append(name)
            shares[name] = 3 * share if has_own_lanes else share
            etree.SubElement(routes, "vType", id=name, **attributes)
    edges = net.getEdges()
    starts = ends = edges
    fringe = [
        [edge for edge in edges if len(end_of(edge).getNeighboringNodes()) < 2]
        for end_of in (sumolib.net.edge.Edge.getFromNode, sumolib.net.edge.Edge.getToNode)
    ]
    if min(map(len, fringe)) > 2 and rng.random() < 0.5:
        starts, ends = fringe
    else:
        traits.append("starts-inside")
    rate = rng.uniform(0.15, 0.5)
    if rng.random() < 0.2:
        traits.append("overload")
        rate = rng.uniform(0.9, 1.4)
    start = {"departLane": rng.choice(["best", "best", "random"])}
    start["departSpeed"] = rng.choice(["0", "0", "max"])
    time = 0.0
    while (time := time + rng.expovariate(rate)) < DURATION:
        (kind,) = rng.choices(list(shares), list(shares.values()))
        allowed = "bicycle" if kind == "bicycle" else "passenger"
        allowed = None if _CYCLEWAYS.isdisjoint(traits) else allowed
        trips = ((rng.choice(starts), rng.choice(ends)) for _ in range(_ATTEMPTS))
        open_trips = (trip for trip in trips if not allowed or trip[0].allows(allowed))
        ways = (net.getShortestPath(*trip, vClass=allowed) for trip in open_trips)
        if way := next((way for way, _ in ways if way and len(way) > 1), None):
            attributes = {"id": f"{kind}{len(routes)}", "type": kind, "depart": f"{time:.2f}"}
            vehicle = etree.SubElement(routes, "vehicle", attributes | start)
            etree.SubElement(vehicle, "route", edges=" ".join(edge.getID() for edge in way))
    return routes
