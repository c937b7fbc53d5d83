"""Reads the persons who walk near the zones."""

from collections.abc import Iterable
from math import inf
from typing import Any

from cmat_sumo.files.times import parse_time
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.surroundings import Stretch, join
from cmat_sumo.observations import Build, Person, Size

WALKING_STAGE = 2

# So much of a pavement is watched at a junction. That gives the order half a minute's notice.
_PAVEMENT_VIEW = 40.0


class PersonSensor:
    """`roads` are the stretches on which vehicles are watched."""

    def __init__(self, connection: Any, graph: Graph, roads: dict[str, Stretch]) -> None:
        self._sumo = connection
        # In this model persons jump over junctions, and nothing can touch them.
        are_ghosts = connection.simulation.getOption("pedestrian.model") == "nonInteracting"
        self._stretches = {} if are_ghosts else _walked_stretches(graph, roads)
        self._edges = sorted({lane.rpartition("_")[0] for lane in self._stretches})
        # By person, the stages that are left, and the build if the present one is a walk.
        self._known: dict[str, tuple[int, Build | None]] = {}

    def read(self) -> dict[str, Person]:
        domain = self._sumo.person
        if not (self._edges and (count := domain.getIDCount())):
            return {}
        names: Iterable[str]
        if count < len(self._edges):
            names = domain.getIDList()
        else:
            names = (n for edge in self._edges for n in self._sumo.edge.getLastStepPersonIDs(edge))
        known, self._known, found = self._known, {}, {}
        for name in sorted(names):
            lane, position = domain.getLaneID(name), domain.getLanePosition(name)
            first, last = self._stretches.get(lane, (inf, inf))
            if not first <= position <= last:
                continue
            stages = domain.getRemainingStages(name)
            if known.get(name, (-1,))[0] != stages:
                known[name] = stages, self._describe(name)
            self._known[name] = known[name]
            if build := known[name][1]:
                pose = domain.getPosition(name), domain.getAngle(name)
                speed, onward = domain.getSpeed(name), domain.getNextEdge(name)
                found[name] = Person(lane, position, pose, speed, onward, build)
        return found

    def _describe(self, name: str) -> Build | None:
        domain = self._sumo.person
        if domain.getStage(name).type != WALKING_STAGE:
            return None
        key = "junctionModel.jmDriveAfterRedTime"
        after_red = self._sumo.vehicletype.getParameter(domain.getTypeID(name), key)
        size = Size(domain.getLength(name), domain.getWidth(name))
        return Build(size, domain.getMaxSpeed(name), max(parse_time(after_red or "0"), 0.0))


def _walked_stretches(graph: Graph, roads: dict[str, Stretch]) -> dict[str, Stretch]:
    network, whole = graph.network, (-inf, inf)
    found = {name: part for name, part in roads.items() if network.lanes[name].allows("pedestrian")}
    junctions = {network.link_over[name].junction for name in roads if name in network.link_over}
    found |= {
        one.lane.id: whole for one in network.crosswalks.values() if one.junction in junctions
    }
    ends = []
    for area in (one for one in network.walking_areas.values() if one.junction in junctions):
        found[f"{area.id}_0"] = whole
        ends += [(lane, area.junction) for lane in area.pavements]
    for name in graph.controlled_junctions:
        for link in (one for one in network.junctions[name].links if one.allows("pedestrian")):
            found |= {lane.id: whole for lane in link.via}
            ends += [(link.source, name), (link.target, name)]
    for lane, junction in ends:
        is_entry = network.edges[lane.edge].target == junction
        near = (lane.length - _PAVEMENT_VIEW, inf) if is_entry else (-inf, _PAVEMENT_VIEW)
        found[lane.id] = join(near, found.get(lane.id, near))
    return found
