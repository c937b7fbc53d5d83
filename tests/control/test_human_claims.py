"""What is claimed for a human driver, and when the head turns green."""

from itertools import product

import pytest
from bench import BUS, EAST, LEFT, NORTH, SOUTH, STEP, Bench, graph_of
from builders import SIGNAL, Sketch
from control_kit import CAV
from hypothesis import example, given, settings
from hypothesis import strategies as st

from cmat_sumo.control.admission.entry_ground import entry_occupation
from cmat_sumo.control.admission.slot_search import full_speed_profile
from cmat_sumo.control.geometry.zone_geometry import ZoneGeometry
from cmat_sumo.control.ledger.separation import conditions, meetings
from cmat_sumo.control.parameters import AGEING, HUMANS
from cmat_sumo.control.road_users.humans.arrivals import earliest_crossing, free_arrival
from cmat_sumo.control.road_users.humans.sure_reach import sure_reach
from cmat_sumo.control.road_users.humans.wide_claims import ways_of, wide_claim
from cmat_sumo.control.tracking.guesses import possible_ways
from cmat_sumo.control.traffic import Aspect
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.zones import build_graph

LIMIT = 13.89


def mixed(*layout):
    return Bench(*layout, penetration=0.5)


def motion_of(bench, human):
    return wide_claim(bench.scene, bench[human], free_arrival(bench.scene, bench[human])).motion


def lit(bench):
    return {(link.source.edge, link.target.edge): one for link, one in bench.scene.aspects.items()}


@pytest.mark.parametrize(
    ("side", "exits"), [("", {"c_e", "c_n", "c_s"}), ("l", {"c_n"}), ("s", {"c_e"})]
)
def test_a_claim_covers_every_way_that_the_indicator_leaves_open(side, exits):
    bench = mixed().put("human", LEFT, -1, side=side).control()
    claims = bench["human"].phase.claim.with_spares
    assert {one.motion.movement.exit.edge for one in claims} == exits
    assert {target for _, target in lit(bench.control())} == exits


def test_a_human_may_yet_change_lane():
    bench = mixed("two lanes").put("human", EAST, -60, LIMIT, side="s").look()
    assert {way.entry.id for way in ways_of(bench["human"])} == {"w_c_0", "w_c_1"}


def test_each_next_turn_has_a_way_even_if_the_graph_lists_none():
    graph = graph_of("lane change inside")
    (listed,) = (way for way in graph.zones[0].movements.values() if way.edges[0] == "w_a")
    ways = possible_ways(
        ZoneGeometry(graph), listed, graph.network.lanes["a_b_0"], "l", "passenger"
    )
    assert [way.edges for way in ways] == [("w_a", "a_b", "b_n")]


def test_a_guessed_way_never_leads_back_onto_its_own_road(tmp_path):
    """A long road leaves the zone at its last junction, and enters it again at its first."""
    sketch = Sketch().node("a", 0, 0, **SIGNAL).node("b", 30, 0, **SIGNAL).node("e", 200, 0)
    sketch.node("s", 0, -200).node("m", 30, -200).one_way("s", "a").one_way("m", "b")
    sketch.one_way("a", "b").one_way("b", "e").one_way("b", "a", shape="30,0 30,90 0,90 0,0")
    graph = build_graph(read_network(sketch.build(tmp_path)))
    listed = graph.zones[0].movements["b_a_0>a_b_0>b_e_0"]
    ways = possible_ways(ZoneGeometry(graph), listed, listed.entry, "", "passenger")
    assert {way.edges for way in ways} == {("b_a", "a_b", "b_e"), ("b_a", "a_b")}


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(1, 80), st.floats(0, 1.2 * LIMIT), st.floats(0.02, 1))
@example(distance=1, speed=0, haste=1)
def test_no_driver_within_the_limits_is_earlier_than_the_earliest(distance, speed, haste):
    bench = mixed().put("human", EAST, -distance, speed, side="s").look()
    track = bench["human"]
    profile, time = earliest_crossing(bench.scene, track, track.approach.movement)
    position, now = -distance, 0.0
    while position < 10:
        speed = min(speed + haste * CAV.accel * STEP, 1.2 * LIMIT)
        position, now = position + speed * STEP, now + STEP
    assert time + profile.time_at(position) <= now + 0.01


def test_the_head_waits_for_a_foe_that_is_past_stopping():
    bench = mixed().put("foe", NORTH, -60, LIMIT).run(3.25)
    assert not bench["foe"].can_hold
    bench.put("human", EAST, -1, side="s")
    while not lit(bench):
        bench.run(STEP, frozen=["human"])
    # From rest, the 9 m to the foe's lane take a human 2.6 s, of which tau_c is 2 s.
    rear_past = bench["foe"].position - CAV.size.length - (7.2 - 1.6)
    assert lit(bench) == {EAST: Aspect.GREEN}
    assert rear_past > -0.8 * LIMIT


