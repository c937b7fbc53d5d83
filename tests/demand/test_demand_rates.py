import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenario_kit import network_file

from cmat_sumo import Settings, read_graph
from cmat_sumo.demand.assignment import demand_of_departures, demand_of_routes, uniform_demand
from cmat_sumo.demand.departures import Departure, VehicleType
from cmat_sumo.demand.rates import hourly_rates

CAR = VehicleType()


def flow(name, times, route=(), kind=CAR):
    return [Departure(f"{name}.{n}", float(time), route, kind) for n, time in enumerate(times)]


def even(name, rate, begin, end, **more):
    """As SUMO spaces a flow: by whole milliseconds."""
    return flow(name, np.arange(begin, end, round(3600 / rate, 3)), **more)


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.integers(40, 1800), st.integers(40, 1800))
def test_even_flows_keep_their_exact_rate_while_they_last(one, other):
    groups = {"short": even("a", one, 600, 1500), "long": even("b", other, 0, 3600)}
    assert hourly_rates(groups) == {"short": one, "long": other}


def test_flows_side_by_side_add_up_and_flows_in_turn_are_averaged():
    together = even("a", 437, 0, 900) + even("b", 613, 0, 900)
    in_turn = even("c", 1200, 0, 900) + even("d", 300, 900, 1800)
    assert hourly_rates({1: together, 2: in_turn}) == pytest.approx({1: 1050, 2: 750})


def test_a_random_flow_counts_while_it_lasts():
    times = np.sort(np.random.default_rng(1).uniform(900, 1800, 150))
    rates = hourly_rates({"peak": flow("a", times), "base": even("b", 100, 0, 3600)})
    assert rates["peak"] == pytest.approx(600, rel=0.02)


def test_single_vehicles_and_bursts_are_no_heavy_flows():
    pair = [Departure(name, time, (), CAR) for name, time in (("x", 10), ("y", 11))]
    burst = flow("burst", range(5))
    rates = hourly_rates({"pair": pair, "burst": burst, "base": even("b", 600, 0, 3601)})
    assert rates == pytest.approx({"pair": 2, "burst": 5 * 3600 / 300, "base": 600})


@pytest.fixture(scope="module")
def shared():
    return read_graph(network_file("four_leg_shared"))


def test_through_traffic_fills_the_lane_that_turning_traffic_leaves_free(shared):
    routes = {("west_in", "east_out"): 600, ("west_in", "south_out"): 200}
    assert demand_of_routes(shared, routes).flows == {
        "west_in_0>east_out_0": 200,
        "west_in_1>east_out_1": 400,
        "west_in_0>south_out_0": 200,
    }
    routes["west_in", "south_out"] = 700
    assert demand_of_routes(shared, routes).flows == {
        "west_in_1>east_out_1": 600,
        "west_in_0>south_out_0": 700,
    }


def test_uniform_demand_loads_every_lane_alike(shared):
    flows = uniform_demand(shared).flows
    assert flows["west_in_0>east_out_0"] == flows["west_in_0>south_out_0"] == 150
    assert sum(flows.values()) == 12 * 300


def test_the_fleet_is_the_mean_vehicle(shared):
    left = ("west_in", "north_out")
    lorry = VehicleType("truck", length=15, tau=2, max_speed=9)
    vehicles = even("car", 300, 0, 3600, route=left) + even(
        "big", 100, 0, 3600, route=left, kind=lorry
    )
    (fleet,) = demand_of_departures(shared, vehicles).fleets.values()
    assert (fleet.length, fleet.tau, fleet.speed_factor) == (7.5, 1.25, 0.875)


def test_a_route_that_ends_inside_a_zone_counts_where_it_starts_alike():
    graph = read_graph(network_file("connected"), Settings().with_values(groups=["major,minor"]))
    flows = demand_of_routes(graph, {("north_in", "link_east"): 120}).flows
    assert sum(flows.values()) == pytest.approx(120)
    assert {graph.zones[0].movements[name].edges[:2] for name in flows} == {
        ("north_in", "link_east")
    }
