"""What a scenario can do to a vehicle near a zone, each against what plain SUMO would do."""

import json

import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag
from scenario_kit import command, read_json, records

EXACT = tag("vType", id="DEFAULT_VEHTYPE", sigma=0, speedDev=0)


def car(name, depart, *edges, body="", **more):
    route = tag("route", edges=" ".join(edges))
    return tag("vehicle", route + body, id=name, depart=depart, **{"departSpeed": "max", **more})


def test_a_stop_that_is_given_by_its_edge_is_made_there(tmp_path):
    stop = tag("stop", edge="w_c", endPos=120, duration=8)
    traffic = EXACT, car("stops", 0, "w_c", "c_e", body=stop), car("next", 2, "w_c", "c_e")
    stops = tmp_path / "stops.xml"
    run_safely(Sketch().star(COMPASS).scenario(tmp_path, *traffic), "--stop-output", str(stops))
    (made,) = records(stops, "stopinfo")
    assert float(made["pos"]) == pytest.approx(120, abs=0.2)


def closure(lane, begin, end):
    shut = tag("interval", tag("closingLaneReroute", id=lane, disallow="all"), begin=begin, end=end)
    return tag("rerouter", shut, id="works", edges="w_c")


@pytest.mark.parametrize("begin", [3, 8])
def test_a_closed_exit_lane_is_avoided_before_and_after_booking(tmp_path, begin):
    traffic = EXACT, car("car", 0, "w_c", "c_e", departLane=0)
    sketch = Sketch().star(COMPASS, lanes=2)
    result = run_safely(
        sketch.scenario(tmp_path, *traffic, additional=closure("c_e_0", begin, 9999))
    )
    assert list(result.passages.movement) == ["w_c_1>c_e_1"]
    assert result.summary["delay"]["mean"] < 5


def test_a_vehicle_waits_outside_for_a_closure_to_end(tmp_path):
    traffic = EXACT, car("car", 0, "w_c", "c_e"), flow("n_c", "c_s", 400, end=60)
    scenario = (
        Sketch().star(COMPASS).scenario(tmp_path, *traffic, additional=closure("c_e_0", 3, 50))
    )
    vehicles = run_safely(scenario).vehicles.set_index("id")
    assert 50 < vehicles.entry_time["car"] < 65
    assert vehicles.drop("car").delay.mean() < 4


def test_a_limit_of_zero_holds_traffic_for_as_long_as_it_lasts(tmp_path):
    steps = tag("step", time=2, speed=0) + tag("step", time=40, speed=-1)
    sign = tag("variableSpeedSign", steps, id="sign", lanes="c_e_0")
    scenario = (
        Sketch()
        .star(COMPASS)
        .scenario(tmp_path, EXACT, car("car", 0, "w_c", "c_e"), additional=sign)
    )
    # It needs 5.5 s from rest to 13.89 m/s, and less if it has come nearer.
    assert 40 < run_safely(scenario).passages.entry_time[0] < 46.5


def test_a_car_waits_before_a_full_car_park_just_past_the_exit(tmp_path):
    lot = tag("parkingArea", id="lot", lane="c_e_0", startPos=3, endPos=18, roadsideCapacity=1)
    stop = tag("stop", parkingArea="lot", duration=15)
    cars = [car(f"car{index}", 3 * index, "w_c", "c_e", body=stop) for index in range(3)]
    stops = tmp_path / "stops.xml"
    scenario = Sketch().star(COMPASS).scenario(tmp_path, EXACT, *cars, additional=lot)
    assert run_safely(scenario, "--stop-output", str(stops)).summary["end"] < 120
    assert len(records(stops, "stopinfo")) == 3


