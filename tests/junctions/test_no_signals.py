"""Junctions that had no signal: where we beat their right of way, and where we leave it."""

import pytest
from builders import COMPASS, Sketch, all_turns, flow, run_safely, tag
from street_kit import FOOTWAYS, walker, walkers

import cmat_sumo

BUSES = tag("vType", id="bus", vClass="bus") + flow("w_c", "c_n", 200, end=40, type="bus")
LEFT_ALONE = {
    "persons an hour": (FOOTWAYS, walkers(2400, 60), {}),
    "no pavement": ((), walker("p", "w_c", "c_e"), {}),
    "most drivers are human": ((), BUSES, {"penetration": 0.3}),
}


def crossroads(folder, *traffic, options=(), kind="priority"):
    sketch = Sketch(*options).star(COMPASS, 100, centre={"type": kind})
    return sketch.scenario(folder, *traffic, all_turns(COMPASS, 60, end=40), end=60)


def run(scenario, plan=None, **settings):
    chosen = cmat_sumo.Settings.from_mapping({"seed": 1, "report": False, **settings})
    return cmat_sumo.run(scenario, chosen, plan=plan)


@pytest.mark.parametrize("reason", LEFT_ALONE)
def test_a_kind_that_would_lose_keeps_its_right_of_way_unless_it_is_asked_for(tmp_path, reason):
    options, traffic, settings = LEFT_ALONE[reason]
    scenario = crossroads(tmp_path, traffic, options=options)
    left = run(scenario, **settings).summary
    (notice,) = (text for text in left["notices"] if "Junction c is left" in text)
    assert reason in notice
    assert "--junctions all" in notice
    assert left["delay"] == run(scenario, policy="native", **settings).summary["delay"]
    assert run(scenario, junctions=["all"], **settings).graph.controlled_junctions == ["c"]


@pytest.mark.parametrize(
    ("kind", "options", "traffic", "settings"),
    [
        pytest.param("priority", FOOTWAYS, walkers(400, 60), {}, id="few pedestrians"),
        pytest.param("priority", (), "", {"penetration": 0.3}, id="humans in cars"),
        pytest.param("priority", (), BUSES, {"penetration": 0.3, "policy": "fcfs"}, id="fcfs"),
        pytest.param("unregulated", (), BUSES, {"penetration": 0.3}, id="no right of way"),
        pytest.param("traffic_light", (), BUSES, {"penetration": 0.3}, id="a signal"),
    ],
)
def test_other_kinds_are_controlled(tmp_path, kind, options, traffic, settings):
    scenario = crossroads(tmp_path, traffic, options=options, kind=kind)
    assert run(scenario, **settings).graph.controlled_junctions == ["c"]


@pytest.mark.parametrize(("distance", "controlled"), [(80, []), (200, ["d"])])
def test_a_junction_that_would_hold_vehicles_in_one_that_is_left_is_left_too(
    tmp_path, distance, controlled
):
    sketch = Sketch().star({"n": 90, "w": 180}, 100, centre={"type": "priority"})
    sketch.node("d", distance, 0).node("e", 400, 0).node("s", distance, -100)
    sketch.road("c", "d").road("d", "e").road("s", "d")
    traffic = flow("w_c", "d_e", 300, end=20), walker("p", "w_c", "c_n")
    assert run(sketch.scenario(tmp_path, *traffic, end=30)).graph.controlled_junctions == controlled


def test_a_stored_plan_keeps_the_junctions_that_it_was_made_for(tmp_path):
    scenario = crossroads(tmp_path, walker("p", "w_c", "c_e"))
    for junctions, controlled in (([], []), (["all"], ["c"])):
        plan = run(scenario, junctions=junctions).plan
        assert run(scenario, plan).graph.controlled_junctions == controlled


def test_the_main_road_is_not_slowed_while_nobody_crosses_it(tmp_path):
    sketch = Sketch().star({"w": 180, "e": 0}, centre={"type": "priority"}, priority=5)
    sketch.node("s", 0, -200).road("s", "c", priority=1)
    steady = tag("vType", id="steady", sigma=0, speedDev=0)
    start = {"type": "steady", "departSpeed": "max", "period": 3.5, "end": 60}
    main = (tag("flow", id=a, from_=f"{a}_c", to=f"c_{b}", **start) for a, b in ("we", "ew"))
    side = tag("trip", id="side", depart=90, from_="s_c", to="c_w")
    delays = run_safely(sketch.scenario(tmp_path, steady, *main, side)).vehicles["delay"]
    assert delays.sort_values().iloc[:-1].max() < 0.1
