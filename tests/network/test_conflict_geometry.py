"""Conflicts against plain geometry, and against SUMO's own view."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from math import cos, dist, radians, sin

import numpy as np
import pytest
from builders import COMPASS, Sketch
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from cmat_sumo import InputError, Settings
from cmat_sumo.network.body_sweep import poses_at, sweep_of
from cmat_sumo.network.conflicts import encounters, size_class
from cmat_sumo.network.movement import Movement
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.roads import Lane, Link
from cmat_sumo.network.swept_bodies import touching_span
from cmat_sumo.network.zones import build_graph
from cmat_sumo.observations import Carriages, Size

CAR, LORRY = Size(5.0, 1.8), Size(16.0, 2.5)


def zone_of(sketch, folder):
    return build_graph(read_network(sketch.build(folder))).zones[0]


class Straight:
    """A straight movement through the origin, with as much of a network as a movement needs."""

    def __init__(self, name, angle, before, after, stretch=1.0):
        east, north = cos(radians(angle)), sin(radians(angle))
        marks = [(east * at, north * at) for at in (-before - 50, -before, after, after + 50)]
        lengths = (50, (before + after) * stretch, 50)
        lanes = [
            Lane(f"{name}{i}", f"{name}{i}", 0, length, 10, 3.2, ends, i == 1, None, frozenset())
            for i, (length, ends) in enumerate(zip(lengths, pairwise(marks), strict=True))
        ]
        self.lanes = {lane.id: lane for lane in lanes}
        self.straightest_into = lambda lane: None
        self.movement = Movement([Link(lanes[0], (lanes[1],), lanes[2], "j", "s", "M", None)], self)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(25, 155), st.floats(8, 25), st.floats(8, 25), st.floats(0.7, 1.4))
def test_two_lines_cross_where_they_meet(angle, one_way_in, other_way_in, stretch):
    one = Straight("a", 0, one_way_in, 20, stretch).movement
    other = Straight("b", angle, other_way_in, 20).movement
    (found,) = encounters(one, other, (CAR, CAR))
    ((kind, at),) = found.points
    assert kind == "crossing"
    assert at == pytest.approx((one_way_in * stretch, other_way_in), abs=1e-6)
    assert found.mirrored == encounters(other, one, (CAR, CAR))[0]
    # A front corner meets the other's side this far before the point.
    reach = CAR.width / 2 * (1 + abs(cos(radians(angle)))) / sin(radians(angle))
    assert other_way_in - reach - 1.5 < found.patch.enter[1] <= other_way_in - reach


def test_a_lane_that_begins_beside_the_last_is_crossed_where_it_is_drawn():
    road = Straight("a", 0, 10, 20)
    entry, inside, out = road.lanes.values()
    road.lanes[inside.id] = shifted = replace(
        inside, shape=tuple((x, y + 2) for x, y in inside.shape)
    )
    link = Link(entry, (shifted,), out, "j", "s", "M", None)
    one, other = Movement([link], road), Straight("b", 90, 10, 20).movement
    (found,) = encounters(one, other, (CAR, CAR))
    assert found.points == (("crossing", pytest.approx((10, 12))),)


def body(movement, front, size):
    nose, tail = movement.points_at(np.array([front, front - size.length]))
    heading = (nose - tail) / dist(nose, tail)
    side, back = np.array([-heading[1], heading[0]]) * size.width / 2, nose - heading * size.length
    return Polygon([nose + side, nose - side, back - side, back + side])


@pytest.fixture(scope="module")
def skewed(tmp_path_factory):
    sketch = Sketch().star({"e": 0, "n": 55, "w": 180, "s": 260}, lanes=2)
    return list(zone_of(sketch, tmp_path_factory.mktemp("skewed")).movements.values())


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.data())
def test_bodies_touch_only_inside_a_patch(skewed, data):
    one, other = data.draw(st.permutations(skewed))[:2]
    sizes = tuple(data.draw(st.sampled_from([CAR, LORRY])) for _ in range(2))
    patches = [found.patch for found in encounters(one, other, sizes)]
    shift = data.draw(st.floats(0, 1))
    theirs = [(at, body(other, at, sizes[1])) for at in np.arange(shift, other.length + 9, 1.3)]
    for here in np.arange(shift, one.length + 9, 1.3):
        mine = body(one, here, sizes[0])
        for there in (at for at, shape in theirs if mine.intersects(shape)):
            assert any(patch.holds((here, there)) for patch in patches)


def test_a_one_lane_crossroads_has_the_textbook_conflicts(tmp_path):
    zone = zone_of(Sketch().star(COMPASS, centre={"type": "priority", "radius": 12}), tmp_path)
    # The textbook's 8 merges and 8 diverges are 12 pairs each: three ways join or part on a leg.
    kinds = Counter(conflict.kind for conflict in zone.conflicts)
    assert (len(zone.movements), kinds["crossing"], kinds["merge"], kinds["diverge"]) == (
        (12, 16, 12, 12)
    )
    through = [arc for arc in zone.arcs if arc.movement == "w_c_0>c_e_0"]
    assert sum(arc.length for arc in through) == pytest.approx(zone.movements["w_c_0>c_e_0"].length)


@pytest.mark.parametrize(
    "sketch",
    [
        Sketch().star(COMPASS, lanes=2),
        Sketch("--lefthand").star(COMPASS, lanes=2),
        Sketch(turnarounds=True).star({"e": 0, "w": 180, "s": 270}),
        Sketch().star({"e": 0, "n": 30, "w": 180, "s": 210}),
    ],
    ids=["four legs", "left-hand", "U-turns", "skew"],
)
def test_conflicts_agree_with_sumos_foes(tmp_path, sketch):
    graph = build_graph(read_network(sketch.build(tmp_path)))
    (zone,), foes = graph.zones, graph.network.junctions["c"].foes
    ours = {frozenset(c.movements) for c in zone.conflicts if c.kind in ("crossing", "merge")}
    assert ours
    for one, other in combinations(zone.movements.values(), 2):
        if frozenset((one.id, other.id)) in ours:
            assert (one.links[0], other.links[0]) in foes
        elif (one.links[0], other.links[0]) in foes and not encounters(one, other, (CAR, CAR)):
            # SUMO goes by the order of the legs. Where it alone sees a foe, the paths are apart.
            lines = [movement.points_at(np.arange(0, movement.length)) for movement in (one, other)]
            assert np.linalg.norm(lines[0][:, None] - lines[1], axis=2).min() > CAR.width


def test_a_lorry_conflicts_with_the_next_turning_lane_and_a_car_does_not(tmp_path):
    sketch = Sketch().node("c", 0, 0, type="traffic_light").node("w", -99, 0).node("s", 0, -99)
    sketch.node("n", 0, 99).one_way("w", "c", 2).one_way("n", "c").one_way("c", "s", 2)
    sketch.connect("w_c", "c_s").connect("w_c", "c_s", 1, 1).connect("n_c", "c_s")
    movements = zone_of(sketch, tmp_path).movements
    inner, outer = movements["w_c_0>c_s_0"], movements["w_c_1>c_s_1"]
    assert encounters(inner, outer, (CAR, CAR)) == ()
    assert encounters(inner, outer, (CAR, LORRY))[0].points[0][0] == "near"


def test_an_unknown_junction_is_named_with_the_nearest(tmp_path):
    network = read_network(Sketch().star({"east": 0, "w": 180, "s": 270}).build(tmp_path))
    with pytest.raises(InputError, match="no junction 'eats'\nDid you mean 'east'"):
        build_graph(network, Settings.from_mapping({"junctions": ["eats"]}))


def test_in_a_double_turn_a_car_may_follow_a_lorry_on_the_next_lane(tmp_path):
    sketch = Sketch().node("c", 0, 0, type="traffic_light").node("w", -100, 0).node("n", 0, 100)
    sketch.one_way("w", "c", lanes=2).one_way("c", "n", lanes=2).node("s", 0, -99).one_way("s", "c")
    sketch.connect("w_c", "c_n").connect("w_c", "c_n", 1, 1).connect("s_c", "c_n")
    ways = zone_of(sketch, tmp_path).movements
    outer, inner = ways["w_c_0>c_n_0"], ways["w_c_1>c_n_1"]
    (meeting,) = encounters(outer, inner, (LORRY, CAR))
    limits = []
    for front in np.arange(meeting.patch.enter[0], meeting.patch.leave[0] - 0.3, 0.5):
        limits.append(meeting.patch.limit(0, front))
        assert limits[-1] <= touching_span(inner, outer, (CAR, LORRY), front + 0.25, 1e9)[0]
    assert limits == sorted(limits)
    assert limits[-1] > limits[0] == meeting.patch.enter[1]


@pytest.mark.parametrize(("angle", "is_tangled"), [(90, False), (7, True)])
def test_roads_that_lie_over_each_other_are_swept_as_far_as_they_do(angle, is_tangled):
    one, other = (Straight(name, turn, 4, 4).movement for name, turn in (("a", 0), ("b", angle)))
    first = min(found.patch.enter[0] for found in encounters(one, other, (CAR, CAR)))
    # Two cars are a width apart this far from where their lines cross.
    clear_from = CAR.width / (2 * sin(radians(angle / 2)))
    assert (first < -10) == is_tangled
    assert first <= 4 - clear_from + 0.25


def test_a_tram_and_a_lorry_of_one_size_do_not_share_their_geometry():
    lorry, tram = Size(20.0, 2.4, 5.0), Carriages(20.0, 2.4, 5.0)
    assert lorry != tram
    assert len({lorry, tram, Carriages(*tram)}) == 2
    assert (type(size_class(lorry)), type(size_class(tram))) == (Size, Carriages)


def test_a_rear_that_sumo_moves_over_to_the_next_turning_lane_is_in_the_sweep(tmp_path):
    """A bus that changes lane just after a double turn lies along the lane that it has not used."""
    sketch = Sketch().node("c", 0, 0).node("w", -100, 0).node("n", 0, 40).node("z", 0, 140)
    sketch.one_way("w", "c", lanes=2).one_way("c", "n", lanes=2).one_way("n", "z", lanes=2)
    sketch.connect("w_c", "c_n").connect("w_c", "c_n", 1, 1)
    network = read_network(sketch.build(tmp_path))
    (outer,), (inner,), (onward,) = (network.links_from[one] for one in ("w_c_0", "w_c_1", "c_n_1"))
    changing, keeping = Movement([outer, onward], network), Movement([inner, onward], network)
    swept = sweep_of(changing, LORRY, (0.0, 0.0), 100.0)
    at = swept.fronts[swept.fronts > changing.offsets["c_n_1"]][0]
    front = at - changing.offsets["c_n_1"] + keeping.offsets["c_n_1"]
    (chord,) = poses_at(keeping, np.array([front]), LORRY.length, 0)[2]
    assert np.abs(swept.headings[swept.fronts == at] - chord / abs(chord)).min() < 1e-6
