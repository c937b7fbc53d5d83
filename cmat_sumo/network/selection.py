"""Chooses the junctions to control, and says why others are added or left alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from cmat_sumo.errors import InputError, suggest
from cmat_sumo.network.conflicts import encounters, find_conflicts
from cmat_sumo.network.graph import Usage
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.rings import find_rings
from cmat_sumo.network.roads import Edge, Junction, Network
from cmat_sumo.observations import Size
from cmat_sumo.settings import SIGNALS_KEPT_FOR, Zoning

# On a shorter road nobody can wait between two junctions without blocking one of them.
WAITING_ROOM = 15.0

# At an unregulated junction nobody gives way, so one this near would send us colliding vehicles.
_UNREGULATED_REACH = 250.0

CAR = Size(5.0, 1.8)
# In metres. A longer body swings out of its lane on a bend.
LONGEST_CAR = 7.0


@dataclass
class Selection:
    """The junctions under control, with the reasons for those `added` and `skipped`.

    Those in `apart` are joined to no other unless there is no room to wait between them.
    Nor are those in `shared` with persons or rails joined to the rest, whose zones must stay as
    they are in the plans that were made while those kept their signals.
    """

    chosen: set[str]
    added: dict[str, str]
    skipped: dict[str, str]
    apart: set[str]
    shared: set[str]


class Roads:
    """The network as junctions and the roads between them."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._has_conflicts: dict[str, bool] = {}

    def has_conflicts(self, name: str) -> bool:
        """Whether traffic from two different roads meets at the junction."""
        if name not in self._has_conflicts:
            self._has_conflicts[name] = self._find_conflict(self.network.junctions[name])
        return self._has_conflicts[name]

    def _find_conflict(self, junction: Junction) -> bool:
        pairs = [
            (one, other)
            for one, other in combinations([link for link in junction.links if link.is_road], 2)
            if one.source is not other.source
        ]
        if any(pair in junction.foes or pair[0].target is pair[1].target for pair in pairs):
            return True
        if junction.type != "unregulated":
            return False
        ways = (
            (Movement([one], self.network), Movement([other], self.network)) for one, other in pairs
        )
        return any(encounters(*pair, (CAR, CAR), for_plan=True) for pair in ways)

    def is_left_to_chance(self, name: str) -> bool:
        """Whether ways cross or merge at a junction at which nobody gives way."""
        junction = self.network.junctions[name]
        if junction.type != "unregulated":
            return False
        ways = [Movement([link], self.network) for link in junction.links if link.is_road]
        return any(conflict.kind in ("crossing", "merge") for conflict in find_conflicts(ways, CAR))

    def matters(self, name: str) -> bool:
        junction = self.network.junctions[name]
        if junction.is_railways:
            return junction.is_level_crossing or any(link.is_road for link in junction.links)
        return bool(junction.signals) or self.has_conflicts(name)

    def neighbours(
        self, name: str, within: float, *, downstream: bool
    ) -> Iterator[tuple[str, float, tuple[Edge, ...]]]:
        """The next junctions that matter, with the distance and the edges that lead there."""
        network = self.network
        links = [link for link in network.junctions[name].links if link.is_road]
        firsts = dict.fromkeys((link.target if downstream else link.source).edge for link in links)
        table = network.links_from if downstream else network.links_into
        open_ends: list[tuple[float, tuple[Edge, ...]]] = [
            (network.edges[edge].length, (network.edges[edge],)) for edge in firsts
        ]
        while open_ends:
            distance, edges = open_ends.pop()
            reached = edges[-1].target if downstream else edges[-1].source
            if distance >= within or reached == name:
                continue
            if self.matters(reached):
                yield reached, distance, edges
                continue
            onward = {
                network.edges[(link.target if downstream else link.source).edge]: link.length
                for lane in edges[-1].lanes
                for link in table.get(lane.id, ())
                if link.is_road
            }
            open_ends += [
                (distance + across + edge.length, (*edges, edge))
                for edge, across in onward.items()
                if edge not in edges
            ]


def select_junctions(roads: Roads, zoning: Zoning, usage: Usage, *, has_humans: bool) -> Selection:
    left = _roundabouts(roads, zoning) if has_humans else {}
    selection = _select(roads, zoning, usage, left)
    keeping = replace(zoning, keep_signals_for=SIGNALS_KEPT_FOR)
    for_roads_only = _select(roads, keeping, usage, left)
    selection.shared = selection.chosen - for_roads_only.chosen
    return selection


def _roundabouts(roads: Roads, zoning: Zoning) -> dict[str, str]:
    """The junctions of those that have no signal and were not asked for, with the reason."""
    junctions = roads.network.junctions
    asked = {*zoning.junctions, *(name for group in zoning.groups for name in group)}
    unsignalled = [name for name, junction in junctions.items() if not junction.signals]
    rings = ({edge.target for edge in ring} for ring in find_rings(roads.network, unsignalled))
    reason = "on a roundabout, signal heads for human drivers would cost more than giving way"
    return {
        name: reason
        for ring in rings
        if asked.isdisjoint({"all", *ring}) and not any(junctions[name].signals for name in ring)
        for name in ring
    }


