"""Where vehicles pass over a crossing, and the times that persons rule out for them."""

from dataclasses import replace
from itertools import groupby

import pytest
from bench import EAST, STEP, Bench
from control_kit import taken
from hypothesis import given, settings
from hypothesis import strategies as st
from scenario_kit import NETS

import cmat_sumo
from cmat_sumo.control.admission.pedestrians_ahead import halt_for_pedestrians
from cmat_sumo.control.ledger.blocks import first_free
from cmat_sumo.control.ledger.claims import Reservation
from cmat_sumo.control.ledger.ledger import Ledger
from cmat_sumo.control.ledger.separation import Headways
from cmat_sumo.control.ledger.walks import Group, Walk
from cmat_sumo.control.parameters import PEDESTRIANS
from cmat_sumo.control.physics.profile import Profile
from cmat_sumo.control.road_users.pedestrians.gathering import expected
from cmat_sumo.control.road_users.pedestrians.pedestrian import Pedestrian
from cmat_sumo.network.overpasses import PERSON_CLEARANCE, overpass, shared_ground
from cmat_sumo.observations import Build, Person, Size, Vehicle

CAR = Vehicle(Size(5.0, 1.8), 2.5, 2.6, 4.5, 9.0, 1.0, 50.0, 1.0, "passenger")


@pytest.fixture(scope="module")
def graph():
    return cmat_sumo.read_graph(NETS / "tram_street" / "tram_street.net.xml")


def test_a_straight_car_is_over_a_crossing_for_its_width_and_the_cars_length(graph):
    (zone,) = graph.zones
    movement = zone.movements["north_in_1>south_out_1"]
    found = [over for one in zone.crossings if (over := overpass(movement, CAR.size, one.lane))]
    near, far = sorted(found)
    assert (near.enter, near.leave) == pytest.approx((0, 4 + 5), abs=0.6)
    assert (far.enter, far.leave) == pytest.approx(
        (movement.length - 4, movement.length + 5), abs=0.6
    )
    # Its lane is 3.2 m wide and begins at a kerb, which cuts the strip off.
    assert near.far - near.near == pytest.approx(1.8 + 0.2 + 2 * PERSON_CLEARANCE, abs=0.01)


def test_a_kerb_lies_between_a_turning_car_and_the_corner(graph):
    areas = graph.network.walking_areas.values()
    ways = graph.zones[0].movements.values()
    assert len(areas) >= 4
    assert not any(shared_ground(way, CAR.size, area) for way in ways for area in areas)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.data(), st.booleans(), st.floats(0.4, 3), st.floats(3, 14), st.floats(-12, 25))
def test_a_booked_car_and_a_walker_are_never_at_one_place(
    graph, data, is_backward, pace, speed, wish
):
    (zone,) = graph.zones
    conflict = data.draw(st.sampled_from(zone.walk_conflicts))
    movement, lane = (
        zone.movements[conflict.movement],
        graph.network.crosswalks[conflict.crossing].lane,
    )
    ledger = Ledger(Headways(2.0, 1.0, drivers_gap=True))
    ledger.reserved.append(Walk((Group(lane, is_backward, 0.0, 0.0, pace, pace),), 0.0))
    profile = Profile(movement, CAR, -100.0, CAR.accel, speed, speed)
    time = first_free(taken(ledger, "car", -100.0, profile, wish), wish, None)
    assert ledger.promise(Reservation("car", profile, time, -100.0))
    assert time == wish or not ledger.promise(Reservation("car", profile, time - 0.5, -100.0))
    start, end = (complex(*point) for point in (lane.shape[::-1] if is_backward else lane.shape))
    for share in range(41):
        place, there = start + (end - start) * share / 40, lane.length * share / 40 / pace
        for lag in (-0.9 * PEDESTRIANS.gap, 0, 0.9 * PEDESTRIANS.gap):
            front = (there + lag - time) * speed
            nose, tail = (complex(*movement.point_at(front - back)) for back in (0, 5))
            if nose == tail:
                continue  # far beyond either end of its way
            seen = (place - nose) / ((nose - tail) / abs(nose - tail))
            assert not (-5 < seen.real < 0 and abs(seen.imag) < 0.9 + 0.25)


