"""The limits and permissions that hold now, which need not be those of the network file."""

from collections.abc import Iterable

from cmat_sumo.control.traffic import LaneRule, World
from cmat_sumo.network.roads import Lane


class LaneRules:
    """Asks SUMO once for each lane, and again in `refresh`."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._rules: dict[str, LaneRule] = {}
        # Nobody's path leads over a closed lane, yet its opening must be noticed.
        self._closed: set[str] = set()

    def speed(self, lane: Lane) -> float:
        return self._rule(lane.id).speed

    def allows(self, lane: Lane, vehicle_class: str) -> bool:
        allowed = vehicle_class not in self._rule(lane.id).barred_classes
        if not allowed and lane.allows(vehicle_class):
            self._closed.add(lane.id)
        return allowed

    def refresh(self, lanes: Iterable[str]) -> bool:
        """Read these lanes and the closed ones again. True if any has changed."""
        read, rules = self._world.lane_rule, self._rules
        changed = {
            lane: rule
            for lane in self._closed.union(lanes)
            if (rule := read(lane)) != rules.setdefault(lane, rule)
        }
        if changed:
            # What changed one lane may have changed others that nobody is bound for yet.
            self._rules, self._closed = changed, set()
        return bool(changed)

    def _rule(self, lane: str) -> LaneRule:
        if lane not in self._rules:
            self._rules[lane] = self._world.lane_rule(lane)
        return self._rules[lane]