def _select(roads: Roads, zoning: Zoning, usage: Usage, left: dict[str, str]) -> Selection:
    network = roads.network
    selection = Selection(set(), {}, {}, set(), set())
    obstacles = left | _obstacles(network, usage, zoning.keep_signals_for)
    binds_railways = "trams" in zoning.keep_signals_for
    programs: dict[str, list[str]] = {}
    for junction in network.junctions.values():
        for signal in junction.signals:
            programs.setdefault(signal, []).append(junction.id)
    wanted = _wanted(roads, zoning)
    for name in wanted:
        if name in selection.chosen or name in selection.skipped:
            continue
        bound = _bound_together(roads, name, programs, binds_railways)
        if blocker := next((other for other in bound if other in obstacles), None):
            reason = f"it cannot be controlled without {blocker}, where {obstacles[blocker]}"
            selection.skipped |= {
                other: obstacles.get(other, reason) for other in bound if other in wanted
            }
        else:
            selection.chosen.update(bound)
            selection.added |= {other: why for other, why in bound.items() if other not in wanted}
    _add_unregulated(roads, selection, programs, obstacles, binds_railways)
    return selection


def _add_unregulated(
    roads: Roads,
    selection: Selection,
    programs: dict[str, list[str]],
    obstacles: dict[str, str],
    binds_railways: bool,
) -> None:
    queue = sorted(selection.chosen)
    for name, downstream in ((name, way) for name in queue for way in (False, True)):
        for other, distance, _ in roads.neighbours(name, _UNREGULATED_REACH, downstream=downstream):
            if other in selection.chosen or not roads.is_left_to_chance(other):
                continue
            bound = _bound_together(roads, other, programs, binds_railways)
            if obstacles.keys().isdisjoint(bound):
                bound[other] = f"nobody gives way there, and it is {distance:.0f} m from {name}"
                selection.chosen.update(bound)
                selection.apart.update(bound)
                selection.added |= bound
                queue += bound


def _wanted(roads: Roads, zoning: Zoning) -> dict[str, None]:
    junctions = roads.network.junctions
    everything = zoning.junctions == ("all",) and "all" not in junctions
    named = [] if everything else list(zoning.junctions)
    grouped = [name for group in zoning.groups for name in group]
    for name in named + grouped:
        if name not in junctions:
            raise InputError(
                roads.network.path,
                f"it has no junction {name!r}",
                suggest(name, junctions) + "Use the ids of the file's <junction> elements.",
            )
    if not named:
        named = [name for name, junction in junctions.items() if junction.signals]
        if everything or not named:
            named = [name for name in junctions if roads.matters(name)]
    return dict.fromkeys(named + grouped)


def _bound_together(
    roads: Roads, name: str, programs: dict[str, list[str]], binds_railways: bool
) -> dict[str, str]:
    """A junction and all that must be controlled with it, each with the reason."""
    junctions, bound = roads.network.junctions, {name: ""}
    queue = [name] if binds_railways or not junctions[name].is_railways else []
    for current in queue:
        reasons = {
            other: f"it shares a signal program with {current}"
            for signal in sorted(junctions[current].signals)
            for other in programs[signal]
        }
        for downstream in (True, False):
            for other, distance, _ in roads.neighbours(
                current, WAITING_ROOM, downstream=downstream
            ):
                if binds_railways or not junctions[other].is_railways:
                    reasons.setdefault(other, f"it is {distance:.1f} m from {current}")
        for other, reason in reasons.items():
            if other not in bound:
                bound[other] = reason
                queue.append(other)
    return bound


def _obstacles(network: Network, usage: Usage, kept: tuple[str, ...]) -> dict[str, str]:
    """The junctions that keep their own rules, with the reason."""
    obstacles = {}
    for name, junction in network.junctions.items():
        if junction.is_railways:
            obstacles[name] = "a railway has the right of way"
        elif junction.links and not any(link.is_road for link in junction.links):
            obstacles[name] = "no road traffic passes"
    trams = usage.tram_routes if "trams" in kept else ()
    for routes, kind in ((usage.train_routes, "train"), (trams, "tram")):
        for edge in (edge for route in routes for edge in route[:-1]):
            obstacles.setdefault(network.edges[edge].target, f"a {kind} passes")
    for walk in usage.walks if "pedestrians" in kept else ():
        edges = [network.edges[edge] for edge in walk if edge in network.edges]
        for one, other in pairwise(edges):
            for name in {one.source, one.target} & {other.source, other.target}:
                if network.junctions[name].has_crossings:
                    obstacles.setdefault(name, "pedestrians use a crossing")
        for road in edges:
            if road.is_walked_in:
                for name in (road.source, road.target):
                    obstacles.setdefault(name, "pedestrians walk in a road that has no pavement")
    return obstacles
