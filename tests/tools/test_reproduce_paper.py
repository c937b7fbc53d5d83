import sys
from itertools import count

import numpy as np
import pytest
from scenario_kit import ROOT

sys.path.insert(0, str(ROOT / "tools"))

from paper import runs
from paper.capacity import backlog_growth, find_capacity, is_served
from paper.cases import Series
from paper.tables import report, runs_csv

pytestmark = pytest.mark.slow


def growth_at_a_window(per_hour, cycle, size, offset):
    """Even arrivals at a window that passes `size` vehicles a cycle, 1.25 s apart."""
    due = np.arange(0, runs.END, 3600 / per_hour)
    slots = (offset + k * cycle + 1.25 * place for k in count() for place in range(size))
    left = [next(slot for slot in slots if slot >= time + 22) + 22 for time in due]
    return backlog_growth(due, left, runs.END)


@pytest.mark.parametrize(("cycle", "size"), [(4.5, 1), (43, 8), (72, 28), (120, 20), (120, 47)])
def test_a_window_serves_its_own_rate_and_not_much_more_at_any_phase(cycle, size):
    rate = size / cycle * 3600
    for offset in np.linspace(0, cycle, 13):
        for flow in (0.3 * rate, 0.9 * rate, rate, rate + 40):
            growth = growth_at_a_window(flow, cycle, size, offset)
            # Among 6,000 veh/h on other movements, whose backlog is steady.
            assert is_served([0, growth], 6000 + flow, runs.END) == (flow <= rate)


def test_small_excesses_on_many_movements_add_up():
    # 2% too many on each of 12 movements is one vehicle each in 300 s.
    growth = growth_at_a_window(612, 6, 1, 0)
    assert is_served([growth], 612, runs.END)
    assert not is_served([growth] * 12, 612 * 12, runs.END)


def test_the_backlog_grows_by_the_excess_flow():
    # 180 veh/h too many, over the 300 s from the middle of one half to that of the other.
    assert growth_at_a_window(980, 4.5, 1, 0) == pytest.approx(15, abs=0.2)


@pytest.mark.parametrize("limit", [0.005, 0.07, 0.3, 0.444, 0.8, 1.416])
def test_the_search_brackets_the_limit(limit):
    served, unserved = find_capacity(lambda beta: beta <= limit)
    assert served <= limit < unserved
    assert unserved - served <= max(0.01, 0.05 * served) + 1e-9


def test_the_search_passes_a_dip_from_which_the_method_may_recover():
    def serves(beta):
        return beta < 0.25 or 0.35 < beta <= 0.5

    assert find_capacity(serves) == (0.24, 0.25)
    assert find_capacity(serves, may_recover=lambda beta: beta < 0.35) == (0.5, 0.52)


@pytest.mark.parametrize(
    ("layout", "balanced", "imbalanced"),
    [
        ("crossing", 2000, 1900),
        ("four_leg", 4 * 3000, 4 * 2700),
        ("four_leg_shared", 4 * 3000, 4 * 4950),
        ("connected", 4 * 2000 + 500 + 500, 4 * 3150 + 450 + 900),
    ],
)
def test_the_demand_is_the_papers(layout, balanced, imbalanced):
    for pattern, total in (("balanced", balanced), ("imbalanced", imbalanced)):
        flows = Series(layout, pattern, "paper").flows(0.5).values()
        assert sum(3600 / flow.headway for flow in flows) == pytest.approx(total / 2, rel=1e-3)


def test_rhythmic_control_passes_800_an_hour_on_a_road_and_is_run_once(tmp_path, monkeypatch):
    # One vehicle in 2 (τc + l / v) = 4.5 s, where 900 and 50 an hour arrive.
    series = Series("crossing", "imbalanced", "rhythmic")
    point = runs.measure(series, 0.5, 420, tmp_path)
    assert (point.status, point.served, point.cycle) == ("done", False, 4.5)
    assert point.worst_movement == "west_through"
    assert point.growth == pytest.approx(100 * 120 / 3600, abs=0.3)
    assert point.throughput == pytest.approx(800 + 50, abs=30)

    monkeypatch.delattr(runs, "_simulate")
    assert runs.measure(series, 0.5, 420, tmp_path) == point


def test_the_tables_compare_delay_only_where_every_method_serves():
    def study(method, delays, capacity):
        blank = runs.Point(*[None] * len(runs.Point._fields))
        points = [
            blank._replace(beta=b, demand=round(2000 * b), mean_delay=d, served=b <= capacity)
            for b, d in delays.items()
        ]
        overload = blank._replace(throughput=1600)
        return runs.Study(Series("crossing", "balanced", method), points, capacity, 1, overload)

    studies = [
        study("paper", {0.1: 2, 0.2: 4, 0.25: 5, 0.3: 6}, 0.3),
        study("rhythmic", {0.1: 5, 0.2: 9, 0.25: 11, 0.3: 90}, 0.25),
    ]
    rows = [line.split("|")[2:4] for line in report(studies).splitlines() if "crossing" in line]
    assert [[cell.strip() for cell in row] for row in rows] == [
        ["0.30 (600)", "0.25 (500)"],
        ["1,600", "1,600"],
        ["3.0", "7.0"],
    ]
    assert len(runs_csv(studies).splitlines()) == 1 + 2 * 5
