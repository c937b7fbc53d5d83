"""What counts as a roundabout."""

from builders import Sketch

from cmat_sumo.network.reader import read_network
from cmat_sumo.network.rings import find_rings

CORNERS = {"a": (0, 0), "b": (100, 0), "c": (50, 80)}


def triangle(folder, *, two_way):
    """Each side is split on its way to the next corner, as for a turn pocket."""
    sketch = Sketch()
    for name, (x, y) in CORNERS.items():
        sketch.node(name, x, y).node(name * 2, 3 * x - 100, 3 * y - 50).road(name * 2, name)
    for one, other in ("ab", "bc", "ca"):
        (x, y), (x2, y2) = CORNERS[one], CORNERS[other]
        sketch.node(one + other, (x + x2) / 2, (y + y2) / 2)
        sketch.one_way(one, one + other).one_way(one + other, other, lanes=2)
        if two_way:
            sketch.one_way(other, one)
    return find_rings(read_network(sketch.build(folder)), CORNERS)


def test_one_way_roads_form_a_ring_however_they_are_split(tmp_path):
    assert [len(ring) for ring in triangle(tmp_path, two_way=False)] == [6]


def test_a_block_of_two_way_streets_with_turn_pockets_is_no_ring(tmp_path):
    assert triangle(tmp_path, two_way=True) == []
