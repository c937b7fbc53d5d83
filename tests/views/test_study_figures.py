"""The warm-up, delay over time and by zone, the lights, and what warns of a misleading run."""

import numpy as np
import pytest
from lxml import html
from scenario_kit import NETS, WEST_EAST, command, random_flows, read_json, write_scenario

from cmat_sumo import InputError, Settings, run
from cmat_sumo.results.delay_course import course_of, period_for, pooled
from cmat_sumo.results.overload import is_overloaded
from cmat_sumo.results.vehicles import VehicleRow
from cmat_sumo.results.zone_delays import zone_delays


def test_a_warm_up_changes_no_trip_and_leaves_the_early_ones_out(tmp_path):
    path = write_scenario(tmp_path, random_flows(60, 0.3, 0.3))
    whole, later = run(path), run(path, Settings().with_values(warm_up=25))
    kept = [row for row in whole.rows if row.due >= 25]
    assert 0 < len(kept) < len(whole.rows)
    assert later.rows == kept
    assert later.summary["warm_up"]["vehicles"] == len(whole.rows) - len(kept)
    assert later.summary["delay"]["mean"] == pytest.approx(
        np.mean([r.delay for r in kept]), abs=1e-3
    )
    arrivals = sum(row.arrival >= 25 for row in whole.rows)
    assert arrivals > len(kept)
    assert later.summary["throughput"] == pytest.approx(
        arrivals * 3600 / (later.summary["end"] - 25), abs=0.1
    )
    assert len(later.audit.passages) == len(whole.rows)
    assert zone_delays(later)[0].crossings == len(kept)
    course = later.charts["delay-over-time"].data
    assert np.average(course["mean_delay"], weights=course["trips"]) == pytest.approx(
        later.summary["delay"]["mean"], abs=1e-2
    )
    with pytest.raises(InputError, match="warm_up"):
        run(path, Settings().with_values(warm_up=25), sumo_options="--end 20")


def test_delays_are_pooled_by_trips_and_not_by_seeds():
    courses = [course_of([(1, 10, 0), (19, 10, 0), (25, 4, 0)]), course_of([(5, 40, 0)])]
    assert list(pooled(courses, 20)) == [(10, 3, 20), (30, 1, 4)]
    assert period_for([course_of([(0, 0, 0), (3599, 0, 0)])]) == 120


def test_the_delay_of_the_zones_adds_up_to_what_sumo_counts():
    chosen = Settings().with_values(policy="webster", automated=True, seed=1)
    result = run(NETS / "connected/connected.sumocfg", chosen, sumo_options="--end 150")
    shown = result.charts["map"].data
    assert list(shown["zone"]) == ["major", "minor"]
    assert shown["delay"].min() > 2
    lost = result.vehicles["time_loss"].sum()
    assert 0.9 * lost < (shown["delay"] * shown["crossings"]).sum() <= lost


@pytest.mark.parametrize("policy", ["cmat", "fcfs", "actuated"])
def test_no_line_of_the_diagram_passes_a_red_light(tmp_path, policy):
    result = run(write_scenario(tmp_path, random_flows(70, 0.25, 0.25)), policy=policy)
    drawn = result.charts["zone-1-trajectories-1"].data
    reds = drawn.query("kind == 'light' and state == 'red'")["time"].to_numpy().reshape(-1, 2)
    ways = [way for _, way in drawn.query("kind == 'vehicle'").groupby("line")]
    times = [np.interp(0, w["position"], w["time"]) for w in ways if w["position"].max() > 0]
    assert len(times) > 8
    assert np.diff(reds).sum() > 20
    assert not any(start < time < end for time in times for start, end in reds)


@pytest.mark.parametrize(("period", "is_warned"), [(0.4, True), (8, False)])
def test_only_an_overloaded_run_is_headed_by_a_warning(tmp_path, period, is_warned):
    # One lane passes a car every 2 s or so.
    path = write_scenario(
        tmp_path / "in", f'<flow id="f" {WEST_EAST} end="150" period="{period}"/>'
    )
    done = command("run", path, "--out", tmp_path, "--policy", "native", "--", "--end", 150)
    assert read_json(tmp_path / "summary.json")["overloaded"] is is_warned
    assert ("overloaded" in done.stdout.partition("Written")[0]) is is_warned
    alerts = html.parse(tmp_path / "report.html").xpath("//*[@class='alert']")
    assert any("overloaded" in one.text_content() for one in alerts) is is_warned


def queue_until(end, headway, first_wait):
    """A vehicle a second for 400 s, on a trip of 30 s through one queue that has room for all."""
    for due in range(400):
        arrival = 30 + first_wait + due * headway
        delay = max(min(arrival, end) - 30 - due, 0)
        blank = VehicleRow(*[None] * 15)
        left = arrival if arrival <= end else None
        yield blank._replace(due=due, arrival=left, depart_delay=0, delay=delay)


@pytest.mark.parametrize("end", [400, 2000])
@pytest.mark.parametrize(
    ("headway", "first_wait", "grows"), [(1.6, 20, True), (1, 20, False), (1, 90, False)]
)
def test_a_growing_queue_is_overload_also_where_the_end_cuts_it_short(
    end, headway, first_wait, grows
):
    assert is_overloaded(list(queue_until(end, headway, first_wait)), end) is grows


@pytest.mark.parametrize(("speed", "is_idle"), [(30, True), (10, False)])
def test_a_speed_above_every_limit_is_said_to_have_no_effect(tmp_path, speed, is_idle):
    done = command(
        "plan", write_scenario(tmp_path, random_flows(10)), "--speed", speed, "--out", tmp_path
    )
    assert ("no effect" in done.stderr) is is_idle
