"""Roundabouts and other closed loops of zones: they clear, and sooner than without us."""

from collections import defaultdict
from math import cos, pi, sin

import pytest
from builders import Sketch, flow, run_safely, tag
from scenario_kit import records

import cmat_sumo

pytestmark = pytest.mark.slow

LEGS = "abcd"


def loop(radius, *, two_way=False, lanes=1):
    sketch = Sketch()
    for name, (x, y) in zip(LEGS, ((1, 0), (0, 1), (-1, 0), (0, -1)), strict=True):
        sketch.node(name, radius * x, radius * y).node(name * 2, 150 * x, 150 * y)
        sketch.road(name * 2, name, lanes=lanes)
    for quarter, (one, other) in enumerate(("ab", "bc", "cd", "da")):
        angles = ((quarter + part / 6) * pi / 2 for part in range(7))
        arc = " ".join(f"{radius * cos(angle):.2f},{radius * sin(angle):.2f}" for angle in angles)
        if two_way:
            sketch.road(one, other, lanes=lanes, speed=8.33, priority=5)
        else:
            sketch.one_way(one, other, lanes, 8.33, priority=5, shape=arc)
    return sketch


def every_turn(per_leg, **more):
    pairs = ((a, b) for a in LEGS for b in LEGS if a != b)
    return [flow(f"{a}{a}_{a}", f"{b}_{b}{b}", per_leg / 3, **more) for a, b in pairs]


def test_a_small_roundabout_is_one_zone_with_one_speed_in_each_junction(tmp_path):
    fcd = tmp_path / "fcd.xml"
    result = run_safely(loop(18).scenario(tmp_path, *every_turn(320)), "--fcd-output", str(fcd))
    assert [set(zone.junctions) for zone in result.graph.zones] == [set(LEGS)]
    speeds = defaultdict(list)
    for row in records(fcd, "vehicle"):
        if row["lane"].startswith(":"):
            speeds[row["id"], row["lane"]].append(float(row["speed"]))
    steady = [max(seen) - min(seen) <= 0.5 for seen in speeds.values()]
    assert sum(steady) >= 0.99 * len(steady) > 100


@pytest.mark.parametrize(("radius", "lanes"), [(25, 1), (45, 1), (45, 2)])
def test_a_roundabout_has_less_delay_than_its_own_right_of_way(tmp_path, radius, lanes):
    traffic = every_turn(500 * lanes, end=120, departSpeed="max", departLane="best")
    scenario = loop(radius, lanes=lanes).scenario(tmp_path, *traffic, **{"step-length": 0.25})
    ours = run_safely(scenario, report=False)
    theirs = cmat_sumo.run(scenario, ours.settings.with_values(policy="native"))
    assert ours.summary["delay"]["mean"] < theirs.summary["delay"]["mean"]


@pytest.mark.parametrize(
    ("radius", "two_way", "settings"),
    [
        (45, False, {}),
        (45, True, {}),
        (25, False, {}),
        (25, False, {"policy": "fcfs"}),
        (45, False, {"model": "paper", "max_cycle": 20}),
    ],
)
def test_an_overloaded_loop_of_zones_clears(tmp_path, radius, two_way, settings):
    flows = []
    for a, b, c, d in ("abcd", "bcda", "cdab", "dabc"):
        route = tag("route", edges=f"{a}{a}_{a} {a}_{b} {b}_{c} {c}_{d} {d}_{d}{d}")
        flows.append(tag("flow", route, id=a, period=3, end=60))
    scenario = loop(radius, two_way=two_way).scenario(tmp_path, *flows)
    result = run_safely(scenario, join_distance=0, report=False, **settings)
    assert len(result.graph.zones) == 4
    assert result.summary["vehicles"]["arrived"] == 4 * 60 / 3
    assert result.summary["standstills"] == []
    if not settings:
        # Each corner passes 60 cars, at most 2 s + 2 s apart if the loop keeps moving.
        assert result.vehicles.arrival.max() < 60 * 4 + 60


