"""Random things that happen on the way: stops, parking, closures and speed signs."""

from random import Random

import sumolib
from lxml import etree

from random_scenarios.demand import DURATION

Edge = sumolib.net.edge.Edge

_STOP_LENGTH = 20.0


def random_events(
    rng: Random, net: sumolib.net.Net, routes: etree._Element, traits: list[str]
) -> etree._Element:
    """The root of an additional file. Stops are added to `routes`, and names to `traits`."""
    additional = etree.Element("additional")
    edges = [edge for edge in net.getEdges() if _road_lanes(edge)]
    roomy = [edge for edge in edges if edge.getLength() > _STOP_LENGTH + 2]
    rng.shuffle(roomy)
    stops: dict[str, dict[str, str]] = {}
    for name, make, count in (("stops", _stop, 4), ("parking", _parking, 2)):
        if rng.random() < 0.3:
            traits.append(name)
            chosen, roomy = roomy[:count], roomy[count:]
            stops |= {edge.getID(): make(rng, edge, additional) for edge in chosen}
    for vehicle in routes.iter("vehicle"):
        for edge in vehicle[0].get("edges").split()[1:]:
            if edge in stops and rng.random() < 0.25:
                etree.SubElement(vehicle, "stop", stops[edge], duration=str(rng.randint(3, 25)))
    for name, make_event in (("closures", _closure), ("signs", _sign)):
        if rng.random() < 0.25:
            traits.append(name)
            for edge in rng.sample(edges, 2):
                make_event(rng, edge, additional)
    return additional


def _road_lanes(edge: Edge) -> list[str]:
    return [lane.getID() for lane in edge.getLanes() if lane.allows("passenger")]


def _place(rng: Random, edge: Edge) -> dict[str, str]:
    """A stretch just past a junction, just before one, or anywhere."""
    last = edge.getLength() - 0.1
    end = rng.choice([_STOP_LENGTH + 1, last, rng.uniform(_STOP_LENGTH + 1, last)])
    return {"startPos": f"{end - _STOP_LENGTH:.1f}", "endPos": f"{end:.1f}"}


def _stop(rng: Random, edge: Edge, additional: etree._Element) -> dict[str, str]:
    lane, place, name = _road_lanes(edge)[0], _place(rng, edge), edge.getID()
    kind = rng.choice(["lane", "edge", "busStop"])
    if kind == "busStop":
        etree.SubElement(additional, "busStop", place, id=name, lane=lane)
        return {"busStop": name}
    return {kind: lane if kind == "lane" else name, "endPos": place["endPos"]}


def _parking(rng: Random, edge: Edge, additional: etree._Element) -> dict[str, str]:
    lot = {"id": edge.getID(), "lane": _road_lanes(edge)[0], "roadsideCapacity": "2"}
    etree.SubElement(additional, "parkingArea", lot | _place(rng, edge))
    return {"parkingArea": edge.getID()}


def _period(rng: Random) -> tuple[str, str]:
    begin = rng.uniform(20, DURATION - 30)
    return f"{begin:.0f}", f"{begin + rng.uniform(20, 90):.0f}"


def _closure(rng: Random, edge: Edge, additional: etree._Element) -> None:
    """One lane of several is shut. A road of one lane is avoided by those who can."""
    before = " ".join(other.getID() for other in edge.getIncoming()) or edge.getID()
    rerouter = etree.SubElement(additional, "rerouter", id=edge.getID(), edges=before)
    begin, end = _period(rng)
    interval = etree.SubElement(rerouter, "interval", begin=begin, end=end)
    if len(lanes := _road_lanes(edge)) > 1:
        lane = rng.choice(lanes)
        etree.SubElement(interval, "closingLaneReroute", id=lane, disallow="all")
    else:
        etree.SubElement(interval, "closingReroute", id=edge.getID())


def _sign(rng: Random, edge: Edge, additional: etree._Element) -> None:
    lanes = " ".join(_road_lanes(edge))
    sign = etree.SubElement(additional, "variableSpeedSign", id=edge.getID(), lanes=lanes)
    begin, end = _period(rng)
    etree.SubElement(sign, "step", time=begin, speed=str(rng.choice([0, 2, 5, 8, 20])))
    etree.SubElement(sign, "step", time=end, speed="-1")
