"""The audit can fail, and measures what SUMO's own trajectory file shows."""

from itertools import pairwise

import pytest
from builders import COMPASS, Sketch, flow, run_safely, tag
from scenario_kit import command, network_file, read_json, records

from cmat_sumo.audit.auditor import Audit
from cmat_sumo.audit.contacts import HAND_BACK_TIME, ContactLog
from cmat_sumo.audit.lanes import LaneMap, Site
from cmat_sumo.audit.overlaps import Trails, bodies_of, overlapping_pairs
from cmat_sumo.network import conflicts
from cmat_sumo.observations import Frame, Sighting, Size, Vehicle

ROBOT = tag("vType", id="robot", sigma=0, speedDev=0, length=5)
CAR = Vehicle(Size(5.0, 1.8), 2.5, 2.6, 4.5, 9.0, 1.0, 50.0, 1.0, "passenger")


def two_vehicles(folder, kind, lag):
    """At 10 m/s, the second front reaches the conflict point `lag` seconds after the first."""
    sketch = Sketch().star(COMPASS, centre={"type": kind}, speed=10)
    # The lanes meet 1.6 m past the centre from the west, and 1.6 m before it from the south.
    trips = [
        tag("trip", id=a, type="robot", depart=0, departPos=at, departSpeed=10, from_=a, to=b)
        for a, b, at in (("w_c", "c_e", 50 + 3.2), ("s_c", "c_n", 50 - 10 * lag))
    ]
    return sketch.scenario(folder, ROBOT, *trips)


@pytest.fixture
def blind_ledger(monkeypatch):
    """The geometry that the graph, the plan and the ledger rest on finds no conflict at all."""
    monkeypatch.setattr(conflicts, "touching_patches", lambda *_: ([], []))
    monkeypatch.setattr(conflicts, "_line_crossings", lambda *_: ())
    monkeypatch.setattr(conflicts, "_shared_stretches", lambda *_: [])


@pytest.mark.usefixtures("blind_ledger")
@pytest.mark.parametrize("kind", ["traffic_light", "unregulated"])
@pytest.mark.parametrize(
    ("lag", "overlaps", "status"), [(0.1, 1, 3), (1.8, 0, 3), (2.25, 0, 3), (2.35, 0, 0)]
)
def test_a_clash_past_the_ledger_is_found(tmp_path, kind, lag, overlaps, status):
    done = command("run", two_vehicles(tmp_path, kind, lag), "--out", tmp_path / "out")
    audit = read_json(tmp_path / "out" / "summary.json")["audit"]
    assert (done.exit_code, audit["overlaps"]) == (status, overlaps)
    assert audit["min_gap"] == pytest.approx(lag - 5 / 10, abs=0.01)


@pytest.mark.usefixtures("blind_ledger")
def test_a_merge_past_the_ledger_is_found(tmp_path):
    sketch = Sketch().star(COMPASS, speed=6)
    trips = [
        tag("trip", id=a, type="robot", depart=0, departPos=at, departSpeed=6, from_=a, to="c_e")
        for a, at in (("w_c", -50), ("s_c", -62))
    ]
    done = command("run", sketch.scenario(tmp_path, ROBOT, *trips), "--out", tmp_path)
    assert (done.exit_code, read_json(tmp_path / "summary.json")["audit"]["short_gaps"]) == (3, 1)


class Unseen:
    """A witness of nothing but the frames."""

    step_length = 0.25

    def poses(self, vehicles):
        return [((1000.0 * index, 0.0), 0.0) for index, _ in enumerate(vehicles)]

    inserted = teleports = collisions = staticmethod(tuple)


@pytest.mark.parametrize(("exit_lane", "counts"), [("east_out_0", (1, 0)), ("north_out_0", (0, 1))])
def test_a_crossing_whose_lanes_do_not_join_up_is_counted(exit_lane, counts):
    lanes = LaneMap(network_file("crossing"), [Site("centre", ("centre",), frozenset())])
    audit = Audit(Unseen(), lanes, CAR.size, 2.0)
    for time, (lane, at) in enumerate([("west_in_0", 390), (":centre_1_0", 4), (exit_lane, 9)]):
        seen = {"car": Sighting(lane, at, 10.0, "")}
        audit.observe(Frame(time, seen, {"car": CAR}, {lane: ("car",)}))
    report = audit.report()
    assert (len(report.passages), report.unmatched_crossings) == counts


