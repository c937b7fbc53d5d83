"""However a vehicle comes or goes, the figures have it or a notice says that they do not."""

import csv
import os
import signal

import pytest
from builders import COMPASS, Sketch, all_turns, run_safely, tag
from scenario_kit import (
    SOUTH_NORTH,
    WEST_EAST,
    command,
    plain_sumo,
    random_flows,
    read_json,
    records,
    write_scenario,
)

from cmat_sumo import read_demand, read_graph, run
from cmat_sumo.simulation.survey.surveyor import Surveyor

TEN = f'<flow id="west" {WEST_EAST} end="40" number="10"/>'
UNSORTED = "".join(f'<trip id="t{at}" depart="{at}" {WEST_EAST}/>' for at in (300, 0, 5))
NO_RECORD = '<vType id="t"><param key="has.tripinfo.device" value="false"/></vType>'


def notices(result):
    return " ".join(result.summary["notices"])


@pytest.mark.parametrize("options", ["", "--tripinfo-output NUL"])
def test_removed_vehicles_have_a_status_and_no_throughput(tmp_path, options):
    def remove_the_first_three(live):
        vehicle = live.connection.vehicle
        doomed = {"west.0", "west.1", "west.2"}
        return lambda frame: [vehicle.remove(name) for name in doomed & frame.sightings.keys()]

    path = write_scenario(tmp_path, TEN, options={"end": 120})
    result = run(path, policy="native", sumo_options=options, watchers=[remove_the_first_three])
    vehicles = result.summary["vehicles"]
    assert (vehicles["total"], vehicles["removed"], vehicles["arrived"]) == (10, 3, 7)
    assert result.summary["throughput"] == 7 * 3600 / 120
    assert "took 3 vehicles off the road" in notices(result)


def test_those_that_a_calibrator_takes_are_removed(tmp_path):
    calibrator = (
        '<route id="r" edges="west_in east_out"/><calibrator id="k" edge="west_in" pos="50">'
        '<flow route="r" begin="0" end="99" vehsPerHour="100"/></calibrator>'
    )
    path = write_scenario(tmp_path, TEN, additional=calibrator)
    result = run(path, sumo_options=["--tripinfo-output", tmp_path / "t.xml"])
    taken = {trip["id"] for trip in records(tmp_path / "t.xml", "tripinfo") if trip["vaporized"]}
    assert {row.id for row in result.rows if row.status == "removed"} == taken != set()


@pytest.mark.parametrize(
    ("routes", "options", "words"),
    [
        (TEN, "", ""),
        (TEN + f'<trip id="later" depart="90" {WEST_EAST}/>', "--end 50", ""),
        (TEN, "--scale 0.5", ""),
        (UNSORTED, "--no-warnings", "Sort it by departure time. 2 warnings"),
        (NO_RECORD + TEN.replace("<flow", '<flow type="t"'), "", ""),
        (TEN.replace('"40"', '"1"'), "--max-depart-delay 2", "gave up on inserting"),
        (TEN + f'<trip id="a" depart="triggered" {SOUTH_NORTH}/>', "", "No rider or load came"),
        (
            '<trip id="a" depart="0" from="west_in" to="east_out" departLane="3"/>' + TEN,
            "--ignore-route-errors",
            "discarded 1 vehicle",
        ),
    ],
)
def test_counts_are_sumos_and_each_difference_is_a_notice(tmp_path, routes, options, words):
    path, statistics = write_scenario(tmp_path, routes), tmp_path / "statistics.xml"
    result = run(path, policy="native", sumo_options=f"{options} --statistic-output {statistics}")
    (theirs,) = records(statistics, "vehicles")
    assert {key: str(result.summary["sumo_counts"][key]) for key in theirs} == theirs
    assert words in notices(result)
    assert sum(row.depart is not None for row in result.rows) == int(theirs["inserted"])
    assert bool(words) == bool(notices(result))


