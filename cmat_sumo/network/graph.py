"""The conflict graph: zones with their movements, conflict points and arcs."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cmat_sumo.errors import unknown_zone

# Pickled results name these classes by this module.
from cmat_sumo.network.conflict_zone import Arc as Arc
from cmat_sumo.network.conflict_zone import Conflict as Conflict
from cmat_sumo.network.conflict_zone import WalkConflict as WalkConflict
from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.roads import Link, Network
from cmat_sumo.observations import Size

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Graph:
    """The zones of a network.

    Attributes:
        network: The roads, as read from the network file.
        zones: The zones.
        skipped: The reason for each junction that was asked for and is left as it is.
        added: The reason for each junction that is controlled without being asked for.
        largest_vehicle: The body that conflicts are found for, on the roads.
        need_no_plan: The zones that a plan may leave out, since the first release did not control
            them.
        largest_tram: The body that conflicts are found for, on the tracks.
        tram_turns: The pairs of edges that trams pass.
        departure_edges: The edges on which vehicles start.
        booked_by_merge: The zones on a roundabout whose merges the search books one by one.
    """

    network: Network = field(repr=False)
    zones: tuple[Zone, ...]
    skipped: dict[str, str]
    added: dict[str, str]
    largest_vehicle: Size
    need_no_plan: frozenset[str] = frozenset()
    largest_tram: Size | None = None
    tram_turns: frozenset[tuple[str, str]] = field(default=frozenset(), repr=False)
    departure_edges: frozenset[str] = field(default=frozenset(), repr=False)
    booked_by_merge: frozenset[str] = frozenset()

    @property
    def longest_body(self) -> Size:
        """The longer of `largest_vehicle` and `largest_tram`."""
        return max(self.largest_vehicle, self.largest_tram or self.largest_vehicle)

    @property
    def controlled_junctions(self) -> list[str]:
        """The ids of the junctions of all zones."""
        return sorted(junction for zone in self.zones for junction in zone.junctions)

    @property
    def road_links(self) -> list[Link]:
        """The ways that vehicles have over the controlled junctions."""
        junctions = (self.network.junctions[name] for name in self.controlled_junctions)
        return [link for junction in junctions for link in junction.links if link.is_road]

    def plot(self, zone: str | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw a zone's movements and conflict points over the road.

        Args:
            zone: The zone's id. Without one, a graph of several zones gives a map of them.
            ax: Where to draw. By default, on a new figure of pyplot's.

        Returns:
            The axes, whose coordinates are the network's.
        """
        from cmat_sumo.network.graph_charts import conflict_charts, map_chart
        from cmat_sumo.network.road_shapes import RoadShapes

        shapes = RoadShapes(self.network)
        chosen = [one for one in self.zones if zone in (None, one.id)]
        if len(chosen) == 1:
            return conflict_charts(shapes, chosen[0])["conflicts"].plot(ax)
        if zone is not None:
            raise unknown_zone("graph", zone, [one.id for one in self.zones])
        return map_chart(shapes, self.zones).plot(ax)


@dataclass(frozen=True)
class Usage:
    """What a scenario's traffic means for the choice and the shape of zones.

    `walks` holds the edges of each distinct walk, and the routes those of each tram or train.
    """

    walks: frozenset[tuple[str, ...]] = frozenset()
    train_routes: frozenset[tuple[str, ...]] = frozenset()
    tram_routes: frozenset[tuple[str, ...]] = frozenset()
    largest_vehicle: Size = field(default=Size(5.0, 1.8))
    largest_tram: Size | None = None
    departure_edges: frozenset[str] = frozenset()
    stop_edges: frozenset[str] = frozenset()
    # Persons an hour on each of the `walks`.
    walk_rates: dict[tuple[str, ...], float] = field(default_factory=dict, compare=False)
