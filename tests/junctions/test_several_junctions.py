"""Zones of several junctions, several zones, and junctions that are left alone."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag

import cmat_sumo


def pair(distance, *options, lanes=1, second=SIGNAL, first=SIGNAL):
    """Two crossings, `a` and `b`, on a road from west to east."""
    sketch = Sketch(*options).node("w", -200, 0).node("e", distance + 200, 0)
    for name, x, kind in (("a", 0, first), ("b", distance, second)):
        sketch.node(name, x, 0, **kind).node(f"n{name}", x, 200).node(f"s{name}", x, -200)
        sketch.road(f"n{name}", name).road(f"s{name}", name)
    for one, other in ("wa", "ab", "be"):
        sketch.road(one, other, lanes=lanes, priority=3)
    return sketch


ENDS = {"w": "a", "na": "a", "sa": "a", "e": "b", "nb": "b", "sb": "b"}


def everywhere(per_hour, **more):
    return "".join(
        flow(f"{start}_{ENDS[start]}", f"{ENDS[end]}_{end}", per_hour, **more)
        for start in ENDS
        for end in ENDS
        if start != end
    )


def zones_of(result):
    return [zone.junctions for zone in result.graph.zones]


@pytest.mark.parametrize(
    ("distance", "zones"),
    [(14.6, [("a", "b")]), (40, [("a", "b")]), (60, [("a",), ("b",)]), (200, [("a",), ("b",)])],
)
@pytest.mark.slow
def test_junctions_share_a_zone_when_too_close_for_a_run_up(tmp_path, distance, zones):
    result = run_safely(pair(distance).scenario(tmp_path, everywhere(50)))
    assert zones_of(result) == zones
    assert len(result.plan.zones) == len(zones)
    assert result.audit.constant_speed_share >= 0.95


def test_a_group_is_one_zone_with_movements_that_span_it(tmp_path):
    result = run_safely(pair(200).scenario(tmp_path, everywhere(40)), groups=[["a", "b"]])
    assert zones_of(result) == [("a", "b")]
    assert "w_a_0>a_b_0>b_e_0" in set(result.passages.movement)
    assert result.audit.constant_speed_share >= 0.99


def test_a_junction_with_no_room_to_wait_behind_it_is_added_and_named(tmp_path):
    result = run_safely(pair(22, second={"type": "priority"}).scenario(tmp_path, everywhere(45)))
    assert zones_of(result) == [("a", "b")]
    assert "m from a" in result.graph.added["b"]


def test_one_program_over_two_junctions_is_switched_off_whole(tmp_path):
    joint = SIGNAL | {"tl": "both"}
    scenario = pair(150, first=joint, second=joint).scenario(tmp_path, everywhere(40))
    result = run_safely(scenario, junctions=["a"])
    assert result.summary["controlled_junctions"] == ["a", "b"]
    assert "signal program" in result.graph.added["b"]


def test_a_red_light_just_downstream_does_not_fill_the_zone(tmp_path):
    result = run_safely(pair(55).scenario(tmp_path, everywhere(60)), junctions=["a"])
    assert result.summary["controlled_junctions"] == ["a"]
    assert result.passages.speed_range.max() < 8


def test_a_route_that_must_change_lane_between_two_joined_junctions(tmp_path):
    result = run_safely(pair(45, lanes=2).scenario(tmp_path, everywhere(55)))
    assert zones_of(result) == [("a", "b")]
    assert "sa_a_0>a_b_0>a_b_1>b_nb_0" in set(result.passages.movement)
    assert result.audit.constant_speed_share >= 0.95


def test_starts_stops_and_ends_between_two_joined_junctions(tmp_path):
    stop = tag("stop", lane="b_a_0", endPos=25, duration=8)
    inside = (
        flow("a_b", "b_e", 120, departSpeed=0),
        flow("w_a", "a_b", 120),
        flow("e_b", "a_w", 80, stop, name="stopping"),
    )
    result = run_safely(pair(50).scenario(tmp_path, everywhere(35), *inside))
    assert zones_of(result) == [("a", "b")]


def with_pavements():
    return Sketch("--sidewalks.guess", "--crossings.guess").star(COMPASS)


def test_a_crossing_that_nobody_uses_is_no_obstacle(tmp_path):
    result = run_safely(with_pavements().scenario(tmp_path, all_turns(COMPASS, 80)))
    assert result.summary["controlled_junctions"] == ["c"]


@pytest.mark.parametrize(
    ("traveller", "reason"),
    [
        (tag("person", tag("walk", from_="w_a", to="a_na"), id="walker", depart=0), "pedestrians"),
        (
            tag("vType", id="tram", vClass="tram")
            + tag("trip", id="tram", type="tram", depart=0, from_="na_a", to="a_sa"),
            "tram",
        ),
    ],
    ids=["pedestrian", "tram"],
)
def test_a_signal_is_kept_for_those_who_are_named(tmp_path, traveller, reason):
    states = {"a": set(), "b": set()}

    def lights(live):
        read = live.connection.trafficlight.getRedYellowGreenState
        return lambda frame: [seen.update(read(name)) for name, seen in states.items()]

    sketch = pair(200, "--sidewalks.guess", "--crossings.guess")
    scenario = sketch.scenario(tmp_path, traveller, everywhere(15, end=60))
    result = run_safely(scenario, watchers=[lights], keep_signals_for="pedestrians,trams")
    assert result.summary["controlled_junctions"] == ["b"]
    assert reason in result.graph.skipped["a"]
    assert states["b"] == {"o", "r"}
    assert {"r", "G"} <= states["a"]


def test_a_signal_is_kept_for_walkers_in_the_road_too(tmp_path):
    walker = tag("person", tag("walk", from_="w_a", to="a_na"), id="walker", depart=0)
    keeping = cmat_sumo.Settings().with_values(keep_signals_for="pedestrians")
    graph = cmat_sumo.read_graph(pair(200).scenario(tmp_path, walker), keeping)
    assert graph.controlled_junctions == ["b"]
    assert "no pavement" in graph.skipped["a"]


def test_a_level_crossing_is_never_controlled(tmp_path):
    sketch = Sketch().star(COMPASS).node("x", 400, 0, type="rail_crossing").node("f", 600, 0)
    sketch.node("r1", 400, 200).node("r2", 400, -200).road("e", "x").road("x", "f")
    sketch.one_way("r1", "x", allow="rail").one_way("x", "r2", allow="rail")
    result = run_safely(sketch.scenario(tmp_path, all_turns(COMPASS, 40)), junctions=["c", "x"])
    assert "railway" in result.graph.skipped["x"]


def test_a_short_road_between_zones_may_have_a_lane_that_nothing_leads_into(tmp_path):
    sketch = Sketch().node("a", 0, 0, **SIGNAL).node("b", 90, 0, **SIGNAL)
    for name, x, y in (("w", -200, 0), ("s", 0, -200), ("e", 290, 0), ("n", 90, 200)):
        sketch.node(name, x, y)
    sketch.one_way("w", "a").one_way("s", "a").one_way("a", "b", 2).one_way("b", "e").road("b", "n")
    sketch.connect("w_a", "a_b").connect("s_a", "a_b").connect("a_b", "b_e").connect(
        "a_b", "b_n", 1
    )
    result = run_safely(sketch.scenario(tmp_path, flow("w_a", "b_n", 400, end=40)))
    assert "a_b_1>b_n_0" in set(result.passages.movement)
