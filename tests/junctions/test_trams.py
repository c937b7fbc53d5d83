"""Trams at a junction, rail signals, level crossings, and a lane that both directions use."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, flow, run_safely, tag
from street_kit import STEADY, TRAM


def tram(name, source, target, depart=0, body=""):
    route = {"from_": source, "to": target, "departSpeed": "max", "departLane": "best"}
    return tag("trip", body, id=name, type="tram", depart=depart, **route)


def busy_cross_street(end=60):
    return flow("s_c", "c_n", 1000, end=end) + flow("n_c", "c_s", 1000, end=end)


def with_track():
    sketch = Sketch().star({"n": 90, "s": 270}, disallow="tram")
    return (
        sketch.node("w", -300, 0)
        .node("e", 200, 0)
        .road("w", "c", allow="tram")
        .road("c", "e", allow="tram")
    )


@pytest.mark.parametrize("policy", ["cmat", "fcfs"])
@pytest.mark.parametrize(
    "sketch", [with_track, lambda: Sketch().star(COMPASS, length=300)], ids=["track", "street"]
)
def test_a_tram_goes_ahead_of_a_busy_cross_street(tmp_path, sketch, policy):
    scenario = sketch().scenario(tmp_path, TRAM, busy_cross_street(50), tram("t", "w_c", "c_e", 15))
    result = run_safely(scenario, policy=policy)
    assert result.summary["trams"]["total"] == 1
    assert result.summary["trams"]["mean_delay"] < 1.5


def test_the_way_is_free_when_a_tram_leaves_its_stop_at_the_line(tmp_path):
    stop = tag("stop", lane="w_c_0", endPos=-3, duration=15)
    traffic = busy_cross_street(), tram("t", "w_c", "c_e", body=stop)
    result = run_safely(with_track().scenario(tmp_path, TRAM, *traffic))
    # It is booked in the step after it has moved off, and starts a second time.
    assert result.summary["trams"]["mean_delay"] < 2.5
    # The cross street flows while it stands: 300 m take it 24 s, and it stays for 15 s.
    assert result.passages.entry_time.between(24, 33).sum() >= 2


@pytest.mark.parametrize("distance", [12, 90])
def test_no_tram_passes_a_red_rail_signal(tmp_path, distance):
    """The first tram stops in the block behind the signal, which lies just past the junction."""
    sketch = Sketch().star({"n": 90, "s": 270}, disallow="tram").node("w", -300, 0)
    sketch.node("x", distance, 0, type="rail_signal").node("e", 400, 0)
    for one, other in ("wc", "cx", "xe"):
        # On a track for trams alone, SUMO's signals let them follow on sight.
        sketch.one_way(one, other, allow="tram rail")
    in_block = []

    def block(live):
        return lambda _: in_block.append(live.connection.edge.getLastStepVehicleNumber("x_e"))

    first = tram("first", "w_c", "x_e", body=tag("stop", lane="x_e_0", endPos=200, duration=25))
    traffic = flow("s_c", "c_n", 400, end=60), first, tram("second", "w_c", "x_e", 12)
    scenario = sketch.scenario(tmp_path, TRAM, *traffic)
    result = run_safely(scenario, watchers=[block])
    assert result.summary["controlled_junctions"] == ["c"]
    assert max(in_block) == 1
    assert result.vehicles.set_index("id").delay["second"] > 25


@pytest.mark.parametrize("distance", [14, 60])
def test_a_level_crossing_beside_a_zone_stops_the_cars_that_we_drive(tmp_path, distance):
    sketch = Sketch().star({"n": 90, "w": 180, "s": 270}).node("e", 300, 0)
    sketch.node("x", distance, 0, type="rail_crossing").road("c", "x").road("x", "e")
    sketch.node("r", distance, 400).node("q", distance, -200)
    sketch.one_way("r", "x", allow="rail").one_way("x", "q", allow="rail")
    train = tag("vType", id="rail", vClass="rail", length=80) + tag(
        "trip", id="train", type="rail", depart=0, departSpeed="max", from_="r_x", to="x_q"
    )
    cars = flow("w_c", "x_e", 700, end=50) + flow("e_x", "c_w", 700, end=50)
    result = run_safely(sketch.scenario(tmp_path, cars, flow("s_c", "c_n", 400, end=50), train))
    assert result.summary["controlled_junctions"] == ["c"]
    delays = result.vehicles.set_index("id").delay
    assert delays["train"] < 1
    # The train takes 80 m / 13.89 m/s to pass.
    assert delays.max() > 80 / 13.89


def with_middle_lane():
    """From `a` over `m` to `b`, the second lanes of both directions lie on each other."""
    sketch = Sketch().node("w", -200, 0).node("e", 440, 0)
    for name, x, kind in (("a", 0, SIGNAL), ("m", 120, {}), ("b", 240, SIGNAL)):
        sketch.node(name, x, 0, **kind).node(f"n{name}", x, 100).node(f"s{name}", x, -100)
        sketch.road(f"n{name}", name).road(f"s{name}", name)
    lanes = tag("lane", index=0, disallow="tram")
    for one, other in ("wa", "be"):
        sketch.road(one, other, lanes=2, priority=3, body=lanes)
    for (one, start), (other, end) in ((("a", 0), ("m", 120)), (("m", 120), ("b", 240))):
        for ends, shape in (
            ((one, other), f"{start},1.6 {end},1.6"),
            ((other, one), f"{end},-1.6 {start},-1.6"),
        ):
            sketch.one_way(
                *ends, lanes=2, priority=3, body=lanes, shape=shape, bidi="_".join(ends[::-1])
            )
    return sketch


def test_trams_and_turning_cars_never_meet_head_on_in_a_middle_lane(tmp_path):
    turns = [("w_a", "m_nm"), ("e_b", "m_sm"), ("w_a", "b_nb"), ("e_b", "a_sa")]
    cars = "".join(flow(*turn, 250, end=70, departLane=0) for turn in turns)
    trams = tram("east", "w_a", "b_e", 10) + tram("west", "e_b", "a_w", 12)
    result = run_safely(with_middle_lane().scenario(tmp_path, TRAM, cars, trams))
    assert result.graph.network.middle_lanes == {"a_m_1", "m_a_1", "m_b_1", "b_m_1"}
    assert result.summary["standstills"] == []


def test_cars_pass_a_van_that_stands_in_their_lane_before_the_line(tmp_path):
    stop = tag("stop", lane="w_c_0", endPos=-30, duration=70)
    van = tag("trip", stop, id="van", depart=0, departPos=120, from_="w_c", to="c_s")
    cars = tag("flow", id="car", type="steady", begin=8, end=30, period=5, from_="w_c", to="c_s")
    result = run_safely(Sketch().star(COMPASS, lanes=2).scenario(tmp_path, STEADY, van, cars))
    assert result.passages.sort_values("entry_time").vehicle.iloc[-1] == "van"
