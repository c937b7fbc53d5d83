"""Follows the pedestrians from frame to frame, and works out which crossing each wants next."""

from functools import cache
from math import dist, inf

from cmat_sumo.control.parameters import PEDESTRIANS, SPEEDS
from cmat_sumo.control.road_users.pedestrians.leaps import points_across
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.network.footpaths import Footpaths
from cmat_sumo.network.overpasses import span_over
from cmat_sumo.network.roads import Crosswalk, Lane
from cmat_sumo.observations import Person


class Crowd:
    """`pedestrians` holds everybody who is in sight and on foot."""

    def __init__(self, scene: Scene) -> None:
        self.pedestrians: dict[str, Pedestrian] = {}
        self._scene = scene
        self._network = scene.geometry.network
        self._footpaths = Footpaths(self._network)
        self._exposed_halves = cache(self._find_exposed_halves)

    def standing_since(self, time: float) -> list[str]:
        return [one.label for one in self.pedestrians.values() if one.still_since <= time]

    def walks_freely(self, label: str) -> bool:
        """Whether a pedestrian is in sight, and is held back by no signal."""
        if (one := self.pedestrians.get(label.partition(" ")[2])) is None:
            return False
        crosswalk = self._network.crosswalks.get(edge_of(one.seen.lane))
        used = (crosswalk,) if one.seen.speed >= SPEEDS.standing else (crosswalk, *one.wants)
        return not any(way and way.signal for way in used)

    def update(self, persons: dict[str, Person]) -> None:
        now, step, known = self._scene.now, self._scene.step, self.pedestrians
        self.pedestrians = {}
        for name, seen in persons.items():
            one = known.get(name) or Pedestrian(name, seen._replace(lane=""), now)
            last, one.seen = one.seen, seen
            if (last.lane, last.onward) != (seen.lane, seen.onward):
                self._find_way(one, is_on_new_lane=last.lane != seen.lane)
            one.top_speed = max(one.top_speed, seen.speed)
            steps_aside = not seen.speed and last.lane == seen.lane
            one.sidestep_speed = dist(last.pose[0], one.point) / step if steps_aside else 0.0
            one.walked += seen.speed * step
            is_on_area = edge_of(seen.lane) == one.area
            if seen.speed >= SPEEDS.standing:
                one.still_since, one.unused_green, one.jammed_until = now, 0.0, -inf
            if is_on_area and one.wants and (one.has_queued or one.still_since < now):
                one.waited, one.has_queued = one.waited + step, True
            if is_on_area:
                one.entry, one.to_area = one.point, 0.0
            elif one.area:
                self._measure_way_to_area(one)
            self.pedestrians[name] = one

    def _find_way(self, one: Pedestrian, *, is_on_new_lane: bool) -> None:
        network, edge, onward = self._network, edge_of(one.seen.lane), one.seen.onward
        # One who has changed their mind on a corner leaps from the one kerb to the other.
        one.has_queued, one.may_switch_to = not is_on_new_lane and edge in network.walking_areas, ()
        if edge in network.edges:
            edges = self._scene.world.walk_of(one.id)
            later = edges[edges.index(edge) + 1 :] if edge in edges else ()
            one.goal, one.waited = later[0] if later else "", 0.0
        if edge in network.walking_areas:
            crosswalk = network.crosswalks.get(onward)
            one.area, one.wants = edge, (crosswalk,) if crosswalk else ()
            detours, longest = (
                self._footpaths.detours(edge, one.goal),
                PEDESTRIANS.red_penalty * one.fastest,
            )
            one.may_switch_to = tuple(
                way
                for way, extra in detours.items()
                if crosswalk not in (way, None) and extra < longest
            )
        elif onward in network.walking_areas:
            firsts = self._footpaths.firsts(onward, one.goal)
            one.area, one.wants = onward, tuple(way for way in firsts if way.id != edge)
        else:
            one.area, one.wants = "", ()
        one.is_exposed, one.second_half = bool(self._exposed_halves(one.area)), None
        for first in one.wants[:1]:
            island = first.areas[first.areas[0] == one.area]
            for half in (half for half in self._exposed_halves(island) if half is not first):
                one.second_half = half, half.areas[0] != island

    def _find_exposed_halves(self, area: str) -> tuple[Crosswalk, ...]:
        """The two crossings at an island, if a vehicle's body reaches its very middle."""
        network, geometry = self._network, self._scene.geometry
        halves = tuple(one for one in network.crosswalks.values() if area in one.areas)
        if len(halves) != 2 or network.walking_areas[area].pavements:
            return ()
        kerbs = [complex(*half.lane.shape[0 if half.areas[0] == area else -1]) for half in halves]
        middle = sum(kerbs) / 2
        across = points_across(halves[0].lane, is_at_start=halves[0].areas[0] == area)
        spots = [complex(*point) - kerbs[0] + middle for point in across]
        links, size = network.junctions[halves[0].junction].links, geometry.largest
        ways = (geometry.movement_over((link,)) for link in links if link.is_road)
        spans = (span_over(way, size, (at.real, at.imag)) for way in ways for at in spots)
        return halves if any(spans) else ()

    def _measure_way_to_area(self, one: Pedestrian) -> None:
        network, edge = self._network, edge_of(one.seen.lane)
        lane: Lane
        if crosswalk := network.crosswalks.get(edge):
            lane, is_forward = crosswalk.lane, crosswalk.areas[1] == one.area
        else:
            lane, junction = network.lanes[one.seen.lane], network.walking_areas[one.area].junction
            is_forward = lane.internal or network.edges[edge].target == junction
        one.entry = lane.shape[-1 if is_forward else 0]
        one.to_area = lane.length - one.seen.position if is_forward else one.seen.position


def edge_of(lane: str) -> str:
    return lane.rpartition("_")[0]