@pytest.mark.slow
def test_dropped_vehicles_are_named_by_every_command_and_page(tmp_path):
    path = write_scenario(tmp_path, UNSORTED)
    (tmp_path / "s.toml").write_text('scenario = "city.sumocfg"\npolicy = "fcfs"')
    only_one = ("--policies", "fcfs", "--seeds", 1)
    for words in (["graph"], ["plan"], ["run"], ["compare", *only_one]):
        assert "out of order" in command(*words, path, "--out", tmp_path).stderr
    assert "out of order" in command("batch", tmp_path / "s.toml", "--out", tmp_path).stderr
    for name in ("report.html", "compare.html", "compare.csv", "results.csv"):
        assert "out of order" in (tmp_path / name).read_text(encoding="utf-8")


def test_co2_is_per_kilometre_so_that_a_jam_does_not_look_clean(tmp_path):
    path = write_scenario(tmp_path, random_flows(150, 0.4, 0.4), options={"end": 150})
    command("compare", path, "--policies", "native", "--seeds", 1, "--out", tmp_path)
    with (tmp_path / "compare.csv").open() as file:
        (signals,) = (float(row["co2_g_per_km"]) for row in csv.DictReader(file))
    everyone = ("--device.emissions.probability", 1, "--tripinfo-output.write-unfinished")
    plain_sumo(path, "--seed", 1, "--tripinfo", tmp_path / "t.xml", *everyone)
    milligrams = sum(float(one["CO2_abs"]) for one in records(tmp_path / "t.xml", "emissions"))
    metres = sum(float(one["routeLength"]) for one in records(tmp_path / "t.xml", "tripinfo"))
    assert signals == pytest.approx(milligrams / metres, rel=1e-3)


@pytest.mark.parametrize("seconds", [0, 5])
def test_a_scheduled_jump_is_no_teleport(tmp_path, seconds):
    stop = f'<stop lane="west_in_0" endPos="350" duration="3" jump="{seconds}"/>'
    routes = f'<vehicle id="a" depart="0"><route edges="west_in north_out"/>{stop}</vehicle>'
    result = run(write_scenario(tmp_path, routes))
    assert (result.audit.passed, result.audit.teleports, result.rows[0].status) == (
        True,
        0,
        "arrived",
    )


def test_a_types_own_teleporting_is_switched_off_and_named(tmp_path):
    (tmp_path / "types.xml").write_text(tag("additional", tag("vType", id="t", timeToTeleport=1)))
    traffic = all_turns(COMPASS, 300, type="t", end=40)
    scenario = (
        Sketch()
        .star(COMPASS)
        .scenario(tmp_path, traffic, additional=tag("include", href="types.xml"))
    )
    assert "timeToTeleport of type t" in notices(run_safely(scenario))
    assert run(scenario, policy="native").audit.teleports > 0


def test_types_keep_their_names(tmp_path):
    def give_it_a_type_of_its_own(live):
        vehicle = live.connection.vehicle
        return lambda frame: [vehicle.setMinGap(name, 2) for name in frame.sightings]

    kinds = ["car@peak", "car@night"]
    routes = "".join(
        f'<vType id="{kind}"/><trip id="v{at}" type="{kind}" depart="{at}" {WEST_EAST}/>'
        for at, kind in enumerate(kinds)
    )
    result = run(write_scenario(tmp_path, routes), watchers=[give_it_a_type_of_its_own])
    assert [row.type for row in result.rows] == kinds


def test_an_id_that_sumo_writes_as_broken_xml_is_no_obstacle(tmp_path):
    path = write_scenario(tmp_path, TEN)
    usual = run(path).summary["delay"]
    for file in tmp_path.glob("city.*.xml"):
        file.write_text(file.read_text().replace("west_in", "w&lt;x"))
    assert run(path).summary["delay"] == pytest.approx(usual, abs=0.02)


def test_a_state_that_was_saved_under_control_runs_on_under_its_signal(tmp_path):
    path, state = write_scenario(tmp_path, random_flows(90)), tmp_path / "state.xml"
    run(path, sumo_options=f"--save-state.times 70 --save-state.files {state} --end 71")
    result = run(path, policy="native", sumo_options=f"--load-state {state}")
    # Nobody waits for more than the cycle of 90 s.
    assert (result.audit.teleports, notices(result)) == (0, "")
    assert 0 < result.summary["delay"]["max"] < 90


