"""Claims the ground of the pedestrians whom nothing holds back, or marks it as an obstacle."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from math import dist, inf

from cmat_sumo.control.ledger.walks import Group, Presence, Spots, Walk
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.road_users.pedestrians.crowd import edge_of
from cmat_sumo.control.road_users.pedestrians.gathering import expected, gathered
from cmat_sumo.control.road_users.pedestrians.in_road import (
    add_in_road,
    against_lane,
    claim_roadside,
)
from cmat_sumo.control.road_users.pedestrians.leaps import (
    claim_landing,
    next_landing,
    points_across,
)
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.tracking.obstacles import Obstacle
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.overpasses import left_of_middle, shared_ground
from cmat_sumo.network.roads import Crosswalk, Lane, Link, Point, WalkingArea


class Claimant:
    """`red_for` tells how long a crossing's signal has been red, and is infinite if not ours.

    `paused` are those who stand before a junction's own lanes, and have no claim.
    """

    def __init__(self, scene: Scene, red_for: Callable[[Crosswalk], float]) -> None:
        self.paused: list[Group] = []
        self._scene = scene
        self._network = scene.geometry.network
        self._red_for = red_for
        self._is_shared = cache(self._find_sharing)
        self._crossings_at = cache(self._find_crossings)

    def renew(self, pedestrians: Iterable[Pedestrian]) -> None:
        network, self.paused = self._network, []
        groups: dict[Lane, list[tuple[Pedestrian, Group]]] = defaultdict(list)
        on_lane: dict[Lane, list[Pedestrian]] = defaultdict(list)
        for one in pedestrians:
            if single := self._in_junction(one):
                groups[single.lane].append((one, single))
                on_lane[single.lane].append(one)
                link = network.link_over.get(single.lane.id)
                if link and link.junction not in self._scene.geometry.zone_at:
                    add_in_road(self._scene, one, single.lane)
            elif (lane := network.lanes.get(one.seen.lane)) and lane.is_road:
                add_in_road(self._scene, one, lane)
            elif lane and one.seen.speed and lane.id in self._scene.geometry.footways_under_lanes():
                claim_roadside(self._scene, one, lane)
            for crosswalk in one.wants:
                if self._will_step_out(one, crosswalk):
                    groups[crosswalk.lane].append((one, expected(one, crosswalk)))
            if (single := self._bound_for_junction(one)) and self._has_paused(one, None):
                self.paused.append(single)
            elif single:
                groups[single.lane].append((one, single))
            landing = next_landing(network, one)
            if landing and landing.seconds < TIMES.soon and not self._has_paused(one, None):
                claim_landing(self._scene, one, landing)
            if one.area and one.to_area < TIMES.soon * one.fastest:
                self._add_on_area(one, network.walking_areas[one.area])
        for lane, walking in groups.items():
            points = tuple(one.point for one in on_lane[lane])
            moving = tuple(one.point for one in on_lane[lane] if one.seen.speed)
            holders, singles = tuple(one.label for one, _ in walking), (one for _, one in walking)
            self._add_walk(lane, Walk(gathered(singles), self._scene.now, holders, points, moving))

    def _in_junction(self, one: Pedestrian) -> Group | None:
        """On a crossing or, where there are no walking areas, on a junction's own lanes."""
        if crosswalk := self._network.crosswalks.get(edge_of(one.seen.lane)):
            lane, is_backward = crosswalk.lane, one.area == crosswalk.areas[0]
        elif (found := self._network.lanes.get(one.seen.lane)) and found.internal:
            lane, is_backward = found, against_lane(one, found)[1] < 0
        else:
            return None
        at = lane.length - one.seen.position if is_backward else one.seen.position
        middle, reach = left_of_middle(lane, one.point), one.radius if crosswalk else inf
        sides = middle - reach, middle + reach
        return Group(lane, is_backward, at, at, one.fastest, one.slowest, *sides)

    def _bound_for_junction(self, one: Pedestrian) -> Group | None:
        network, onward = self._network, one.seen.onward
        own = network.lanes.get(one.seen.lane)
        if own is None or f"{onward}_0" not in network.link_over:
            return None
        is_backward = against_lane(one, own)[1] < 0
        left = one.seen.position if is_backward else own.length - one.seen.position
        lanes = (network.lanes.get(f"{onward}_{index}") for index in range(own.index + 1))
        lane = next((lane for lane in lanes if lane and lane.allows("pedestrian")), None)
        if lane is None or left > TIMES.soon * one.fastest:
            return None
        return Group(lane, is_backward, -left, -left, one.fastest, one.slowest)

    def _will_step_out(self, one: Pedestrian, crosswalk: Crosswalk) -> bool:
        seconds = one.to_kerb(crosswalk)[0] / one.fastest
        if not crosswalk.signal or one.is_exposed:
            return seconds < TIMES.soon and not self._has_paused(one, crosswalk)
        return seconds < min(one.seen.build.ignores_red - self._red_for(crosswalk), TIMES.soon)

    def _has_paused(self, one: Pedestrian, crosswalk: Crosswalk | None) -> bool:
        # In a zone even those get the way, since they step out at vehicles that SUMO overlooks.
        zones = self._scene.geometry.zone_at
        has_way = crosswalk and (crosswalk.has_priority or crosswalk.junction in zones)
        longest = TIMES.soon if has_way else TIMES.decision
        return one.still_since < self._scene.now - longest

    def _add_on_area(self, one: Pedestrian, area: WalkingArea) -> None:
        scene = self._scene
        if not self._is_shared(area):
            return
        if (zone := scene.geometry.zone_at.get(area.junction)) is None:
            if not one.to_area and not self._has_paused(one, None):
                for link in self._network.junctions[area.junction].links:
                    if link.source in area.pavements or link.target in area.pavements:
                        self._bar(link, Obstacle(one.label, 0.0))
            return
        is_standing = one.still_since < scene.now - TIMES.reaction
        way = (one.point,) if is_standing else (one.point, one.entry, self._way_off(one, area))
        paces, crossings = (one.fastest, one.slowest), self._crossings_at(area)
        claim = Presence(area, crossings, way, *paces, scene.now, (one.label,))
        for crosswalk in (wanted for wanted in one.wants[:1] if wanted.signal and not is_standing):
            kerb = points_across(crosswalk.lane, is_at_start=not one.is_backward_on(crosswalk))
            arrival = scene.now + one.to_kerb(crosswalk)[0] / one.fastest
            claim.kerb = Spots(kerb, arrival, inf, claim.holders)
        scene.ledgers[zone].pedestrians.append(claim)

    def _way_off(self, one: Pedestrian, area: WalkingArea) -> Point:
        """Where they will leave a walking area, or its furthest corner if that is unknown."""
        if one.wants:
            return one.wants[0].lane.shape[-1 if one.is_backward_on(one.wants[0]) else 0]
        for lane in (lane for lane in area.pavements if lane.edge in (one.goal, one.seen.onward)):
            return lane.shape[-1 if self._network.edges[lane.edge].target == area.junction else 0]
        return max(area.outline, key=lambda corner: dist(corner, one.entry))

    def _find_sharing(self, area: WalkingArea) -> bool:
        geometry, links = self._scene.geometry, self._network.junctions[area.junction].links
        ways = (geometry.movement_over((link,)) for link in links if link.is_road)
        return any(shared_ground(way, geometry.largest, area) for way in ways)

    def _find_crossings(self, area: WalkingArea) -> tuple[Lane, ...]:
        return tuple(one.lane for one in self._network.crosswalks.values() if area.id in one.areas)

    def _add_walk(self, lane: Lane, walk: Walk) -> None:
        scene, network = self._scene, self._network
        junction = (network.crosswalks.get(lane.edge) or network.link_over[lane.id]).junction
        if zone := scene.geometry.zone_at.get(junction):
            scene.ledgers[zone].pedestrians.append(walk)
            return
        # Drivers mind a zebra, but not those who walk on another way through the junction. One
        # who stands there may be waiting for them.
        is_overlooked = lane.id in network.link_over and bool(walk.moving or not walk.points)
        clear = 0.0 if is_overlooked else -inf
        for link in (link for link in network.junctions[junction].links if link.is_road):
            blocks = walk.blocks(scene.geometry.movement_over((link,)), scene.geometry.largest)
            for block in (one for one in blocks if one.earliest < scene.now + TIMES.stopping):
                is_warning = block.earliest > scene.now
                self._bar(link, Obstacle(walk.holders[0], block.enter, clear, 0.0, is_warning))

    def _bar(self, link: Link, obstacle: Obstacle) -> None:
        """Its position counts from the start of the link."""
        for lane in link.via:
            on_lane = obstacle._replace(position=obstacle.position - link.start_of(lane))
            self._scene.obstacles.setdefault(lane.id, []).append(on_lane)
