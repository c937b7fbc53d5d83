"""Junctions of every shape, under SUMO's default drivers."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag

FIVE = {"a": 0, "b": 72, "d": 144, "f": 216, "g": 288}


@pytest.mark.parametrize(
    ("legs", "options", "lanes"),
    [
        pytest.param({"e": 0, "w": 180, "s": 270}, (), 1, id="three legs"),
        pytest.param(COMPASS, (), 1, id="one lane for all turns"),
        pytest.param(COMPASS, (), 2, id="shared through and left"),
        pytest.param(FIVE, (), 1, id="five legs"),
        pytest.param({"e": 0, "n": 30, "w": 180, "s": 210}, (), 1, id="30 degree skew"),
        pytest.param(COMPASS, ("--lefthand",), 2, id="left-hand traffic"),
    ],
)
def test_every_turn_crosses_safely_at_constant_speed(tmp_path, legs, options, lanes):
    sketch = Sketch(*options).star(legs, lanes=lanes)
    per_turn = 1300 * lanes / (len(legs) * (len(legs) - 1))
    result = run_safely(sketch.scenario(tmp_path, all_turns(legs, per_turn)))
    assert result.audit.constant_speed_share >= 0.99
    assert 1.95 <= result.audit.min_gap < 2.1
    assert result.audit.hard_brakings == 0


@pytest.mark.parametrize("kind", ["priority", "right_before_left", "allway_stop", "unregulated"])
def test_junctions_without_a_signal_are_controlled_too(tmp_path, kind):
    sketch = Sketch().star(COMPASS, centre={"type": kind})
    result = run_safely(sketch.scenario(tmp_path, all_turns(COMPASS, 110)))
    assert result.summary["controlled_junctions"] == ["c"]
    assert result.audit.constant_speed_share >= 0.99


def test_u_turns(tmp_path):
    sketch = Sketch(turnarounds=True).star(COMPASS, lanes=2)
    turns = [flow(f"{leg}_c", f"c_{leg}", 120) for leg in COMPASS]
    result = run_safely(sketch.scenario(tmp_path, all_turns(COMPASS, 100), *turns))
    assert "n_c_1>c_n_1" in set(result.passages.movement)


def test_an_on_ramp_merges_at_speed(tmp_path):
    sketch = Sketch().node("w", -600, 0).node("r", -500, -90).node("e", 400, 0)
    sketch.node("c", 0, 0, type="zipper")
    sketch.one_way("w", "c", 2, 30).one_way("r", "c", 1, 25).one_way("c", "e", 2, 30)
    sketch.connect("w_c", "c_e").connect("w_c", "c_e", 1, 1).connect("r_c", "c_e")
    entry = {"departSpeed": "max", "departLane": "random"}
    traffic = flow("w_c", "c_e", 1800, **entry), flow("r_c", "c_e", 400, **entry)
    result = run_safely(sketch.scenario(tmp_path, *traffic))
    assert result.audit.constant_speed_share >= 0.99
    assert result.passages.entry_speed.median() > 20


def test_connections_with_their_own_length_and_shape(tmp_path):
    sketch = Sketch().star(COMPASS, centre=SIGNAL | {"radius": 10})
    sketch.connect("w_c", "c_e", length=45)
    sketch.connect("e_c", "c_w", length=12)
    sketch.connect("n_c", "c_s", shape="-1.6,13 -6,4 -6,-4 -1.6,-13")
    sketch.connect("s_c", "c_n")
    straight = [flow(f"{a}_c", f"c_{b}", 450) for a, b in ("we", "ew", "ns", "sn")]
    result = run_safely(sketch.scenario(tmp_path, *straight))
    assert result.graph.zones[0].movements["w_c_0>c_e_0"].length == 45
    assert result.audit.constant_speed_share >= 0.99


FLEET = (
    tag("vType", id="bus", vClass="bus"),
    tag("vType", id="lorry", vClass="trailer", length=16.5),
    tag("vType", id="bicycle", vClass="bicycle"),
    tag("vType", id="weak", accel=0.8),
    tag("vType", id="idm", carFollowModel="IDM"),
)


@pytest.mark.parametrize("lanes", [1, 2])
def test_buses_lorries_bicycles_and_weak_engines(tmp_path, lanes):
    kinds = [
        all_turns(COMPASS, 16 * lanes, type=k) for k in ("bus", "lorry", "bicycle", "weak", "idm")
    ]
    result = run_safely(Sketch().star(COMPASS, 300, lanes=lanes).scenario(tmp_path, *FLEET, *kinds))
    assert result.audit.constant_speed_share >= 0.95


def test_lorries_turning_side_by_side_do_not_touch(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("w", -200, 0).node("s", 0, -200)
    sketch.node("n", 0, 200).one_way("w", "c", 2).one_way("n", "c").one_way("c", "s", 2)
    sketch.connect("w_c", "c_s").connect("w_c", "c_s", 1, 1).connect("n_c", "c_s")
    pairs = [
        tag("flow", id=kind, type=kind, from_="w_c", to="c_s", departLane=lane, period=9, end=90)
        for lane, kind in enumerate(("DEFAULT_VEHTYPE", "lorry"))
    ]
    result = run_safely(sketch.scenario(tmp_path, *FLEET, *pairs))
    assert result.audit.min_gap is not None


@pytest.mark.parametrize(
    "options",
    [
        ("--step-length", "0.1"),
        ("--step-length", "0.5"),
        ("--step-method.ballistic",),
        ("--default.action-step-length", "1"),
        ("--lateral-resolution", "0.8"),
        ("--lanechange.duration", "2"),
    ],
    ids=" ".join,
)
def test_each_way_of_stepping(tmp_path, options):
    scenario = Sketch().star(COMPASS, lanes=2).scenario(tmp_path, all_turns(COMPASS, 200, end=100))
    result = run_safely(scenario, *options)
    assert result.audit.constant_speed_share >= 0.99
    assert result.audit.max_timing_error < 0.1
