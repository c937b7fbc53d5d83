"""Which contacts with a pedestrian are listed apart, on straight runs worked out by hand."""

import pytest

from cmat_sumo.audit.blame import Blame
from cmat_sumo.audit.overlaps import box_behind, overlap
from cmat_sumo.audit.persons_hit import box_of
from cmat_sumo.observations import Build, Frame, Person, Sighting, Size, Vehicle

STEP = 0.25
BUS = Vehicle(Size(12.0, 2.5), 2.5, 1.2, 4.0, 8.0, 1.0, 28.0, 1.0, "bus")
WALKER = Build(Size(0.2, 0.5), 1.39)


def excuse_for(x, y, *, sets_off=0.0, pace=1.25, lane="road_0"):
    """The bus runs east from the origin at 8 m/s, and stops within 4 m. The walker goes north."""
    blame = Blame(STEP, {"pavement_0"})
    for time in (index * STEP for index in range(40)):
        speed, place = pace * (time > sets_off), (x, y + pace * max(time - sets_off, 0.0))
        person = Person(lane, 0.0, (place, 0.0), speed, "", WALKER)
        body = box_behind((8 * time, 0.0), 90.0, *BUS.size[:2])
        sightings = {"bus": Sighting("road_0", 8 * time, 8.0, "")}
        blame.record(Frame(time, sightings, {"bus": BUS}, persons={"p": person}), [("bus", body)])
        if overlap(body, box_of(person)):
            return blame.excuse("bus", "p")
    raise AssertionError("they never touch")


@pytest.mark.parametrize(
    ("walk", "reason"),
    [
        pytest.param({"y": 0.0, "pace": 0.0}, "", id="stands in the road"),
        pytest.param({"y": -4.5}, "", id="has long been walking into its way"),
        pytest.param({"y": -5.7}, "", id="has long been walking towards its side"),
        pytest.param({"y": -1.4, "sets_off": 2.75}, "too_close", id="steps out 2 m ahead"),
        pytest.param({"y": -1.4, "sets_off": 2.0}, "", id="steps out 8 m ahead"),
        pytest.param({"y": -1.4, "sets_off": 3.75}, "into_side", id="steps out beside it"),
        pytest.param({"y": 0.0, "pace": 0.0, "lane": "pavement_0"}, "under_lane", id="waits"),
        pytest.param({"y": -4.5, "lane": "pavement_0"}, "", id="walks on a footway under it"),
    ],
)
def test_a_contact_is_ours_if_braking_could_have_avoided_it(walk, reason):
    assert excuse_for(24.0, **walk) == reason
