"""The sequencers of all zones."""

from cmat_sumo.control.policies import Policy, is_searched
from cmat_sumo.control.road_users.pedestrians.crossing_signal import CrossingSignal
from cmat_sumo.control.scheduling.neighbour_zones import NeighbourZones
from cmat_sumo.control.scheduling.plan_order import is_beyond_search
from cmat_sumo.control.scheduling.sequencer import Sequencer
from cmat_sumo.control.tracking.locator import Locator
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track
from cmat_sumo.network.graph import Zone
from cmat_sumo.planning.plan import ZonePlan


class ZoneOrders:
    """A zone that has none of the `sequencers` books by its policy alone."""

    def __init__(
        self,
        scene: Scene,
        locator: Locator,
        policies: dict[Zone, Policy],
        gates: dict[Zone, list[CrossingSignal]],
    ) -> None:
        self.sequencers: dict[Zone, Sequencer] = {}
        self._scene = scene
        self._gates = gates
        self._neighbours = NeighbourZones(scene, locator)
        self._policies = {zone: one for zone, one in policies.items() if is_searched(one)}
        self._plans: dict[Zone, ZonePlan] = {}
        scene.searching = self.sequencers
        if scene.has_humans:
            # They keep to no time, so a policy can only give their order.
            self.sequencers |= {zone: self._sequencer(zone, one) for zone, one in policies.items()}
            scene.searching, self._policies = set(self._policies), {}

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
            if (
                track.bound_for
                and track.approach.zone in due
                and not track.approach.ends_before_line
            ):
                due[track.approach.zone].append(track)
        expected = self._neighbours.expected()
        for zone, bound in due.items():
            self.sequencers[zone].review(bound, expected.get(zone, []))

    def _follow_plans(self) -> None:
        for zone, policy in self._policies.items():
            if self._plans.get(zone) is not policy.plan:
                self._plans[zone] = policy.plan
                roads = (self._scene.geometry.road_to(way.entry) for way in zone.movements.values())
                has_short_road = any(road.lanes for road in roads)
                if is_beyond_search(policy.plan, zone, has_short_road=has_short_road):
                    self.sequencers.pop(zone, None)
                elif zone not in self.sequencers:
                    self.sequencers[zone] = self._sequencer(zone, policy)

    def _sequencer(self, zone: Zone, policy: Policy) -> Sequencer:
        return Sequencer(self._scene, self._scene.ledgers[zone], policy, self._gates[zone])
