"""Human drivers among automated vehicles, in SUMO."""

from collections import defaultdict
from itertools import groupby

import libsumo
import pytest
from builders import COMPASS, SIGNAL, Sketch, all_turns, flow, run_safely, tag
from scenario_kit import NETS, command, random_flows, read_json, write_scenario
from street_kit import Clearance, walkers, with_crossings

import cmat_sumo

DRIVERS = {
    "slow": {"speedFactor": "normc(0.6,0.2,0.3,1)", "accel": 1},
    "dawdling": {"sigma": 1, "startupDelay": 1.5},
    "impatient": {"speedFactor": 1.2, "impatience": 1, "jmDriveAfterYellowTime": 3, "tau": 0.7},
    "idm": {"carFollowModel": "IDM"},
}
SHORTEST_YELLOW, STEP = 3.0, 0.25


class Signals:
    """A watcher: what SUMO's signals show, and who passes them on what."""

    def __call__(self, live):
        self._sumo, self._live = live.connection, live
        (self._signal,) = self._sumo.trafficlight.getIDList()
        links = self._sumo.trafficlight.getControlledLinks(self._signal)
        self._index = {via: index for index, ways in enumerate(links) for _, _, via in ways}
        self.states, self.passed = [], defaultdict(dict)
        return self._look

    def _look(self, frame):
        for name, seen in frame.sightings.items():
            if seen.lane in self._index:
                letter = self.states[-1][self._index[seen.lane]]
                self.passed[name in frame.humans].setdefault(name, letter)
        self.states.append(self._sumo.trafficlight.getRedYellowGreenState(self._signal))

    def assert_proper(self):
        (junction,) = (one for one in self._live.graph.network.junctions.values() if one.signals)
        for one, other in junction.foes:
            if one.source.edge != other.source.edge:
                pair = [self._index[link.via[0].id] for link in (one, other)]
                faces = {"w_c": "e_c", "n_c": "s_c", "e_c": "w_c", "s_c": "n_c"}
                is_oncoming = faces[one.source.edge] == other.source.edge
                for state in self.states:
                    shown = dict(zip((one, other), map(state.__getitem__, pair), strict=True))
                    left = "".join(shown[link] for link in shown if link.direction == "l")
                    assert "r" in shown.values() or (is_oncoming and left in ("g", "y"))
        for head in zip(*(state.upper() for state in self.states), strict=True):
            spells = [(letter, len(list(steps)) * STEP) for letter, steps in groupby(head)]
            assert "GR" not in "".join(letter for letter, _ in spells)
            assert all(time >= SHORTEST_YELLOW for letter, time in spells[:-1] if letter == "Y")
        assert "r" not in self.passed[True].values()


@pytest.mark.parametrize("kind", DRIVERS)
def test_any_driver_gets_proper_signals_and_touches_nobody(tmp_path, kind):
    humans = tag("vType", id="human", **DRIVERS[kind])
    traffic = all_turns(COMPASS, 110, end=40), all_turns(COMPASS, 90, end=40, type="human")
    scenario = Sketch().star(COMPASS, 120, lanes=2).scenario(tmp_path, humans, *traffic)
    signals = Signals()
    result = run_safely(scenario, watchers=[signals], human_types="human")
    signals.assert_proper()
    assert "r" in signals.passed[False].values()
    assert {row.type for row in result.rows if not row.automated} == {"human"}
    assert result.summary["human"]["total"] == len(signals.passed[True]) > 5


def test_a_human_gets_no_command_and_keeps_every_parameter(tmp_path, monkeypatch):
    told, parameters = set(), set()

    def spy_on(name):
        call = getattr(libsumo.vehicle, name)

        def spy(vehicle, *words, **more):
            told.add(vehicle)
            return call(vehicle, *words, **more)

        monkeypatch.setattr(libsumo.vehicle, name, spy)

    def start(_):
        for name in dir(libsumo.vehicle):
            if name[0].islower() and not name.startswith(("get", "is", "could", "wants")):
                spy_on(name)
        vehicle = libsumo.vehicle
        getters = vehicle.getTau, vehicle.getImperfection, vehicle.getSpeedMode
        return lambda frame: parameters.update(
            tuple(get(name) for get in getters) for name in frame.humans
        )

    scenario = (
        Sketch().star(COMPASS, 120, lanes=2).scenario(tmp_path, all_turns(COMPASS, 200, end=30))
    )
    result = run_safely(scenario, watchers=[start], penetration=0.5, automated=True)
    assert told == {row.id for row in result.rows if row.automated}
    assert parameters == {(1.0, 0.5, 31)}


@pytest.mark.parametrize(
    "settings", [{"penetration": 0}, {"policy": "fcfs"}, {"model": "paper"}], ids=str
)
def test_humans_and_persons_share_a_junction(tmp_path, settings):
    clearance = Clearance()
    scenario = with_crossings().scenario(
        tmp_path, all_turns(COMPASS, 160, end=30), walkers(900, end=30)
    )
    result = run_safely(scenario, watchers=[clearance], **{"penetration": 0.5, **settings})
    assert result.summary["human"]["total"] > 2
    assert result.summary["persons"]["longest_wait"] <= 60
    assert 0.9 < clearance.least < 15


