"""The audit finds a person who is hit, and its figures for persons are SUMO's."""

import pytest
from builders import flow, tag
from scenario_kit import command, read_json, records
from street_kit import STEADY, walker, walkers, with_crossings

import cmat_sumo
from cmat_sumo.audit.overlaps import Trails, bodies_of
from cmat_sumo.control.admission import pedestrians_ahead as persons_ahead
from cmat_sumo.control.ledger import walks
from cmat_sumo.observations import Carriages, Vehicle


def test_a_person_whom_the_controller_overlooks_fails_the_run(tmp_path, monkeypatch):
    monkeypatch.setattr(walks, "overpass", lambda *_: None)
    monkeypatch.setattr(persons_ahead, "first_touch_of", lambda *_: float("inf"))
    cars = tag("flow", id="car", type="steady", end=30, period=1.6, from_="w_c", to="c_e")
    people = "".join(walker(f"p{at}", "w_c", "c_w", depart=at) for at in range(2, 14, 3))
    scenario = with_crossings().scenario(tmp_path, STEADY, cars, people)
    done = command("run", scenario, "--out", tmp_path / "out", "--no-report")
    audit = read_json(tmp_path / "out" / "summary.json")["audit"]
    assert done.exit_code == 3
    assert audit["person_contacts"] > 0
    assert "touches person p" in audit["violations"][0]


def test_each_person_has_a_row_with_sumos_own_figures(tmp_path):
    traffic = flow("w_c", "c_e", 900, end=40), walkers(900, end=40)
    scenario = with_crossings().scenario(tmp_path, *traffic)
    trips = tmp_path / "trips.xml"
    done = command("run", scenario, "--out", tmp_path / "out", "--", "--tripinfo-output", trips)
    rows = cmat_sumo.read_vehicles(tmp_path / "out" / "vehicles.csv")
    summary, walked = read_json(tmp_path / "out" / "summary.json"), records(trips, "walk")
    lost = [float(one["timeLoss"]) for one in walked]
    assert len((tmp_path / "out" / "persons.csv").read_text().splitlines()) == 1 + len(lost) > 5
    assert summary["persons"]["mean_delay"] == pytest.approx(sum(lost) / len(lost), abs=0.01)
    everybody = (sum(lost) + rows.delay.sum()) / (len(lost) + len(rows))
    assert summary["delay_of_all"] == pytest.approx(everybody, abs=0.01)
    stood = max(float(one["waitingTime"]) for one in walked)
    assert stood / 2 <= summary["persons"]["longest_wait"] <= stood + 2
    assert "longest wait" in done.stdout
    assert "longest wait at a kerb" in (tmp_path / "out" / "report.html").read_text()


def test_a_trams_carriages_follow_the_track_round_a_corner():
    tram = {"t": Vehicle(Carriages(20.0, 2.4, 5.0), 2.5, 1.0, 3.0, 7.0, 1.0, 20.0, 1.0, "tram")}
    trails = Trails()
    for front in [(x, 0.0) for x in range(-20, 1)] + [(0.0, y) for y in range(1, 11)]:
        bodies = list(bodies_of(["t"], [(front, 0.0)], tram, trails))
    centres = [coordinate for _, box in bodies for coordinate in box[:2]]
    assert centres == pytest.approx([0, 7.5, 0, 2.5, -2.5, 0, -7.5, 0])
