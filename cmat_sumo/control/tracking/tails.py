"""The lanes that a vehicle's front has left and its body may still be on."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.roads import Lane, Network

# A step can carry a vehicle over this many links, where their lanes are centimetres long.
_DEEPEST_JUMP = 3


class Tail(NamedTuple):
    """A vehicle that left a lane for `taken`. Its front was at the lane's end at `odometer`."""

    track: Track
    taken: Lane
    odometer: float


def lanes_behind(network: Network, track: Track, last: str) -> list[tuple[Lane, Tail]]:
    """The lanes that a vehicle has just left, or lies on after an insertion or a lane change."""
    lane = network.lanes[track.lane]
    chains: list[list[Lane]] = []
    if last and network.lanes[last].edge != lane.edge:
        chains += _likeliest_way(network, network.lanes[last], lane)
    if not chains or chains[0][-1] is not lane:
        # Where no lane leads to the new one, SUMO leaves the rear where it was.
        is_new_lane = last and lane.id not in network.links_into and not lane.internal
        before = lane
        if is_new_lane:
            before = chains[0][-1] if chains else network.lanes[last]
        overhang = track.vehicle.size.length - track.lane_position
        under = _lanes_under(network, before if before.edge == lane.edge else lane, overhang)
        chains.append([*under[:-1], lane])
        if last and overhang > 0 and network.lanes[last].edge == lane.edge:
            chains[:0] = [[one, lane] for one in _rears_left(network, network.lanes[last], lane)]
    found = []
    for chain in chains:
        odometer = track.odometer - track.lane_position
        for taken, left in pairwise(reversed(chain)):
            found.append((left, Tail(track, taken, odometer)))
            odometer -= left.length
    return found


def _rears_left(network: Network, last: Lane, lane: Lane) -> list[Lane]:
    """Where a lane change may leave a rear: on a way into the last lane with none beside it."""
    ways, beside = (
        [link.via[-1] for link in network.links_into.get(one.id, ()) if link.via]
        for one in (last, lane)
    )
    return [one for one in ways if all(one.edge != other.edge for other in beside)]


@lru_cache(maxsize=8192)
def _likeliest_way(network: Network, last: Lane, lane: Lane) -> list[list[Lane]]:
    """Alone in a list, if there is one."""
    ways = _ways_to(network, last, lane.edge, _DEEPEST_JUMP)
    return sorted(ways, key=lambda way: (way[-1] is not lane, len(way)))[:1]


def _ways_to(network: Network, lane: Lane, edge: str, depth: int) -> Iterator[list[Lane]]:
    """Each short chain from a lane to a lane of an edge."""
    lanes = [lane]
    while lanes[-1].internal and lanes[-1].edge != edge:
        lanes.append(network.lane_after(lanes[-1]))
    if lanes[-1].edge == edge:
        yield lanes
    elif depth:
        for link in network.links_from.get(lanes[-1].id, ()):
            for rest in _ways_to(network, (*link.via, link.target)[0], edge, depth - 1):
                yield lanes + rest


def _lanes_under(network: Network, lane: Lane, overhang: float) -> list[Lane]:
    """Back to where the rear is, and on to the fork of the junction that it is in."""
    lanes = [lane]
    while overhang > 0 or lanes[0].internal:
        link = network.link_over.get(lanes[0].id) or network.straightest_into(lanes[0])
        if link is None:
            break
        chain = (link.source, *link.via, link.target)
        lanes.insert(0, chain[chain.index(lanes[0], 1) - 1])
        overhang -= lanes[0].length
    return lanes
