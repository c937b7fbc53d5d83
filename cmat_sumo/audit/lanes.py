"""The lanes in and next to the zones, as sumolib reads them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import sumolib
from shapely import Geometry, LineString, MultiPoint, Point, Polygon, make_valid

_ON_FOOT = {"pedestrian", "wheelchair"}


class Site(NamedTuple):
    """All that the audit is told about a zone."""

    id: str
    junctions: tuple[str, ...]
    inner_edges: frozenset[str]


@dataclass(eq=False)
class Strip:
    """A lane. `zone` is set if it lies inside one, and `onward` are the lanes that it leads to."""

    id: str
    edge: str
    index: int
    length: float
    corners: list[tuple[float, float]]
    internal: bool
    zone: str | None = None
    onward: list["Strip"] = field(default_factory=list, repr=False)
    before: list["Strip"] = field(default_factory=list, repr=False)

    @cached_property
    def line(self) -> LineString:
        return LineString(self.corners if len(self.corners) > 1 else self.corners * 2)

    def position_of(self, point: Point) -> float:
        """SUMO stretches a lane's length over its shape."""
        drawn = self.line.length
        return float(self.line.project(point)) / drawn * self.length if drawn else 0.0


class LaneMap:
    """Every lane by id, and for those at a zone, which zones they lead into or out of."""

    def __init__(self, network_file: Path, sites: Iterable[Site]) -> None:
        self.strips: dict[str, Strip] = {}
        self.lanes_of: dict[str, list[Strip]] = {}
        self.entries: dict[str, str] = {}
        self.exits: dict[str, str] = {}
        self.zones_of: dict[str, set[str]] = {}
        self.crossings: set[str] = set()
        # The ground of each walking area, and the middle of each pavement.
        self.behind_kerb: dict[str, Geometry] = {}
        if sites := list(sites):
            self._read(network_file, sites)

    def _read(self, network_file: Path, sites: list[Site]) -> None:
        net = sumolib.net.readNet(
            str(network_file), withInternal=True, withPedestrianConnections=True, withFoes=False
        )
        at_junction = {name: site.id for site in sites for name in site.junctions}
        on_edge = {name: site.id for site in sites for name in site.inner_edges}
        lanes = [lane for edge in net.getEdges() for lane in edge.getLanes()]
        for lane in lanes:
            edge = lane.getEdge()
            name, internal = edge.getID(), edge.getFunction() == "internal"
            strip = Strip(
                lane.getID(), name, lane.getIndex(), lane.getLength(), lane.getShape(), internal
            )
            strip.zone = on_edge.get(name)
            if edge.getFunction() == "crossing":
                # SUMO names it `:junction_c0`.
                if name[1:].rpartition("_")[0] in at_junction:
                    self.crossings.add(strip.id)
            elif edge.getFunction() == "walkingarea":
                self.behind_kerb[strip.id] = MultiPoint(strip.corners)
                if len(strip.corners) > 2:
                    self.behind_kerb[strip.id] = make_valid(Polygon(strip.corners))
            elif lane.getPermissions() <= _ON_FOOT:
                self.behind_kerb[strip.id] = strip.line
            self.strips[strip.id] = strip
            self.lanes_of.setdefault(name, []).append(strip)
        for lane in lanes:
            strip = self.strips[lane.getID()]
            for link in lane.getOutgoing():
                ends = lane.getEdge(), link.getToLane().getEdge()
                if any(edge.getFunction() in ("crossing", "walkingarea") for edge in ends):
                    continue
                if onward := self.strips.get(link.getViaLaneID() or link.getToLane().getID()):
                    strip.onward.append(onward)
                    onward.before.append(strip)
        for edge in net.getEdges(withInternal=False):
            if zone := at_junction.get(edge.getToNode().getID()):
                for entry in self.lanes_of[edge.getID()]:
                    self._mark_junction(entry, zone)

    def _mark_junction(self, entry: Strip, zone: str) -> None:
        self.entries[entry.id] = zone
        reached = [entry, *entry.onward]
        for strip in reached:
            self.zones_of.setdefault(strip.id, set()).add(zone)
            if strip.internal:
                strip.zone = zone
                reached += strip.onward
            elif strip is not entry:
                self.exits[strip.id] = zone
