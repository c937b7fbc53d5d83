"""The wait graph: who is in it, who is on a circle, and who is let go."""

import pytest
from bench import EAST, JOINING, NORTH, ROUND, STEP, Bench, full_ring
from hypothesis import given, settings
from hypothesis import strategies as st

from cmat_sumo.control.deadlock.another_lap import route_with_another_lap
from cmat_sumo.control.deadlock.waits import on_circles, waits_for
from cmat_sumo.control.parameters import AGEING
from cmat_sumo.control.tracking.wait_graph import WaitGraph
from cmat_sumo.control.traffic import LaneRule

LIMIT = 13.89


def stand(bench, seconds):
    return bench.run(seconds, frozen=list(bench.dummies))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 5), max_size=4), st.lists(st.integers(0, 30), max_size=8))
def test_only_the_rings_of_a_graph_are_circles_and_not_the_queues_behind_them(sizes, queues):
    graph = {
        f"{n}.{i}": [f"{n}.{(i + 1) % size}"] for n, size in enumerate(sizes) for i in range(size)
    }
    rings = set(graph)
    for index, choice in enumerate(queues):
        causes = [*graph, "one who moves"]
        graph[f"behind {index}"] = [causes[choice % len(causes)]]
    assert on_circles(graph) == rings


def test_a_cause_that_is_no_longer_noted_is_forgotten():
    waits = WaitGraph()
    waits.note("me", ["gone", "lasting", "me"], 1.0)
    waits.note("me", ["lasting"], 5.0)
    waits.forget_before(2.0)
    assert waits.causes("me") == ["lasting"]


def test_a_refusal_names_the_one_who_stands_in_the_way():
    bench = Bench()
    bench.put("inside", NORTH, 8, lane=bench.over(NORTH)).put("me", EAST, -20)
    assert stand(bench, AGEING.patience + 2).dispatcher.circles.graph["me"] == ["inside"]
    assert not bench.scene.waits.locked


def test_only_those_who_wait_for_themselves_may_enter_without_room():
    bench = stand(full_ring(6).put("me", JOINING, -1), 1)
    heads = [f"{road}.0" for road in range(4)]
    assert {bench.phase(name) for name in heads} == {"Held"}
    stand(bench, AGEING.patience + 1)
    assert bench.scene.waits.locked == set(bench.dummies) - {"me"}
    assert "Late" in map(bench.phase, heads)
    assert bench.phase("me") == "Held"


def test_one_that_changes_lane_inside_is_waited_for_on_the_lane_that_it_has_left():
    bench = Bench("lane change inside").put("changer", ("w_a", "a_b", "b_n"), -1, LIMIT).control()
    assert bench.phase("changer") == "Late"
    bench.put("changer", ("a_b", "b_n"), 14, lane="a_b_1").put("me", ("a_b", "b_e"), 4)
    stand(bench, 1)
    assert "changer" in waits_for(bench.scene, bench["me"])


@pytest.mark.parametrize("gone", ["0.0", "0.3", "1.5"])
def test_one_who_is_removed_from_a_circle_under_sublanes_leaves_the_graph(gone):
    bench = full_ring(6)
    for dummy in bench.dummies.values():
        dummy.sideways = 0.0
    assert gone in stand(bench, AGEING.patience + 1 + STEP).scene.waits.locked
    del bench.dummies[gone]
    assert gone not in {*stand(bench, 1).dispatcher.circles.graph, *bench.scene.waits.locked}


def test_only_the_first_of_a_queue_ages_even_if_all_are_booked():
    bench = Bench().put("first", EAST, -40).put("second", EAST, -47.5)
    stand(bench, 3)
    assert (bench["first"].waiting_since, bench["second"].waiting_since) == (0, float("inf"))


@pytest.mark.parametrize(
    ("is_locked", "closed", "laps"), [(True, (), 1), (False, (), 0), (True, ("c_d_0", "c_d_1"), 0)]
)
def test_one_that_waits_for_itself_beside_its_exit_lane_goes_round_again(is_locked, closed, laps):
    bench = Bench("wide ring").put("me", ("a_b", "b_bb"), -0.5, lane="a_b_1")
    bench.rules = dict.fromkeys(closed, LaneRule(8.33, frozenset({"passenger"})))
    stand(bench, AGEING.senior + 2).scene.waits.locked = {"me"} if is_locked else set()
    route = route_with_another_lap(bench.scene, bench["me"]) or bench.dummies["me"].route
    assert route == (*ROUND[:4] * laps, "a_b", "b_bb")
