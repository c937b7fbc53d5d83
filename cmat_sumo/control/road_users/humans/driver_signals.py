"""The signal heads that human drivers see. They are red, but for those who are cleared."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import permutations
from math import inf
from typing import NamedTuple

from cmat_sumo.control.admission.transitions import Transitions
from cmat_sumo.control.geometry.link_conflicts import cross_or_merge, turning_across
from cmat_sumo.control.parameters import DISTANCES, HUMANS, ROUNDING, SPEEDS, TIMES
from cmat_sumo.control.physics.kinematics import exact_braking_distance
from cmat_sumo.control.road_users.humans.clearance import cuts_off_others, is_clear
from cmat_sumo.control.road_users.humans.wide_claims import (
    arrival_unasked,
    is_behind_unclaimed,
    ways_of,
    wide_claim,
)
from cmat_sumo.control.road_users.humans.yellow import yellow_time
from cmat_sumo.control.tracking.phase import HumanLed
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.control.traffic import Aspect
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Link


class _View(NamedTuple):
    """The heads that a human may obey next, where they stand, and the last place to stop."""

    links: frozenset[Link]
    line: float
    hold_line: float


class DriverSignals:
    """`aspects` holds those that are not red. Two foes are in it only if one is `giving_way`."""

    def __init__(self, scene: Scene, transitions: Transitions, graph: Graph) -> None:
        self.aspects = scene.aspects
        self._scene = scene
        self._transitions = transitions
        self._red_from: dict[Link, float] = {}
        self._departing: set[str] = set()
        self._links_of: dict[str, list[Link]] = defaultdict(list)
        for link in graph.road_links:
            self._links_of[link.source.edge].append(link)
        self._foes: dict[Link, set[Link]] = defaultdict(set)
        self._oncoming: dict[Link, set[Link]] = defaultdict(set)
        for junction in map(graph.network.junctions.__getitem__, graph.controlled_junctions):
            for one, other in permutations(junction.links, 2):
                is_listed = (one, other) in junction.foes and one.source.edge != other.source.edge
                if not (is_listed or cross_or_merge(one, other)):
                    continue
                # A driver who is told to give way does so only where the network says so.
                minor = turning_across(one, other)
                major = other if minor is one else one
                if minor and major in graph.network.yields_to.get(minor, ()):
                    self._oncoming[minor].add(major)
                else:
                    self._foes[one].add(other)
                    self._foes[other].add(one)
        self._contested = {
            link
            for link, foes in self._foes.items()
            if any(foe.source.edge == link.source.edge for foe in foes)
        }

    def giving_way(self) -> set[Link]:
        """The lit heads of turns across oncoming traffic whose head is lit too."""
        return {link for link in self.aspects if not self._oncoming[link].isdisjoint(self.aspects)}

    def open_for_departures(self, edges: Iterable[str]) -> None:
        """These get a green of one step, as soon as nobody is committed to cross."""
        self._departing.update(edges)

    def operate(self, tracks: list[Track], awaited: Iterable[Link]) -> None:
        """Set the heads for the coming step. The tracks come front first.

        Pedestrians wait for the `awaited` ones, which get a green of one step.
        """
        wishes: list[tuple[Track, _View]] = []
        others: list[tuple[Track, _View]] = []
        barred: dict[Link, str] = {}
        for human in (one for one in tracks if one.is_human):
            views = self._views(human)
            wishes += ((human, view) for view in views if self._needs_green(human, view))
            others += [(human, one) for one in views if self._can_stop_for(human, one)][:1]
            barred |= dict.fromkeys(self._startling(human), human.id)
        wanted = {link for _, view in wishes for link in view.links}
        for human, view in others:
            if not wanted.isdisjoint(view.links):
                barred |= dict.fromkeys(self._barred_by(human, view), human.id)
        green: set[Link] = set()
        # A head that is green keeps it against one that is not.
        for human, view in sorted(wishes, key=lambda wish: not self._is_green(wish[1].links)):
            if causes := sorted(barred[link] for link in view.links if link in barred):
                self._scene.refuse(human, causes)
            elif self._may_be_green(view.links, green):
                green |= view.links
        green.update(self._for_departures(green))
        for link in awaited:
            is_red = link not in self.aspects and self._may_be_green((link,), green)
            if is_red and not any(
                self._would_go(*other) for other in others if link in other[1].links
            ):
                green.add(link)
        self._switch(green)

    def _views(self, human: Track) -> list[_View]:
        """At the next junction, and at the one after that in the same zone."""
        if (
            human.bound_for is None
            or human.approach.ends_before_line
            or human.position < -DISTANCES.sight
        ):
            return []
        movement = human.movement
        views: list[_View] = []
        for index, link in enumerate(movement.links):
            line = movement.offsets[link.source.id] + link.source.length if index else 0.0
            if line > human.lane_start and len(views) < HUMANS.heads_in_view:
                links = [way.links[index] for way in ways_of(human) if way.links[index:]]
                hold_line = line if index else human.bound_for.hold_line + DISTANCES.hold_tolerance
                views.append(_View(self._heads_for(human, links), line, hold_line))
        return views

    def _heads_for(self, human: Track, links: list[Link]) -> frozenset[Link]:
        """Another lane's head is not shared if their traffic conflicts, nor in a lock."""
        lanes = list(dict.fromkeys(link.source for link in links))
        # Before a fork its lane is a guess, and the next is tried after each unused green.
        is_guess = human.lane_start < -lanes[0].length - ROUNDING
        own = lanes[human.unused_greens % len(lanes) if is_guess else 0]
        is_locked = human.id in self._scene.waits.locked
        return frozenset(
            one for one in links if one.source is own or not (is_locked or one in self._contested)
        )

    def _can_stop_for(self, human: Track, view: _View) -> bool:
        return human.stopping_point <= view.line + DISTANCES.hold_tolerance

    def _needs_green(self, human: Track, view: _View) -> bool:
        """Whether one who is cleared would stop for anything else."""
        if not (isinstance(human.phase, HumanLed) and human.phase.is_cleared):
            return False
        decel = max(human.vehicle.decel, HUMANS.yellow_braking)
        stop = human.position + exact_braking_distance(human.speed, decel, self._scene.step)
        if stop > view.line + DISTANCES.hold_tolerance and not self.aspects.keys().isdisjoint(
            view.links
        ):
            return False
        is_near = stop + TIMES.notice * human.speed + DISTANCES.notice > view.hold_line
        # A driver may not enter a junction that a red at the next would keep them in.
        is_next = view.line <= max(human.position, 0.0) + DISTANCES.notice or human.let_green_go_by
        is_first = is_next and not human.speed and not human.ahead
        return is_near or is_first or self._is_green(view.links)

    def _barred_by(self, human: Track, view: _View) -> Iterable[Link]:
        """The heads that must not be green, since this human would go too and may not."""
        scene, phase = self._scene, human.phase
        if isinstance(phase, HumanLed) and phase.is_cleared:
            return ()
        if self._stop_after(human, HUMANS.starting_time) <= view.hold_line or self._joins_in(human):
            return ()
        is_last_chance = self._stop_after(human, scene.step) > view.hold_line
        return view.links if is_last_chance or not self._is_green(view.links) else ()

    def _would_go(self, human: Track, view: _View) -> bool:
        """Whether a green of one step could take it past stopping."""
        is_moving = human.speed >= SPEEDS.creeping
        return is_moving and self._stop_after(human, self._scene.step) > view.hold_line

    def _startling(self, human: Track) -> Iterable[Link]:
        """The red heads that would make a driver in a turn across them brake hard, if lit now."""
        if not human.phase.claim:
            return ()
        link = human.movement.links[0]
        waits_at = link.via[0].length if link.via[1:] else 0.0
        if human.position < waits_at < human.stopping_point:
            return self._oncoming[link].difference(self.aspects)
        return ()

    def _stop_after(self, human: Track, time: float) -> float:
        """Where it can stop if it hurries for this long."""
        vehicle, step = human.vehicle, self._scene.step
        top = max(human.speed, human.course.limits[-1].speed * max(human.pace, 1.0))
        speed = min(human.speed + vehicle.accel * time, top)
        run = (speed + min(human.speed + vehicle.accel * step, top)) / 2 * time
        return human.position + run + exact_braking_distance(speed, vehicle.decel, step)

    def _joins_in(self, human: Track) -> bool:
        """Let one who has no turn go on another's green, if that is safe."""
        scene = self._scene
        if human.phase.claim or is_behind_unclaimed(scene, human):
            return False
        claim = wide_claim(scene, human, arrival_unasked(scene, human))
        if not is_clear(scene, human, claim, 0.0) or cuts_off_others(scene, human, claim):
            return False
        self._transitions.claim_at_drivers_pace(human, claim).is_cleared = True
        return True

    def _is_green(self, links: Iterable[Link]) -> bool:
        return any(self.aspects.get(link) is Aspect.GREEN for link in links)

    def _may_be_green(self, links: Iterable[Link], green: set[Link]) -> bool:
        return all(
            self.aspects.get(link) is not Aspect.YELLOW
            and self._foes[link].isdisjoint(self.aspects)
            and self._foes[link].isdisjoint(green)
            for link in links
        )

    def _for_departures(self, green: set[Link]) -> Iterator[Link]:
        scene = self._scene
        for edge in sorted(self._departing):
            links = self._links_of[edge]
            claims = scene.ledgers[scene.geometry.zone_at[links[0].junction]].crossings()
            is_quiet = all(map(scene.can_be_held, claims))
            if any(link.source.id in scene.lanes for link in links):
                self._departing.remove(edge)
            elif is_quiet and self._may_be_green(links, green):
                self._departing.remove(edge)
                yield from links

    def _switch(self, green: set[Link]) -> None:
        now = self._scene.now
        for link, aspect in list(self.aspects.items()):
            if aspect is Aspect.GREEN and link not in green:
                self.aspects[link], self._red_from[link] = Aspect.YELLOW, now + yellow_time(link)
            elif self._red_from.get(link, inf) <= now + ROUNDING:
                del self.aspects[link], self._red_from[link]
        self.aspects.update(dict.fromkeys(green, Aspect.GREEN))