def test_a_human_gets_no_green_across_a_foe_that_may_have_to_stop_inside():
    bench = mixed().put("foe", NORTH, -60, LIMIT).run(3.25)
    assert sure_reach(bench.scene, bench["foe"]) > 100
    bench.put("broken down", NORTH[1:], 6).put("human", ("e_c", "c_w"), -1, side="s")
    for _ in range(24):
        assert not lit(bench.run(STEP, frozen=["human", "broken down"]))
    length = bench["foe"].approach.movement.length
    assert sure_reach(bench.scene, bench["foe"]) <= length + 6 - CAV.size.length - CAV.min_gap


def test_one_who_lets_a_green_go_by_holds_nobody_up_for_long():
    bench = mixed().put("asleep", EAST, -1, side="s").run(1, frozen=["asleep"])
    assert lit(bench) == {EAST: Aspect.GREEN}
    bench.put("other", NORTH, -60, LIMIT).run(25, frozen=["asleep"])
    assert bench.dummies["other"].lane == "c_n_0"


def test_a_vehicle_that_vanishes_before_its_turn_leaves_no_claim():
    for steps, side in product(range(1, 14), ("s", None)):
        bench = mixed().put("gone", EAST, -70, LIMIT, side=side).put("other", NORTH, -72, LIMIT)
        del bench.run(steps * STEP).dummies["gone"]
        (ledger,) = bench.run(2).scene.ledgers.values()
        assert {claim.holder for claim in ledger.crossings()} <= {"other"}


def test_the_stop_line_is_set_back_from_where_a_bus_swings_out():
    for_cars, for_buses = (ZoneGeometry(graph_of("two lanes", one.size)) for one in (CAV, BUS))
    lanes = for_buses.network.edges["w_c"].lanes
    swept = min(for_buses.hold_line(lane, CAV.size) for lane in lanes)
    assert for_buses.humans_line_gap("w_c") > -swept > for_cars.humans_line_gap("w_c")
    assert ZoneGeometry(graph_of("one lane")).humans_line_gap("w_c") == HUMANS.line_gap


def test_a_human_whose_line_is_on_swept_ground_occupies_it(monkeypatch):
    monkeypatch.setattr(ZoneGeometry, "_humans_line_gap", lambda *_: HUMANS.line_gap)
    bench = mixed("two lanes", BUS.size).put("human", EAST, -1, side="s").look()
    assert entry_occupation(bench.scene, bench["human"]).position == pytest.approx(-1)


def test_the_claim_of_a_human_who_is_stuck_past_the_stop_line_lapses():
    bench = mixed("two lanes", BUS.size).put("stuck", EAST, -0.6, side="s").look()
    assert not bench["stuck"].can_hold
    bench.run(AGEING.senior + 5, frozen=["stuck"]).put("other", SOUTH, -60, LIMIT)
    assert bench.run(15, frozen=["stuck"]).dummies["other"].lane == "c_s_0"


def test_a_speed_that_is_only_rounding_counts_as_standing():
    bench = mixed().put("human", EAST, -30, 1e-15, side="s").look()
    assert bench["human"].speed == 0


def test_a_human_who_turns_across_oncoming_traffic_is_expected_to_look_for_a_gap():
    bench = mixed().put("turning", LEFT, -1, side="l").put("straight", NORTH, -1, side="s").look()
    turning, straight = motion_of(bench, "turning"), motion_of(bench, "straight")
    assert turning.gives_way_at == bench.network.lanes[bench.over(LEFT)].length
    assert turning.gives_way_at < turning.movement.length < straight.gives_way_at


def test_an_automated_vehicle_does_not_brake_behind_a_human_who_pulls_away():
    """At 7 m/s and 18 m behind a rear that does 5 m/s, its driver would speed up."""
    bench = mixed().put("human", EAST, -1, side="s").put("follower", EAST, -30).run(1, ["human"])
    assert bench.phase("follower") == "HumanLed"
    bench.put("human", EAST, 8, 5.0, lane=bench.over(EAST), side="s").put("follower", EAST, -14, 7)
    assert bench.control().dummies["follower"].set_speed > 7


def test_a_foe_can_still_stop_when_a_human_gets_to_a_waiting_place_in_its_way():
    """The human would wait there for any who has entered the junction, and both stay for good."""
    bench = mixed("two lanes").put("human", ("w_c", "c_w"), -1, lane="w_c_1", side="l")
    bench.put("foe", ("e_c", "c_w"), -90, LIMIT, lane="e_c_1").look()
    human, foe = motion_of(bench, "human"), full_speed_profile(bench["foe"].course)
    headways = bench.scene.ledger_of(bench["foe"]).headways
    (meeting,) = meetings(human, foe)
    margins = []
    for into in (-1, 1):
        human.gives_way_at = meeting.patch.enter[0] + into
        found = conditions(human, foe, meeting, headways)
        margins += (one.margin for one in found if one.second_at == 0)
    beside, in_the_way = margins
    assert beside == 0
    assert in_the_way * LIMIT > LIMIT**2 / (2 * CAV.decel)


@pytest.mark.parametrize(("lane", "can_hold"), [("w_c_1", True), ("w_c_0", False)])
def test_a_human_in_the_wrong_lane_is_expected_to_overrun_a_red(lane, can_hold):
    """From 10 m/s it stops in 10 m, but it sees no head until it has changed."""
    bench = mixed("two lanes").put("human", LEFT, -18, 10.0, lane=lane, side="l").look()
    assert bench["human"].can_hold == can_hold
