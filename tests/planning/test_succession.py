from dataclasses import replace

import pytest
from scenario_kit import network_file

from cmat_sumo import Demand, Settings, read_graph
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.planning.succession import in_step_with, is_worth_changing


@pytest.fixture(scope="module")
def plan_for():
    (zone,) = read_graph(network_file("crossing")).zones

    def plan(*flows):
        demand = Demand(dict(zip(zone.movements, flows, strict=True)))
        return plan_zone(zone, demand, Settings(), quick=True)

    return plan


def test_only_a_real_change_is_worth_a_new_plan(plan_for):
    assert is_worth_changing(plan_for(1500, 300), plan_for(300, 1500))
    assert not is_worth_changing(plan_for(1500, 300), plan_for(1450, 320))


def test_a_shifted_copy_is_brought_back_into_step(plan_for):
    old = plan_for(1200, 700)
    moved = [replace(one, offset=(one.offset + old.cycle / 4) % old.cycle) for one in old.streams]
    new = in_step_with(old, replace(old, streams=tuple(moved)), now=1000.0)
    for before, after in zip(old.streams, new.streams, strict=True):
        apart = (after.offset - before.offset + old.cycle / 2) % old.cycle - old.cycle / 2
        assert abs(apart) <= old.cycle / 60
