"""The terminal and the pages say what decided, and show nothing that misleads."""

from itertools import combinations
from math import pi

import numpy as np
import pytest
from browser_kit import needs_chromium, opened
from builders import COMPASS, SIGNAL, Sketch, flow
from PIL import Image
from scenario_kit import NETS, command, network_file, random_flows, read_json, write_scenario

from cmat_sumo import InputError, Settings, read_graph, run
from cmat_sumo.experiments.batch.overview import overview
from cmat_sumo.experiments.sharp_turns import tightest_radius
from cmat_sumo.results.delay_course import course_of, pooled
from cmat_sumo.results.overload import is_overloaded
from cmat_sumo.results.trajectories import trajectories
from cmat_sumo.results.vehicles import VehicleRow

FOUR_LEG = NETS / "four_leg/four_leg.sumocfg"


def windows_drawn(result):
    return "window" in set(result.charts["zone-1-trajectories-1"].data["kind"])


@pytest.mark.parametrize(
    ("values", "decider"),
    [
        ({}, "search"),
        ({"fill": False}, "windows"),
        ({"penetration": 0.5, "reorder": False}, "order"),
    ],
)
def test_windows_are_shown_only_where_they_decided(tmp_path, values, decider):
    result = run(write_scenario(tmp_path, random_flows(90)), Settings().with_values(**values))
    (plan,) = result.summary["plans"]
    assert (plan["decided_by"], windows_drawn(result)) == (decider, decider == "windows")
    assert plan["plan_share"] == result.summary["plan_share"]
    assert (plan["plan_share"] == 1) is (decider == "windows")


