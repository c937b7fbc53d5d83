import csv
import json
import pickle
from math import pi, sqrt, tan
from statistics import NormalDist, fmean

import pytest
from browser_kit import assert_sound, needs_chromium, opened, seen_in_browser
from lxml import html
from matplotlib.colors import to_hex
from scenario_kit import (
    NETS,
    SOUTH_NORTH,
    WEST_EAST,
    command,
    random_flows,
    read_json,
    write_scenario,
)

from cmat_sumo import InputError, Settings, compare, read_vehicles, run
from cmat_sumo.experiments import contest as comparing
from cmat_sumo.experiments.pool import JobOutcome
from cmat_sumo.plotting.colours import policy_colour
from cmat_sumo.plotting.rendering import new_figure
from cmat_sumo.results.contender import Contender, Trial
from cmat_sumo.results.estimates import critical_t, estimate
from cmat_sumo.results.plots.policy_bars import policy_bars

pytestmark = pytest.mark.slow


def rows_of(folder):
    with (folder / "compare.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    out = tmp_path_factory.mktemp("compared")
    path = write_scenario(out / "in", random_flows(40), options={"tripinfo-output": "trips.xml"})
    path = path.rename(path.with_name("<img src=x>$a$.sumocfg"))
    options = "--policies fcfs,native --seeds 2 --seed 7 --both-drivers --jobs 2"
    return path, out, command("compare", path, "--out", out, *options.split())


@pytest.fixture
def in_this_process(monkeypatch):
    """Spares a Python start for each run. The function given may change an outcome."""

    def use(change=lambda outcome: outcome):
        def run_jobs(jobs, **_):
            for index, job in enumerate(jobs):
                yield change(JobOutcome(index, "done", job()))

        monkeypatch.setattr(comparing, "run_jobs", run_jobs)

    return use


def test_critical_values_match_closed_forms_and_tables():
    assert critical_t(1) == pytest.approx(tan(0.475 * pi))
    assert critical_t(2) == pytest.approx(0.95 * sqrt(2 / (1 - 0.95**2)))
    assert [round(critical_t(n), 3) for n in (3, 4, 9, 30)] == [3.182, 2.776, 2.262, 2.042]
    assert critical_t(999) == pytest.approx(NormalDist().inv_cdf(0.975), abs=0.003)


def test_estimates():
    assert estimate([1, 2, 3]) == pytest.approx((2, 4.303 / sqrt(3)), abs=1e-3)
    assert estimate([None, 5]) == (5, None)
    assert estimate([None]) is None


def test_differences_are_paired_by_seed():
    def contender(*delays):
        return Contender("cmat", False, [Trial(0, {"delay": {"mean": d}}) for d in delays])

    assert contender(12, 52, 32).delay_over(contender(10, 50, 30)) == (2, 0)


def test_a_runaway_delay_does_not_flatten_the_other_bars():
    def contender(policy, delay):
        summary = {
            "delay": {"mean": delay},
            "audit": {"passed": True},
            "ended": "empty",
            "standstills": [],
        }
        return Contender(policy, False, [Trial(1, summary)])

    delays = {"cmat": 10, "webster": 20, "fcfs": 4000}
    chart = policy_bars([contender(*item) for item in delays.items()], "mean_delay", "", "")
    axes = chart.plot(new_figure(chart.size).add_subplot())
    assert [text.get_text() for text in axes.texts] == ["10.0", "20.0", "4,000.0"]
    assert axes.get_xlim()[1] <= 120
    assert [to_hex(bar.get_facecolor()) for bar in axes.patches] == [*map(policy_colour, delays)]


def test_the_table_holds_the_figures_of_single_runs(compared):
    path, out, done = compared
    assert done.exit_code == 0, done.output
    rows = rows_of(out)
    assert [(row["policy"], row["automated"]) for row in rows] == [
        (policy, automated) for policy in ("fcfs", "native") for automated in ("False", "True")
    ]
    assert not (path.parent / "trips.xml").exists()
    assert (out / "compare-runs/native-seed8/sumo/trips.xml").exists()
    chosen = Settings().with_values(policy="native", automated=True)
    a, b = (run(path, chosen.with_values(seed=seed)).summary["delay"]["mean"] for seed in (7, 8))
    assert float(rows[3]["mean_delay"]) == pytest.approx((a + b) / 2, abs=1e-3)
    assert float(rows[3]["mean_delay_ci95"]) == pytest.approx(12.706 * abs(a - b) / 2, rel=1e-3)
    assert f"{(a + b) / 2:.1f} ± " in done.stdout
    assert rows[2]["mean_delay"] != rows[3]["mean_delay"]
    assert all(float(row["co2_g"]) > float(row["fuel_g"]) > 0 for row in rows)


def test_every_policy_meets_the_same_demand(compared):
    _, out, _ = compared

    def demand(folder):
        table = read_vehicles(folder / "vehicles.csv")
        return dict(zip(table["id"], table["depart"] - table["depart_delay"], strict=True))

    first, *others = map(demand, out.glob("compare-runs/*-seed7"))
    assert others == [pytest.approx(first, abs=0.02)] * 3
    assert demand(out / "compare-runs/fcfs-seed8") != pytest.approx(first, abs=0.02)


def test_delay_per_movement(compared):
    _, out, _ = compared
    tables = [read_vehicles(out / f"compare-runs/native-seed{n}/vehicles.csv") for n in (7, 8)]
    expected = fmean(t[t["id"].str.startswith("west")]["delay"].mean() for t in tables)
    cells = html.parse(out / "compare.html").xpath("//tr[td='centre: west_in → east_out']")[0]
    assert cells[3].text_content().startswith(f"{expected:.1f} ±")


@needs_chromium
def test_the_page_in_a_browser(compared):
    path, out, _ = compared
    seen = seen_in_browser(out / "compare.html")
    assert_sound(seen)
    assert path.name in seen["text"]
    assert {"Mean delay", "95th percentile of delay", "Throughput", "CO₂"} <= set(seen["charts"])
    assert {"native", "native, automated"} <= set(seen["labels"])
    assert "s simulated in each run" in seen["text"]
    assert "Bodies can overlap" in seen["text"]
    assert set(seen["links"]) == {one.as_uri() for one in out.glob("compare-runs/*/report.html")}
    assert len(seen["links"]) == 8


@needs_chromium
def test_two_policies_play_side_by_side_on_the_same_arrivals(compared):
    with opened(compared[1] / "compare.html") as page:
        choices, screens = page.locator("[name=film]").all(), page.locator("canvas").all()
        assert [choice.input_value() for choice in choices] == ["fcfs", "native"]
        films = json.loads(page.locator(".replay script").text_content())["films"]
        assert len({(film["times"][0], len(film["tracks"])) for film in films[::2]}) == 1

        def views():
            return [screen.evaluate("canvas => canvas.toDataURL()") for screen in screens]

        before, start = views(), page.locator("[name=clock]").text_content()
        page.click("[name=play]")
        page.locator("[name=clock]", has_not_text=start).wait_for()
        page.click("[name=play]")
        page.locator("[name=time]").fill("30")
        assert len({*before, *views()}) == len(set(before)) + 2
        choices[1].select_option("fcfs")
        assert len(set(views())) == 1


@needs_chromium
def test_after_back_each_replay_shows_the_policy_that_its_menu_names(compared):
    with opened(compared[1] / "compare.html", visits=2) as page:
        menu, views = page.locator("[name=film]").first, {}

        def view():
            page.locator("[name=time]").fill("30")
            return page.locator("canvas").first.evaluate("canvas => canvas.toDataURL()")

        for policy in ("fcfs", "native"):
            menu.select_option(policy)
            views[policy] = view()
        page.goto("about:blank")
        page.go_back()
        page.wait_for_timeout(200)
        assert view() == views[menu.input_value()]
        assert views["fcfs"] != views["native"]


def test_the_function_gives_what_the_command_writes(compared, tmp_path, monkeypatch):
    path, out, _ = compared
    monkeypatch.chdir(tmp_path)
    found = compare(path, policies=["fcfs", "native"], seeds=[7, 8])
    assert not list(tmp_path.iterdir())
    written = [float(row["mean_delay"]) for row in rows_of(out)[::2]]
    assert list(found.table["mean_delay"]) == written
    assert list(found.runs.groupby("policy")["mean_delay"].mean()) == pytest.approx(
        written, abs=1e-3
    )
    assert list(pickle.loads(pickle.dumps(found)).charts["mean-delay"].data["mean"]) == written
    assert not html.fromstring(found._repr_html_()).xpath("//img")


@pytest.mark.parametrize(
    "wrong",
    [{"seeds": 0}, {"seeds": []}, {"seeds": "12"}, {"policies": []}, {"shares": [2]}, {"jobs": 0}],
)
def test_the_function_names_a_bad_argument(tmp_path, wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        compare(write_scenario(tmp_path), **wrong)


def test_a_policy_that_fails_is_shown_and_the_rest_go_on(tmp_path):
    path = write_scenario(tmp_path / "in", random_flows(10))
    (plan := tmp_path / "plan.json").write_text("{")
    options = ["--policies", "cmat,native", "--seeds", 1, "--plan", plan]
    done = command("compare", path, "--out", tmp_path, *options)
    failed, native = rows_of(tmp_path)
    assert done.exit_code == 1
    assert (failed["status"], failed["mean_delay"], native["status"]) == ("failed", "", "done")
    assert "plan.json" in failed["problems"]
    assert "FAILED" in done.stdout
    assert "cmat, seed 1: " in (tmp_path / "compare.html").read_text()


def test_one_lost_seed_leaves_a_policy_without_figures(tmp_path, in_this_process):
    lost = JobOutcome(1, "killed", message="its process was killed")
    in_this_process(lambda outcome: lost if outcome.index == 1 else outcome)
    path = write_scenario(tmp_path / "in", random_flows(10))
    done = command("compare", path, "--out", tmp_path, "--policies", "fcfs", "--seeds", 2)
    (row,) = rows_of(tmp_path)
    assert (done.exit_code, row["status"], row["mean_delay"]) == (1, "failed", "")
    assert [folder.name for folder in (tmp_path / "compare-runs").iterdir()] == ["fcfs-seed1"]


def test_a_failed_audit_gives_status_3(tmp_path, in_this_process):
    in_this_process()
    # Two foes appear at full speed, 3 m before their lines: nothing can keep them apart.
    start = 'departPos="-3" insertionChecks="none" depart="0"'
    trips = f'<trip id="a" {WEST_EAST} {start}/><trip id="b" {SOUTH_NORTH} {start}/>'
    path = write_scenario(tmp_path / "in", trips.replace('"max"', '"18"'))
    done = command("compare", path, "--out", tmp_path, "--policies", "fcfs,native", "--seeds", 1)
    assert done.exit_code == 3
    assert [row["status"] for row in rows_of(tmp_path)] == ["unsafe", "done"]


def test_all_policies_by_default_even_without_vehicles(tmp_path, in_this_process):
    in_this_process()
    done = command("compare", write_scenario(tmp_path / "in", ""), "--out", tmp_path, "--seeds", 1)
    assert done.exit_code == 0, done.output
    assert [row["status"] for row in rows_of(tmp_path)] == ["done"] * 8
    assert "has no vehicles" in (tmp_path / "compare.html").read_text()


def test_ctrl_c_keeps_finished_runs_apart_from_earlier_results(tmp_path, in_this_process):
    path = write_scenario(tmp_path / "in", random_flows(10))
    words = ["compare", path, "--out", tmp_path, "--policies", "fcfs,native", "--seeds", 1]
    in_this_process()
    command(*words)
    earlier = rows_of(tmp_path), read_json(tmp_path / "compare-runs/fcfs-seed1/summary.json")

    def interrupt_the_second(outcome):
        if outcome.index:
            raise KeyboardInterrupt
        return outcome

    in_this_process(interrupt_the_second)
    assert command(*words, "--tau-c", 3).exit_code == 1
    now = rows_of(tmp_path), read_json(tmp_path / "compare-runs/fcfs-seed1/summary.json")
    assert now == earlier
    assert [row["status"] for row in rows_of(tmp_path / "partial")] == ["done", "interrupted"]
    assert "partial" in (tmp_path / "partial/compare.html").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--policies cmta", "Did you mean 'cmat'"),
        ("--policies fcfs --plan plan.json", "only cmat follows"),
        ("-- --seed 4", "Use --seed and --seeds"),
        ("--policies fcfs --seeds 1 --junctions center", "Did you mean 'centre'"),
    ],
)
def test_bad_input(tmp_path, options, message):
    path = write_scenario(tmp_path / "in")
    done = command("compare", path, "--out", tmp_path / "out", *options.split())
    assert done.exit_code == 2
    assert message in done.stderr
    assert not list(tmp_path.glob("out/*"))