def test_a_junction_without_heads_gets_them_in_a_copy_with_room_for_buses(tmp_path):
    buses = tag("vType", id="bus", vClass="bus"), flow("w_c", "c_s", 400, end=30, type="bus")
    sketch = Sketch().star(COMPASS, 120, centre={"type": "priority"})
    scenario = sketch.scenario(tmp_path, *buses, all_turns(COMPASS, 90, end=30))
    network = (tmp_path / "test.net.xml").read_bytes()
    signals = Signals()
    settings = {"penetration": 0.4, "junctions": ["c"]}
    notices = run_safely(scenario, watchers=[signals], **settings).summary["notices"]
    assert "A copy of the network has signal heads for humans at c." in notices
    assert any("stop lines up to" in notice for notice in notices)
    assert set() < set(signals.passed[True].values()) <= set("GgYy")
    assert (tmp_path / "test.net.xml").read_bytes() == network


def test_near_junctions_are_zoned_apart_unless_a_plan_joins_them(tmp_path):
    sketch = Sketch().node("w", -120, 0).node("e", 160, 0)
    for name, x in (("a", 0), ("b", 45)):
        sketch.node(name, x, 0, **SIGNAL).node(f"n{name}", x, 120).road(f"n{name}", name)
    sketch.road("w", "a").road("a", "b").road("b", "e")
    ways = ("w_a", "b_e"), ("nb_b", "a_w"), ("na_a", "b_nb"), ("e_b", "a_na")
    scenario = sketch.scenario(tmp_path, *(flow(*way, 300, end=30) for way in ways))
    assert len(run_safely(scenario, penetration=0.5).graph.zones) == 2
    graph = cmat_sumo.read_graph(scenario)
    plan = cmat_sumo.make_plan(graph, cmat_sumo.read_demand(scenario, graph))
    joined = cmat_sumo.run(scenario, cmat_sumo.Settings().with_values(penetration=0.5), plan=plan)
    assert (len(joined.graph.zones), joined.summary["ended"]) == (1, "empty")
    assert joined.audit.passed


def test_a_roundabout_keeps_its_right_of_way_unless_it_is_asked_for():
    path, mixed = NETS / "roundabout" / "roundabout.net.xml", {"penetration": 0.5}
    graph = cmat_sumo.read_graph(path, cmat_sumo.Settings.from_mapping(mixed))
    asked = cmat_sumo.read_graph(
        path, cmat_sumo.Settings.from_mapping(mixed | {"junctions": "all"})
    )
    assert not graph.zones
    assert sorted(graph.skipped) == asked.controlled_junctions != []


def test_a_share_of_one_changes_nothing_and_a_higher_share_only_adds(tmp_path):
    path = write_scenario(tmp_path, random_flows(40, 0.3, 0.3))

    def rows(**values):
        return cmat_sumo.run(path, cmat_sumo.Settings.from_mapping(values)).rows

    def automated(**values):
        return {row.id for row in rows(**values) if row.automated}

    assert rows(penetration=1) == rows()
    few = automated(penetration=0.3)
    assert few == automated(penetration=0.3, policy="actuated")
    assert set() < few < automated(penetration=0.7, policy="native") < automated(policy="native")
    assert few != automated(penetration=0.3, policy="native", seed=5)


def test_both_groups_are_reported(tmp_path):
    path = write_scenario(tmp_path, random_flows(30, 0.3, 0.3))
    done = command("run", path, "--penetration", 0.5, "--out", tmp_path / "out")
    summary = read_json(tmp_path / "out" / "summary.json")
    table = cmat_sumo.read_vehicles(tmp_path / "out" / "vehicles.csv")
    for key, is_automated in (("automated", True), ("human", False)):
        delays = table.delay[table.automated == is_automated]
        assert summary[key] == {
            "total": len(delays),
            "mean_delay": pytest.approx(delays.mean(), abs=0.001),
        }
        assert f"{len(delays)}, with {delays.mean():.1f} s mean delay" in done.output
    assert "human drivers" in (tmp_path / "out" / "report.html").read_text()


def test_a_misspelt_type_is_refused(tmp_path):
    done = command("run", write_scenario(tmp_path), "--human-types", "bycicle", "--out", tmp_path)
    assert done.exit_code == 2
    assert "city.sumocfg" in done.output
    assert "Did you mean 'bicycle'?" in done.output


@pytest.mark.slow
def test_two_lanes_that_merge_in_the_junction_cost_no_more_than_under_its_signal(tmp_path):
    sketch = Sketch().node("c", 0, 0, **SIGNAL, tlType="actuated")
    sketch.node("w", -200, 0).node("e", 200, 0).node("n", 0, 200).node("s", 0, -200)
    sketch.one_way("w", "c", lanes=2).one_way("c", "e").one_way("n", "c").one_way("c", "s")
    sketch.connect("w_c", "c_e").connect("w_c", "c_e", 1, 0).connect("n_c", "c_s")
    start = {"end": 300, "departLane": "random", "departSpeed": "max"}
    traffic = flow("w_c", "c_e", 1300, **start), flow("n_c", "c_s", 450, **start)
    scenario = sketch.scenario(tmp_path, *traffic, **{"step-length": 0.25})
    ours = run_safely(scenario, penetration=0.3, report=False)
    theirs = cmat_sumo.run(scenario, ours.settings.with_values(policy="native"))
    assert ours.summary["delay"]["mean"] < theirs.summary["delay"]["mean"]
