"""Finds the movements by which a route can pass the zones."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

from cmat_sumo.network.graph import Graph
from cmat_sumo.network.movement import Movement

Way = tuple[Movement, ...]
"""Movements that serve one passage of a zone equally well."""


class WayFinder:
    """Matches routes to the movements of a graph."""

    def __init__(self, graph: Graph) -> None:
        self._links_from = graph.network.links_from
        self._entering: dict[str, list[Movement]] = defaultdict(list)
        for zone in graph.zones:
            for movement in zone.movements.values():
                self._entering[movement.entry.edge].append(movement)

    def ways(
        self, route: tuple[str, ...], vehicle_class: str, first_lane: int | None = None
    ) -> Iterator[Way]:
        """One way for each zone that the route enters. `first_lane` is a fixed departLane."""
        for index, edge in enumerate(route[:-1]):
            if edge in self._entering and (
                way := self._best(route[index:], vehicle_class, None if index else first_lane)
            ):
                yield way

    def _best(self, route: tuple[str, ...], vehicle_class: str, lane: int | None) -> Way:
        ranks = {}
        for movement in self._entering[route[0]]:
            pairs = zip(movement.edges, route, strict=False)
            shared = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
            if shared > 1:
                ranks[movement] = (
                    shared,
                    all(part.allows(vehicle_class) for part in movement.lanes),
                    movement.entry.index == lane,
                    -len(movement.lane_changes),
                )
        best = max(ranks.values(), default=None)
        equals = [movement for movement, rank in ranks.items() if rank == best]
        # From one entry lane, drivers take the exit lane that leads on along their route.
        onward = [movement for movement in equals if self._leads_on(movement, route)]
        settled = {movement.entry for movement in onward}
        return tuple(m for m in equals if m in onward or m.entry not in settled)

    def _leads_on(self, movement: Movement, route: tuple[str, ...]) -> bool:
        following = route[len(movement.edges) :][:1]
        links = self._links_from.get(movement.exit.id, ())
        return any(link.target.edge in following for link in links)
