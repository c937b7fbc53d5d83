"""No output option changes a figure, and the figures are those of SUMO's own records."""

import os
from itertools import count
from pathlib import PurePosixPath, PureWindowsPath

import pytest
from builders import COMPASS, Sketch, all_turns, tag
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from cmat_sumo import Settings, run
from cmat_sumo.processes.groups import own_group
from cmat_sumo.simulation.scenario import outputs
from cmat_sumo.simulation.scenario.outputs import climbing_prefix

CHOSEN = Settings().with_values(policy="fcfs", seed=1, emissions=True, warm_up=5, report=False)
OPTIONS = [
    ["--duration-log.statistics"],
    ["--statistic-output statistics.xml"],
    [f"--tripinfo-output {name}" for name in ("t.xml", "t.csv", "t.xml.gz", "NUL")],
    ["--tripinfo-output.write-unfinished"],
    ["--tripinfo-output.write-undeparted"],
    ["--personinfo-output persons.xml"],
    ["--precision 0", "--precision 6"],
    ["--human-readable-time"],
    ["--output-prefix TIME", "--output-prefix a_"],
    ["--device.tripinfo.probability 0.5"],
    ["--device.emissions.probability 1"],
    ["--keep-after-arrival 20"],
]
NOT_FIGURES = ("sumo_options", "wall_seconds", "sumo_warnings")


def person(name, *stages, depart=0, **more):
    return tag("person", "".join(stages), id=name, depart=depart, **more)


def across(**more):
    return tag("walk", from_="n_c", to="c_s", arrivalPos=10, **more)


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    """It ends with vehicles and persons under way."""
    stops = tag("busStop", id="a", lane="w_c_1", startPos=10, endPos=30)
    stops += tag("busStop", id="b", lane="c_e_1", startPos=20, endPos=40)
    halts = tag("stop", busStop="a", duration=5) + tag("stop", busStop="b", duration=5)
    traffic = (
        tag("vType", id="bus", vClass="bus"),
        all_turns(COMPASS, 120, end=70),
        tag("trip", halts, id="bus", type="bus", line=1, depart=0, from_="w_c", to="c_e"),
        person("rider", tag("ride", from_="w_c", busStop="b", lines=1), depart=6, departPos=20),
        person("twice", across(), tag("walk", to="c_s", arrivalPos=20), depart=6, departPos=-10),
        person("slow", across(speed=0.9), depart=7, departPos=-10),
        person("shopper", across(), tag("stop", edge="c_s", duration=600), depart=8, departPos=-10),
        person("late", across(), depart=55, departPos=-10),
    )
    sketch = Sketch("--sidewalks.guess", "--crossings.guess").star(COMPASS, 80)
    folder = tmp_path_factory.mktemp("street")
    return sketch.scenario(folder, *traffic, additional=stops, end=70, **{"step-length": 0.25})


@pytest.fixture(scope="module")
def usual(street):
    folder = street.with_name("usual")
    options = "--tripinfo-output t.xml --tripinfo-output.write-unfinished"
    return run(street, CHOSEN, sumo_options=options, sumo_output_dir=folder), folder / "t.xml"


_folders = count()


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.tuples(*(st.sampled_from(["", *choices]) for choices in OPTIONS)))
def test_any_output_options_give_the_same_summary(street, usual, options):
    folder = street.with_name(f"out{next(_folders)}")
    result = run(street, CHOSEN, sumo_options=" ".join(options), sumo_output_dir=folder)
    one, other = (
        {key: value for key, value in found.summary.items() if key not in NOT_FIGURES}
        for found in (result, usual[0])
    )
    assert one == other
    assert (result.rows, result.person_rows) == (usual[0].rows, usual[0].person_rows)


def test_walks_and_rides_lose_what_sumo_says(usual):
    result, path = usual
    rows = {row.id: row for row in result.person_rows}
    for record in etree.parse(path).iter("personinfo"):
        row = rows[record.get("id")]
        on_foot = sum(
            float(walk.get("timeLoss" if float(walk.get("arrival")) >= 0 else "waitingTime"))
            for walk in record.iter("walk")
        )
        # A walk's own speed is known only from the fastest step.
        assert row.delay == pytest.approx(on_foot, abs=0.15 if row.id == "slow" else 0.021)
        ridden = sum(float(ride.get("timeLoss")) for ride in record.iter("ride"))
        assert row.ride_delay == pytest.approx(ridden, abs=0.26)
    assert (rows["twice"].walks, rows["twice"].status) == (2, "arrived")
    assert (rows["shopper"].status, rows["shopper"].arrival) == ("unfinished", None)


def test_riders_are_counted_apart_from_those_who_walk(usual):
    summary, rows = usual[0].summary, {row.id: row for row in usual[0].person_rows}
    rider = rows.pop("rider")
    assert summary["riders"] == {"total": 1, "mean_delay": rider.ride_delay}
    assert rider.ride_delay > 0
    walked = sum(row.delay for row in rows.values()) / 4
    assert summary["persons"]["total"] == 4
    assert summary["persons"]["mean_delay"] == pytest.approx(walked, abs=1e-3)


@pytest.mark.parametrize("trip", [{"toJunction": "e"}, {"to": "c_e", "modes": "car"}])
def test_a_later_trip_is_routed_by_sumo_itself(tmp_path, trip):
    stages = tag("stop", edge="w_c", endPos=50, duration=5), tag("personTrip", **trip)
    pavements = () if "modes" in trip else ("--sidewalks.guess", "--crossings.guess")
    sketch = Sketch(*pavements).star(COMPASS, 80, disallow="pedestrian")
    scenario = sketch.scenario(tmp_path, person("p", *stages), **{"junction-taz": "true"})
    result = run(scenario)
    assert result.person_rows[0].status == "arrived"
    assert not any("cannot be made" in notice for notice in result.summary["notices"])
    assert bool(sum(result.demand.walks.values())) is ("toJunction" in trip)


@pytest.mark.parametrize("kind", [PureWindowsPath, PurePosixPath])
def test_the_prefix_climbs_no_higher_than_it_must(kind):
    root = "D:/" if kind is PureWindowsPath else "/"
    files = [kind(root, "work/city/det/loop.xml"), kind(root, "work/trips.xml")]
    assert climbing_prefix(kind(root, "runs/1"), files) == "../../../runs/1/"


@pytest.mark.parametrize("target", ["C:/runs", r"\\server\share\runs", "D:/" + "deep/" * 50])
def test_no_prefix_leads_to_another_drive_or_past_260_characters(target):
    assert climbing_prefix(PureWindowsPath(target), [PureWindowsPath("D:/city/t.xml")]) is None


def test_without_a_prefix_every_output_is_named_anew(tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "climbing_prefix", lambda *_: None)
    loop = tag("inductionLoop", id="d", lane="w_c_0", pos=5, file="loop.xml")
    (home := tmp_path / "in").mkdir()
    scenario = Sketch().star(COMPASS).scenario(home, additional=loop, end=2, tripinfo="t.xml")
    before = set(os.listdir(home))
    run(scenario, policy="native", sumo_output_dir=tmp_path / "out")
    assert (set(os.listdir(home)), set(os.listdir(tmp_path / "out"))) == (
        before,
        {"loop.xml", "t.xml"},
    )


def test_windows_gets_a_process_group_where_posix_gets_a_session():
    assert (list(own_group("win32")), list(own_group("linux"))) == (
        ["creationflags"],
        ["start_new_session"],
    )
