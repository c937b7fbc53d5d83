"""Approaches, courses and the scene, on networks whose lengths are known."""

from math import inf

import pytest
from bench import BUS, EAST, LEFT, NORTH, Bench, graph_of
from control_kit import CAV

from cmat_sumo.control.geometry.lane_choice import LaneChoice
from cmat_sumo.control.geometry.lane_rules import LaneRules
from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.parameters import DISTANCES
from cmat_sumo.control.traffic import LaneRule, Stop
from cmat_sumo.network.rings import find_rings

CLOSED = LaneRule(13.89, frozenset({"passenger"}))


def test_positions_count_from_the_stop_line():
    bench = Bench().put("me", EAST, -50, 10).look()
    me = bench["me"]
    assert me.position == pytest.approx(-50)
    assert me.approach.movement.id == "w_c_0>c_e_0"
    assert [leg.lane.id for leg in me.approach.path] == ["w_c_0", bench.over(EAST), "c_e_0"]
    assert me.bound_for.launch_point == pytest.approx(-(13.89**2) / (2 * 2.6 * 0.98) - 1.1)


def test_a_vehicle_in_the_wrong_lane_is_sent_to_the_right_one():
    approach = Bench("two lanes").put("me", LEFT, -80).look()["me"].approach
    assert (approach.wanted_lane.id, approach.movement.entry.id) == ("w_c_1", "w_c_1")


def test_the_lane_choice_goes_round_a_closed_lane():
    network = graph_of("two lanes").network
    choice = LaneChoice(network, EAST, 0, lambda lane: lane.id != "c_e_0", "passenger")
    (link,) = choice.links_from(network.lanes["w_c_0"], frozenset())
    assert (link.source.id, link.target.id) == ("w_c_1", "c_e_1")
    shut = LaneChoice(network, EAST, 0, lambda lane: lane.edge != "c_e", "passenger")
    assert shut.links_from(network.lanes["w_c_0"], frozenset()) is None


@pytest.mark.parametrize("rule", [CLOSED, LaneRule(0.0, frozenset())], ids=["closed", "speed 0"])
def test_a_way_is_shut_and_opened_again_as_its_lanes_are(rule):
    bench = Bench().put("me", EAST, -50)
    is_open = []
    for rules in ({}, {"c_e_0": rule}, {}):
        bench.rules = rules
        is_open.append(bench.look()["me"].bound_for.is_open)
    assert is_open == [True, False, True]


def test_the_opening_of_a_lane_that_is_on_no_path_is_noticed():
    bench = Bench()
    rules, lane = LaneRules(bench, bench.network), bench.network.lanes["c_e_0"]
    bench.rules = {"c_e_0": CLOSED}
    assert not rules.allows(lane, "passenger")
    assert not rules.refresh([])
    bench.rules = {}
    assert rules.refresh([])
    assert rules.allows(lane, "passenger")


def test_a_stop_and_the_end_of_a_trip_lie_before_the_line():
    bench = Bench().put("stops", EAST, 100, stop=Stop("w_c", 180, 200, False))
    bench.put("ends", ("s_c",), -30).put("goes", ("n_c", "c_s"), -30).look()
    line = bench.network.lanes["w_c_0"].length
    course = bench["stops"].bound_for
    assert (course.stop_from, course.stop_until) == pytest.approx((180 - line, 200 - line))
    stays = [bench[name].bound_for.stays_before_line for name in ("stops", "ends", "goes")]
    assert stays == [True, True, False]


def test_a_bus_that_turns_round_moves_the_hold_line_back():
    def hold_line(largest):
        graph = graph_of("turnarounds", largest)
        return ZoneGeometry(graph).hold_line(graph.network.lanes["w_c_0"], CAV.size)

    assert -2 < hold_line(CAV.size) <= -DISTANCES.line_margin
    assert -BUS.size.length - 3 < hold_line(BUS.size) < -4


def test_a_vehicle_off_the_middle_of_its_lane_counts_as_wider():
    course = Bench().put("me", EAST, -50, sideways=0.6).look()["me"].bound_for
    assert course.body.size.width >= CAV.size.width + 2 * 0.6


def test_leaders_come_nearest_first_across_the_zone():
    bench = Bench().put("me", EAST, -30).put("next", LEFT, -10).put("foe", NORTH, -5)
    bench.put("inside", EAST, 6, lane=bench.over(EAST)).put("out", ("c_e",), 20).look()
    across = bench["me"].approach.movement.length
    found = [(track.id, front) for track, front in bench.scene.leaders(bench["me"])]
    assert [name for name, _ in found] == ["next", "inside", "out"]
    assert [front for _, front in found] == pytest.approx([-10, 6, across + 20])
    assert bench.scene.first_leader(bench["foe"]) == (None, inf)


def test_a_roundabout_is_found_as_a_ring_and_a_crossing_is_not():
    graph, crossing = graph_of("ring"), graph_of("turnarounds")
    (ring,) = find_rings(graph.network, graph.controlled_junctions)
    assert sorted(edge.id for edge in ring) == ["a_b", "b_c", "c_d", "d_a"]
    assert find_rings(crossing.network, crossing.controlled_junctions) == []


def test_the_next_zones_hold_line_ends_the_path():
    bench = Bench("ring").put("me", ("aa_a", "a_b", "b_c"), -30).look()
    course, road = bench["me"].bound_for, bench.network.lanes["a_b_0"]
    line = course.approach.movement.length + road.length
    assert course.approach.next_line_is_zone
    assert course.next_hold_line == pytest.approx(line - DISTANCES.line_margin, abs=0.5)
