"""Persons at crossings with a signal, at zebras and in the road."""

from math import dist

import pytest
from builders import COMPASS, Sketch, all_turns, flow, run_safely, tag
from street_kit import STEADY, Clearance, walker, walkers, with_crossings

from cmat_sumo.control.parameters import AGEING

# Half a car, and the least that the ledger leaves beside it.
LEAST_DISTANCE = 0.9 + 0.5


def stream(source="w_c", target="c_e", end=60, period=2):
    """Cars so close together that they leave no gap."""
    timing = {"end": end, "period": period, "departSpeed": "max"}
    return STEADY + tag("flow", id=source, type="steady", from_=source, to=target, **timing)


def test_a_crossing_is_red_until_somebody_is_there_and_then_costs_them_nothing(tmp_path):
    green = []

    def heads(live):
        return lambda frame: green.extend(frame.time for _ in live.controller.open_crossings())

    traffic = stream(end=1), walker("p", "w_c", "c_w", depart=30, type="even")
    even = tag("vType", id="even", vClass="pedestrian", speedDev=0)
    scenario = with_crossings().scenario(tmp_path, even, *traffic)
    result = run_safely(scenario, "--pedestrian.striping.dawdling", "0", watchers=[heads])
    # 15 m of pavement and about 3 m of corner, at 1.39 m/s.
    assert 30 + 15 / 1.39 < min(green) < max(green) < 30 + 20 / 1.39
    assert result.persons.longest_wait.tolist() == [0]


@pytest.mark.parametrize(
    "settings", [{}, {"policy": "fcfs"}, {"model": "paper"}, {"fill": False}], ids=str
)
def test_persons_and_cars_share_a_junction_under_every_policy(tmp_path, settings):
    clearance = Clearance()
    traffic = all_turns(COMPASS, 60, end=50), walkers(900, end=50)
    scenario = with_crossings().scenario(tmp_path, *traffic)
    result = run_safely(scenario, watchers=[clearance], **settings)
    persons = result.summary["persons"]
    assert persons["arrived"] == persons["total"] > 5
    assert persons["longest_wait"] <= 60
    assert LEAST_DISTANCE < clearance.least < 10


@pytest.mark.parametrize("policy", ["cmat", "fcfs"])
def test_an_endless_stream_keeps_nobody_waiting_for_longer_than_allowed(tmp_path, policy):
    limit = AGEING.senior + 3
    traffic = (
        stream(end=70, period=1.7),
        stream("e_c", "c_w", end=70, period=1.7).removeprefix(STEADY),
    )
    scenario = with_crossings().scenario(tmp_path, *traffic, walker("p", "w_c", "c_w", depart=8))
    result = run_safely(scenario, policy=policy, max_walk_wait=limit)
    assert result.summary["persons"]["longest_wait"] <= limit
    assert result.persons.arrival.max() < 8 + 40 / 1.39 + limit < 70


def test_persons_walk_beside_a_platoon_that_they_do_not_cross(tmp_path):
    scenario = with_crossings().scenario(tmp_path, stream(end=30), walker("p", "n_c", "c_n", 5))
    result = run_safely(scenario)
    assert result.summary["persons"]["longest_wait"] == 0
    assert result.summary["delay"]["mean_time_loss"] < 0.5


@pytest.mark.parametrize(
    ("kind", "per_hour"),
    [
        ({}, 6000),
        ({"desiredMaxSpeed": 0.5, "speedDev": 0.3}, 700),
        ({"jmDriveAfterRedTime": 8}, 2000),
    ],
    ids=["crowd", "slow", "after red"],
)
def test_awkward_walkers_are_never_touched(tmp_path, kind, per_hour):
    clearance, kind = Clearance(), tag("vType", id="odd", vClass="pedestrian", **kind)
    traffic = all_turns(COMPASS, 70, end=40), walkers(per_hour, end=35, type="odd")
    result = run_safely(with_crossings().scenario(tmp_path, kind, *traffic), watchers=[clearance])
    assert result.summary["persons"]["unfinished"] == 0
    assert result.summary["persons"]["longest_wait"] <= 60
    assert clearance.least > 0.9


def test_a_person_added_through_traci_who_lingers_on_the_crossing_is_waited_for(tmp_path):
    stood = []

    def meddler(live):
        person = live.connection.person
        person.add("added", "w_c", 100, depart=5)
        person.appendWalkingStage("added", ["w_c", "c_w"], 10)

        def watch(frame):
            seen = frame.persons.get("added")
            if seen and seen.lane.startswith(":c_c") and not stood and 1 < seen.position < 5.4:
                person.setSpeed("added", 0)
                stood.append(frame.time)
            elif stood and frame.time == stood[0] + 15:
                person.setSpeed("added", 1.3)

        return watch

    clearance = Clearance()
    scenario = with_crossings().scenario(tmp_path, stream(end=50, period=4))
    result = run_safely(scenario, watchers=[meddler, clearance])
    assert result.persons.status.tolist() == ["arrived"]
    assert not result.passages.entry_time.between(stood[0], stood[0] + 15).any()