def test_persons_and_trams_have_their_figures(tmp_path):
    scenario = NETS / "tram_street" / "tram_street.sumocfg"
    words = (
        "--policies",
        "cmat",
        "--seeds",
        1,
        "--no-report",
        "--out",
        tmp_path,
        "--",
        "--end",
        90,
    )
    assert "persons s" in command("compare", scenario, *words).stdout
    summary = read_json(tmp_path / "compare-runs" / "cmat-seed1" / "summary.json")
    (row,) = csv.DictReader((tmp_path / "compare.csv").read_text().splitlines())
    assert float(row["person_delay"]) == summary["persons"]["mean_delay"]
    assert float(row["tram_delay"]) == summary["trams"]["mean_delay"]
    assert "longest wait at a kerb" in (tmp_path / "compare.html").read_text()


def test_shares_are_swept_and_plotted(tmp_path, in_this_process):
    in_this_process()
    path = write_scenario(tmp_path / "in", random_flows(25, 0.3, 0.3))
    options = "--policies cmat,native --seeds 1 --penetration 1,0.25 --no-report"
    done = command("compare", path, "--out", tmp_path, *options.split())
    assert done.exit_code == 0, done.output
    rows = rows_of(tmp_path)
    assert [(row["policy"], row["penetration"]) for row in rows] == [
        (policy, share) for policy in ("cmat", "native") for share in ("0.25", "1.0")
    ]
    summary = read_json(tmp_path / "compare-runs/cmat-at0.25-seed1/summary.json")
    assert float(rows[0]["human_delay"]) == summary["human"]["mean_delay"]
    assert rows[1]["human_delay"] == ""
    assert rows[2]["mean_delay"] == rows[3]["mean_delay"]
    assert "Mean delay over the share" in (tmp_path / "compare.html").read_text()
    assert command("compare", path, "--penetration", "0.5,50", "--out", tmp_path).exit_code == 2
