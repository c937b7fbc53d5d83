from dataclasses import replace

import numpy as np
import pytest

from cmat_sumo.errors import PlanningError
from cmat_sumo.planning.checker import check_plan
from cmat_sumo.planning.plan import Plan
from cmat_sumo.settings import Parameters


def edited(plan, index=0, **changes):
    (zone,) = plan.zones
    streams = list(zone.streams)
    streams[index] = replace(streams[index], **changes)
    return Plan(zones=(replace(zone, streams=tuple(streams)),))


@pytest.fixture(scope="module")
def tight(plan_for):
    """Platoons of four in 12 s, with no slack at all."""
    return plan_for("crossing", 1200, model="paper")


@pytest.fixture(scope="module")
def problems(layout):
    def check(plan, name="crossing", **parameters):
        return "\n".join(check_plan(plan, layout(name), Parameters(**parameters)))

    return check


@pytest.mark.parametrize("shift", [0.05, -0.05])
def test_a_moved_window_is_too_close_by_that_much(tight, problems, shift):
    assert problems(tight) == ""
    moved = edited(tight, 1, offset=tight.zones[0].streams[1].offset + shift)
    assert "1.950 s apart, under tau_c = 2 s" in problems(moved)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"platoon_size": 5}, "under tau_f"),
        ({"platoon_size": 10**12}, "under tau_f"),
        ({"green": 4.0, "red": 8.0}, "under tau_f"),
        ({"platoon_size": 5, "green": 6.25, "red": 5.75}, "under tau_c"),
        ({"platoon_size": 5, "vehicle_lengths": (0.001,)}, "under tau_f"),
        ({"vehicle_lengths": (12.0,)}, "under tau_f"),
        ({"speed_factors": (9.0,)}, "speed factor"),
        ({"speed_factors": (1.0, 1.0)}, "lacks"),
        ({"platoon_size": 0}, "demand but no window"),
        ({"platoon_size": -1}, "negative"),
        ({"movements": ()}, "no movement"),
        ({"offset": 12.0}, "outside the cycle"),
        ({"offset": float("nan")}, "outside the cycle"),
        ({"red": 1.0}, "do not add up"),
        ({"green": 13.0, "red": -1.0}, "negative green or red"),
        ({"lane": "nowhere"}, "no entry lane"),
        ({"movements": ("nowhere",)}, "no movement nowhere"),
    ],
)
def test_a_broken_stream(tight, problems, changes, words):
    assert words in problems(edited(tight, **changes))


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"tau_c": 2.1}, "under tau_c"),
        ({"tau_f": 1.1}, "under tau_f"),
        ({"vehicle_length": 5}, "under tau_f"),
        ({"speed": 12}, "under tau_f"),
        ({"max_cycle": 10}, "max_cycle"),
    ],
)
def test_stricter_parameters(tight, problems, parameters, words):
    assert words in problems(tight, **parameters)


@pytest.mark.parametrize("model", ["M1", "delay"])
def test_a_missing_or_doubled_stream(tight, problems, model):
    (zone,) = tight.zones
    for streams, count in ((zone.streams[:1], 0), (zone.streams * 2, 2)):
        assert f"has {count} " in problems(
            Plan(zones=(replace(zone, model=model, streams=streams),))
        )


def test_a_missing_or_doubled_zone(tight, problems):
    assert "has 0 plans" in problems(Plan(zones=()))
    assert "has 2 plans" in problems(Plan(zones=tight.zones * 2))


def test_conflicts_several_cycles_downstream(plan_for, problems):
    plan = plan_for("grouped", 50, policy="rhythmic")
    assert problems(plan, "grouped") == ""
    # 5% less speed is 0.1 s in one junction, and 1.5 s over the 500 m between them.
    slower = plan
    for index, stream in enumerate(plan.zones[0].streams):
        slower = edited(slower, index, speed_factors=(0.95,) * len(stream.movements))
    assert "under tau_c" in problems(slower, "grouped", tau_f=0.9, tau_c=1.7)


def test_the_planner_returns_no_plan_that_fails(plan_for, monkeypatch):
    monkeypatch.setattr("cmat_sumo.planning.planner.offsets", lambda problem, _: np.zeros(2))
    with pytest.raises(PlanningError, match="fails its check"):
        plan_for("crossing", 500)
