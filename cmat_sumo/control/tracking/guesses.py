"""Where a human driver may be going, from the lane and the indicator alone."""

from collections.abc import Iterable
from functools import lru_cache

from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.parameters import (
    MOST_EDGES,
)
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import World
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import STRAIGHT, TURNING_ROUND, Lane, Link, Network


def route_ahead(world: World, network: Network, track: Track) -> tuple[str, ...]:
    """The only way to a vehicle's route. A human's is a guess."""
    if not track.is_human:
        return world.route_ahead(track.id)
    lane = network.lanes[track.lane]
    return likeliest_route(network, lane, track.route, track.vehicle.vehicle_class)


@lru_cache(maxsize=8192)
def likeliest_route(network: Network, lane: Lane, side: str, vehicle_class: str) -> tuple[str, ...]:
    """To the indicated side, and from there as straight as it goes without a lane change."""
    route = [lane.edge]
    if link := network.link_over.get(lane.id):
        route, lane = [link.source.edge, link.target.edge], link.target
    while len(route) < MOST_EDGES:
        onward = _links_on(network, lane, vehicle_class)
        if not (onward := [link for link in onward if link.target.edge not in route[1:]]):
            break
        link = min(onward, key=lambda link: _unlikeliness(link, lane, side))
        route.append(link.target.edge)
        lane, side = link.target, ""
    return tuple(route)


@lru_cache(maxsize=8192)
def possible_ways(
    geometry: ZoneGeometry, likeliest: Movement, lane: Lane, side: str, vehicle_class: str
) -> tuple[Movement, ...]:
    """Those from the same road, on any of its lanes, that fit what a driver has done and shows."""
    link = geometry.network.link_over.get(lane.id)
    edge = link.target.edge if link else lane.edge
    seen = likeliest.edges[: likeliest.edges.index(edge) + 1] if edge in likeliest.edges else ()
    ways = [
        way
        for way in dict.fromkeys((likeliest, *_ways_from(geometry, likeliest)))
        if way.edges[: len(seen)] == seen
        if way is likeliest or all(_is_open_to(link, vehicle_class) for link in way.links)
    ]
    turn = max(len(seen) - 1, 0)
    ways += _unlisted_ways(geometry, likeliest, turn, ways, vehicle_class)
    indicated = [
        way for way in ways if seen and [one.side for one in way.links[turn:][:1]] == [side]
    ]
    return tuple(indicated or ways)


def _ways_from(geometry: ZoneGeometry, way: Movement) -> Iterable[Movement]:
    """A way may begin on a road inside the zone, where it joins those of the graph."""
    for other in geometry.zone_at[way.junctions[0]].movements.values():
        for index, link in enumerate(other.links):
            if link.source.edge == way.entry.edge:
                links = other.links[index:]
                # A lane has only one position on a way, so one that leads back ends before that.
                # The graph lists it whole, because stored plans name it so.
                comes_back = links[1:] and other.exit.edge == way.entry.edge
                yield geometry.movement_over(links[:-1] if comes_back else links)


def _unlisted_ways(
    geometry: ZoneGeometry,
    likeliest: Movement,
    turn: int,
    listed: list[Movement],
    vehicle_class: str,
) -> list[Movement]:
    """One for each next turn that would else keep a red head, as straight on as it goes."""
    if turn >= len(likeliest.links):
        return []
    network, ways = geometry.network, []
    covered = {way.links[turn] for way in listed if way.links[turn:]}
    for link in _links_on(network, likeliest.links[turn].source, vehicle_class):
        if link in covered or link.target.edge in likeliest.edges[: turn + 1]:
            continue
        links = [*likeliest.links[:turn], link]
        while (lane := links[-1].target).edge in geometry.inner_edges:
            used = {one.source.edge for one in links} | {lane.edge}
            onward = _links_on(network, lane, vehicle_class)
            if not (onward := [one for one in onward if one.target.edge not in used]):
                break
            links.append(min(onward, key=lambda one: _unlikeliness(one, lane, "")))
        ways.append(geometry.movement_over(tuple(links)))
    return ways


def _links_on(network: Network, lane: Lane, vehicle_class: str) -> list[Link]:
    """From any lane of this one's road."""
    lanes = network.edges[lane.edge].lanes
    links = (link for source in lanes for link in network.links_from.get(source.id, ()))
    return [link for link in links if _is_open_to(link, vehicle_class)]


def _is_open_to(link: Link, vehicle_class: str) -> bool:
    return link.source.allows(vehicle_class) and link.allows(vehicle_class)


def _unlikeliness(link: Link, lane: Lane, side: str) -> tuple[bool, bool, int, bool]:
    return (
        bool(side) and link.side != side,
        link.direction in TURNING_ROUND,
        abs(link.source.index - lane.index),
        link.direction != STRAIGHT,
    )
