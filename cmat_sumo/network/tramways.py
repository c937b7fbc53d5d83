"""Makes roads of the tracks that a scenario's trams run on."""

from collections.abc import Collection
from dataclasses import fields, replace
from itertools import pairwise

from cmat_sumo.network.roads import TRAM, Lane, Network, Tramway


def with_tramways(network: Network, routes: Collection[tuple[str, ...]]) -> Network:
    """Tracks that no tram uses stay out, so that they change no zone and no stored plan."""
    turns = {turn for route in routes for turn in pairwise(route)}
    every_link = [link for links in network.links_from.values() for link in links]
    used = {lane for route in routes for edge in route for lane in network.edges[edge].lanes}
    for link in every_link:
        used.update(link.via if (link.source.edge, link.target.edge) in turns else ())
    tracks = {lane: _tramway(lane) for lane in used if lane.allows(TRAM) and not lane.is_road}
    if not tracks:
        return network

    def new(lane: Lane) -> Lane:
        return tracks.get(lane, lane)

    links = {
        one: replace(one, source=new(one.source), via=(*map(new, one.via),), target=new(one.target))
        for one in every_link
    }
    junctions = {
        name: replace(
            junction,
            links=tuple(links[one] for one in junction.links),
            foes=frozenset((links[one], links[other]) for one, other in junction.foes),
        )
        for name, junction in network.junctions.items()
    }
    return replace(
        network,
        lanes={name: new(lane) for name, lane in network.lanes.items()},
        edges={n: replace(one, lanes=(*map(new, one.lanes),)) for n, one in network.edges.items()},
        junctions=junctions,
        links_from={n: [links[one] for one in old] for n, old in network.links_from.items()},
        links_into={n: [links[one] for one in old] for n, old in network.links_into.items()},
        link_over={name: links[link] for name, link in network.link_over.items()},
    )


def _tramway(lane: Lane) -> Tramway:
    return Tramway(*(getattr(lane, field.name) for field in fields(lane)))
