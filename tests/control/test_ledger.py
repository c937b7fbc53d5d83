from dataclasses import replace
from itertools import combinations
from math import inf

import pytest
from bench import graph_of
from control_kit import CAV, steady, taken, vehicles, zone_of
from hypothesis import given, settings
from hypothesis import strategies as st

from cmat_sumo.control.ledger.blocks import first_free
from cmat_sumo.control.ledger.claims import LateCrossing, Occupation, Reservation
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.ledger.order import goes_first, let_pass
from cmat_sumo.control.ledger.separation import Headways, meetings
from cmat_sumo.control.parameters import TIMES
from cmat_sumo.control.physics.progress import Progress
from cmat_sumo.control.policies import Cyclic
from cmat_sumo.network.movement import Movement
from cmat_sumo.planning.zone_plan import Stream, ZonePlan

PAPER = Headways(tau_c=2.0, tau_f=1.0, drivers_gap=False)
ONE, OTHER = zone_of("crossing").movements.values()
SHARED = list(zone_of("four_leg_shared").movements.values())


def book(ledger, profile, not_before, opening=None):
    """Book a vehicle that is behind all the others."""
    name, position = str(len(ledger.others(""))), -200.0 - 20 * len(ledger.reservations)
    time = first_free(taken(ledger, name, position, profile, not_before), not_before, opening)
    reservation = Reservation(name, profile, time, position)
    assert time == inf or ledger.promise(reservation)
    return reservation


def late(movement, position, speed, now, name="late"):
    """One that was to be at its line at time 0."""
    progress = Progress(steady(movement), 0.0)
    progress.record(now, position, speed)
    return LateCrossing(name, progress, position)


@pytest.mark.parametrize(("lag", "is_kept"), [(0.0, False), (2.0, False), (2.5, True)])
def test_a_promise_that_breaks_another_is_refused(lag, is_kept):
    ledger = Ledger(PAPER)
    book(ledger, steady(ONE), 10.0)
    assert ledger.promise(Reservation("foe", steady(OTHER), 10.0 + lag, -200.0)) == is_kept
    assert ("foe" in ledger.reservations) == is_kept


def test_what_is_imposed_names_the_bookings_that_it_displaces():
    ledger = Ledger(PAPER)
    soon, _ = (book(ledger, steady(OTHER), time) for time in (2.5, 30.0))
    assert ledger.impose(late(ONE, position=1.0, speed=4.0, now=0.5)) == [soon]


def test_an_occupation_shuts_its_ground_for_its_time_and_needs_no_vehicle():
    ledger = Ledger(PAPER)
    early, during = (book(ledger, steady(OTHER), time) for time in (5.0, 15.0))
    works = Occupation("works", ONE, CAV.size, "", 0.0, ONE.length, earliest=10.0, latest=20.0)
    assert ledger.impose(works) == [during]
    ledger.withdraw(during)
    assert 20.0 < book(ledger, steady(OTHER), 11.0).time < 20.5
    assert ledger.displaced_by(works) == []
    assert early in ledger.reservations.values()


def test_the_planned_order_holds_until_one_is_inside_or_is_let_pass():
    one, other = late(ONE, -5.0, 0.0, 9.0, "one"), late(OTHER, -5.0, 0.0, 9.0, "other")
    other.motion.line_time = 3.0
    (meeting,) = meetings(one.motion, other.motion)
    assert goes_first(one, other, meeting)
    assert not goes_first(other, one, meeting.mirrored)
    other.position = meeting.patch.enter[1] + 0.1
    assert not goes_first(one, other, meeting)
    let_pass(one, other, inf)
    assert goes_first(one, other, meeting)
    assert not goes_first(other, one, meeting.mirrored)


def test_followers_are_tau_f_and_a_length_apart():
    ledger = Ledger(PAPER)
    times = [book(ledger, steady(ONE), 10.0).time for _ in range(4)]
    assert times == pytest.approx([10.0, 11.25, 12.5, 13.75])


def test_followers_keep_their_drivers_gap_if_it_is_longer():
    ledger, human = Ledger(Headways(2.0, 1.0, drivers_gap=True)), replace(CAV, tau=1.0)
    first, second = (book(ledger, steady(ONE, human), 0.0) for _ in range(2))
    assert second.time - first.time == pytest.approx(1.0 + (4.5 + 2.5) / 18)


