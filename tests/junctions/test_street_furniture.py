"""Islands, shared paths, cycle lanes, lane drops and footways that lie under a lane."""

import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag
from lxml import etree
from street_kit import STEADY, walker, walkers, with_crossings

import cmat_sumo
from cmat_sumo.cli.terminal import notice

BICYCLE = tag("vType", id="bicycle", vClass="bicycle")


def emergency_brakings(folder):
    return int(etree.parse(folder / "statistics.xml").find("safety").get("emergencyBraking"))


def assert_nobody_waits_for_long(result):
    """A lock with a pedestrian lasts until SUMO lets them through, after 300 s."""
    assert result.summary["standstills"] == []
    assert max(result.persons.delay.max(), result.summary["delay"]["max"]) < 150


class GreenTogether:
    """A watcher: for how many steps two ways are both shown a green or a yellow."""

    def __init__(self, *ways):
        self.ways, self.steps, self.seen = ways, 0, set()

    def __call__(self, live):
        lights = live.connection.trafficlight
        links = [ways[0][:2] for ways in lights.getControlledLinks("c")]

        def watch(_):
            state = lights.getRedYellowGreenState("c")
            lit = {way for way in self.ways if state[links.index(way)] != "r"}
            self.steps, self.seen = self.steps + (len(lit) == 2), self.seen | lit

        return watch


def test_nobody_is_left_on_an_island_that_a_turning_car_sweeps(tmp_path):
    sketch = Sketch("--sidewalks.guess").star(COMPASS, 120)
    for edge in (edge for leg in COMPASS for edge in (f"{leg}_c", f"c_{leg}")):
        sketch.connections.append(tag("crossing", node="c", edges=edge))
    result = run_safely(
        sketch.scenario(tmp_path, all_turns(COMPASS, 90, end=120), walkers(450, 120)), seed=2
    )
    assert len(result.graph.zones[0].crossings) == 8
    assert_nobody_waits_for_long(result)


def test_cyclists_and_pedestrians_on_one_path_do_not_wait_for_each_other(tmp_path):
    sketch = Sketch("--crossings.guess").node("c", 0, 0, **SIGNAL)
    sketch.node("w", -120, 0).node("e", 120, 0).node("n", 0, 80).node("s", 0, -80)
    for leg in "we":
        sketch.road(leg, "c", priority=2, sidewalkWidth=2)
    for leg in "ns":
        sketch.road(leg, "c", speed=5.5, width=2, allow="pedestrian bicycle")
    people = (
        walker(f"p{at}", *("n_c c_s", "s_c c_n")[at % 2].split(), depart=at, before=25)
        for at in range(0, 100, 9)
    )
    cyclists = (flow(*way.split(), 200, end=100, type="bicycle") for way in ("n_c c_s", "s_c c_n"))
    traffic = BICYCLE, flow("w_c", "c_e", 500, end=100), *cyclists, *people
    assert_nobody_waits_for_long(run_safely(sketch.scenario(tmp_path, *traffic)))


def test_a_blue_light_does_not_push_a_vehicle_into_the_queue_ahead(tmp_path):
    device = tag("param", key="has.bluelight.device", value="true")
    lane = {"sigma": 0, "tau": 0.85, "lcKeepRight": 0, "lcSpeedGain": 0}
    ambulance = tag("vType", device, id="blue", vClass="emergency", length=4.5, **lane)
    fast = {"end": 90, "departSpeed": "max"}
    cars = (flow(f"{a}_c", f"c_{b}", 1100, type="car", **fast) for a, b in ("we", "sn", "ns"))
    urgent = tag("flow", id="b", type="blue", from_="w_c", to="c_e", begin=30, period=10, **fast)
    types = tag("vType", id="car", **lane) + ambulance
    run_safely(Sketch().star(COMPASS, 300, speed=18).scenario(tmp_path, types, *cars, urgent))


def test_two_lanes_that_merge_inside_are_never_green_together(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL).node("w", -200, 0).node("e", 200, 0)
    sketch.node("s", 0, -200).node("n", 0, 200).one_way("s", "c").one_way("c", "n")
    sketch.one_way("w", "c", lanes=2).one_way("c", "e")
    sketch.connect("w_c", "c_e").connect("w_c", "c_e", 1, 0)
    traffic = (
        flow("w_c", "c_e", 1200, end=100, departLane="random"),
        flow("s_c", "c_n", 300, end=100),
    )
    heads = GreenTogether(("w_c_0", "c_e_0"), ("w_c_1", "c_e_0"))
    run_safely(sketch.scenario(tmp_path, *traffic), watchers=[heads], penetration=0.3)
    assert (heads.steps, len(heads.seen), emergency_brakings(tmp_path)) == (0, 2, 0)


def test_a_right_turn_is_never_let_in_with_the_cycle_lane_that_it_crosses(tmp_path):
    sketch = Sketch().star(COMPASS, 150, bikeLaneWidth=1.5)
    traffic = flow("w_c", "c_s", 700, end=100), flow("w_c", "c_e", 700, end=100, type="bicycle")
    heads = GreenTogether(("w_c_0", "c_e_0"), ("w_c_1", "c_s_1"))
    run_safely(sketch.scenario(tmp_path, BICYCLE, *traffic), watchers=[heads], penetration=0.4)
    assert (heads.steps, len(heads.seen)) == (0, 2)


