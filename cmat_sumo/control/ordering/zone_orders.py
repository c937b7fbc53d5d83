"""The sequencers of all zones."""

from cmat_sumo.control.ordering.neighbour_zones import NeighbourZones
from cmat_sumo.control.ordering.plan_order import is_beyond_search
from cmat_sumo.control.ordering.sequencer import Sequencer
from cmat_sumo.control.persons.gate import Gate
from cmat_sumo.control.policies import Cyclic, Policy
from cmat_sumo.control.vehicles.locator import Locator
from cmat_sumo.control.vehicles.scene import Scene
from cmat_sumo.control.vehicles.track import Track
from cmat_sumo.network.graph import Zone
from cmat_sumo.planning.plan import ZonePlan


class ZoneOrders:
    """A zone that has none of the `sequencers` books by its policy alone."""

    def __init__(
        self,
        scene: Scene,
        locator: Locator,
        policies: dict[Zone, Policy],
        gates: dict[Zone, list[Gate]],
        *,
        has_humans: bool = False,
    ) -> None:
        # Human drivers keep to no window, so with them every plan is searched.
        self._has_humans = has_humans
        self.sequencers: dict[Zone, Sequencer] = {}
        scene.searching = self.sequencers
        self._scene = scene
        self._gates = gates
        self._neighbours = NeighbourZones(scene, locator)
        self._policies = {
            zone: one for zone, one in policies.items() if isinstance(one, Cyclic) and one.reorders
        }
        self._plans: dict[Zone, ZonePlan] = {}

    def review(self, tracks: list[Track]) -> None:
        """The tracks come front first."""
        self._follow_plans()
        now = self._scene.now
        due: dict[Zone, list[Track]] = {
            zone: [] for zone, one in self.sequencers.items() if one.next_review <= now
        }
        if not due:
            return
        for track in tracks:
            if track.course and track.way.zone in due and not track.way.ends_before_line:
                due[track.way.zone].append(track)
        expected = self._neighbours.expected()
        for zone, bound in due.items():
            self.sequencers[zone].review(bound, expected.get(zone, []))

    def _follow_plans(self) -> None:
        for zone, policy in self._policies.items():
            if self._plans.get(zone) is not policy.plan:
                self._plans[zone] = policy.plan
                roads = (self._scene.ground.road_to(way.entry) for way in zone.movements.values())
                has_short_road = any(road.lanes for road in roads)
                is_beyond = is_beyond_search(policy.plan, zone, has_short_road=has_short_road)
                if is_beyond and not self._has_humans:
                    self.sequencers.pop(zone, None)
                elif zone not in self.sequencers:
                    self.sequencers[zone] = Sequencer(
                        self._scene, self._scene.ledgers[zone], policy, self._gates[zone]
                    )
