"""Nobody is driven faster, or elsewhere, than SUMO would let its driver."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, run_safely, tag
from scenario_kit import command, read_json, records

from cmat_sumo.control.geometry.lane_rules import LaneRules

ROBOT = {"sigma": 0, "speedDev": 0}


def crossing(*options, **west):
    """A road from the west that is in two parts, and one from the south."""
    sketch = Sketch(*options).node("c", 0, 0, **SIGNAL).node("m", -60, 0)
    for name, x, y in (("w", -300, 0), ("e", 200, 0), ("s", 0, -200), ("n", 0, 200)):
        sketch.node(name, x, y)
    return sketch.one_way("s", "c").one_way("c", "n").one_way("w", "m", **west)


def trips(body="", **more):
    west = tag("flow", body, id="we", type="t", from_="w_m", to="c_e", end=30, period=10, **more)
    return west + tag("flow", id="sn", from_="s_c", to="c_n", end=30, period=7)


def speeds(scenario, **settings):
    """Lane, position and speed of the western vehicles in every step, by SUMO's own record."""
    fcd = scenario.with_name("fcd.xml")
    result = run_safely(scenario, "--fcd-output", str(fcd), **settings)
    assert result.audit.over_limit == 0
    assert min(row.delay for row in result.rows) >= 0
    western = (row for row in records(fcd, "vehicle") if row["id"].startswith("we"))
    return [(row["lane"], float(row["pos"]), float(row["speed"])) for row in western]


def fastest(seen, *lanes, between=(0, 1000)):
    first, last = between
    return max(v for lane, at, v in seen if lane.startswith(lanes) and first <= at <= last)


def with_slow_lorries(folder):
    types = folder / "types.xml"
    restriction = tag("restriction", vClass="truck", speed=5)
    types.write_text(tag("types", tag("type", restriction, id="slow", speed=13.89)))
    sketch = (
        crossing("-t", str(types)).one_way("m", "c", type="slow").one_way("c", "e", type="slow")
    )
    return sketch.scenario(folder, tag("vType", id="t", vClass="truck", **ROBOT), trips())


@pytest.mark.parametrize("model", ["delay", "paper"])
def test_a_limit_for_one_class_holds_where_it_stands(tmp_path, model):
    seen = speeds(with_slow_lorries(tmp_path), model=model)
    assert fastest(seen, "m_c", ":c", "c_e") == pytest.approx(5, abs=0.01)
    assert fastest(seen, "w_m") > 10


def test_a_limit_for_one_class_may_come_from_an_additional_file(tmp_path):
    (tmp_path / "types.xml").write_text(tag("types", tag("type", id="slow", speed=13.89)))
    sketch = crossing("-t", str(tmp_path / "types.xml"))
    sketch.one_way("m", "c", type="slow").one_way("c", "e", type="slow")
    added = tag("type", tag("restriction", vClass="truck", speed=5), id="slow")
    lorry = tag("vType", id="t", vClass="truck", **ROBOT)
    seen = speeds(sketch.scenario(tmp_path, lorry, trips(), additional=added))
    assert fastest(seen, "m_c", "c_e") == pytest.approx(5, abs=0.01)


@pytest.mark.patches_core
def test_the_audit_catches_a_controller_that_ignores_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(
        LaneRules, "speed", lambda self, lane, car, *_: min(car.speed_factor, 1) * lane.speed
    )
    done = command("run", with_slow_lorries(tmp_path), "--out", tmp_path)
    audit = read_json(tmp_path / "summary.json")["audit"]
    assert (done.exit_code, audit["over_limit"] > 0) == (3, True)
    assert "over 5.0 m/s" in " ".join(audit["violations"])


def test_a_desired_speed_that_the_first_road_hides_holds(tmp_path):
    sketch = crossing(speed=6).one_way("m", "c").one_way("c", "e")
    kind = tag("vType", id="t", desiredMaxSpeed=8, **ROBOT)
    seen = speeds(sketch.scenario(tmp_path, kind, trips()))
    assert fastest(seen, "m_c", ":c") == pytest.approx(8, abs=0.01)


def test_a_desired_speed_that_a_sign_hides_holds_when_the_sign_is_lifted(tmp_path):
    steps = tag("step", time=0, speed=6) + tag("step", time=48, speed=-1)
    sign = tag("variableSpeedSign", steps, id="sign", lanes="w_m_0 m_c_0")
    sketch = crossing().one_way("m", "c").one_way("c", "e")
    kind = tag("vType", id="t", desiredMaxSpeed=8, **ROBOT)
    seen = speeds(sketch.scenario(tmp_path, kind, trips(), additional=sign))
    assert fastest(seen, "m_c", ":c") == pytest.approx(8, abs=0.01)


