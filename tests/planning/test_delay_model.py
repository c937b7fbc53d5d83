import numpy as np
import pytest

from cmat_sumo.demand.flows import Demand, Fleet
from cmat_sumo.errors import InputError, PlanningError
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.planning.queueing import mean_delay
from cmat_sumo.planning.zone_plan import Status
from cmat_sumo.settings import Settings

THROUGH, RIGHT = "north_in_0>south_out_0", "north_in_0>west_out_0"


def stream_of(plan, lane):
    return next(stream for stream in plan.zones[0].streams if stream.lane == lane)


def simulated_delay(flow, headway, size, cycle):
    """The mean wait of Poisson arrivals at a window that opens at each multiple of the cycle."""
    arrivals = np.cumsum(np.random.default_rng(1).exponential(3600 / flow, 20000))
    total, free = 0.0, 0.0
    for arrival in arrivals.tolist():
        start = max(arrival, free)
        if start % cycle > (size - 0.5) * headway:
            start += cycle - start % cycle
        total, free = total + start - arrival, start + headway
    return total / len(arrivals)


@pytest.mark.parametrize(
    ("flow", "size", "cycle"), [(100, 1, 8.5), (300, 2, 13.5), (500, 7, 38.5), (1000, 7, 19.5)]
)
def test_the_estimate_matches_a_simulated_queue(flow, size, cycle):
    expected = simulated_delay(flow, 1.25, size, cycle)
    assert mean_delay(flow, 1.25, size, cycle) == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize("flows", [[200, 200], [1000, 1000], [1500, 400], [2000, 50]])
def test_the_crossing_is_near_the_best_of_all_sizes(plan_for, flows):
    def delay(sizes):
        cycle = 1.25 * sum(sizes) + 2
        pairs = zip(flows, sizes, strict=True)
        return sum(flow * mean_delay(flow, 1.25, size, cycle) for flow, size in pairs) / sum(flows)

    best = min(delay((one, other)) for one in range(1, 94) for other in range(1, 95 - one))
    assert best - 0.01 <= plan_for("crossing", flows).zones[0].expected_delay <= 1.03 * best


def test_platoons_grow_with_the_load_and_stay_above_it(plan_for, solver):
    zones = [plan_for("four_leg", flow, solver=solver).zones[0] for flow in (100, 300, 500, 680)]
    smallest = [min(stream.platoon_size for stream in zone.streams) for zone in zones]
    assert smallest[0] == 1
    assert smallest == sorted(set(smallest))
    assert all(zone.saturation < 1 and not zone.notices for zone in zones)
    assert {(zone.model, zone.solver) for zone in zones} == {("delay", solver)}


def test_overload_is_shared_by_demand_and_reported(plan_for):
    plan = plan_for("crossing", [3000, 1000])
    (zone,) = plan.zones
    major, minor = zone.streams
    assert major.platoon_size / minor.platoon_size == pytest.approx(3, rel=0.05)
    # One conflict point passes at most 94 vehicles in 119.5 s.
    assert 2800 < zone.capacity <= 94 * 3600 / 119.5 + 0.01
    assert zone.overload == pytest.approx(4000 - zone.capacity)
    assert f"{zone.overload:,.0f} veh/h" in plan.notices[0]


def test_a_lane_without_demand_gets_no_window_and_the_other_is_always_open(plan_for):
    (zone,) = plan_for("crossing", [500, 0]).zones
    used, unused = zone.streams
    assert (unused.platoon_size, unused.movements, unused.red) == (0, (), zone.cycle)
    assert used.red == 0
    assert used.capacity == pytest.approx(3600 / 1.25, rel=0.02)


def test_without_any_demand_every_movement_has_a_window(plan_for, layout):
    (zone,) = plan_for("four_leg_shared", 0).zones
    served = {name for stream in zone.streams if stream.platoon_size for name in stream.movements}
    assert served == set(layout("four_leg_shared").zones[0].movements)
    assert zone.expected_delay is None


@pytest.mark.parametrize(
    ("right", "fill", "kept"),
    [
        (0, False, {THROUGH}),
        (5, True, {THROUGH}),
        (5, False, {THROUGH, RIGHT}),
        (90, True, {THROUGH, RIGHT}),
    ],
)
def test_which_movements_a_shared_lane_reserves_for(plan_for, right, fill, kept):
    plan = plan_for("four_leg_shared", Demand({THROUGH: 400, RIGHT: right}), fill=fill)
    stream = stream_of(plan, "north_in_0")
    assert (set(stream.movements), stream.flow) == (kept, 400 + right)


def test_windows_allow_for_the_fleet(plan_for, layout):
    lorries, cars = layout("crossing").zones[0].movements
    fleets = {lorries: Fleet(length=16, min_gap=3, tau=1.5, speed_factor=0.5)}
    (zone,) = plan_for("crossing", Demand({lorries: 300, cars: 300}, fleets)).zones
    headways = [stream.green / stream.platoon_size for stream in zone.streams]
    assert headways == pytest.approx([1.5 + 19 / 9, 1.25])
    # Each platoon ends with tau_c in place of its own gap.
    greens = sum(stream.green for stream in zone.streams)
    assert zone.cycle == pytest.approx(greens + (2 - 1.5 - 3 / 9) + (2 - 1))


def test_a_fast_vehicle_behind_a_slow_one_needs_more_time(plan_for):
    fleets = {RIGHT: Fleet(min_gap=0, speed_factor=0.25)}
    demand = Demand({THROUGH: 200, RIGHT: 200, "west_in_0>east_out_0": 200}, fleets)
    stream = stream_of(plan_for("four_leg_shared", demand), "north_in_0")
    assert (1.25 + 2) / 2 + 0.1 < stream.green / stream.platoon_size < 2.5


def test_rhythmic_passes_one_vehicle_a_stream(plan_for, solver):
    (zone,) = plan_for("crossing", [1800, 100], policy="rhythmic", solver=solver).zones
    assert (zone.model, zone.cycle, zone.capacity) == ("rhythmic", 4.5, 1600)


@pytest.mark.parametrize("values", [{}, {"model": "paper"}, {"policy": "rhythmic"}])
def test_a_cycle_too_short_for_one_vehicle_each(plan_for, solver, values):
    with pytest.raises(PlanningError, match=r"max_cycle: 4\.4 s is too short.* 4\.50 s") as caught:
        plan_for("crossing", 300, max_cycle=4.4, solver=solver, **values)
    assert isinstance(caught.value, InputError)
    assert plan_for("crossing", 300, max_cycle=4.5, solver=solver, **values).zones[0].cycle == 4.5


def test_a_quick_plan_needs_no_solver_or_time_and_is_about_as_good(plan_for, layout):
    (zone,) = layout("four_leg_shared").zones
    demand = Demand({name: 100 + 23 * (index % 7) for index, name in enumerate(zone.movements)})
    quick = plan_zone(zone, demand, Settings().with_values(time_limit=0.001), quick=True)
    assert (quick.solver, quick.status) == (None, Status.CONSTRUCTED)
    assert (
        quick.expected_delay <= 1.05 * plan_for("four_leg_shared", demand).zones[0].expected_delay
    )
