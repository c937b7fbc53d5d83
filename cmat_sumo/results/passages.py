"""Rebuilds each vehicle's way through a zone from the positions that SUMO reports."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf

from cmat_sumo.network.conflicts import size_class
from cmat_sumo.network.graph import Graph, Zone
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Lane, Link
from cmat_sumo.observations import Frame, Sighting, Size, Vehicle

# A step can jump over lanes this many links deep, where they are a few centimetres long.
_DEEPEST_JUMP = 3


@dataclass(eq=False, slots=True)
class Trace:
    """One vehicle from the step before it enters a zone until its rear is out."""

    vehicle: str
    body: Vehicle
    zone: Zone
    samples: list[tuple[float, Sighting]]
    movement: Movement | None = None
    size: Size = field(init=False)
    times: list[float] = field(default_factory=list)
    positions: list[float] = field(default_factory=list)
    speeds_inside: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.size = size_class(self.body.size)

    def time_at(self, position: float) -> float | None:
        """When the front was at a position. None if it was not seen to pass it."""
        index = bisect_left(self.positions, position)
        if not 0 < index < len(self.positions):
            return None
        before, after = self.positions[index - 1], self.positions[index]
        share = (position - before) / (after - before)
        return self.times[index - 1] + share * (self.times[index] - self.times[index - 1])


class PassageFinder:
    """Follows vehicles through the zones, knowing nothing of any booking."""

    def __init__(self, graph: Graph) -> None:
        self._network = network = graph.network
        self.inside: dict[str, Zone] = {}
        self._entries: dict[str, Zone] = {}
        self.zones_of: dict[str, set[Zone]] = {}
        self._exits: set[str] = set()
        for zone in graph.zones:
            for link in (link for name in zone.junctions for link in network.junctions[name].links):
                self.inside.update((lane.id, zone) for lane in link.via)
                for lane in (link.source, link.target):
                    if lane.edge in zone.inner_edges:
                        self.inside[lane.id] = zone
                for lane in (link.source, *link.via, link.target):
                    self.zones_of.setdefault(lane.id, set()).add(zone)
                self._entries[link.source.id] = zone
                self._exits.add(link.target.id)
        length = graph.largest_vehicle.length
        self._ends = {
            lane: (
                2 * length + 2.0 if lane in self._exits else -inf,
                network.lanes[lane].length - 2 * length if lane in self._entries else inf,
            )
            for lane in self.zones_of
        }
        self._movements = {
            movement.links: movement for zone in graph.zones for movement in zone.movements.values()
        }
        self._movement_over = lru_cache(maxsize=4096)(self._find_movement)
        self.open: dict[str, Trace] = {}

    def begin_traces(self, frame: Frame, before: Frame) -> Iterator[str]:
        """Open a trace for each vehicle that has just entered a zone, and name it."""
        known = before.queues
        for lane, names in frame.queues.items():
            if names != known.get(lane) and (lane in self.inside or lane in self._exits):
                for name in names:
                    if name not in self.open and self._begin(name, frame, before):
                        yield name

    def near(self, frame: Frame) -> list[str]:
        """The vehicles in a zone, and those that one of them could touch."""
        sightings = frame.sightings
        found: list[str] = []
        for lane, names in frame.queues.items():
            if lane in self.inside:
                found += names
            elif ends := self._ends.get(lane):
                after_exit, before_line = ends
                if sightings[names[0]][1] < after_exit or sightings[names[-1]][1] > before_line:
                    found += [n for n in names if not after_exit <= sightings[n][1] <= before_line]
        return found

    def extend_traces(self, frame: Frame) -> Iterator[Trace]:
        """Add this step to each trace, and give those that end with it."""
        for name, trace in list(self.open.items()):
            if sighting := frame.sightings.get(name):
                trace.samples.append((frame.time, sighting))
                if self.inside.get(sighting.lane) is trace.zone or (
                    sighting.lane in self._exits and sighting.position < trace.body.size.length + 1
                ):
                    continue
            del self.open[name]
            yield self.complete(trace)

    def _begin(self, name: str, frame: Frame, before: Frame) -> bool:
        lane, last = frame.sightings[name].lane, before.sightings.get(name)
        zone = self.inside.get(lane)
        if zone is None and last and lane in self._exits and last.lane in self._entries:
            lanes = self._network.lanes
            if lanes[lane].edge != lanes[last.lane].edge:
                zone = self._entries[last.lane]
        if zone:
            samples = [(before.time, last)] if last else []
            self.open[name] = Trace(name, frame.vehicles[name], zone, samples)
        return zone is not None

    def complete(self, trace: Trace) -> Trace:
        """Lay the samples out along the movement that they show, if they show one."""
        lanes = tuple(dict.fromkeys(sighting.lane for _, sighting in trace.samples))
        trace.movement, offsets = self._movement_over(trace.zone, lanes)
        for time, sighting in trace.samples:
            if (offset := offsets.get(sighting.lane)) is not None:
                trace.times.append(time)
                trace.positions.append(offset + sighting.position)
            if self.inside.get(sighting.lane) is trace.zone:
                trace.speeds_inside.append(sighting.speed)
        trace.samples = []
        return trace

    def _find_movement(
        self, zone: Zone, seen: tuple[str, ...]
    ) -> tuple[Movement | None, dict[str, float]]:
        network = self._network
        lanes = [network.lanes[name] for name in seen if name in network.lanes]
        links: list[Link] = []
        at: Lane | None = None
        for lane in lanes:
            link = network.link_over.get(lane.id)
            if link and links and link.source.edge == links[-1].source.edge:
                continue
            target = link.source if link else lane
            if at and at.edge != target.edge:
                links += self._links_between(at, target.edge, _DEEPEST_JUMP) or []
            links += [link] if link else []
            at = link.target if link else lane
        through = tuple(link for link in links if link.junction in zone.junctions)
        if not through:
            return None, {}
        if through[-1].target.edge in zone.inner_edges:
            # Cut short, a way would run straight on from its last lane, through other lanes.
            whole = (way.links for way in zone.movements.values())
            through = next((way for way in whole if way[: len(through)] == through), through)
        if through not in self._movements:
            self._movements[through] = Movement(through, network)
        movement = self._movements[through]
        starts = {lane.edge: movement.offsets[lane.id] for lane in movement.lanes}
        offsets = {lane.id: starts[lane.edge] for lane in lanes if lane.edge in starts}
        # The lane before a very short entry lane still tells when the line was passed.
        if (link := network.link_over.get(lanes[0].id)) and link.target is movement.entry:
            rest = link.via[link.via.index(lanes[0]) :]
            offsets[lanes[0].id] = -movement.entry.length - sum(lane.length for lane in rest)
        return movement, offsets

    def _links_between(self, lane: Lane, edge: str, depth: int) -> list[Link] | None:
        onward = self._network.links_from.get(lane.id, [])
        for link in onward:
            if link.target.edge == edge:
                return [link]
        for link in onward if depth > 1 else ():
            if rest := self._links_between(link.target, edge, depth - 1):
                return [link, *rest]
        return None
