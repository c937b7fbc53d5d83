from dataclasses import replace
from itertools import combinations
from math import inf

import pytest
from control_kit import CAV, steady, vehicles, zone_of
from hypothesis import given, settings
from hypothesis import strategies as st

from cmat_sumo.control.ledger import TOLERANCE, Booking, Ledger, first_free
from cmat_sumo.control.motion import Progress
from cmat_sumo.control.policies import Cyclic
from cmat_sumo.control.separation import Headways, meetings
from cmat_sumo.planning.plan import Stream, ZonePlan

PAPER = Headways(tau_c=2.0, tau_f=1.0, drivers_gap=False)
ONE, OTHER = zone_of("crossing").movements.values()
SHARED = list(zone_of("four_leg_shared").movements.values())


def book(ledger, profile, not_before, opening=None):
    """Book a vehicle that is behind all the others."""
    name, position = str(len(ledger.bookings)), -200.0 - 20 * len(ledger.bookings)
    time = first_free(ledger.taken(name, position, profile, not_before, inf), not_before, opening)
    ledger.enter(booking := Booking(name, profile, time, position))
    return booking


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
    stuck = book(ledger, steady(ONE), 0.0)
    stuck.position, stuck.progress = 2.0, Progress(stuck.profile, 0.0)
    stuck.progress.record(5.0, 2.0, 0.0)
    assert book(ledger, steady(OTHER), 500.0).time == inf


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
        speeds = [one.profile.speed for one in pair]
        lengths = [one.profile.vehicle.size.length for one in pair]
        for encounter in meetings(pair[0].profile, pair[1].profile):
            for kind, at in encounter.points:
                fronts = [pair[side].time + at[side] / speeds[side] for side in (0, 1)]
                first = fronts.index(min(fronts))
                gap = max(fronts) - fronts[first] - lengths[first] / speeds[first]
                assert gap >= (0.0 if kind == "diverge" else 2.0 - TOLERANCE - 1e-6)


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