def waiting_at(gate, waited):
    (crosswalk,) = gate.crosswalks
    kerb = crosswalk.lane.shape[0]
    seen = Person("", 0.0, (kerb, 0.0), 0.0, crosswalk.id, Build(Size(0.2, 0.5), 1.0))
    place = {"area": crosswalk.areas[0], "entry": kerb, "wants": gate.crosswalks}
    return Pedestrian("walker", seen, -waited, waited=waited, has_queued=True, **place)


def closed_to_the_overdue(gates):
    for gate in gates:
        gate.add(waiting_at(gate, 55.0))
        gate.review()
        gate.operate()
    return [gate for gate in gates if not gate.is_open]


def eastings(gate):
    return sum(x for x, _ in gate.crosswalks[0].lane.shape)


def test_one_who_is_hemmed_in_at_a_green_stops_asking_for_it():
    bench = Bench("crossings")
    (gate, *_), *_ = bench.dispatcher.pedestrian_signals.signals.values()
    jammed = Pedestrian("jammed", None, still_since=-1.0, waited=50.0, wants=gate.crosswalks)
    asked = []
    for step in range(round(45 / STEP)):
        bench.scene.now, gate.waiting, gate.is_open = step * STEP, [], bool(gate.waiting)
        gate.add(jammed)
        asked.append(bool(gate.waiting))
    spells = [(asks, len(list(steps)) * STEP) for asks, steps in groupby(asked)]
    assert spells[:2] == [(True, pytest.approx(10, abs=0.5)), (False, 30)]
    assert jammed.waited == 0


@pytest.mark.parametrize(
    ("stood", "waited", "is_displaced"), [(30, 46, True), (70, 46, False), (70, 57, True)]
)
def test_the_overdue_let_a_starving_vehicle_by_if_their_limit_allows(stood, waited, is_displaced):
    bench = Bench("crossings").put("car", EAST, -25.0, lane="w_c_1").look()
    car, (gates,) = bench["car"], bench.dispatcher.pedestrian_signals.signals.values()
    car.waiting_since, movement = -stood, car.approach.movement
    reservation = Reservation(
        "car", Profile(movement, CAR, -25.0, CAR.accel, 10.0, 10.0), 4.0, -25.0
    )
    assert bench.scene.ledger_of(car).promise(reservation)
    # It is past within the 14 s that the first has left, and not within the 3 s of the second.
    assert 3 < reservation.time_at(reservation.motion.clear) < 10
    gate = next(one for one in gates if overpass(movement, CAR.size, one.crosswalks[0].lane))
    gate.add(waiting_at(gate, waited))
    assert gate.review() == ([reservation] if is_displaced else [])
    (walk,) = bench.scene.ledger_of(car).reserved
    assert (walk.time == 0) == is_displaced
    assert waited + walk.time < 60


def test_the_overdue_wait_only_at_the_crossing_that_a_leaving_human_still_covers():
    bench = Bench("crossings", penetration=0.5).put("car", EAST, -0.5, 3.0, lane="w_c_1", side="s")
    car, (gates,) = bench.control()["car"], bench.dispatcher.pedestrian_signals.signals.values()
    while not car.leaving:
        bench.run(STEP)
    assert car.bound_for is None
    assert closed_to_the_overdue(gates) == [max(gates, key=eastings)]


def test_not_even_the_overdue_are_sent_into_a_body_that_stands_on_their_crossing():
    bench = Bench("crossings")
    bench.put("car", EAST, 4.0, lane=bench.over(EAST, 1)).control().wait(5.0).control()
    (gates,) = bench.dispatcher.pedestrian_signals.signals.values()
    assert closed_to_the_overdue(gates) == [min(gates, key=eastings)]