def test_humans_do_not_collide_at_a_merge_that_gets_its_signal_from_us(tmp_path):
    sketch = Sketch().star({"n": 90, "w": 180, "s": 270}, 150, lanes=2)
    sketch.node("m", 45, 0, type="unregulated").node("e", 200, 0).road("c", "m", lanes=2)
    sketch.one_way("m", "e").one_way("e", "m", lanes=2)
    sketch.connect("c_m", "m_e").connect("c_m", "m_e", 1, 0)
    traffic = (flow(f"{leg}_c", "m_e", 450, end=100, departLane="random") for leg in "nws")
    result = run_safely(sketch.scenario(tmp_path, *traffic), penetration=0.2, seed=2)
    assert "m" in result.graph.controlled_junctions


def test_a_crossing_does_not_open_in_front_of_a_human_who_would_have_to_brake_hard(tmp_path):
    cars = (
        tag("flow", id=a, from_=a, to=b, end=80, period=4.5, departSpeed="max")
        for a, b in (("w_c", "c_e"), ("n_c", "c_s"))
    )
    run_safely(
        with_crossings().scenario(tmp_path, *cars, walkers(600, 80)), penetration=0.5, seed=5
    )
    assert emergency_brakings(tmp_path) == 0


def test_a_driver_who_must_give_way_on_a_priority_road_that_bends_is_not_let_in_with_a_foe(
    tmp_path,
):
    """The left turn from the west has the right of way, so a `g` would not make it yield."""
    sketch = Sketch().node("c", 0, 0, type="priority")
    for leg, x, y, priority in (("w", -1, 0, 5), ("n", 0, 1, 5), ("e", 1, 0, 1), ("s", 0, -1, 1)):
        sketch.node(leg, 150 * x, 150 * y).road(leg, "c", priority=priority)
    traffic = flow("w_c", "c_n", 600, end=100), flow("e_c", "c_w", 600, end=100)
    result = run_safely(sketch.scenario(tmp_path, *traffic), penetration=0.1, junctions=["c"])
    assert result.audit.contacts_not_ours == ()


def test_one_whose_route_is_cut_for_good_waits_clear_of_those_who_turn(tmp_path):
    sketch = Sketch(turnarounds=True).star(COMPASS, 100, bikeLaneWidth=1)
    lost = tag("vehicle", tag("route", edges="w_c c_w"), id="lost", type="bicycle", depart=0)
    cars = tag("flow", id="car", type="steady", from_="w_c", to="c_w", begin=25, end=40, period=7)
    options = {"ignore-route-errors": "true", "end": 80}
    result = cmat_sumo.run(sketch.scenario(tmp_path, BICYCLE, STEADY, lost, cars, **options))
    assert (result.audit.violations, result.summary["standstills"]) == ((), [])
    assert result.summary["vehicles"]["arrived"] == 3


@pytest.fixture
def crossed_path(tmp_path):
    """A footpath leaves the junction to the north-east, and then bends across the eastern road."""
    sketch = with_crossings().node("p", 20, -15)
    sketch.one_way("c", "p", allow="pedestrian", width=2, shape="0,0 14,14 18,12 20,-15")
    cars = tag("flow", id="car", from_="w_c", to="c_e", end=70, period=3)
    walk = tag("walk", from_="c_p", to="c_p", arrivalPos=-1)
    people = (tag("person", walk, id=f"p{at}", depart=at) for at in range(2, 50, 7))
    return sketch.scenario(tmp_path, cars, *people)


def test_a_footway_under_a_lane_is_named_and_those_who_walk_on_it_are_not_touched(crossed_path):
    result = run_safely(crossed_path)
    (named,) = (text for text in result.summary["notices"] if "footways" in text)
    assert "c_p" in named
    assert {one.reason for one in result.audit.contacts_not_ours} <= {"standing"}


def test_sumos_own_drivers_run_over_them_by_the_same_rule(crossed_path):
    assert cmat_sumo.run(crossed_path, policy="native").audit.person_contacts > 0


def test_a_bus_that_pulls_into_a_bay_waits_for_one_about_to_step_under_it(tmp_path):
    sketch = Sketch("--walkingareas").star({"n": 90, "e": 0, "s": 270}, 100)
    sketch.node("a", -120, 0).node("b", -70, 0).one_way("a", "b", sidewalkWidth=1)
    sketch.one_way("b", "c", lanes=2, sidewalkWidth=1).connect("a_b", "b_c", 1, 2)
    sketch.connect("a_b", "b_c", 1, 1, shape="-74,-1.5 -72,-2 -69,-4.4 -66,-4.8")
    halt = tag("stop", lane="a_b_1", endPos=-0.5, until=60)
    bay = tag("stop", lane="b_c_1", endPos=30, duration=5)
    bus = tag("trip", halt + bay, id="bus", type="bus", depart=0, from_="a_b", to="c_e")
    person = walker("p", "a_b", "b_c", depart=55, before=10)
    run_safely(sketch.scenario(tmp_path, tag("vType", id="bus", vClass="bus"), bus, person))


def test_a_notice_that_names_thousands_is_cut_short_in_the_terminal(capsys):
    notice("Mend " + ", ".join(f"edge{at}" for at in range(3000)))
    shown = capsys.readouterr().err
    assert len(shown) < 1000
    assert shown.startswith("Note: Mend edge0, edge1")
    assert shown.endswith("The results have the whole note.\n")
