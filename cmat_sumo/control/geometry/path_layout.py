"""Lays an approach out, lane by lane, from the links that lead to a zone and on from it."""

from collections.abc import Container, Iterator

from cmat_sumo.control.geometry.approach import Approach, Leg
from cmat_sumo.control.geometry.lane_choice import Allows, open_links
from cmat_sumo.network.roads import Lane, Link
from cmat_sumo.network.selection import Roads


class PathLayout:
    """`controlled` holds the junctions that belong to a zone."""

    def __init__(self, roads: Roads, controlled: Container[str]) -> None:
        self._roads = roads
        self._network = roads.network
        self._controlled = controlled

    def fill(
        self,
        approach: Approach,
        lane: Lane,
        upstream: list[Link],
        edges_after: tuple[str, ...],
        allows: Allows,
    ) -> None:
        """Complete a new approach, given the links from the vehicle's lane to the zone's first."""
        lanes = self._upstream(approach, lane, upstream)
        movement = approach.movement
        lanes += [(inner, movement.offsets[inner.id]) for inner in movement.lanes[1:]]
        approach.exit_index = len(lanes) - 1
        approach.offsets = {part.id: start for part, start in reversed(lanes)}
        lanes += self._downstream(approach, edges_after, allows)
        onward = [*(part for part, _ in lanes[1:]), None]
        approach.path = [
            Leg(part, start, start + part.length, following)
            for (part, start), following in zip(lanes, onward, strict=True)
        ]
        oncoming = self._network.oncoming
        onward_lanes = (
            *movement.lanes[1:-1],
            *self._track_from(movement.exit, edges_after, allows),
        )
        approach.single_track = tuple(one.id for one in onward_lanes if one.id in oncoming)
        approach.oncoming = frozenset(oncoming[name] for name in approach.single_track)

    def _track_from(self, lane: Lane, edges: tuple[str, ...], allows: Allows) -> Iterator[Lane]:
        """The lanes of a single track, up to where it ends or the route leaves it."""
        for edge in (*edges, ""):
            if lane.id not in self._network.oncoming:
                return
            yield lane
            if not (links := open_links(self._network, lane, edge, allows)):
                return
            lane = links[0].target

    def _upstream(
        self, approach: Approach, lane: Lane, links: list[Link]
    ) -> list[tuple[Lane, float]]:
        lanes = []
        position = -sum(link.source.length + link.length for link in links[:-1])
        position -= approach.movement.entry.length
        current = links[0].source if lane.internal else lane
        for link in links:
            lanes.append((current, position))
            if link.source is not current and approach.change_within is None:
                approach.change_within = (position, position + current.length)
            if link is links[-1]:
                break
            position += current.length
            begin = position
            for internal in link.via:
                lanes.append((internal, position))
                position += internal.length
            if self._roads.matters(link.junction):
                approach.keep_clear.append((begin, position))
                approach.drivers_until = position
                if self._network.junctions[link.junction].is_level_crossing:
                    approach.railways += [(begin, position)] if link.state != "M" else []
                elif self._may_have_to_wait(link):
                    approach.bookable_from = position
            elif self._network.junctions[link.junction].has_crossings:
                approach.drivers_until = position
            current = link.target
        return lanes

    def _downstream(
        self, approach: Approach, edges: tuple[str, ...], allows: Allows
    ) -> list[tuple[Lane, float]]:
        lanes = []
        lane, position = approach.movement.exit, approach.movement.length
        for edge in edges:
            position += lane.length
            links = open_links(self._network, lane, edge, allows)
            junction = self._network.edges[lane.edge].target
            if not links or (self._roads.matters(junction) and self._may_have_to_wait(links[0])):
                approach.next_line = position
                approach.next_line_is_zone = junction in self._controlled
                break
            for internal in links[0].via:
                lanes.append((internal, position))
                position += internal.length
            lane = links[0].target
            lanes.append((lane, position))
        return lanes

    def _may_have_to_wait(self, link: Link) -> bool:
        if self._network.junctions[link.junction].is_level_crossing:
            return False  # while it is shut, it is an obstacle
        if link.state != "M" or link.signal or link.junction in self._controlled:
            return True
        rivals = self._network.links_into[link.target.id]
        return any(rival is not link and rival.state == "M" for rival in rivals)
