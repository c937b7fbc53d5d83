import pytest
from scenario_kit import CAV, SOUTH_NORTH, WEST_EAST, command, read_json, rebuilt, write_scenario

from cmat_sumo import Settings, read_demand, read_graph, run
from cmat_sumo.observations import Size
from cmat_sumo.simulation.scenario.configuration import load_scenario
from cmat_sumo.simulation.survey.demand_pass import survey

WEST, SOUTH = "west_in_0>east_out_0", "south_in_0>north_out_0"


def demand_of(path, *options, **values):
    settings = Settings().with_values(**values)
    return read_demand(path, read_graph(path), settings, sumo_options=options)


@pytest.mark.parametrize("spacing", ['vehsPerHour="1400"', 'number="350"', 'period="2.5714"'])
def test_every_even_flow_has_its_exact_rate_in_a_longer_run(tmp_path, spacing):
    routes = f'<flow id="a" {WEST_EAST} end="0:15:0" {spacing}/>'
    assert demand_of(write_scenario(tmp_path, routes), "-e", "1:0:0").flows == {WEST: 1400}


def test_demand_above_capacity_is_not_hidden_by_its_queue(tmp_path):
    routes = (
        f'<flow id="a" {WEST_EAST} end="120" vehsPerHour="4500"/>'
        f'<flow id="b" {SOUTH_NORTH} end="120" vehsPerHour="1000"/>'
    )
    path = write_scenario(tmp_path, routes)
    assert demand_of(path).flows == {WEST: 4500, SOUTH: 1000}
    assert demand_of(path, scale=0.5).flows == {WEST: 2250, SOUTH: 500}


def test_vehicles_and_trips_count_from_a_late_begin_wherever_they_stand(tmp_path):
    trips = "".join(f'<trip id="t{n}" depart="{6 * n}" {WEST_EAST}/>' for n in range(50))
    more = '<route id="r" edges="south_in north_out"/>' + "".join(
        f'<vehicle id="v{n}" depart="{time}" route="r"/>'
        for n, time in enumerate([0, 1, *range(100, 300, 10)])
    )
    path = write_scenario(tmp_path, trips, additional=more, options={"b": 100})
    assert demand_of(path).flows == {WEST: 600, SOUTH: 360}


@pytest.mark.parametrize(("lane", "flows"), [("1", {1: 600}), ("best", {0: 300, 1: 300})])
def test_only_a_fixed_depart_lane_binds(tmp_path, lane, flows):
    routes = f'<flow id="a.b" {WEST_EAST} departLane="{lane}" end="60" vehsPerHour="600"/>'
    demand = demand_of(write_scenario(tmp_path, routes, layout="four_leg"))
    assert demand.flows == {f"west_in_{n}>east_out_{n}": flow for n, flow in flows.items()}


def test_cars_keep_out_of_a_bus_lane(tmp_path):
    patch = tmp_path / "bus.edg.xml"
    patch.write_text('<edges><edge id="west_in"><lane index="0" allow="bus"/></edge></edges>')
    network = rebuilt(tmp_path, "-e", str(patch), layout="four_leg")
    routes = f'<flow id="a" {WEST_EAST} end="60" vehsPerHour="600"/>'
    flows = demand_of(write_scenario(tmp_path, routes, layout=network)).flows
    assert {name.partition(">")[0] for name in flows} == {"west_in_1"}


def test_vehicle_types_reach_the_fleet_and_the_graph(tmp_path):
    routes = (
        f'{CAV}<vType id="long" vClass="bus" length="18" width="2.55" tau="1.4"/>'
        f'<flow id="a" type="cav" {WEST_EAST} end="60" period="10"/>'
        f'<flow id="b" type="long" {SOUTH_NORTH} end="60" period="20"/>'
    )
    path = write_scenario(tmp_path, routes)
    assert read_graph(path).largest_vehicle == Size(18, 2.55)
    assert (demand_of(path).fleets[SOUTH].length, demand_of(path).fleets[SOUTH].tau) == (18, 1.4)
    assert demand_of(path, automated=True).fleets[SOUTH].tau == 0.85


def test_the_survey_touches_none_of_the_scenarios_outputs(tmp_path):
    loop = '<inductionLoop id="d" lane="west_in_0" pos="5" file="loop.xml"/>'
    outputs = {"tripinfo": "trips.xml", "log": "log.txt", "save-state.times": 5}
    path = write_scenario(tmp_path, additional=loop, options=outputs)
    for name in ("loop.xml", "trips.xml", "log.txt"):
        (tmp_path / name).write_text("earlier")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert demand_of(path).flows
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.fixture(scope="module")
def with_crossings(tmp_path_factory):
    options = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess")
    return rebuilt(tmp_path_factory.mktemp("walk"), *options, layout="four_leg")


@pytest.mark.parametrize(
    "stages",
    [
        '<walk from="west_in" to="east_out" arrivalPos="5"/>',
        '<stop edge="west_in" duration="1"/><personTrip to="east_out" arrivalPos="5"/>',
    ],
)
def test_a_walk_counts_at_its_crossing_and_gets_a_window(tmp_path, with_crossings, stages):
    routes = f'<personFlow id="p" end="600" period="10">{stages}</personFlow>'
    done = command(
        "plan", write_scenario(tmp_path, routes, layout=with_crossings), "--out", tmp_path
    )
    (zone,) = read_json(tmp_path / "plan.json")["zones"]
    (walk,) = zone["walks"]
    assert walk["flow"] == pytest.approx(360, rel=0.03)
    # Six lanes, at the 1.2 m/s that a plan allows for.
    assert walk["duration"] > 6 * 3.2 / 1.2
    assert walk["crossing"] in done.stdout


def test_passengers_and_vehicles_that_wait_for_them(tmp_path):
    routes = (
        f'<trip id="lift" depart="triggered" from="west_in" to="east_out"/>'
        f'<trip id="unused" depart="triggered" from="south_in" to="north_out"/>'
        '<person id="p" depart="3"><ride from="west_in" to="east_out" lines="lift"/></person>'
        f'<trip id="car" depart="4" {SOUTH_NORTH}/>'
    )
    result = run(write_scenario(tmp_path, routes, options={"end": 30}))
    assert set(result.demand.flows) == {WEST, SOUTH}
    assert [row.id for row in result.rows] == ["lift", "car"]


@pytest.mark.parametrize("routes", ["", f'<flow id="a" {WEST_EAST} end="300" period="12"/>'])
def test_a_calibrator_tops_the_demand_up_to_its_flow(tmp_path, routes):
    calibrator = (
        '<route id="r" edges="west_in east_out"/><calibrator id="c" edge="west_in" pos="10">'
        '<flow begin="0" end="300" vehsPerHour="600" route="r"/></calibrator>'
    )
    path = write_scenario(tmp_path, routes, additional=calibrator, options={"end": 300})
    assert len(survey(load_scenario(path)).departures) == pytest.approx(600 / 12, abs=2)
