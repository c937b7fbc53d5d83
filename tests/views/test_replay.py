import io
import json

import numpy as np
import pytest
from browser_kit import needs_chromium, opened
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from scenario_kit import NETS

from cmat_sumo import Settings, State, run
from cmat_sumo.results.replay.footage import MOST_POSES, footage
from cmat_sumo.simulation.gui.colours import STATE_COLOURS


@pytest.fixture(scope="module")
def filmed():
    """A run with two zones, and by time where SUMO had each vehicle."""
    truth = {}

    def watch(live):
        vehicle = live.connection.vehicle

        def note(frame):
            truth[frame.time] = [
                (*vehicle.getPosition(n), vehicle.getAngle(n)) for n in frame.sightings
            ]

        return note

    scenario, chosen = (
        NETS / "connected/connected.sumocfg",
        Settings().with_values(seed=1, policy="fcfs"),
    )
    return run(scenario, chosen, sumo_options="--end 70", watchers=[watch]), truth


def poses(track):
    return np.cumsum(np.reshape(track["steps"], (-1, 3)), axis=0) / (10, 10, 1)


def pose_count(film):
    return sum(len(track["steps"]) // 3 for track in film.tracks)


def test_the_footage_has_every_vehicle_where_sumo_had_it(filmed):
    result, truth = filmed
    film = footage(result, result.graph.zones, MOST_POSES)
    assert pose_count(film) > 500
    for track in film.tracks:
        for time, pose in zip(film.times[track["first"] :], poses(track), strict=False):
            off = np.array(truth[time]) - pose
            nearest = off[np.hypot(*off[:, :2].T).argmin()]
            assert np.abs(nearest[:2]).max() < 0.051
            assert abs((nearest[2] + 180) % 360 - 180) < 0.51
    centre = result.graph.zones[0].centre
    drawn = np.vstack([poses(track) for track in film.tracks])
    real = np.vstack([np.reshape(truth[time], (-1, 3)) for time in film.times])
    near = [(np.abs(found[:, :2] - centre).max(axis=1) < 60).sum() for found in (drawn, real)]
    assert near[0] == pytest.approx(near[1], abs=3)


def test_footage_drops_zones_and_then_time_to_keep_its_size(filmed):
    result, _ = filmed
    zones = result.graph.zones
    whole = footage(result, zones, MOST_POSES)
    one_zone, short = (footage(result, zones, most) for most in (pose_count(whole) - 1, 300))
    assert (len(whole.grounds), len(one_zone.grounds), one_zone.times) == (2, 1, whole.times)
    assert 250 < pose_count(short) <= 300
    bytes_a_pose = len(json.dumps(whole.tracks, separators=(",", ":"))) / pose_count(whole)
    # This leaves 4 MB of a page's 10 for its charts.
    assert bytes_a_pose * MOST_POSES < 6e6


def test_persons_humans_and_trams_are_in_the_footage():
    mixed = Settings().with_values(seed=1, penetration=0.5)
    result = run(NETS / "tram_street/tram_street.sumocfg", mixed, sumo_options="--end 60")
    film = footage(result, result.graph.zones, MOST_POSES)
    assert {track["kind"] for track in film.tracks} == {"vehicle", "human", "person"}
    assert any(track["size"][2] for track in film.tracks)
    assert {one.id for one in result.graph.zones[0].crossings} < film.lights.keys()


@needs_chromium
def test_the_replay_plays_seeks_zooms_and_changes_zone(filmed, tmp_path):
    result, _ = filmed
    inside = (one for one in result.audit.passages if one.zone == "major" and one.entry_time > 30)
    crossing_time = next(inside).entry_time + 0.8
    with opened(result.write(tmp_path) / "report.html") as page:
        slider, play = page.locator("[name=time]"), page.locator("[name=play]")

        def view():
            return imread(io.BytesIO(page.locator("canvas").screenshot()))[..., :3]

        def crossing_pixels():
            return (np.abs(view() - to_rgb(STATE_COLOURS[State.CROSSING])).max(axis=2) < 0.01).sum()

        def wait_until(text):
            page.locator("[name=play]", has_text=text).wait_for()

        start, first = float(slider.input_value()), view()
        assert crossing_pixels() == 0
        play.click()
        page.locator("[name=clock]", has_not_text=f"{start:.1f} s").wait_for()
        play.click()
        assert start < float(slider.input_value()) < 70
        page.select_option("[name=speed]", "16")
        slider.fill("60")
        play.click()
        page.locator(
            "[name=clock]", has_text=f"{float(slider.get_attribute('max')):.1f} s"
        ).wait_for()
        wait_until("Play")
        assert (view() != first).any()
        slider.fill(f"{crossing_time:.0f}")
        small = crossing_pixels()
        page.click("[name=in]")
        assert 0 < 1.8 * small < crossing_pixels()
        before = view()
        page.select_option("[name=zone]", label="2. Zone minor")
        assert (view() != before).any()