def test_foes_that_alternate_are_tau_c_and_a_length_apart():
    ledger, time = Ledger(PAPER), 0.0
    for movement in (ONE, OTHER, ONE):
        time = book(ledger, steady(movement), time).time
    assert time == pytest.approx(2 * (2.0 + 4.5 / 18))


def test_a_gap_between_two_foes_is_used_only_if_it_is_wide_enough():
    for spacing, fits in ((4.6, True), (4.4, False)):
        ledger = Ledger(PAPER)
        book(ledger, steady(ONE), 0.0)
        book(ledger, steady(ONE), spacing)
        assert (book(ledger, steady(OTHER), 0.0).time < spacing) == fits


def test_nothing_is_promised_behind_a_vehicle_that_stands_in_the_way():
    ledger = Ledger(PAPER)
    ledger.impose(late(ONE, position=2.0, speed=0.0, now=5.0))
    assert book(ledger, steady(OTHER), 500.0).time == inf


@pytest.mark.parametrize(("room", "is_booked"), [(0.0, False), (15.0, True)])
def test_one_that_stands_far_past_the_end_of_a_shorter_way_does_not_shut_it(room, is_booked):
    graph = graph_of("small ring")
    long = max(graph.zones[0].movements.values(), key=lambda way: way.length)
    short = steady(Movement(long.links[:1], graph.network), speed=5.0)
    ledger = Ledger(PAPER)
    ledger.impose(late(long, short.clear + CAV.size.length + room, speed=0.0, now=50.0))
    assert (book(ledger, short, 60.0).time < inf) == is_booked


def test_a_vehicle_that_has_left_still_keeps_its_foes_back():
    ledger = Ledger(PAPER)
    ledger.retire(book(ledger, steady(ONE), 0.0), now=0.9)
    assert book(ledger, steady(OTHER), 1.0).time > 2.0


requests = st.tuples(st.sampled_from(SHARED), vehicles, st.floats(4, 18), st.floats(0, 20))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(requests, min_size=2, max_size=12))
def test_any_bookings_keep_every_gap(wishes):
    ledger = Ledger(PAPER)
    booked = [book(ledger, steady(*wish[:3]), wish[3]) for wish in wishes]
    assert all(wish[3] <= one.time < inf for wish, one in zip(wishes, booked, strict=True))
    for pair in combinations(booked, 2):
        speeds = [one.motion.speed for one in pair]
        lengths = [one.motion.vehicle.size.length for one in pair]
        for encounter in meetings(pair[0].motion, pair[1].motion):
            for kind, at in encounter.points:
                fronts = [pair[side].time + at[side] / speeds[side] for side in (0, 1)]
                first = fronts.index(min(fronts))
                gap = max(fronts) - fronts[first] - lengths[first] / speeds[first]
                assert gap >= (0.0 if kind == "diverge" else 2.0 - TIMES.tolerance - 1e-6)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 60), min_size=1, max_size=10), st.integers(1, 4), st.floats(0, 11))
def test_bookings_by_windows_fall_inside_them(wishes, size, offset):
    green = 1.25 * size
    stream = Stream(
        id="s", lane=ONE.entry.id, movements=(ONE.id,), flow=1.0, platoon_size=size,
        offset=offset, green=green, red=12 - green,
    )  # fmt: skip
    plan = ZonePlan(zone="z", junctions=("z",), model="delay", cycle=12.0, streams=(stream,))
    policy, ledger = Cyclic(plan, fills=False), Ledger(PAPER)
    book(ledger, steady(OTHER), wishes[0])
    for wish in wishes:
        time = book(ledger, steady(ONE), wish, lambda time: policy.opening(ONE, time)).time
        assert time >= wish
        assert (time - offset + 1e-5) % 12 < green


def test_a_late_vehicle_that_brakes_is_expected_to_stop_where_that_braking_ends():
    """From 8 m/s at 4 m/s², it covers 6 m in a second and 8 m in all."""
    motion = late(ONE, position=0.0, speed=9.0, now=0.0).motion
    motion.record(0.25, 2.0, 8.0)
    assert (motion.time_at(8.0), motion.time_at(10.5)) == (pytest.approx(1.25), inf)
