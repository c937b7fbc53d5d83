"""The order of the unbooked, against what can be worked out by hand or by trying every order."""

from itertools import permutations
from random import Random

import pytest
from bench import EAST, NORTH, RIGHT, Bench, graph_of
from control_kit import CAV
from hypothesis import given, settings
from hypothesis import strategies as st
from scenario_kit import network_file

from cmat_sumo.control.ledger.claims import Reservation
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.ledger.separation import Headways
from cmat_sumo.control.physics.profile import Profile, Surge, SurgingProfile
from cmat_sumo.control.policies import Cyclic
from cmat_sumo.control.scheduling.order_search import OrderSearch
from cmat_sumo.control.scheduling.plan_order import is_beyond_search
from cmat_sumo.control.scheduling.timetable import VehicleEntry
from cmat_sumo.control.traffic import Stop
from cmat_sumo.demand.flows import Demand
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.zones import build_graph
from cmat_sumo.planning.planner import plan_zone
from cmat_sumo.settings import Settings

HEADWAYS = Headways(2.0, 1.0, drivers_gap=True)
LIMIT = 13.89


def lined_up(layout, arrivals):
    """Turns in the order of arrival, from pairs of a time and a movement's index or id."""
    (zone,) = graph_of(layout).zones
    movements, turns, last = list(zone.movements.values()), [], {}
    for time, which in sorted(arrivals):
        way = zone.movements[which] if isinstance(which, str) else movements[which % len(movements)]
        profile = Profile(way, CAV, -40.0, CAV.accel, way.speed, way.speed)
        turn = VehicleEntry(time, time, way.entry.id, leader=last.get(way.entry), profile=profile)
        turn.link(turns, HEADWAYS)
        turns.append(turn)
        last[way.entry] = turn
    return turns


def searched(turns):
    search = OrderSearch(turns)
    search.try_moves(300, Random(0))
    return search


def test_two_interleaved_streams_become_two_platoons():
    ways = "w_c_0>c_e_0", "s_c_0>c_n_0"
    turns = lined_up("one lane", [(0.7 * index, ways[index % 2]) for index in range(6)])
    order = sorted(searched(turns).order, key=lambda turn: turn.time)
    assert [turn.queue for turn in order] in (
        ["w_c_0"] * 3 + ["s_c_0"] * 3,
        ["s_c_0"] * 3 + ["w_c_0"] * 3,
    )
    headway = (CAV.size.length + max(LIMIT, CAV.min_gap + CAV.tau * LIMIT)) / LIMIT
    assert order[5].time - order[3].time == pytest.approx(2 * headway, abs=0.01)


ARRIVALS = st.lists(st.tuples(st.floats(0, 12), st.integers(0, 99)), min_size=2, max_size=12)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(["one lane", "two lanes", "small ring"]), ARRIVALS)
def test_the_ledger_accepts_every_timetable_and_the_search_never_loses(layout, arrivals):
    turns = lined_up(layout, arrivals)
    first_come = OrderSearch(turns).cost
    assert searched(turns).cost <= first_come + 1e-3
    ledger = Ledger(HEADWAYS)
    for index, turn in enumerate(turns):
        assert turn.time >= turn.soonest
        assert ledger.promise(Reservation(str(index), turn.profile, turn.time, -100.0 - index))


@pytest.mark.parametrize("seed", range(5))
def test_the_search_comes_near_the_best_of_all_orders(seed):
    chance = Random(seed)
    turns = lined_up("one lane", [(chance.uniform(0, 5), chance.randrange(12)) for _ in range(6)])
    allowed = (
        list(order)
        for order in permutations(turns)
        if all(not one.leader or one.leader in order[:at] for at, one in enumerate(order))
    )
    best = min(OrderSearch(order).cost for order in allowed)
    assert best - 1e-6 <= searched(turns).cost <= 1.1 * best + 1e-6


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.floats(3, 8), st.floats(0.1, 6), st.floats(0.5, 60), st.floats(0, 90))
def test_a_surge_takes_the_time_that_its_speeds_add_up_to(speed, gain, stretch, until):
    way = max(graph_of("small ring").zones[0].movements.values(), key=lambda one: one.length)
    plain = Profile(way, CAV, -40.0, CAV.accel, speed, speed)
    profile = SurgingProfile(plain, Surge(12.0, 12.0 + stretch, speed + gain))
    speeds = [profile.speed_at((part + 0.5) * until / 2000) for part in range(2000)]
    assert profile.time_at(until) == pytest.approx(sum(until / 2000 / v for v in speeds), abs=2e-3)
    assert speed - 1e-9 <= min(speeds) <= max(speeds) <= speed + gain + 1e-9
    assert profile.speed_at(12.0) == profile.speed_at(12.0 + stretch) == speed


def planned(zone, flow=100.0):
    demand = Demand(dict.fromkeys(zone.movements, flow))
    return plan_zone(zone, demand, Settings().resolved(), quick=True)


def reordering(zone):
    return Cyclic(planned(zone), fills=True, reorders=True)


def test_a_platoon_goes_before_one_that_came_just_earlier():
    bench = Bench(policy=reordering).put("alone", NORTH, -150, LIMIT)
    # Five would each wait 2 s for it, and it waits 8 s for them.
    for index in range(5):
        bench.put(f"east{index}", EAST, -153 - 19 * index, LIMIT)
    assert bench.run(3).phase("alone") != "Booked"
    times = {}
    for _ in range(60):
        claims = (track.phase.claim for track in bench.run(0.25).scene.tracks.values())
        times |= {claim.holder: claim.time for claim in claims if claim}
    assert sorted(times, key=times.get) == [*(f"east{n}" for n in range(5)), "alone"]


def test_a_queue_without_room_behind_the_zone_holds_nobody_back():
    bench = Bench(policy=reordering).put("parked", ("c_n",), 6).put("blocked", NORTH, -40).wait(90)
    bench.put("free", EAST, -100, LIMIT).run(5, frozen=["parked"])
    assert (bench.phase("blocked"), bench["free"].speed) == ("Held", pytest.approx(LIMIT))


def test_shared_lanes_are_put_in_order_at_any_load():
    (zone,) = graph_of("two lanes").zones
    assert not is_beyond_search(planned(zone, 30.0), zone, has_short_road=False)
    assert not is_beyond_search(planned(zone, 400.0), zone, has_short_road=False)


@pytest.mark.parametrize(
    ("flow", "is_short", "keeps_windows"),
    [(400, False, False), (1300, False, True), (1300, True, False)],
)
def test_long_platoons_on_long_roads_keep_to_their_windows(flow, is_short, keeps_windows):
    (zone,) = build_graph(read_network(network_file("crossing"))).zones
    assert is_beyond_search(planned(zone, flow), zone, has_short_road=is_short) == keeps_windows


def test_one_that_waits_beside_a_lane_does_not_shut_it():
    bench = Bench("two lanes", policy=reordering).put("wrong", RIGHT, -0.5, lane="w_c_1")
    bench.put("beside", EAST, -3).run(4, frozen=["wrong"])
    assert bench["beside"].position > 0


def test_one_that_must_cross_slowly_for_its_stop_gets_its_turn():
    stop = Stop("c_e", 6.0, 6.0, reached=False)
    bench = Bench(policy=reordering).put("me", EAST, -40, stop=stop).run(2)
    assert bench.phase("me") == "Booked"


def test_one_that_never_gets_going_does_not_take_every_turn():
    bench = Bench(policy=reordering).put("stuck", NORTH, -40).wait(30).put("me", EAST, -40)
    assert bench.run(15, frozen=["stuck"])["me"].lane == "c_e_0"
