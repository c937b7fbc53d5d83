"""A copy of the network in which human drivers have heads, and stop off the swept ground.

It is edited as it stands, since netconvert would move the lanes that the graph was made from.
"""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.parameters import HUMANS
from cmat_sumo.files.xml import Element, root_attributes, top_level_elements
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Link

_NEW_SIGNAL = "cmat-heads"


class Changes(NamedTuple):
    """The links that need a head, and by lane how far before its end the stop line has to be."""

    headless: list[Link]
    stop_offsets: dict[str, float]

    @property
    def junctions(self) -> list[str]:
        return sorted({link.junction for link in self.headless})


def changes_for_humans(network: Path, graph: Graph) -> Changes:
    heads: dict[tuple[str, str], tuple[str, str]] = {}
    users: Counter[tuple[str, str]] = Counter()
    for element in top_level_elements(network):
        if element.tag == "connection" and (signal := element.get("tl")):
            heads[_lanes_of(element)] = head = signal, element.get("linkIndex", "")
            users[head] += not head[1].startswith("-")
    links, geometry = graph.road_links, ZoneGeometry(graph)
    headless = [one for one in links if users[heads.get(_ends(one), ("", ""))] != 1]
    offsets = {
        lane.id: gap
        for lane in (link.source for link in links)
        if (gap := geometry.humans_line_gap(lane.edge))
        > max(HUMANS.line_gap, graph.network.stop_offset(lane).metres)
    }
    return Changes(headless, offsets)


def write_for_humans(network: Path, target: Path, changes: Changes) -> Path:
    indices = {_ends(link): index for index, link in enumerate(changes.headless)}
    needs_program = bool(indices)
    root = root_attributes(network)
    with etree.xmlfile(str(target), encoding="utf-8") as file, file.element("net", root):
        for element in top_level_elements(network):
            if element.tag == "junction" and needs_program:
                file.write(idle_program(_NEW_SIGNAL, len(indices)))
                needs_program = False
            elif element.tag == "edge":
                _set_lines_back(element, changes.stop_offsets)
            elif element.tag == "connection" and _lanes_of(element) in indices:
                element.set("tl", _NEW_SIGNAL)
                element.set("linkIndex", str(indices[_lanes_of(element)]))
            file.write(element)
    return target


def _ends(link: Link) -> tuple[str, str]:
    return link.source.id, link.target.id


def _lanes_of(connection: Element) -> tuple[str, str]:
    source, target = (
        f"{connection.get(end)}_{connection.get(f'{end}Lane')}" for end in ("from", "to")
    )
    return source, target


def idle_program(signal: str, heads: int) -> Element:
    program = etree.Element("tlLogic", id=signal, type="static", programID="0", offset="0")
    # Of any other state, SUMO would check that it fits the right of way.
    etree.SubElement(program, "phase", duration="1000000", state="O" * heads)
    return program


def _set_lines_back(edge: Element, offsets: dict[str, float]) -> None:
    for lane in edge.iterchildren("lane"):
        if offset := offsets.get(lane.get("id", "")):
            etree.strip_elements(lane, "stopOffset")
            lane.insert(0, etree.Element("stopOffset", value=f"{offset:.2f}"))
