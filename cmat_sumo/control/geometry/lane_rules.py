"""The limits and permissions that hold now, which need not be those of the network file."""

from collections.abc import Iterable

from cmat_sumo.control.traffic import LaneRule, World
from cmat_sumo.network.roads import Lane, Network
from cmat_sumo.observations import Vehicle

# The share of its speed that a driver with SUMO's friction device keeps, as a polynomial.
_GRIP = (0.4493, 0.8922, -0.3491)


class LaneRules:
    """Asks SUMO once for each lane, and again in `refresh`."""

    def __init__(self, world: World, network: Network) -> None:
        self._network = network
        self._world = world
        self._rules: dict[str, LaneRule] = {}
        # Nobody's path leads over a closed lane, yet its opening must be noticed.
        self._closed: set[str] = set()

    def speed(self, lane: Lane, vehicle: Vehicle, factor: float | None = None) -> float:
        """The vehicle's top speed on a lane, at its own speed factor or at another."""
        rule = self._rule(lane.id)
        limit = self._network.limit_for(lane, vehicle.vehicle_class, rule.speed)
        speed = min(limit * (factor or vehicle.speed_factor), vehicle.max_speed)
        if not vehicle.minds_friction or rule.friction == 1:
            return speed
        return speed * sum(part * rule.friction**power for power, part in enumerate(_GRIP))

    def allows(self, lane: Lane, vehicle_class: str) -> bool:
        allowed = vehicle_class not in self._rule(lane.id).barred_classes
        if not allowed and lane.allows(vehicle_class):
            self._closed.add(lane.id)
        return allowed

    def refresh(self, lanes: Iterable[str]) -> bool:
        """Read these lanes and the closed ones again. True if any has changed."""
        found, known = self._world.lane_rules(self._closed.union(lanes)), self._rules
        changed = {
            lane: rule for lane, rule in found.items() if rule != known.setdefault(lane, rule)
        }
        if changed:
            # What changed one lane may have changed others that nobody is bound for yet.
            self._rules, self._closed = changed, set()
        return bool(changed)

    def _rule(self, lane: str) -> LaneRule:
        if lane not in self._rules:
            self._rules |= self._world.lane_rules([lane])
        return self._rules[lane]