def test_a_single_track_is_entered_only_when_nobody_comes_the_other_way(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("w", -200, 0).node("s", 0, -100)
    sketch.node("n", 0, 400).road("s", "c").one_way("w", "c")
    sketch.road("n", "c", spreadType="center", bidi="true")
    traffic = EXACT, car("out", 0, "n_c", "c_s"), car("in", 0, "s_c", "c_n")
    times = run_safely(sketch.scenario(tmp_path, *traffic)).vehicles.set_index("id").entry_time
    assert times["in"] > times["out"] > 25


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_lane_changes_in_a_queue_under_sublanes(tmp_path, seed):
    turns = all_turns(COMPASS, 260, end=70, departLane="random", departSpeed="max")
    scenario = Sketch().star(COMPASS, 120, lanes=3).scenario(tmp_path, turns)
    run_safely(scenario, "--lateral-resolution", "0.8", seed=seed)


def test_the_ballistic_update_is_seen_however_it_is_switched_on(tmp_path):
    seen = set()
    scenario = (
        Sketch()
        .star(COMPASS)
        .scenario(tmp_path, all_turns(COMPASS, 250, end=40), **{"step-method.ballistic": "Yes"})
    )
    run_safely(scenario, watchers=[lambda live: lambda frame: seen.add(frame.ballistic)])
    assert seen == {True}


def test_trips_that_end_at_the_line_keep_clear_of_turning_buses(tmp_path):
    traffic = (
        tag("vType", id="bus", vClass="bus"),
        flow("w_c", "c_w", 250, type="bus"),
        flow("n_c", "c_e", 200, type="bus"),
        flow("w_c", "w_c", 400),
        flow("e_c", "e_c", 500),
    )
    run_safely(Sketch(turnarounds=True).star(COMPASS, 120).scenario(tmp_path, *traffic))


def unregulated_upstream(folder):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("u", -50, 0, type="unregulated")
    sketch.node("e", 200, 0).node("n", 0, 200).node("p", -150, 100).node("q", -150, -100)
    sketch.one_way("p", "u").one_way("q", "u").one_way("u", "c").one_way("c", "e").road("n", "c")
    flows = [flow(edge, "c_e", 450, departSpeed="max", end=80) for edge in ("p_u", "q_u", "n_c")]
    return sketch.scenario(folder, *flows)


def test_an_unregulated_junction_next_to_a_zone_is_controlled_and_named(tmp_path):
    result = run_safely(unregulated_upstream(tmp_path))
    assert [zone.junctions for zone in result.graph.zones] == [("c",), ("u",)]
    assert "nobody gives way" in result.graph.added["u"]


def test_a_plan_without_that_junction_still_runs(tmp_path):
    scenario, plan = unregulated_upstream(tmp_path), tmp_path / "plan.json"
    command("plan", scenario, "--out", tmp_path)
    document = read_json(plan)
    document["zones"] = [zone for zone in document["zones"] if zone["zone"] == "c"]
    plan.write_text(json.dumps(document))
    assert command("run", scenario, "--plan", plan, "--out", tmp_path / "out").exit_code == 0
    assert read_json(tmp_path / "out" / "summary.json")["controlled_junctions"] == ["c", "u"]


def test_one_that_is_taken_over_astride_a_marking_comes_to_the_middle_of_its_lane(tmp_path):
    """Half a body on a lane that leads elsewhere can keep it in the junction for good."""
    offsets = []

    def watcher(live):
        vehicle = live.connection.vehicle
        return lambda _: offsets.extend(map(vehicle.getLateralLanePosition, vehicle.getIDList()))

    start = {"departLane": 0, "departPos": -30, "departPosLat": 1.2}
    astride = tag("trip", id="a", depart=0, from_="w_c", to="c_e", **start)
    scenario = Sketch().star(COMPASS, 120, lanes=2).scenario(tmp_path, astride)
    seen = run_safely(scenario, "--lateral-resolution", "0.8", watchers=[watcher])
    crossed = round(seen.vehicles.entry_time[0] / seen.summary["step_length"])
    assert (offsets[0] > 1, offsets[crossed]) == (True, pytest.approx(0, abs=0.05))