@pytest.mark.parametrize(
    ("from_side", "is_coming", "waits"),
    [(2.0, True, True), (2.0, False, False), (5.0, True, False)],
)
def test_a_car_on_a_crossing_moves_off_only_if_it_is_gone_before_a_walker_comes(
    from_side, is_coming, waits
):
    """It takes 2 s to clear the 5 m, in which a person walks 2.8 m."""
    bench = Bench("crossings")
    bench.put("car", EAST, 4.0, lane=bench.over(EAST, 1), vehicle=CAR).control()
    lanes = (one.lane for one in bench.network.crosswalks.values())
    lane = min(lanes, key=lambda lane: lane.shape[0][0] + lane.shape[-1][0])
    (x, start), (_, end) = lane.shape
    y = bench.network.lanes["w_c_1"].shape[-1][1] + CAR.size.width / 2 + from_side
    is_backward = (start > end) != is_coming
    walked = (end - y if is_backward else start - y) * (-1 if is_backward == (start > end) else 1)
    group = Group(lane, is_backward, walked, walked, 1.39, 1.2)
    bench.scene.ledger_of(bench["car"]).pedestrians = [
        Walk((group,), 0.0, ("p",), ((x, y),), ((x, y),))
    ]
    assert (halt_for_pedestrians(bench.scene, bench["car"]) == bench["car"].position) == waits


@pytest.mark.parametrize(("speed", "waits"), [(1.2, True), (0.0, False)])
def test_a_driver_is_kept_from_a_walker_on_the_other_branch_of_a_fork(speed, waits):
    bench = Bench("pocket").put("car", ("w_m", "m_c", "c_n"), -10.0, vehicle=CAR).look()
    lane = bench.network.lanes[bench.over(("w_m", "m_c"))]
    assert lane.id not in bench["car"].approach.offsets
    (x, y), build = lane.shape[0], Build(Size(0.2, 0.5), 1.39, 0.0)
    bench.dispatcher.pedestrian_signals.renew(
        {"p": Person(lane.id, 0.5, ((x + 0.5, y), 90.0), speed, "m_c", build)}
    )
    halt = bench.scene.first_obstacle(bench["car"], in_road_only=True).wait_at
    assert (halt < bench["car"].position + 10.0) == waits


@pytest.mark.parametrize(("from_edge", "is_shut"), [(0.3, True), (2.0, False)])
def test_a_lane_over_a_zebras_edge_is_shut_only_for_one_who_walks_on_that_edge(from_edge, is_shut):
    bench = Bench("crossings").put("car", EAST, -20.0, lane="w_c_1").look()
    movement = bench["car"].movement
    (x, y), (end, _) = movement.point_at(0.0), movement.point_at(movement.length)
    # Along the lane, with 0.5 m of its 4 m under the car's left side.
    middle = y + CAR.size.width / 2 + 1.5
    zebra = next(iter(bench.network.crosswalks.values())).lane
    zebra = replace(zebra, shape=((x, middle), (end, middle)), length=end - x)
    left = from_edge - 2.0
    walk = Walk((Group(zebra, False, 1.0, 1.0, 1.4, 1.2, left - 0.3, left + 0.3),), 0.0)
    assert bool(list(walk.blocks(movement, CAR.size))) == is_shut


@pytest.mark.parametrize(("metres", "is_bounded"), [(6.0, False), (1.0, True)])
def test_one_who_comes_to_a_zebra_is_expected_at_one_time_until_they_are_near(metres, is_bounded):
    (gate, *_), *_ = Bench("crossings").dispatcher.pedestrian_signals.signals.values()
    one = replace(waiting_at(gate, 0.0), has_queued=False, to_area=metres)
    group = expected(one, gate.crosswalks[0])
    assert (group.fastest, group.slowest) == ((1.0, 0.85) if is_bounded else (0.9, 0.9))
