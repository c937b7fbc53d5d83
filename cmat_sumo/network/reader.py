"""Reads a `.net.xml`."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from math import dist
from os import PathLike
from pathlib import Path

from cmat_sumo.errors import InputError
from cmat_sumo.files.xml import Element, attributes_of, mention, root_attributes, top_level_elements
from cmat_sumo.network.footway_reader import add_footways
from cmat_sumo.network.roads import Edge, Junction, Lane, Link, Network, Point, StopOffset

_DEFAULT_LANE_WIDTH = 3.2
_SAME_TRACK = 1.0

_TypeLimits = dict[str, dict[str, float]]


@dataclass
class _RawJunction:
    attributes: dict[str, str]
    requests: list[dict[str, str]]


def read_network(path: str | PathLike[str], additional: Iterable[Path] = ()) -> Network:
    """Read a SUMO network, plain or gzipped, with the class limits of any additional files."""
    path = Path(path)
    added_limits = _added_limits(additional)
    try:
        return _read(path, added_limits)
    except (KeyError, ValueError, IndexError) as error:
        problem = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(
            path,
            f"it is not a valid SUMO network ({problem})",
            "Build it again with netconvert or netedit.",
        ) from None


def _added_limits(files: Iterable[Path]) -> _TypeLimits:
    found: _TypeLimits = {}
    for path in (path for path in files if mention([path], b"<restriction")):
        for element in top_level_elements(path):
            # SUMO itself names what is wrong with such an element.
            with suppress(KeyError, ValueError):
                if element.tag == "type":
                    found.setdefault(attributes_of(element)["id"], {}).update(_limits_of(element))
    return found


def _limits_of(edge_type: Element) -> dict[str, float]:
    rules = map(attributes_of, edge_type.iterchildren("restriction"))
    return {rule["vClass"]: float(rule["speed"]) for rule in rules}


def _read(path: Path, added_limits: _TypeLimits) -> Network:
    is_left_hand = root_attributes(path).get("lefthand") in ("true", "1")
    network = Network(path, {}, {}, {}, {}, {}, {}, is_left_hand=is_left_hand)
    junctions: list[_RawJunction] = []
    connections: list[dict[str, str]] = []
    footways: dict[str, list[Lane]] = {"crossing": [], "walkingarea": []}
    opposites: dict[str, str] = {}
    type_limits = dict(added_limits)
    for element in top_level_elements(path, "net"):
        attributes = attributes_of(element)
        if element.tag == "type":
            name = attributes["id"]
            type_limits[name] = _limits_of(element) | added_limits.get(name, {})
        elif element.tag == "edge":
            function = attributes.get("function", "normal")
            lanes = tuple(
                _lane(attributes_of(lane), attributes["id"], function)
                for lane in element.iterchildren("lane")
            )
            if function in footways:
                footways[function] += lanes
            else:
                network.lanes.update((lane.id, lane) for lane in lanes)
                if function != "internal":
                    _add_edge(network, element, lanes, type_limits)
                    if "bidi" in attributes:
                        opposites[attributes["id"]] = attributes["bidi"]
        elif element.tag == "junction" and attributes.get("type") != "internal":
            requests = [attributes_of(one) for one in element.iterchildren("request")]
            junctions.append(_RawJunction(attributes, requests))
        elif element.tag == "connection":
            connections.append(attributes)
    links_at = _add_links(network, connections)
    _add_single_tracks(network, opposites)
    add_footways(network, footways["crossing"], footways["walkingarea"], connections)
    crossing_lanes = {lane.id for lane in footways["crossing"]}
    for raw in junctions:
        name = raw.attributes["id"]
        network.junctions[name] = _junction(raw, links_at[name], crossing_lanes)
        network.yields_to.update(_marked(raw, links_at[name], "response"))
    return network


def _add_edge(
    network: Network,
    element: Element,
    lanes: tuple[Lane, ...],
    type_limits: _TypeLimits,
) -> None:
    attributes = attributes_of(element)
    name = attributes["id"]
    network.edges[name] = Edge(name, attributes["from"], attributes["to"], lanes)
    if limits := type_limits.get(attributes.get("type", "")):
        network.class_limits[name] = limits
    left = -1 if network.is_left_hand else 1
    for lane in map(attributes_of, element.iterchildren("lane")):
        for key, step in (("changeLeft", left), ("changeRight", -left)):
            if "all" not in (classes := lane.get(key, "all").split()):
                network.may_change[lane["id"], step] = frozenset(classes)
    for one, written in zip(lanes, element.iterchildren("lane"), strict=True):
        # A lane's own takes the place of its edge's.
        for offset in (*element.iterchildren("stopOffset"), *written.iterchildren("stopOffset")):
            network.stop_offsets[one.id] = _stop_offset(attributes_of(offset))


def _stop_offset(attributes: dict[str, str]) -> StopOffset:
    metres, named = float(attributes.get("value", 0)), attributes.get("vClasses", "all").split()
    if "all" in named:
        return StopOffset(metres, frozenset(attributes.get("exceptions", "").split()), True)
    return StopOffset(metres, frozenset(named), are_exceptions=False)


def _add_single_tracks(network: Network, opposites: dict[str, str]) -> None:
    """Of two edges that SUMO pairs, only the lanes that lie on each other are shared."""
    for name, opposite in opposites.items():
        others = network.edges[opposite].lanes
        for lane in network.edges[name].lanes:
            apart = {one: dist(lane.shape[0], one.shape[-1]) for one in others}
            nearest = min(others, key=apart.__getitem__)
            if apart[nearest] < _SAME_TRACK or len(others) == 1:
                network.oncoming[lane.id] = nearest.id


def _shape(text: str) -> tuple[Point, ...]:
    corners = (corner.split(",") for corner in text.split())
    return tuple((float(corner[0]), float(corner[1])) for corner in corners)


def _lane(attributes: dict[str, str], edge: str, function: str) -> Lane:
    allow = frozenset(attributes.get("allow", "all").split()) or frozenset({"all"})
    disallow = frozenset(attributes.get("disallow", "").split())
    shape = _shape(attributes["shape"])
    return Lane(
        id=attributes["id"],
        edge=edge,
        index=int(attributes["index"]),
        length=float(attributes["length"]),
        speed=float(attributes["speed"]),
        width=float(attributes.get("width", _DEFAULT_LANE_WIDTH)),
        shape=shape if len(shape) > 1 else (shape[0], shape[0]),
        internal=function == "internal",
        allow=frozenset() if "all" in disallow else None if "all" in allow else allow,
        disallow=disallow,
    )


def _add_links(network: Network, connections: list[dict[str, str]]) -> dict[str, list[Link]]:
    """Fill the network's link tables, and return the links of each junction."""
    next_internal = {
        f"{connection['from']}_{connection['fromLane']}": connection.get("via")
        for connection in connections
        if connection["from"] not in network.edges
    }
    links_at: dict[str, list[Link]] = defaultdict(list)
    for connection in connections:
        if connection["from"].startswith(":") or connection["to"].startswith(":"):
            continue
        via: list[Lane] = []
        name = connection.get("via")
        while name:
            if network.lanes[name] in via:
                raise ValueError(f"internal lane {name!r} leads back to itself")
            via.append(network.lanes[name])
            name = next_internal.get(name)
        edge = network.edges[connection["from"]]
        link = Link(
            source=edge.lanes[int(connection["fromLane"])],
            via=tuple(via),
            target=network.edges[connection["to"]].lanes[int(connection["toLane"])],
            junction=edge.target,
            direction=connection.get("dir", "s"),
            state=connection.get("state", "M"),
            signal=connection.get("tl") or None,
        )
        links_at[link.junction].append(link)
        network.links_from.setdefault(link.source.id, []).append(link)
        network.links_into.setdefault(link.target.id, []).append(link)
        network.link_over.update((lane.id, link) for lane in via)
    return links_at