@pytest.mark.parametrize(("came_on", "left_on", "is_met"), [(0, 1, False), (1, 0, True)])
def test_one_who_changes_lane_in_a_junction_meets_the_foes_of_its_new_lane(
    tmp_path, came_on, left_on, is_met
):
    """The foe turns into the kerb lane of the exit, and is there 1 s after the other's rear."""
    network = Sketch().star(COMPASS, lanes=2).build(tmp_path)
    lanes = LaneMap(network, [Site("c", ("c",), frozenset())])

    def over(source, target):
        return next(one for one in lanes.strips[source].onward if one.onward[0].id == target)

    def sighting(entry, inside, past_exit):
        """At so many metres past the start of the exit."""
        if past_exit >= 0:
            return Sighting(inside.onward[0].id, past_exit, 10.0, "")
        if (at := past_exit + inside.length) >= 0:
            return Sighting(inside.id, at, 10.0, "")
        return Sighting(entry, lanes.strips[entry].length + at, 10.0, "")

    first, second = (over(f"w_c_{index}", f"c_e_{index}") for index in (came_on, left_on))
    audit = Audit(Unseen(), lanes, CAR.size, 2.0)
    for step in range(30):
        past = 2.5 * step - 31
        seen = {
            "changer": sighting(f"w_c_{came_on}", first if past < -15 else second, past),
            "foe": sighting("s_c_0", over("s_c_0", "c_e_0"), past - 15),
        }
        queues = {
            one.lane: tuple(n for n in seen if seen[n].lane == one.lane) for one in seen.values()
        }
        audit.observe(Frame(step / 4, seen, dict.fromkeys(seen, CAR), queues))
    assert audit.report().min_gap == (pytest.approx(1.0) if is_met else None)


@pytest.mark.parametrize(
    ("time", "inserted", "in_zone", "commanded_until", "reason"),
    [
        (50, ["a"], ["a", "b"], 50, "inserted"),
        (50, [], [], 0, "elsewhere"),
        (50, ["c"], ["b"], 0, None),
        (50, [], [], 50, None),
        (50, [], [], 50 - HAND_BACK_TIME + 1, None),
    ],
)
def test_only_two_kinds_of_contact_between_vehicles_are_not_ours(
    time, inserted, in_zone, commanded_until, reason
):
    log = ContactLog()
    log.note_commanded(0, frozenset("a"))
    if commanded_until < time:
        log.note_commanded(commanded_until, frozenset())
    is_ours = log.add(time, "collision", ("a", "b"), "lane", inserted=inserted, in_zone=in_zone)
    assert is_ours == (reason is None)
    assert [contact.reason for contact in log.others.values()] == [reason] * (not is_ours)


def test_an_insertion_excuses_that_contact_and_no_later_one():
    log, pair = ContactLog(), ("a", "b")
    steps = [(10.0, ["a"]), (10.25, []), (20.0, [])]
    verdicts = [log.add(t, "overlap", pair, "", inserted=new, in_zone=pair) for t, new in steps]
    assert verdicts == [False, False, True]


def test_an_insertion_on_top_of_another_vehicle_is_listed_apart(tmp_path):
    stands = tag("stop", lane="c_e_0", endPos=8, duration=10)
    traffic = (
        tag("trip", stands, id="first", depart=0, from_="c_e", to="c_e", departPos=8),
        tag("trip", id="second", depart=2, from_="c_e", to="c_e", departPos=10, departSpeed=9,
            insertionChecks="none"),
    )  # fmt: skip
    done = command("run", Sketch().star(COMPASS).scenario(tmp_path, *traffic), "--out", tmp_path)
    audit = read_json(tmp_path / "summary.json")["audit"]
    assert (done.exit_code, audit["collisions"], audit["collisions_elsewhere"]) == (0, 0, 1)
    listed = [(one["kind"], *one["vehicles"], one["reason"]) for one in audit["contacts_not_ours"]]
    assert listed == [(kind, "first", "second", "inserted") for kind in ("overlap", "collision")]
    assert "Not ours: 2 contacts" in done.output


