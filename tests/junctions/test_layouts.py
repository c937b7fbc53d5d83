"""The bundled layouts against traffic theory."""

import subprocess
import sys

import pytest
from builders import run_safely, tag
from scenario_kit import CAV, NETS, SOUTH_NORTH, WEST_EAST, read_json, write_scenario

import cmat_sumo


def evenly(west, south, end):
    return CAV + "".join(
        f'<flow id="{name}" type="cav" {way} end="{end}" vehsPerHour="{per_hour}"/>'
        for name, way, per_hour in (("west", WEST_EAST, west), ("south", SOUTH_NORTH, south))
    )


@pytest.mark.parametrize("model", ["delay", "paper"])
@pytest.mark.parametrize("layout", ["crossing", "four_leg", "four_leg_shared", "connected"])
def test_every_layout_is_safe_and_steady(layout, model):
    settings = cmat_sumo.Settings.from_mapping({"model": model, "seed": 1, "report": False})
    scenario = NETS / layout / f"{layout}.sumocfg"
    audit = cmat_sumo.run(scenario, settings, sumo_options=["--end", "200"]).audit
    assert audit.passed
    assert audit.min_gap >= 1.95
    assert (audit.constant_speed_share, audit.hard_brakings) == (1.0, 0)
    assert {round(passage.entry_speed) for passage in audit.passages} == {18}


@pytest.mark.slow
def test_the_overloaded_crossing_passes_94_vehicles_a_cycle(tmp_path):
    result = run_safely(write_scenario(tmp_path, evenly(1500, 1500, 720)), model="paper")
    assert result.passages.entry_time.between(358.5, 358.5 + 3 * 119.5).sum() >= 3 * 94 - 1


def test_without_filling_each_vehicle_enters_in_its_window(tmp_path):
    result = run_safely(write_scenario(tmp_path), fill=False, replan=False)
    (plan,) = result.plan.zones
    streams = {name: stream for stream in plan.streams for name in stream.movements}
    for passage in result.audit.passages:
        stream = streams[passage.movement]
        assert (passage.entry_time - stream.offset + 0.03) % plan.cycle < stream.green


def test_filling_spares_a_lone_vehicle_the_wait_for_its_window(tmp_path):
    scenario = write_scenario(tmp_path, evenly(170, 1, 200))
    busy = tmp_path / "busy.csv"
    busy.write_text("from,to,veh_per_hour\nwest_in,east_out,1100\nsouth_in,north_out,1100\n")

    def delay(fill):
        settings = cmat_sumo.Settings.from_mapping({"fill": fill, "replan": False})
        return cmat_sumo.run(scenario, settings, demand=busy).summary["delay"]["mean"]

    assert delay(fill=True) < 0.5 < 2.0 < delay(fill=False)


@pytest.mark.slow
def test_replanning_follows_demand_that_the_forecast_got_wrong(tmp_path):
    traffic = CAV + "".join(
        f'<flow id="{name}" type="cav" {way} end="600" period="exp({rate})"/>'
        for name, way, rate in (("west", WEST_EAST, 0.4), ("south", SOUTH_NORTH, 0.1))
    )
    scenario = write_scenario(tmp_path, traffic)
    wrong = tmp_path / "wrong.csv"
    wrong.write_text("from,to,veh_per_hour\nwest_in,east_out,360\nsouth_in,north_out,1440\n")

    def summary(replan):
        settings = cmat_sumo.Settings.from_mapping({"fill": False, "replan": replan, "seed": 1})
        return cmat_sumo.run(scenario, settings, demand=wrong).summary

    fixed, following = summary(False), summary(True)
    assert following["audit"]["passed"]
    assert following["controller"]["rebooked"] == 0
    assert following["delay"]["mean"] < fixed["delay"]["mean"] / 2


def test_both_backends_and_a_second_run_give_the_same_vehicles(tmp_path):
    scenario = write_scenario(tmp_path)
    runs = [run_safely(scenario, backend=name).rows for name in ("libsumo", "libsumo", "traci")]
    assert runs[0] == runs[1] == runs[2]


def test_vehicles_are_handed_back_as_they_were(tmp_path):
    modes, types = set(), set()

    def inspector(live):
        vehicle = live.connection.vehicle

        def watch(frame):
            for name in vehicle.getIDList():
                types.add(vehicle.getTypeID(name))
                if vehicle.getRoadID(name).endswith("_out") and vehicle.getLanePosition(name) > 90:
                    modes.add((vehicle.getSpeedMode(name), vehicle.getLaneChangeMode(name)))

        return watch

    run_safely(write_scenario(tmp_path), watchers=[inspector])
    assert (modes, types) == ({(31, 1621)}, {"DEFAULT_VEHTYPE"})


def test_a_set_speed_is_kept_through_the_junction(tmp_path):
    result = run_safely(write_scenario(tmp_path), speed=11.0)
    assert result.passages.entry_speed.round(1).eq(11.0).all()


@pytest.mark.parametrize("speed", ["max", "13"])
def test_a_start_at_speed_just_before_the_line(tmp_path, speed):
    late = tag(
        "flow", id="late", from_="west_in", to="east_out", departPos=-9, departSpeed=speed,
        period=25, end=60,
    )  # fmt: skip
    result = run_safely(write_scenario(tmp_path, late))
    assert result.summary["vehicles"]["arrived"] == 3


def test_a_start_at_speed_does_not_depend_on_what_was_in_memory(tmp_path, monkeypatch):
    """SUMO leaves the number of links unset in a program that is made by setting a state."""
    monkeypatch.setenv("MALLOC_PERTURB_", "255")
    monkeypatch.setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0")
    start = {"depart": 0, "departPos": -9, "departSpeed": 13}
    late = tag("trip", id="late", from_="west_in", to="east_out", **start)
    words = "run", write_scenario(tmp_path, late), "--no-report", "--out", tmp_path / "out"
    subprocess.run([sys.executable, "-m", "cmat_sumo", *words], check=True, capture_output=True)
    assert read_json(tmp_path / "out" / "summary.json")["vehicles"]["arrived"] == 1