def test_a_slippery_road_slows_those_who_notice_it(tmp_path):
    sketch = crossing().one_way("m", "c", friction=0.5).one_way("c", "e", friction=0.5)
    device = {"has.friction.device": "true", "device.friction.stdDev": 0}
    body = "".join(tag("param", key=key, value=value) for key, value in device.items())
    scenario = sketch.scenario(tmp_path, tag("vType", body, id="t", **ROBOT), trips())
    # SUMO's own drivers keep 81% of the limit at this friction.
    assert fastest(speeds(scenario), ":c") == pytest.approx(0.808 * 13.89, abs=0.05)


@pytest.mark.parametrize(("lane", "first", "last"), [("m_c_0", 10, 50), ("c_e_0", 5, 60)])
def test_a_waypoint_is_passed_at_its_speed(tmp_path, lane, first, last):
    sketch = crossing().one_way("m", "c").one_way("c", "e")
    waypoint = tag("stop", lane=lane, startPos=first, endPos=last, speed=4)
    seen = speeds(sketch.scenario(tmp_path, tag("vType", id="t", **ROBOT), trips(waypoint)))
    assert fastest(seen, lane, between=(first + 1, last - 1)) == pytest.approx(4, abs=0.01)


def test_a_trip_that_ends_just_past_the_zone_ends_at_its_arrival_speed(tmp_path):
    sketch = crossing().one_way("m", "c").one_way("c", "e")
    traffic = trips(arrivalPos=9, arrivalSpeed=2)
    scenario = sketch.scenario(tmp_path, tag("vType", id="t", **ROBOT), traffic)
    run_safely(scenario, "--tripinfo-output", str(tmp_path / "t.xml"))
    ends = [trip for trip in records(tmp_path / "t.xml", "tripinfo") if trip["vType"] == "t"]
    assert [float(trip["arrivalSpeed"]) for trip in ends] == pytest.approx([2] * 3, abs=0.01)


@pytest.mark.parametrize("options", [(), ("--lefthand",)])
def test_the_lane_is_changed_before_a_solid_line_begins(tmp_path, options):
    solid = "".join(
        tag("lane", index=index, changeLeft="authority", changeRight="authority")
        for index in (0, 1)
    )
    sketch = crossing(*options, lanes=2).one_way("m", "c", lanes=2, body=solid).one_way("c", "e")
    sketch.connect("m_c", "c_e", from_lane=1).connect("m_c", "c_n")
    scenario = sketch.scenario(tmp_path, tag("vType", id="t", **ROBOT), trips(departLane=0))
    assert {lane for lane, *_ in speeds(scenario) if lane.startswith("m_c")} == {"m_c_1"}


def test_automation_keeps_tau_above_the_action_step(tmp_path):
    kind = tag("vType", id="t", actionStepLength=1, tau=1.4)
    flows = (
        tag("flow", id=leg, type="t", from_=f"{leg}_c", to="c_n", end=60, period=2.5)
        for leg in "ws"
    )
    scenario = Sketch().star(COMPASS).scenario(tmp_path, kind, *flows)
    taus = set()
    watch = [lambda live: lambda _: taus.add(live.connection.vehicletype.getTau("t"))]
    run_safely(scenario, watchers=watch, policy="actuated", automated=True)
    assert min(taus) == 1


@pytest.mark.parametrize("position", [100, -0.01])
def test_a_stop_on_the_second_visit_to_a_road_holds_nobody_on_the_first(tmp_path, position):
    stop = tag("stop", lane="w_c_0", endPos=position, duration=5)
    first = tag("stop", lane="c_w_0", endPos=50, duration=1)
    route = tag("route", edges="w_c c_w w_c c_n")
    car = tag("vehicle", route + first + stop, id="car", depart=0)
    scenario = Sketch(turnarounds=True).star(COMPASS).scenario(tmp_path, car)

    def forget_the_first_stop(live):
        vehicle = live.connection.vehicle
        return lambda frame: frame.time == 1 and vehicle.replaceStop("car", 0, "")

    result = run_safely(
        scenario, "--stop-output", str(tmp_path / "s.xml"), watchers=[forget_the_first_stop]
    )
    (made,) = records(tmp_path / "s.xml", "stopinfo")
    assert [passage.entry_time < float(made["started"]) for passage in result.audit.passages] == [
        True,
        False,
    ]