def test_the_ledger_parts_the_same_two_vehicles(tmp_path):
    result = run_safely(two_vehicles(tmp_path, "unregulated", 0.1))
    assert result.audit.min_gap == pytest.approx(2.0, abs=0.03)


def test_a_teleport_from_a_queue_is_a_violation(tmp_path):
    traffic = flow("w_c", "c_e", 1500, end=60), flow("n_c", "c_s", 1500, end=60)
    scenario = Sketch().star(COMPASS).scenario(tmp_path, *traffic)
    options = ("--model", "paper", "--out", tmp_path / "out", "--", "--time-to-teleport", 3)
    assert command("run", scenario, *options).exit_code == 3
    assert read_json(tmp_path / "out" / "summary.json")["audit"]["teleports"] > 0


def test_speeds_and_gaps_agree_with_the_fcd_output(tmp_path):
    traffic = flow("w_c", "c_e", 800, end=90), flow("s_c", "c_n", 800, end=90)
    fcd = tmp_path / "fcd.xml"
    scenario = Sketch().star(COMPASS).scenario(tmp_path, *traffic)
    result = run_safely(scenario, "--fcd-output", str(fcd), "--precision", "4")
    paths, inside = {}, {}
    for seen in records(fcd, "vehicle"):
        along = float(seen["x"]) - 201.6 if seen["id"][0] == "w" else float(seen["y"]) - 198.4
        paths.setdefault(seen["id"], []).append((along, float(seen["speed"])))
        if seen["lane"].startswith(":"):
            inside.setdefault(seen["id"], []).append(float(seen["speed"]))
    departs = dict(zip(result.vehicles.id, result.vehicles.depart, strict=True))

    def when(name, place):
        index, (along, speed) = next(row for row in enumerate(paths[name]) if row[1][0] >= place)
        return departs[name] + index * 0.25 - (along - place) / speed

    gaps = [
        when(second, 0) - when(first, 5)
        for first in paths
        for second in paths
        if first[0] != second[0] and when(first, 0) < when(second, 0)
    ]
    assert min(gaps) == pytest.approx(result.audit.min_gap, abs=0.005)
    assert max(max(speeds) - min(speeds) for speeds in inside.values()) <= 0.5
    for path in paths.values():
        changes = [(after[1] - before[1]) / 0.25 for before, after in pairwise(path)]
        assert -4.5 - 0.01 <= min(changes) <= max(changes) <= 2.6 + 0.01


@pytest.mark.parametrize(
    ("pose", "touching"),
    [
        (((0, -4.9), 0), True),
        (((0, -5.1), 0), False),
        (((1.9, 0), 0), False),
        (((-0.8, -2), 90), True),
        (((-1.0, -2), 90), False),
        (((-0.8, -0.1), 135), True),
        (((-1.0, 0.1), 135), False),
    ],
)
def test_rectangles(pose, touching):
    class Car:
        size = (5.0, 1.8, 0.0)

    poses, cars = [((0, 0), 0), pose], {"a": Car, "b": Car}
    bodies = list(bodies_of(["a", "b"], poses, cars, Trails()))
    assert bool(list(overlapping_pairs(bodies, {"a"}))) == touching


def test_a_contact_of_two_humans_is_listed_and_any_other_is_ours():
    log, place = ContactLog(), {"inserted": (), "in_zone": ("a", "b", "c")}
    assert not log.add(1.0, "overlap", ("a", "b"), "lane", is_among_humans=True, **place)
    assert log.add(1.0, "overlap", ("a", "c"), "lane", **place)
    assert [one.reason for one in log.others.values()] == ["human"]


@pytest.mark.parametrize(("share", "ours", "of_humans"), [(1, 1, 0), (0, 0, 1)])
def test_a_short_gap_between_humans_is_measured_apart(tmp_path, share, ours, of_humans):
    options = "--policy", "native", "--penetration", share, "--out", tmp_path
    command("run", two_vehicles(tmp_path, "unregulated", 1.8), *options)
    audit = read_json(tmp_path / "summary.json")["audit"]
    assert (audit["short_gaps"], audit["short_gaps_of_humans"]) == (ours, of_humans)