def _marked(raw: _RawJunction, links: list[Link], key: str) -> dict[Link, frozenset[Link]]:
    """For each link, those that its request has a bit for."""
    # Requests are numbered like `intLanes`, and their bits are written last link first.
    link_of = {lane.id: link for link in links for lane in link.via}
    numbered = [link_of.get(name) for name in raw.attributes.get("intLanes", "").split()]
    bits = {int(one["index"]): reversed(one.get(key, "")) for one in raw.requests}
    return {
        link: frozenset(
            other
            for other, bit in zip(numbered, bits.get(index, ""), strict=False)
            if other and bit == "1"
        )
        for index, link in enumerate(numbered)
        if link
    }


def _junction(raw: _RawJunction, links: list[Link], crossing_lanes: set[str]) -> Junction:
    internal = raw.attributes.get("intLanes", "").split()
    marked = _marked(raw, links, "foes")
    foes = frozenset((link, other) for link, others in marked.items() for other in others)
    return Junction(
        id=raw.attributes["id"],
        type=raw.attributes.get("type", "priority"),
        position=(float(raw.attributes["x"]), float(raw.attributes["y"])),
        shape=_shape(raw.attributes.get("shape", "")),
        links=tuple(links),
        foes=foes,
        has_crossings=not crossing_lanes.isdisjoint(internal),
    )