def test_at_a_zebra_the_cars_yield(tmp_path):
    sketch = Sketch("--sidewalks.guess").star(COMPASS, length=120, centre={"type": "priority"})
    sketch.connections.append(tag("crossing", node="c", edges="w_c c_w", priority="true"))
    people = "".join(walker(f"p{at}", "w_c", "c_w", depart=at) for at in (3, 20))
    result = run_safely(sketch.scenario(tmp_path, stream(end=40, period=3), people))
    assert result.summary["controlled_junctions"] == ["c"]
    assert result.summary["persons"]["longest_wait"] == 0
    # One lane takes a person 3.2 m / 1.39 m/s to cross, and no gap in the stream is that long.
    assert result.summary["delay"]["max"] > 3.2 / 1.39


def test_persons_who_walk_in_the_road_are_not_run_into(tmp_path):
    narrow = Sketch().star(COMPASS, length=120, width=2.4)
    people = walker("along", "w_c", "c_e", before=30), walker("across", "s_c", "c_n", depart=10)
    cars = flow("w_c", "c_e", 600, end=40) + flow("s_c", "c_w", 300, end=40)
    result = run_safely(narrow.scenario(tmp_path, cars, *people))
    assert result.summary["controlled_junctions"] == ["c"]
    assert result.summary["persons"]["arrived"] == 2


def test_among_humans_a_person_in_the_road_gets_a_green_that_no_driver_asks_for(tmp_path):
    people = walker("along", "w_c", "c_e"), walker("against", "c_e", "w_c", depart=30, before=105)
    scenario = (
        Sketch().star(COMPASS, 120).scenario(tmp_path, flow("s_c", "c_n", 400, end=60), *people)
    )
    result = run_safely(scenario, penetration=0.5)
    assert result.summary["persons"]["arrived"] == 2
    # SUMO lets a person through a red after 300 s.
    assert result.persons.delay.max() < 60


def test_one_who_leaps_a_junction_lands_where_it_was_claimed_and_on_nobody(tmp_path):
    """Without pavements, no lane leads from one road into a junction to another road into it."""
    misses = []

    def watcher(live):
        (ledger,), last = live.controller._dispatcher.scene.ledgers.values(), {}

        def watch(frame):
            for name, seen in frame.persons.items():
                before, claimed = last.get(name, (seen, ()))
                if seen.lane != before.lane:
                    misses.append(min(dist(seen.pose[0], point) for point in claimed))
            points = [point for claim in ledger.pedestrians for point in claim.points]
            last.update((name, (seen, points)) for name, seen in frame.persons.items())

        return watch

    people = (walker(f"p{n}", "s_c", "w_c", depart=13 * n) for n in range(6))
    scenario = Sketch().star(COMPASS, length=120).scenario(tmp_path, stream(target="c_s"), *people)
    run_safely(scenario, watchers=[watcher])
    # The claim lies across the end of the lane, and a step of 0.25 s takes them 0.35 m past it.
    assert len(misses) == 6
    assert max(misses) < 0.5


def test_a_green_that_could_draw_somebody_over_from_the_next_kerb_is_claimed_for_them(tmp_path):
    """SUMO moves those who may go either way round onto the crossing that turns green first."""
    leaps = []

    def watcher(live):
        (ledger,), last = live.controller._dispatcher.scene.ledgers.values(), {}

        def watch(frame):
            for name, seen in frame.persons.items():
                before, claimed = last.get(name, (seen, set()))
                if seen.lane.startswith(":c_c") and seen.lane != before.lane:
                    side = seen.lane, seen.position > 3.2
                    leaps.append((dist(seen.pose[0], before.pose[0]), side in claimed))
            groups = (
                group for claim in ledger.pedestrians for group in getattr(claim, "groups", ())
            )
            claimed = {(one.lane.id, one.is_backward) for one in groups if one.first > -0.5}
            last.update((name, (seen, claimed)) for name, seen in frame.persons.items())

        return watch

    traffic = all_turns(COMPASS, 130, end=50), walkers(3000, end=50)
    run_safely(with_crossings().scenario(tmp_path, *traffic), watchers=[watcher])
    assert max(leaps)[0] > 1.5
    assert all(is_claimed for length, is_claimed in leaps if length > 1.5)


def test_one_who_waits_for_a_turn_at_a_busy_crossing_is_on_no_circle(tmp_path):
    locked = set()

    def watcher(live):
        return lambda _: locked.update(live.controller._dispatcher.scene.waits.locked)

    traffic = all_turns(COMPASS, 130, end=70), walkers(1500, end=70)
    run_safely(with_crossings().scenario(tmp_path, *traffic), watchers=[watcher])
    assert locked == set()


def test_where_persons_must_give_way_they_are_shown_a_gap_by_a_head(tmp_path):
    sketch = Sketch("--sidewalks.guess").star(COMPASS, length=120, centre={"type": "priority"})
    sketch.connections.append(tag("crossing", node="c", edges="w_c c_w", priority="false"))
    people = "".join(walker(f"p{at}", "w_c", "c_w", depart=at) for at in (3, 20))
    scenario = sketch.scenario(tmp_path, stream(end=40, period=3), people)
    before = [one.read_bytes() for one in tmp_path.glob("*.net.xml")]
    result = run_safely(scenario, watchers=[clearance := Clearance()])
    assert any("has a head at 1 crossing" in text for text in result.summary["notices"])
    assert [one.read_bytes() for one in tmp_path.glob("*.net.xml")] == before
    assert result.summary["persons"]["arrived"] == 2
    assert 0 < result.summary["persons"]["longest_wait"] < result.settings.control.max_walk_wait
    assert clearance.least > LEAST_DISTANCE
