from itertools import pairwise
from math import inf, sqrt

import pytest
from control_kit import CAV, steady, vehicles, zone_of
from hypothesis import given, settings
from hypothesis import strategies as st

from cmat_sumo.control.parameters import DRIVING
from cmat_sumo.control.physics.kinematics import (
    braking_distance,
    highest_arrival_speed,
    safe_speed,
    shortest_time,
)
from cmat_sumo.control.physics.profile import BrakingProfile, speed_to_brake_from
from cmat_sumo.control.physics.trajectory import Following, Limit, Start, plan_trajectory

MOVEMENT = next(iter(zone_of("crossing").movements.values()))
ALONE = Following([], 0.5, -inf)
quickly = settings(max_examples=150, derandomize=True, deadline=None)
steps = st.sampled_from([0.1, 0.25, 0.5])


@quickly
@given(vehicles, st.floats(5, 25), st.floats(0.4, 1), st.floats(0, 1), st.floats(0.1, 40), steps)
def test_a_vehicle_with_room_arrives_on_time_and_at_speed(vehicle, limit, share, start, wait, step):
    speed = max(limit * share, 4.0)
    profile = steady(MOVEMENT, vehicle, speed)
    decel = vehicle.decel * DRIVING.decel
    distance = -profile.stand + limit**2 / (2 * decel) + limit * step + 5
    due = shortest_time(distance, start * limit, limit, speed, profile.accel, decel) + wait + step
    found = plan_trajectory(
        Start(0.0, -distance, start * limit, step), profile, due, [Limit(inf, limit)], ALONE
    )
    assert found.line_time == pytest.approx(due, abs=0.03)
    for before, after in pairwise(found.speeds):
        assert -vehicle.decel * step - 1e-9 <= after - before <= vehicle.accel * step + 1e-9
        assert 0 <= after <= limit + 1e-9
    inside = [v for x, v in zip(found.positions, found.speeds, strict=True) if x > speed * step]
    assert inside == pytest.approx([speed] * len(inside), abs=0.05)
    assert found.positions[-1] >= MOVEMENT.length + vehicle.size.length


@quickly
@given(vehicles, st.floats(6, 20), st.floats(3, 5), steps)
def test_one_that_brakes_inside_is_where_its_profile_says_and_slow_when_out(
    vehicle, top, last, step
):
    speed = min(top, speed_to_brake_from(steady(MOVEMENT, vehicle, top), last))
    profile = BrakingProfile(steady(MOVEMENT, vehicle, speed), last)
    start = Start(0.0, -10 * speed, speed, step)
    found = plan_trajectory(start, profile, 10.0, [Limit(inf, top)], ALONE)
    assert profile.speed_at(0.0) == pytest.approx(speed)
    assert found.speeds[-1] == pytest.approx(last)
    for index, position in enumerate(found.positions):
        if position > 0:
            assert index * step == pytest.approx(10.0 + profile.time_at(position), abs=0.1)
    assert all(a - b <= vehicle.decel * step + 1e-9 for a, b in pairwise(found.speeds))


def drive(wait, limits=None, following=ALONE):
    start = Start(0.0, -180.0, 18.0, 0.25)
    return plan_trajectory(
        start, steady(MOVEMENT), 10.0 + wait, limits or [Limit(inf, 18.0)], following
    )


def test_a_vehicle_stops_only_when_it_must():
    # Braking to a halt and getting back to 18 m/s loses 18/(2·4.05) + 18/(2·2.548) = 5.75 s.
    assert min(drive(0.0).speeds) == pytest.approx(18.0)
    assert min(drive(5.0).speeds) > 0.5
    assert min(drive(6.5).speeds) == 0.0


def test_an_earlier_trajectory_falls_behind_only_if_it_waits_further_back():
    start, limits = Start(0.0, -180.0, 18.0, 0.25), [Limit(inf, 18.0)]
    slow_and_late = plan_trajectory(start, steady(MOVEMENT, speed=8.0), 40.0, limits, ALONE)
    assert drive(20.0).falls_behind(slow_and_late)
    assert not drive(20.0).falls_behind(drive(30.0))


def test_a_lower_limit_on_the_way_is_kept():
    found = drive(8.0, [Limit(-120.0, 18.0), Limit(-90.0, 8.0), Limit(inf, 18.0)])
    slow = [v for x, v in zip(found.positions, found.speeds, strict=True) if -120 <= x <= -90]
    assert max(slow) <= 8.0 + 1e-9


def test_a_vehicle_stays_behind_its_leader_and_says_that_it_is_late():
    found = drive(0.0, following=Following([-100.0] * 80, 0.7, -inf))
    assert max(found.positions[:81]) <= -100.0
    assert found.line_time > 20 + sqrt(2 * 100 / CAV.accel) - 0.3


@quickly
@given(st.floats(0, 200), st.floats(2, 9), steps)
def test_the_safe_speed_stops_within_the_room(room, decel, step):
    speed, travelled = safe_speed(room, decel, step, step), 0.0
    first = speed
    while speed > 0:
        travelled += speed * step
        speed -= decel * step
    assert travelled == pytest.approx(room, abs=decel * step**2 / 8 + 1e-9)
    assert first * step + braking_distance(first, decel, step) == pytest.approx(room, abs=1e-6)


def test_waiting_costs_run_up():
    # From 10 m/s, braking at 5 m/s² takes 10 m of the 30, which leaves 20 m at 2.5 m/s².
    assert highest_arrival_speed(30, 10, 60, 2.5, 5) == pytest.approx(10.0)
    assert highest_arrival_speed(30, 10, 1, 2.5, 5) == pytest.approx(sqrt(100 + 150))
    assert highest_arrival_speed(5, 10, 60, 2.5, 5) is None
