"""Which ground round the zones is safe to stand on. It is worked out when first asked for."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from cmat_sumo.control.parameters import DISTANCES, HUMANS
from cmat_sumo.network.body_sweep import SAMPLE_SPACING, Pair
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.conflicts import doubling_back, encounters, size_class
from cmat_sumo.network.footways_under_lanes import footways_under_lanes
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.patches import Patch
from cmat_sumo.network.rings import find_blocks, find_rings
from cmat_sumo.network.roads import STRAIGHT, TRAM, TURNING_ROUND, Edge, Lane, Link, Tramway
from cmat_sumo.network.selection import CAR, Roads
from cmat_sumo.network.surroundings import LONGEST_PARTING
from cmat_sumo.network.swept_bodies import OVERHANG, swept_stretch
from cmat_sumo.observations import Size


class SweptExit(NamedTuple):
    """A vehicle on an exit lane can be touched until its front is at `until` on that lane.

    `paths` are the ways onto the lane, the straightest first.
    """

    zone: Zone
    paths: tuple[Movement, ...]
    until: float


class Road(NamedTuple):
    """The lanes on which a queue can stand without blocking a junction, and their length."""

    lanes: tuple[Lane, ...]
    length: float


class ZoneGeometry:
    """Sizes that are passed in are size classes."""

    def __init__(self, graph: Graph) -> None:
        self.network = graph.network
        self.roads = Roads(graph.network)
        self.zone_at = {name: zone for zone in graph.zones for name in zone.junctions}
        self.inner_edges = {edge for zone in graph.zones for edge in zone.inner_edges}
        self.largest = size_class(graph.largest_vehicle)
        self.longest = size_class(graph.longest_body)
        self.longest_sweep = 2 * self.longest.length + OVERHANG
        self._tram = graph.largest_tram and size_class(graph.largest_tram)
        self.has_trams = bool(graph.tram_turns)
        self._departure_edges = graph.departure_edges
        self._tram_turns = graph.tram_turns
        self._tram_edges = {edge for turn in graph.tram_turns for edge in turn}
        self._movements = {
            movement.links: movement for zone in graph.zones for movement in zone.movements.values()
        }
        self.ring_of = {
            edge.id: ring for ring in find_rings(self.network, self.zone_at) for edge in ring
        }
        self.blocks_of: dict[str, list[frozenset[Edge]]] = {}
        for block in find_blocks(self.network, self.zone_at):
            # Nobody is meant to wait on a road inside a zone, so it tells nothing of the room.
            is_open = self.inner_edges.isdisjoint(edge.id for edge in block)
            for edge in block if is_open and block not in self.ring_of.values() else ():
                self.blocks_of.setdefault(edge.id, []).append(block)
        self.hold_line = cache(self._hold_line)
        self.sweep_line = cache(self._sweep_line)
        self.humans_line_gap = cache(self._humans_line_gap)
        self.swept_exit = cache(self._swept_exit)
        self.ways_from = cache(self._ways_from)
        self.is_crossed = cache(self._is_crossed)
        self.parting = cache(self._parting)
        self.road_to = cache(self._road_to)

    def movement_over(self, links: tuple[Link, ...]) -> Movement:
        """The same links give the same object, also where the graph does not list their way."""
        if links not in self._movements:
            self._movements[links] = Movement(links, self.network)
        return self._movements[links]

    def footways_under_lanes(self) -> dict[str, dict[Lane, float]]:
        return footways_under_lanes(self.network, self.largest.width)

    def largest_on(self, edge: Edge) -> Size:
        return self.longest if edge.id in self._tram_edges else self.largest

    def first_hold_line(self, edge: str, size: Size) -> float:
        """The last place at which a vehicle may be on any lane of an entry edge."""
        return min(self.hold_line(lane, size) for lane in self.network.edges[edge].lanes)

    def change_line(self, edge: str, size: Size) -> float:
        """Up to here no lane of an entry edge is swept."""
        return min(self.sweep_line(lane, size) for lane in self.network.edges[edge].lanes)

    def humans_hold_line(self, lane: Lane, vehicle_class: str) -> float:
        """Past this, a red head no longer stops a human."""
        gap = self.humans_stop_line(lane, vehicle_class)
        return DISTANCES.body_clearance - gap if gap > HUMANS.line_gap else -DISTANCES.line_margin

    def humans_stop_line(self, lane: Lane, vehicle_class: str) -> float:
        """How far before the end of an entry lane a human halts at a red."""
        own = self.network.stop_offset(lane).of(vehicle_class)
        return max(own, self.humans_line_gap(lane.edge))

    def standing_room(self, lane: Lane) -> float:
        """How much of a lane a queue of cars can use."""
        zone = self.zone_at.get(self.network.edges[lane.edge].target)
        if zone is None or lane.edge in zone.inner_edges:
            return lane.length
        return max(lane.length + self.hold_line(lane, CAR), 0.0)

    def _ways_in(self, zone: Zone) -> Iterator[Movement]:
        """The graph lists no way over a lane that can only be left by a lane change."""
        yield from zone.movements.values()
        listed = {link for way in zone.movements.values() for link in way.links}
        links = (link for name in zone.junctions for link in self.network.junctions[name].links)
        yield from (
            self.movement_over((one,)) for one in links if one.is_road and one not in listed
        )

    def _largest_users(self, way: Movement, ignored_road: str = "") -> Iterator[Size]:
        """A tram sweeps only the ways that it takes."""
        if way.entry.edge == ignored_road:
            return
        if not any(isinstance(lane, Tramway) for lane in way.lanes):
            yield self.largest
        is_trams = self._tram_turns.issuperset(pairwise(way.edges))
        if self._tram and is_trams and all(lane.allows(TRAM) for lane in way.lanes):
            yield self._tram

    def _swept(
        self, own: Movement, lane: str, size: Size, within: Pair, ignored_road: str = ""
    ) -> Iterator[Pair]:
        """Between two places on a way, where the zone's traffic from other lanes can touch."""
        users: dict[Size, list[Movement]] = defaultdict(list)
        # Nobody comes the other way onto a middle lane that is taken.
        opposite = self.network.oncoming[lane] if lane in self.network.middle_lanes else lane
        for way in self._ways_in(self.zone_at[own.junctions[0]]):
            is_apart = lane in way.offsets or opposite in way.offsets
            for largest in () if is_apart else self._largest_users(way, ignored_road):
                users[largest].append(way)
        for largest, ways in users.items():
            if stretch := swept_stretch(own, ways, (size, largest), within):
                yield stretch

    def _doubling_back(
        self, own: Movement, turn: Movement, size: Size, ignored_road: str = ""
    ) -> Iterator[Patch]:
        for largest in self._largest_users(turn, ignored_road):
            yield from doubling_back(own, turn, (size, largest))

    def _hold_line(self, lane: Lane, size: Size) -> float:
        """The last place to wait on an entry lane.

        A ring's own long vehicles sweep most of the next lane, so there they do not count.
        """
        if lane.edge not in self.ring_of:
            return self.sweep_line(lane, size)
        return self._sweep_line(lane, size, ignored_road=lane.edge)

    def _sweep_line(self, lane: Lane, size: Size, ignored_road: str = "") -> float:
        """The last place on an entry lane that nobody can sweep over."""
        if not (turns := self.ways_from(lane)):
            return -DISTANCES.line_margin
        own = turns[0]
        swept = self._swept(own, lane.id, size, (-inf, SAMPLE_SPACING), ignored_road)
        firsts = [first for first, _ in swept]
        for turn in (turn for turn in turns if turn.direction != STRAIGHT):
            firsts += [
                patch.enter[0] for patch in self._doubling_back(own, turn, size, ignored_road)
            ]
        return min(
            [-DISTANCES.line_margin, *(first - DISTANCES.body_clearance for first in firsts)]
        )

    def _humans_line_gap(self, edge: str) -> float:
        """How far before the end of an entry edge its stop line keeps all off the swept ground.

        It is the same on each lane, since a driver who changes to one past its line ignores a red.
        """
        lanes = [lane for lane in self.network.edges[edge].lanes if self.ways_from(lane)]
        # SUMO has one line for a lane, so one that is for some classes only cannot be moved.
        is_fixed = not all(self.network.stop_offset(lane).is_for_all for lane in lanes)
        if edge in self.inner_edges or is_fixed or not lanes:
            return HUMANS.line_gap
        line = min(self.sweep_line(lane, size) for lane in lanes for size in (CAR, self.largest))
        # Nobody may be inserted past it, or have to wait for it in the junction before.
        roads = lanes if edge in self._departure_edges else map(self.road_to, lanes)
        room = min(road.length for road in roads) - self.largest.length - DISTANCES.line_margin
        return max(HUMANS.line_gap, min(DISTANCES.body_clearance - line, room))

    def _swept_exit(self, name: str, size: Size) -> SweptExit | None:
        first = self.network.straightest_into(self.network.lanes[name])
        if first is None or (zone := self.zone_at.get(first.junction)) is None:
            return None
        links = [first, *(one for one in self.network.links_into[name] if one is not first)]
        paths = tuple(self.movement_over((link,)) for link in links)
        own = paths[0]
        lasts = [last for _, last in self._swept(own, name, size, (own.length, inf))]
        for turn in (path for path in paths if path.direction in TURNING_ROUND):
            lasts += [patch.leave[0] for patch in self._doubling_back(own, turn, size)]
        return SweptExit(zone, paths, max([size.length, *(last - own.length for last in lasts)]))

    def _ways_from(self, lane: Lane) -> tuple[Movement, ...]:
        """Over the next junction. Any of them serves to measure positions before the line along."""
        links = (link for link in self.network.links_from.get(lane.id, ()) if link.is_road)
        return tuple(self.movement_over((link,)) for link in links)

    def _is_crossed(self, movement: Movement) -> bool:
        """Whether a car that stands inside is in the way of any that is bound for another exit."""
        return any(
            not meeting.same_queue
            for other in self.zone_at[movement.junctions[0]].movements.values()
            if other.exit is not movement.exit
            for meeting in encounters(movement, other, (CAR, CAR))
        )

    def _parting(self, taken: Lane, other: Lane | None, sizes: tuple[Size, Size]) -> float:
        """How far past a fork the rear on the lane `taken` must be to be clear of the other."""
        over = self.network.link_over
        if other is None or taken.id not in over or other.id not in over:
            return 0.0
        branches = (self.movement_over((over[lane.id],)) for lane in (taken, other))
        found = (one.patch.leave[0] for one in encounters(*branches, sizes) if one.same_queue)
        return min(max(found, default=0.0) - sizes[0].length, LONGEST_PARTING)

    def _road_to(self, entry: Lane) -> Road:
        """Back from a stop line to the last junction that matters. Endless if that is far."""
        lanes, length = [entry], entry.length
        while length < DISTANCES.short_road and (link := self.network.straightest_into(lanes[-1])):
            if link.junction in self.zone_at or self.roads.matters(link.junction):
                return Road(tuple(lanes), length)
            if link.direction in TURNING_ROUND:
                break
            lanes += [*reversed(link.via), link.source]
            length += link.length + link.source.length
        # Where the road begins, a queue keeps SUMO from inserting.
        return Road(tuple(lanes), length) if length < DISTANCES.short_road else Road((), inf)
