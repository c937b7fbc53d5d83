"""On the crossing, platoons of L1 and L2 need 1.25 (L1 + L2) + 2 seconds."""

import pytest

from cmat_sumo.demand.flows import Demand, Fleet
from cmat_sumo.planning.zone_plan import Status


def sizes(zone):
    return [stream.platoon_size for stream in zone.streams]


@pytest.mark.parametrize(
    ("flows", "model", "cycle", "platoons"),
    [
        ([1000, 1000], "M1", 7.2, [2, 2]),
        ([1200, 1200], "M1", 12, [4, 4]),
        ([1400, 1400], "M1", 72, [28, 28]),
        ([1800, 100], "M1", 10, [5, 1]),
        ([100, 0], "M1", 4.5, [1, 1]),
        ([1500, 1500], "M2", 119.5, [47, 47]),
        # No cycle up to 120 s holds a whole number of both, and 94 are shared by demand.
        ([437, 613], "M2", 119.5, [39, 55]),
        ([3000, 100], "M2", 119.5, [93, 1]),
        ([1e9, 100], "M2", 119.5, [93, 1]),
    ],
)
def test_crossing(plan_for, solver, flows, model, cycle, platoons):
    (zone,) = plan_for("crossing", flows, model="paper", solver=solver).zones
    assert (zone.model, zone.cycle, sizes(zone)) == (model, cycle, platoons)
    assert (zone.solver, zone.status, zone.gap) == (solver, Status.OPTIMAL, 0)
    assert [stream.green for stream in zone.streams] == [1.25 * size for size in platoons]
    assert [stream.muted for stream in zone.streams] == [flow < 360 for flow in flows]
    assert type(zone.cycle) is float


@pytest.mark.parametrize(
    ("flows", "cycle", "platoons"),
    [
        ([1000.3, 999.7], 7.2, [2, 2]),
        ([1001, 1000], 7.2, [2, 2]),
        ([1200.4, 1200.4], 12, [4, 4]),
        ([1400.4, 1400.2], 72, [28, 28]),
        ([1399.6, 1399.6], 72, [28, 28]),
        ([359.9, 720], 10, [1, 2]),
    ],
)
def test_m1_survives_rounded_flows(plan_for, solver, flows, cycle, platoons):
    (zone,) = plan_for("crossing", flows, model="paper", solver=solver).zones
    assert (zone.model, sizes(zone)) == ("M1", platoons)
    assert zone.cycle == pytest.approx(cycle, rel=1e-3)


def test_the_fleet_is_ignored(plan_for, layout):
    movements = layout("crossing").zones[0].movements
    lorries = Demand(dict.fromkeys(movements, 1000), dict.fromkeys(movements, Fleet(16, tau=2)))
    assert plan_for("crossing", lorries, model="paper") == plan_for("crossing", 1000, model="paper")


def test_a_low_weight_still_clears_each_queue(plan_for, solver):
    (zone,) = plan_for("crossing", 1000, model="paper", weight=0.1, solver=solver).zones
    # Each further 3.6 s costs 0.36 and gains 1.8, so the longest multiple wins.
    assert (zone.model, zone.cycle, sizes(zone)) == ("M1", 118.8, [33, 33])


def test_m1_on_four_legs(plan_for, solver):
    # Four movements clash pairwise: about 5 L + 4 s against the 6 L s in which L arrive.
    (zone,) = plan_for("four_leg", 600, model="paper", solver=solver).zones
    assert (zone.model, zone.cycle, set(sizes(zone))) == ("M1", 24, {4})


def test_m2_on_four_legs_serves_both_axes_and_reports_the_overload(plan_for, solver):
    plan = plan_for("four_leg", 1000, model="paper", solver=solver)
    (zone,) = plan.zones
    assert zone.model == "M2"
    # Eight through lanes get their demand, and the four left turns what M2 leaves them.
    assert sorted(stream.overload == 0 for stream in zone.streams) == [False] * 4 + [True] * 8
    assert any("exceeds" in notice for notice in plan.notices)


def test_diverging_movements_take_turns(plan_for, layout):
    (zone,) = plan_for("four_leg_shared", 300, model="paper").zones
    assert [stream.id for stream in zone.streams] == list(
        layout("four_leg_shared").zones[0].movements
    )
    one, other = (stream for stream in zone.streams if stream.lane == "north_in_0")
    assert 2.25 - 1e-3 <= (one.offset - other.offset) % zone.cycle <= zone.cycle - 2.25 + 1e-3


def test_one_wrap_makes_the_cycle_of_connected_junctions_longer_than_the_trip(plan_for):
    (printed,) = plan_for("grouped", 100, model="paper").zones
    (any_wrap,) = plan_for("grouped", 100, policy="rhythmic").zones
    assert any_wrap.cycle < 500 / 18 < printed.cycle


@pytest.mark.parametrize("name", ["four_leg_shared", "grouped"])
def test_without_time_the_constructed_plan_is_returned(plan_for, name):
    plan = plan_for(name, 1000, model="paper", time_limit=0.001)
    assert (plan.zones[0].model, plan.zones[0].status) == ("M2", Status.TIME_LIMIT)
    assert any("time_limit" in notice for notice in plan.notices)
