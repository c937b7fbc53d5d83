"""A zone's plan follows the arrivals that it is told of."""

from collections import Counter

import pytest
from bench import graph_of

from cmat_sumo.control.policies import Cyclic
from cmat_sumo.control.replanning import Replanner
from cmat_sumo.demand.flows import Demand
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.settings import Settings

EAST, NORTH = "w_c_0>c_e_0", "s_c_0>c_n_0"


@pytest.mark.parametrize(("east", "north", "is_replanned"), [(20, 5, False), (5, 20, True)])
def test_the_larger_platoon_goes_to_the_busier_road(east, north, is_replanned):
    (zone,), demand = graph_of("one lane").zones, Demand({EAST: 1200, NORTH: 300})
    policy = Cyclic(plan_zone(zone, demand, Settings(), quick=True), fills=True)
    replanner, a_minute = Replanner(zone, policy, demand, Settings()), {EAST: east, NORTH: north}
    plans = [replanner.review(60.0 * minute, Counter(a_minute), Counter()) for minute in range(10)]
    sizes = {stream.lane: stream.platoon_size for stream in policy.plan.streams}
    assert any(plans) == is_replanned
    assert (sizes["w_c_0"] > sizes["s_c_0"]) == (east > north)