def test_the_terminal_and_the_report_name_the_search_and_the_humans_left_out(tmp_path):
    path = write_scenario(tmp_path, random_flows(40))
    done = command("run", path, "--penetration", 0.5, "--out", tmp_path)
    for text in (done.stdout, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "the search decided" in text
        assert "pairs of humans left out" in text


@pytest.mark.parametrize(("speed", "is_warned"), [(None, True), (8, False)])
def test_turns_at_the_papers_speed_get_a_warning(speed, is_warned):
    chosen = Settings().with_values(speed=speed, policy="fcfs", report=False)
    notices = run(FOUR_LEG, chosen, sumo_options="--end 60").summary["notices"]
    assert any("6 m/s² sideways" in notice for notice in notices) is is_warned


def test_a_turns_radius_is_at_least_that_of_its_quarter_circle(tmp_path):
    (zone,) = read_graph(Sketch().star(COMPASS, lanes=3).build(tmp_path)).zones
    for way in zone.movements.values():
        if way.direction == "s":
            assert tightest_radius(way) == np.inf
        elif way.direction == "l":
            assert 1 < tightest_radius(way) / (way.length / (pi / 2)) < 2


def test_delay_over_time_ends_before_the_trips_that_were_cut_short():
    trips = [(time, 20.0, time == 5) for time in range(60)]
    trips += [(time, (80.0 - time) / 2, True) for time in range(60, 80)]
    assert [(time, delay) for time, _, delay in pooled([course_of(trips)], 10)] == [
        (time, 20) for time in range(5, 60, 10)
    ]


def test_a_district_that_only_fills_up_is_not_overloaded():
    # Each loses 45% of its time, and none has arrived.
    blank = VehicleRow(*[None] * 15)
    rows = [blank._replace(due=due, depart_delay=0, delay=0.45 * (600 - due)) for due in range(600)]
    assert not is_overloaded(rows, 600)


@pytest.mark.slow
def test_three_times_the_demand_is_overload_within_three_minutes():
    chosen = Settings().with_values(scale=3, report=False)
    assert run(FOUR_LEG, chosen, sumo_options="--end 180").summary["overloaded"]


def test_nobody_seems_to_drive_through_one_on_a_side_road(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("m", -50, 0).node("w", -250, 0)
    sketch.node("side", -50, -150).node("e", 99, 0).node("n", 0, 99).node("s", 0, -99)
    sketch.one_way("w", "m", priority=2).one_way("m", "c", priority=2).one_way("side", "m")
    sketch.one_way("c", "e").one_way("n", "c").one_way("c", "s")
    traffic = flow("w_m", "c_e", 900, end=80), flow("side_m", "c_e", 400, end=80)
    result = run(sketch.scenario(tmp_path, *traffic), policy="fcfs")
    lines = trajectories(result.graph, result.recording.excerpt)["m_c_0"]
    places = [{time: position for time, position, _ in line} for line in lines]
    assert len(places) > 15
    for one, other in combinations(places, 2):
        assert len({one[time] > other[time] for time in one.keys() & other.keys()}) <= 1


def test_flows_to_plan_for_are_no_traffic_to_run(tmp_path):
    (tmp_path / "d.csv").write_text("from,to,veh_per_hour\nwest_in,east_out,300\n")
    words = "run", network_file("crossing"), "--out", tmp_path
    done = command(*words, "--demand", tmp_path / "d.csv")
    assert (done.exit_code, "no vehicles to simulate" in done.stderr) == (2, True)
    assert "passed" not in command(*words).stdout


class Silent:
    fills = True

    def opening(self, movement, earliest):
        return None


@pytest.mark.parametrize("policy", [lambda _: None, lambda _: Silent()])
def test_a_policy_that_gives_nothing_is_bad_input(tmp_path, policy):
    with pytest.raises(InputError, match="gave None"):
        run(write_scenario(tmp_path, random_flows(20)), policy=policy)


def test_many_zones_give_a_map_and_many_added_junctions_one_note(tmp_path):
    sketch = Sketch()
    for at in range(10):
        x = 300 * at
        sketch.node(f"c{at}", x, 0, **SIGNAL).node(f"d{at}", x + 18, 0).node(f"w{at}", x - 99, 0)
        sketch.node(f"n{at}", x, 99).node(f"s{at}", x + 18, -99).node(f"e{at}", x + 99, 0)
        for one, other in ("wc", "nc", "cd", "ds", "de"):
            sketch.road(f"{one}{at}", f"{other}{at}")
    done = command("graph", sketch.build(tmp_path), "--out", tmp_path)
    assert len(read_json(tmp_path / "graph.json")["added_junctions"]) == 10
    assert done.stderr.count("in a zone too") == 1
    assert Image.open(tmp_path / "graph.png").width < 1200
    table = [line.split() for line in done.stdout.splitlines()[2:-1]]
    assert [(row[0], row[-1]) for row in table] == [(f"c{at}", str(at + 1)) for at in range(10)]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    result = run(NETS / "connected/connected.sumocfg", policy="fcfs", sumo_options="--end 40")
    return result.write(tmp_path_factory.mktemp("report")) / "report.html"


def picture(page):
    page.wait_for_function("() => document.querySelector('canvas').width > 300")
    return page.evaluate("document.querySelector('canvas').toDataURL()")


@needs_chromium
def test_after_back_the_replay_shows_what_its_menu_says(report):
    with opened(report, visits=2) as page:
        pictures = {}
        for zone in "01":
            page.select_option("[name=zone]", zone)
            pictures[zone] = picture(page)
        page.goto("about:blank")
        page.go_back()
        page.wait_for_timeout(200)
        assert picture(page) == pictures[page.input_value("[name=zone]")]
        assert pictures["0"] != pictures["1"]


@needs_chromium
def test_the_keyboard_pans_and_a_narrow_window_keeps_charts_readable(report):
    with opened(report) as page:
        first = picture(page)
        page.press("canvas", "ArrowLeft")
        assert picture(page) != first
        page.press("canvas", "ArrowRight")
        assert picture(page) == first
        page.set_viewport_size({"width": 400, "height": 800})
        assert page.locator(".wide > svg").first.bounding_box()["width"] > 800
        assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_a_batch_gives_an_interval_for_throughput_and_stops():
    rows = [
        {"policy": "cmat", "folder": "f", "status": "ok", "throughput": 1000 + more, "stops": more}
        for more in (0, 1, 2)
    ]
    _, (_, throughput, stops, _) = overview(rows, ["seed"])
    # Three values with a deviation of 1, and Student's t of 4.303 for two degrees of freedom.
    assert (throughput, stops) == ("1,001 ± 2", "1.00 ± 2.48")