TAXI = tag("vType", tag("param", key="has.taxi.device", value="true"), id="taxi", vClass="taxi")
VAN = tag("vType", id="van", length=9, containerCapacity=2)


def going_south(**more):
    return tag("trip", id="own", type="van", from_="n_c", to="c_s", departPos=20, **more)


@pytest.mark.parametrize(
    "traffic",
    [
        TAXI
        + tag("trip", id="cab", type="taxi", depart=0, from_="n_c", to="n_c")
        + tag(
            "personFlow", tag("ride", from_="n_c", to="c_s", lines="taxi"), id="p", end=9, number=2
        ),
        going_south(depart="triggered")
        + tag(
            "person",
            tag("ride", from_="n_c", to="c_s", lines="own"),
            id="p",
            depart=9,
            departPos=20,
        ),
        going_south(depart="containerTriggered")
        + tag(
            "container",
            tag("transport", from_="n_c", to="c_s", lines="own"),
            id="box",
            depart=9,
            departPos=20,
        ),
        tag("person", tag("personTrip", from_="n_c", to="c_s", modes="car"), id="p", depart=0),
    ],
    ids=["taxi", "rider", "container", "own car"],
)
def test_trips_that_riders_and_loads_set_off_are_planned_for_and_driven(tmp_path, traffic):
    pavements = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20")
    scenario = Sketch(*pavements, turnarounds=True).star(COMPASS).scenario(tmp_path, VAN, traffic)
    result = run(scenario)
    assert result.audit.passed
    assert "n_c_1>c_s_1" in {passage.movement for passage in result.audit.passages}
    assert result.demand.flows["n_c_1>c_s_1"] > 0


def test_a_crash_in_the_demand_pass_is_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr(Surveyor, "run", lambda _: os.kill(os.getpid(), signal.SIGSEGV))
    done = command("graph", write_scenario(tmp_path), "--out", tmp_path)
    assert done.exit_code == 1
    assert "city.sumocfg: SUMO crashed while reading its demand (Segmentation" in done.stderr


@pytest.mark.parametrize(
    ("size", "options"),
    [
        ('end="3600" number="6000000"', ()),
        ('end="6000000" period="1"', ()),
        ('end="100:0:0:0" probability="0.6"', ()),
        ('vehsPerHour="3600"', ("--scale", 60)),
    ],
)
def test_too_many_vehicles_are_refused_before_they_are_made(tmp_path, monkeypatch, size, options):
    monkeypatch.delattr(Surveyor, "run")
    path = write_scenario(tmp_path, f'<flow id="f" {WEST_EAST} {size}/>')
    done = command("plan", path, "--out", tmp_path, *options)
    assert (done.exit_code, "more than 5000000 vehicles" in done.stderr) == (2, True)


def test_a_part_of_too_many_vehicles_can_be_studied(tmp_path):
    path = write_scenario(tmp_path, f'<flow id="f" {WEST_EAST} end="18000000" period="3"/>')
    command("plan", path, "--out", tmp_path, "--", "--end", 60)
    assert read_json(tmp_path / "plan.json")["zones"][0]["streams"][-1]["flow"] == 1200


@pytest.mark.parametrize(("options", "rate"), [("--seed 1", 360), ("--seed 2 --scale 1.5", 540)])
def test_a_random_flow_is_planned_at_its_stated_rate(tmp_path, options, rate):
    routes = (
        f'<flow id="a" {WEST_EAST} end="3600" period="exp(0.1)"/>'
        f'<flow id="b" {SOUTH_NORTH} end="3600" probability="0.1"/>'
    )
    path = write_scenario(tmp_path, routes, options={"end": 200})
    flows = read_demand(path, read_graph(path), sumo_options=options).flows
    assert list(flows.values()) == pytest.approx([rate, rate])
