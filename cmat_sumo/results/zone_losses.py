"""Puts the time that vehicles lose down to the zones at which they lose it."""

from collections.abc import Mapping
from math import inf

from cmat_sumo.network.graph import Graph
from cmat_sumo.observations import Frame
from cmat_sumo.results.warm_up import is_counted
from cmat_sumo.simulation.records.camera import Camera


class ZoneLosses:
    """`seconds` has, by zone, what was lost on the lanes before it, in it and on its exit roads.

    A road from one zone to the next belongs to the next, whose queue stands there.
    """

    def __init__(
        self, graph: Graph, before: Mapping[str, str], camera: Camera, since: float
    ) -> None:
        network = graph.network
        exits, inside = dict[str, str](), dict[str, str]()
        for zone in graph.zones:
            links = [link for name in zone.junctions for link in network.junctions[name].links]
            for link in links:
                roads = inside if link.target.edge in zone.inner_edges else exits
                roads.update((lane.id, zone.id) for lane in network.edges[link.target.edge].lanes)
                inside.update((lane.id, zone.id) for lane in link.via)
        self._zones = {**exits, **before, **inside}
        self._camera, self._since = camera, since
        self._lost: dict[str, float] = {}
        self.seconds = {zone.id: 0.0 for zone in graph.zones}

    def observe(self, frame: Frame) -> None:
        """What was lost since the last call counts where each vehicle is now."""
        names, earlier, self._lost = list(frame.sightings), self._lost, {}
        for name, lost in zip(names, self._camera.time_losses(names), strict=True):
            if (last := earlier.get(name)) is None:
                last = lost if is_counted(self._camera.due(name), self._since) else inf
            self._lost[name] = max(lost, last)
            if lost > last and (zone := self._zones.get(frame.sightings[name].lane)):
                self.seconds[zone] += lost - last
