"""Spreads traffic over movements, as drivers spread over lanes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from cmat_sumo.demand.departures import Departure
from cmat_sumo.demand.flows import Demand, Fleet
from cmat_sumo.demand.rates import hourly_rates
from cmat_sumo.demand.ways import Way, WayFinder
from cmat_sumo.network.footpaths import Footpaths
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.roads import Network

UNIFORM_LANE_FLOW = 300.0

_BALANCING_ROUNDS = 200


def demand_of_departures(graph: Graph, departures: Iterable[Departure]) -> Demand:
    """The flow and the mean vehicle of each movement that these vehicles use."""
    finder = WayFinder(graph)
    ways_of = cache(lambda *key: list(finder.ways(*key)))
    users: dict[Way, list[Departure]] = defaultdict(list)
    for departure in departures:
        for way in ways_of(departure.route, departure.type.vehicle_class, departure.lane):
            users[way].append(departure)
    parts: dict[Movement, list[tuple[float, list[Departure]]]] = defaultdict(list)
    for way, flows in _balanced(hourly_rates(users)).items():
        for movement, flow in flows.items():
            parts[movement].append((flow, users[way]))
    return Demand(
        {m.id: round(sum(flow for flow, _ in part), 6) for m, part in parts.items()},
        {m.id: _fleet(graph.network, m, part) for m, part in parts.items()},
    )


def walks_of_departures(graph: Graph, walkers: Iterable[Departure]) -> dict[str, float]:
    """Persons an hour on each of the zones' crossings that any use."""
    paths = Footpaths(graph.network)
    on_walk = cache(lambda edges: list(paths.on_walk(edges)))
    in_zones = {crossing for zone in graph.zones for crossing in zone.crossings}
    users: dict[str, list[Departure]] = defaultdict(list)
    for walker in walkers:
        for crossing in filter(in_zones.__contains__, on_walk(walker.route)):
            users[crossing.id].append(walker)
    return {name: round(rate, 6) for name, rate in hourly_rates(users).items()}


def demand_of_routes(graph: Graph, routes: Mapping[tuple[str, ...], float]) -> Demand:
    """The flow of each movement, from cars an hour by route."""
    finder = WayFinder(graph)
    rates: dict[Way, float] = defaultdict(float)
    for route, rate in routes.items():
        for way in finder.ways(route, "passenger"):
            rates[way] += rate
    totals: dict[str, float] = defaultdict(float)
    for flows in _balanced(rates).values():
        for movement, flow in flows.items():
            totals[movement.id] += flow
    return Demand({name: round(flow, 6) for name, flow in totals.items()})


def uniform_demand(graph: Graph) -> Demand:
    """The same flow on every entry lane, shared evenly by the lane's movements."""
    movements = [movement for zone in graph.zones for movement in zone.movements.values()]
    sharing = Counter(movement.entry for movement in movements)
    return Demand({m.id: UNIFORM_LANE_FLOW / sharing[m.entry] for m in movements})


def _balanced(rates: Mapping[Way, float]) -> dict[Way, dict[Movement, float]]:
    """Each way's flow by movement, such that nobody could move to a less loaded entry lane."""
    loads: dict[str, float] = defaultdict(float)
    shares = {way: {movement.entry.id: 0.0 for movement in way} for way in rates}
    for _ in range(_BALANCING_ROUNDS):
        largest_change = 0.0
        for way, share in shares.items():
            others = {lane: loads[lane] - own for lane, own in share.items()}
            level = _water_level(sorted(others.values()), rates[way])
            for lane, load in others.items():
                own = max(0.0, level - load)
                largest_change = max(largest_change, abs(own - share[lane]))
                share[lane], loads[lane] = own, load + own
        if largest_change < 1e-9:
            break
    return {
        way: {
            movement: share[movement.entry.id] / sum(m.entry is movement.entry for m in way)
            for movement in way
            if share[movement.entry.id] > 1e-6
        }
        for way, share in shares.items()
    }


def _water_level(rising_loads: Sequence[float], amount: float) -> float:
    """The load that the lowest lanes reach when `amount` is poured over them."""
    return min(
        (sum(rising_loads[:count]) + amount) / count for count in range(1, len(rising_loads) + 1)
    )


def _fleet(
    network: Network, movement: Movement, parts: list[tuple[float, list[Departure]]]
) -> Fleet:
    total = sum(flow for flow, _ in parts)
    limit = cache(lambda kind: min(network.limit_for(lane, kind) for lane in movement.lanes))
    length = min_gap = tau = speed_factor = 0.0
    for flow, departures in parts:
        weight = flow / total / len(departures)
        for departure in departures:
            kind = departure.type
            length += weight * kind.length
            min_gap += weight * kind.min_gap
            tau += weight * kind.tau
            top = min(limit(kind.vehicle_class) * min(1, departure.speed_factor), kind.max_speed)
            speed_factor += weight * min(1, top / movement.speed)
    return Fleet(*(round(mean, 6) for mean in (length, min_gap, tau, speed_factor)))
