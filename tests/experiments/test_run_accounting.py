"""A run's figures, against plain SUMO."""

import pickle
from statistics import fmean

import pandas as pd
import pytest
from scenario_kit import WEST_EAST, plain_sumo, random_flows, records, write_scenario

from cmat_sumo import Settings, read_vehicles, run

NATIVE = Settings().with_values(policy="native", seed=3)
# More than the road takes, and one vehicle that SUMO loads but that is not due by the end.
JAM = random_flows(90, west=1.0) + f'<trip id="late" depart="95" {WEST_EAST}/>'


@pytest.fixture(scope="module")
def jam(tmp_path_factory):
    """A scenario that ends with a queue outside the network, and each delay by plain SUMO."""
    folder = tmp_path_factory.mktemp("jam")
    path = write_scenario(folder, JAM, options={"end": 90})
    everyone = ("--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted")
    plain_sumo(path, "--seed", 3, "--tripinfo", folder / "plain.xml", *everyone)
    trips = records(folder / "plain.xml", "tripinfo")
    return path, {t["id"]: float(t["timeLoss"]) + float(t["departDelay"]) for t in trips}


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--tripinfo t.xml",
        "--tripinfo t.xml.gz --output-prefix a_ --output-suffix _b --human-readable-time",
        "--tripinfo t.xml --tripinfo-output.write-undeparted",
        "--tripinfo t.xml --precision 0",
        "--tripinfo t.xml --output-prefix TIME",
        "--tripinfo t.xml --device.tripinfo.probability 0.5",
        "--tripinfo t.csv",
        "--tripinfo NUL",
        "--output.format csv",
        "--output-prefix ../up/",
        "--statistic-output s.xml",
    ],
)
def test_native_counts_every_vehicle_as_plain_sumo_does(jam, tmp_path, monkeypatch, options):
    path, delays = jam
    monkeypatch.chdir(tmp_path)
    result = run(path, NATIVE, sumo_options=options.split())
    assert {row.id: row.delay for row in result.rows} == pytest.approx(delays, abs=0.021)
    assert result.summary["delay"]["mean"] == pytest.approx(fmean(delays.values()), abs=0.01)
    counts = result.summary["vehicles"]
    assert min(counts["arrived"], counts["unfinished"], counts["not_inserted"]) > 0
    assert result.summary["throughput"] == counts["arrived"] * 3600 / 90


def test_vehicles_that_sumo_gives_up_on_still_count(jam):
    path, delays = jam
    result = run(path, NATIVE, sumo_options=["--max-depart-delay", "5"])
    assert {row.id for row in result.rows} == set(delays)


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
def test_the_users_outputs_are_those_of_plain_sumo(tmp_path, backend):
    loop = '<inductionLoop id="d" lane="west_in_0" pos="5" period="30" file="loop.xml"/>'
    outputs = {"tripinfo": "trips.xml", "fcd-output": "fcd.xml", "output-prefix": "ours_", "e": 70}
    path = write_scenario(tmp_path, additional=loop, options=outputs)
    plain_sumo(path, "--seed", 3, "--output-prefix", "plain_")
    run(path, NATIVE.with_values(backend=backend))
    for name, tag in (("trips", "tripinfo"), ("fcd", "vehicle"), ("loop", "interval")):
        plain = records(tmp_path / f"plain_{name}.xml", tag)
        assert plain
        assert records(tmp_path / f"ours_{name}.xml", tag) == plain


def test_redirected_outputs_leave_the_scenarios_folder_alone(tmp_path, capfd):
    loop = '<inductionLoop id="d" lane="west_in_0" pos="5" file="loop.xml"/>'
    outputs = {"tripinfo": "trips.xml", "duration-log.statistics": "true", "verbose": "true"}
    path = write_scenario(tmp_path / "in", additional=loop, options=outputs)
    before = set(path.parent.iterdir())
    result = run(path, NATIVE, sumo_output_dir=tmp_path / "aside")
    assert set(path.parent.iterdir()) == before
    assert {file.name for file in (tmp_path / "aside").iterdir()} == {"loop.xml", "trips.xml"}
    assert len(result.rows) == len(records(tmp_path / "aside/trips.xml", "tripinfo"))
    assert capfd.readouterr() == ("", "")


def test_both_backends_give_the_same_controlled_run(tmp_path):
    path = write_scenario(tmp_path, random_flows(30))
    one, other = (run(path, Settings().with_values(backend=b)) for b in ("libsumo", "traci"))
    assert one.audit.passed
    assert all(row.movement and row.depart < row.entry_time < row.arrival for row in one.rows)
    assert one.rows == other.rows


def test_emissions_are_sumos_and_change_nothing_else(jam, tmp_path):
    path, delays = jam
    plain_sumo(
        path, "--seed", 3, "--tripinfo", tmp_path / "t.xml", "--device.emissions.probability", 1
    )
    grams = [float(e["CO2_abs"]) / 1000 for e in records(tmp_path / "t.xml", "emissions")]
    result = run(path, NATIVE.with_values(emissions=True))
    assert {row.id: row.delay for row in result.rows} == pytest.approx(delays, abs=0.021)
    arrived = sorted(row.co2_g for row in result.rows if row.status == "arrived")
    # SUMO does not tell the step of the arrival, in which a car emits up to 8 g/s.
    assert arrived == pytest.approx(sorted(grams), abs=8 * 0.25)
    assert all(row.fuel_g > 0 for row in result.rows if row.status == "arrived")
    assert result.summary["emissions"]["vehicles"] == len(arrived)
    assert result.summary["emissions"]["mean_co2_g"] == pytest.approx(fmean(arrived), abs=0.001)