def test_lorries_on_a_ring_of_two_lanes_keep_in_one_file_and_cost_little(tmp_path):
    types = tag("vType", id="lorry", vClass="trailer") + tag("vType", id="bus", vClass="bus")
    start = {"end": 90, "departSpeed": "max", "departLane": "best"}
    traffic = every_turn(250, **start)
    traffic += [one for kind in ("lorry", "bus") for one in every_turn(40, type=kind, **start)]
    scenario = loop(45, lanes=2).scenario(tmp_path, types, *traffic, **{"step-length": 0.25})
    result = run_safely(scenario, report=False)
    # With no place to wait on the ring, one vehicle at a time would use it, for 20 s each.
    assert result.summary["delay"]["mean"] < 20


def test_a_route_may_go_round_a_zone_twice(tmp_path):
    edges = "aa_a a_b b_c c_d d_a a_b b_c c_cc"
    twice = tag("flow", tag("route", edges=edges), id="twice", end=20, period=7)
    others = flow("bb_b", "a_aa", 500, end=30), flow("dd_d", "c_cc", 500, end=30)
    result = run_safely(loop(22).scenario(tmp_path, twice, *others))
    assert len(result.graph.zones) == 1
    assert result.audit.unmatched_crossings == 0


def with_long_vehicles_and_a_bus_stop(folder, lanes):
    kinds = ("passenger", 17), ("bus", 1), ("truck", 1), ("trailer", 1)
    types = "".join(tag("vType", id=name, vClass=name, probability=n) for name, n in kinds)
    start = {"end": 240, "departSpeed": "max", "departLane": "best"}
    halt = tag("stop", lane="a_b_0", endPos=-5, duration=20)
    line = flow("aa_a", "c_cc", 60, halt, name="line", type="bus", **start)
    traffic = tag("vTypeDistribution", types, id="mix"), *every_turn(300, type="mix", **start), line
    return loop(26, lanes=lanes).scenario(folder, *traffic, **{"step-length": 0.25})


@pytest.mark.parametrize("lanes", [1, 2])
def test_a_bus_stop_on_a_ring_shuts_no_entry_that_has_room_behind_it(tmp_path, lanes):
    """Booked whole, nobody would enter whose way leads past the bus."""
    behind_bus = set()

    def watch(live):
        vehicle = live.connection.vehicle

        def look(_):
            on_ring = live.connection.edge.getLastStepVehicleIDs
            if any(vehicle.isStopped(name) for name in on_ring("a_b")):
                bound_past = (one for one in on_ring("d_a") if "a_b" in vehicle.getRoute(one))
                behind_bus.update(bound_past)

        return look

    scenario = with_long_vehicles_and_a_bus_stop(tmp_path, lanes)
    result = run_safely(scenario, watchers=[watch], report=False)
    (zone,) = result.graph.zones
    assert result.graph.booked_by_merge == {zone.id}
    assert len(behind_bus) >= 4
    assert result.summary["standstills"] == []
    whole = run_safely(scenario, groups=[list(LEGS)], report=False)
    assert not whole.graph.booked_by_merge
    assert result.summary["delay"]["mean"] < whole.summary["delay"]["mean"]


def test_a_queue_keeps_off_a_rear_that_overhangs_on_a_lane_drawn_shorter_than_it_counts(tmp_path):
    """The bus is 12 m long, but covers 17 m of a road that is drawn 53 m long and counts as 75."""
    sketch = Sketch().star({"north": 90, "south": 270, "east": 0}, length=100)
    sketch.node("west", -60, 0).one_way("west", "c", speed=5, length=75)
    halt = tag("stop", lane="west_c_0", endPos=-1, duration=20)
    bus = tag("trip", halt, id="bus", type="bus", depart=0, from_="west_c", to="c_east")
    car = tag("trip", id="car", depart=5, from_="west_c", to="c_east")
    result = run_safely(sketch.scenario(tmp_path, tag("vType", id="bus", vClass="bus"), bus, car))
    assert not result.audit.contacts_not_ours
