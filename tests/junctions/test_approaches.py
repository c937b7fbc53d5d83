"""What can happen on the way to a junction, and just behind it."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag


def crossing(sketch, west="w", lanes=1):
    """A signalised crossing whose western leg ends at a node that the caller places."""
    sketch.node("c", 0, 0, **SIGNAL).node("e", 200, 0).node("n", 0, 200).node("s", 0, -200)
    for leg in (west, "e", "n", "s"):
        sketch.road(leg, "c", lanes=lanes, priority=3)
    return sketch


def standing_times(lanes):
    """A watcher that counts, for each vehicle, the seconds it stands on lanes with a prefix.

    Giving way to a vehicle that is moving there is not counted.
    """
    seconds = {}

    def watcher(live):
        vehicle = live.connection.vehicle

        def watch(frame):
            inside = [n for n in vehicle.getIDList() if vehicle.getLaneID(n).startswith(lanes)]
            if all(vehicle.getSpeed(name) < 0.1 for name in inside):
                for name in inside:
                    seconds[name] = seconds.get(name, 0.0) + 0.25

        return watch

    return seconds, [watcher]


def test_the_run_up_reaches_over_several_edges(tmp_path):
    sketch = Sketch().node("w", -300, 0).node("a", -45, 0).node("b", -20, 0)
    crossing(sketch, "b").road("w", "a").road("a", "b")
    traffic = flow("w_a", "c_e", 700), flow("n_c", "c_s", 700)
    result = run_safely(sketch.scenario(tmp_path, *traffic))
    assert result.summary["controller"]["no_run_up"] == 0
    assert result.audit.constant_speed_share == 1
    assert result.passages.entry_speed.min() > 10


@pytest.mark.parametrize("distance", [45, 58, 80])
def test_waiting_vehicles_leave_an_upstream_junction_clear(tmp_path, distance):
    sketch = Sketch().node("w", -300, 0).node("u", -distance, 0, type="priority")
    sketch.node("p", -distance, 150).node("q", -distance, -150)
    crossing(sketch, "u").road("w", "u", priority=3).road("p", "u").road("q", "u")
    traffic = (
        flow("w_u", "c_e", 500, departSpeed="max"),
        flow("n_c", "c_s", 900),
        flow("p_u", "u_q", 150),
        flow("q_u", "c_n", 80),
    )
    seconds, watchers = standing_times((":u_",))
    result = run_safely(sketch.scenario(tmp_path, *traffic), watchers=watchers)
    assert result.summary["controlled_junctions"] == ["c"]
    assert not [name for name, time in seconds.items() if name.startswith("w_u") and time > 1]
    assert result.audit.constant_speed_share >= 0.9


def test_vehicles_find_a_turn_pocket(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("w", -250, 0).node("p", -45, 0)
    sketch.node("e", 200, 0).node("n", 0, 200).node("s", 0, -200)
    sketch.one_way("w", "p").one_way("p", "c", 2).one_way("c", "e").road("n", "c").road("s", "c")
    sketch.connect("w_p", "p_c").connect("p_c", "c_e").connect("p_c", "c_n", 1)
    traffic = flow("w_p", "c_e", 450), flow("w_p", "c_n", 300), flow("n_c", "c_s", 600)
    result = run_safely(sketch.scenario(tmp_path, *traffic))
    assert "p_c_1>c_n_0" in set(result.passages.movement)


@pytest.mark.parametrize("length", [45, 120])
def test_vehicles_that_need_each_others_lane_never_deadlock(tmp_path, length):
    sketch = Sketch().star(COMPASS, length, lanes=2)
    swaps = [
        tag("flow", id=to, from_="w_c", to=to, departLane=lane, departSpeed=0, period=4, end=100)
        for lane, to in enumerate(("c_n", "c_s"))
    ]
    result = run_safely(sketch.scenario(tmp_path, *swaps, flow("n_c", "c_s", 600)))
    assert result.summary["end"] < 400


def test_a_start_at_the_line_is_booked_as_it_is_and_counted(tmp_path):
    late = flow("w_c", "c_e", 200, departPos=-3, departSpeed=0)
    result = run_safely(Sketch().star(COMPASS).scenario(tmp_path, late, flow("n_c", "c_s", 700)))
    starters = sum(name.startswith("w_c") for name in result.vehicles.id)
    assert result.summary["controller"]["no_run_up"] == starters > 0
    assert result.audit.max_timing_error < 0.05


def test_starts_and_ends_anywhere(tmp_path):
    anywhere = {"departPos": "random", "arrivalPos": "random", "departSpeed": 0}
    traffic = (
        all_turns(COMPASS, 70, **anywhere),
        flow("w_c", "w_c", 100, arrivalPos=-1),
        flow("c_e", "c_e", 150, departSpeed=0),
    )
    run_safely(Sketch().star(COMPASS, 120).scenario(tmp_path, *traffic))


@pytest.mark.parametrize(
    "stop",
    [
        pytest.param({"lane": "w_c_0", "endPos": -30}, id="in the adjustment stretch"),
        pytest.param({"lane": "w_c_0"}, id="at the line"),
        pytest.param({"lane": "c_e_0", "endPos": 20}, id="just past the exit"),
        pytest.param({"lane": "c_e_0", "endPos": 8}, id="with the rear inside"),
        pytest.param({"parkingArea": "bays"}, id="off the road"),
    ],
)
def test_stops_are_served(tmp_path, stop):
    bays = tag("parkingArea", id="bays", lane="w_c_0", startPos=130, endPos=170, roadsideCapacity=2)
    buses = tag(
        "flow", tag("stop", duration=12, **stop), id="bus", type="bus", from_="w_c", to="c_e",
        period=45, end=130,
    )  # fmt: skip
    traffic = tag("vType", id="bus", vClass="bus"), buses, all_turns(COMPASS, 80)
    scenario = Sketch().star(COMPASS).scenario(tmp_path, *traffic, additional=bays)
    run_safely(scenario, "--stop-output", str(tmp_path / "stops.xml"))
    assert (tmp_path / "stops.xml").read_text().count("<stopinfo ") == 3


@pytest.mark.parametrize("distance", [70, 30, 8])
def test_a_vehicle_that_is_rerouted_after_booking(tmp_path, distance):
    turned = set()

    def rerouter(live):
        def watch(frame):
            for name in frame.queues.get("w_c_0", ()):
                if name not in turned and frame.sightings[name].position > 193 - distance:
                    turned.add(name)
                    live.connection.vehicle.setRoute(name, ["w_c", "c_n"])

        return watch

    traffic = flow("w_c", "c_e", 200), flow("e_c", "c_w", 300), flow("n_c", "c_s", 300)
    result = run_safely(Sketch().star(COMPASS).scenario(tmp_path, *traffic), watchers=[rerouter])
    assert (result.passages.movement == "w_c_0>c_n_0").sum() == len(turned) > 0


def test_a_route_that_passes_twice(tmp_path):
    sketch = Sketch().star(COMPASS, 90).one_way("e", "n")
    loop = tag("route", edges="w_c c_e e_n n_c c_s")
    traffic = tag("flow", loop, id="loop", period=7, end=100), flow("s_c", "c_w", 300)
    result = run_safely(sketch.scenario(tmp_path, *traffic))
    assert (result.passages.vehicle == "loop.3").sum() == 2


def test_a_blocked_exit_holds_its_own_traffic_and_no_other(tmp_path):
    stop = tag("stop", lane="c_e_0", endPos=45, duration=400)
    blocker = tag("trip", stop, id="blocker", depart=0, from_="c_e", to="c_e")
    traffic = blocker, flow("w_c", "c_e", 600, end=100), flow("n_c", "c_s", 300, end=350)
    seconds, watchers = standing_times((":c_",))
    result = run_safely(Sketch().star(COMPASS).scenario(tmp_path, *traffic), watchers=watchers)
    assert seconds == {}
    vehicles = result.vehicles.set_index("id")
    assert vehicles.filter(like="w_c", axis=0).delay.max() > 300
    assert vehicles.filter(like="n_c", axis=0).delay.mean() < 5


def test_foes_wait_for_a_vehicle_that_breaks_down_inside(tmp_path):
    def breakdown(live):
        since = []

        def watch(frame):
            seen = frame.sightings.get("w_c.c_e..3")
            if seen and not since and seen.lane == "w_c_0" and seen.position > 180:
                since.append(frame.time)
            if seen and since and frame.time < since[0] + 20:
                live.connection.vehicle.setSpeed("w_c.c_e..3", 0)
            elif seen and since and frame.time == since[0] + 20:
                live.connection.vehicle.setSpeed("w_c.c_e..3", 10)

        return watch

    traffic = flow("w_c", "c_e", 600), flow("n_c", "c_s", 600), flow("s_c", "c_n", 600)
    result = run_safely(Sketch().star(COMPASS).scenario(tmp_path, *traffic), watchers=[breakdown])
    assert result.summary["controller"]["held_up"] >= 1


def test_a_limit_that_changes_during_the_run_is_kept(tmp_path):
    sign = tag("variableSpeedSign", tag("step", time=30, speed=7), id="works", lanes="c_e_0")
    traffic = flow("w_c", "c_e", 500), flow("n_c", "c_s", 500)
    result = run_safely(Sketch().star(COMPASS).scenario(tmp_path, *traffic, additional=sign))
    later = result.passages.query("entry_time > 60 and movement == 'w_c_0>c_e_0'")
    assert 6 < later.entry_speed.max() <= 7


@pytest.mark.parametrize("period", [2, 5], ids=["more than fit", "now and then"])
def test_those_who_start_on_its_run_up_do_not_keep_a_car_waiting_for_ever(tmp_path, period):
    sketch = crossing(Sketch().node("w", -200, 0).node("m", -25, 0).road("w", "m"), west="m")
    bicycle = tag("vType", id="bicycle", vClass="bicycle")
    cyclists = tag("flow", id="b", type="bicycle", from_="m_c", to="c_e", end=150, period=period)
    foes = flow("n_c", "c_s", 1500, end=150), flow("s_c", "c_n", 1500, end=150)
    car = tag("trip", id="car", depart=10, from_="w_m", to="c_e")
    result = run_safely(sketch.scenario(tmp_path, bicycle, cyclists, *foes, car))
    assert result.passages.set_index("vehicle").entry_time["car"] < 150, "cyclists still come"


def test_a_bus_reaches_a_stop_on_the_next_lane_although_its_rear_is_still_inside(tmp_path):
    """Its driver waits beside the middle of the bay, 11 m past the junction."""
    sketch = crossing(Sketch().node("w", -200, 0), lanes=2)
    bay = tag("parkingArea", id="bay", lane="c_n_0", startPos=1, endPos=21, roadsideCapacity=2)
    stop = tag("stop", parkingArea="bay", duration=5)
    bus = tag("trip", stop, id="bus", type="bus", depart=0, from_="w_c", to="c_n")
    scenario = sketch.scenario(tmp_path, tag("vType", id="bus", vClass="bus"), bus, additional=bay)
    run_safely(scenario)