def test_a_steady_trip_emits_exactly_what_sumos_device_counts(tmp_path):
    routes = f'<vType id="t" sigma="0" speedDev="0"/><trip id="a" type="t" depart="0" {WEST_EAST}/>'
    options = f"--tripinfo {tmp_path / 't.xml'} --device.emissions.probability 1"
    chosen = Settings().with_values(policy="fcfs", emissions=True)
    (row,) = run(write_scenario(tmp_path, routes), chosen, sumo_options=options).rows
    (theirs,) = records(tmp_path / "t.xml", "emissions")
    grams = [float(theirs[key]) / 1000 for key in ("fuel_abs", "CO2_abs")]
    assert [row.fuel_g, row.co2_g] == pytest.approx(grams, abs=0.001)


def test_automated_vehicles_do_not_dawdle_and_follow_closely(tmp_path):
    routes = (
        '<vType id="t" speedDev="0" tau="2"/>'
        f'<flow id="a" type="t" {WEST_EAST} end="60" period="1.5"/>'
    )
    path = write_scenario(tmp_path, routes, options={"tls.all-off": "true"})
    human, automated = (
        run(path, NATIVE.with_values(automated=on)).summary["delay"] for on in (False, True)
    )
    # A headway of tau + 7.5 m / 18 m/s is 2.4 s for the driver and 1.27 s when automated.
    assert human["mean_depart_delay"] > 5
    assert automated["mean_depart_delay"] == 0
    assert automated["mean_time_loss"] < human["mean_time_loss"]


@pytest.mark.parametrize(
    ("configured", "values", "options", "step", "told"),
    [
        (None, {}, [], 0.25, True),
        (0.5, {}, [], 0.5, False),
        (1, {"step_length": 0.1}, [], 0.1, False),
        (0.1, {"step_length": 1}, [], 0.25, True),
        (1, {"step_length": 0.1}, ["--step-length", "0.2"], 0.2, False),
    ],
)
def test_a_coarse_step_is_refined(tmp_path, configured, values, options, step, told):
    path = write_scenario(tmp_path, options={"step-length": configured, "end": 2})
    seen = []

    def watcher(live):
        return lambda _: seen.append(live.connection.simulation.getDeltaT())

    result = run(path, NATIVE.with_values(**values), sumo_options=options, watchers=[watcher])
    assert set(seen) == {step} == {result.summary["step_length"]}
    assert any("refined" in notice for notice in result.summary["notices"]) == told


@pytest.mark.parametrize(
    ("policy", "options", "teleport", "action"),
    [
        ("native", [], "40", "teleport"),
        ("fcfs", [], "-1", "warn"),
        ("fcfs", ["--time-to-teleport", "7", "--collision.action", "remove"], "7", "remove"),
    ],
)
def test_teleports_are_off_unless_asked_for(tmp_path, policy, options, teleport, action):
    path = write_scenario(tmp_path, options={"time-to-teleport": 40, "end": 1})
    seen = []

    def watcher(live):
        seen.extend(
            map(live.connection.simulation.getOption, ("time-to-teleport", "collision.action"))
        )
        return lambda _: None

    run(path, NATIVE.with_values(policy=policy), sumo_options=options, watchers=[watcher])
    assert seen == [teleport, action]


def test_with_nothing_to_control_the_scenario_keeps_its_teleports(tmp_path):
    walker = '<person id="walker" depart="0"><walk from="west_in" to="east_out"/></person>'
    path = write_scenario(tmp_path, walker, options={"time-to-teleport": 40, "end": 1})
    seen = []

    def watcher(live):
        seen.append(live.connection.simulation.getOption("time-to-teleport"))
        return lambda _: None

    keeping = Settings().with_values(keep_signals_for="pedestrians")
    assert run(path, keeping, watchers=[watcher]).summary["controlled_junctions"] == []
    assert seen == ["40"]


def test_a_result_pickles_and_its_table_reads_back(tmp_path):
    ids = ["007", "=1+1", "-12#0", "NA"]
    routes = "".join(
        f'<trip id="{name}" depart="{3 * n}" {WEST_EAST}/>' for n, name in enumerate(ids)
    )
    result = pickle.loads(pickle.dumps(run(write_scenario(tmp_path, routes))))
    table = read_vehicles(result.write(tmp_path / "out") / "vehicles.csv")
    assert list(table["id"]) == list(result.passages["vehicle"]) == ids
    pd.testing.assert_frame_equal(table, result.vehicles, check_dtype=False)


def test_a_run_from_a_saved_state_begins_at_its_time(tmp_path):
    path, state = write_scenario(tmp_path, options={"end": 90}), tmp_path / "state.xml"
    plain_sumo(path, "--save-state.times", 30, "--save-state.files", state)
    summary = run(path, NATIVE, sumo_options=["--load-state", state]).summary
    assert (summary["begin"], summary["end"]) == (30, 90)
    assert summary["throughput"] == summary["vehicles"]["arrived"] * 60 > 0
