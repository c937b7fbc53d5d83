import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from scenario_kit import NETS, command, network_file

from cmat_sumo import Settings, read_graph
from cmat_sumo.planning.plan import Stream
from cmat_sumo.results.plots.axes import Axis
from cmat_sumo.results.plots.drawing import (
    BLUE,
    GREEN,
    RED,
    Areas,
    Dots,
    Drawing,
    Inset,
    Text,
    box,
)
from cmat_sumo.results.plots.png import png
from cmat_sumo.results.plots.road_map import graph_picture
from cmat_sumo.results.plots.svg import svg
from cmat_sumo.results.plots.timing_diagram import windows
from cmat_sumo.results.plots.traffic_charts import gap_chart

quick = settings(derandomize=True, max_examples=50, deadline=None)


def shapes(drawing, kind):
    for shape in drawing.shapes:
        if isinstance(shape, Inset):
            yield from shapes(shape.drawing, kind)
        elif isinstance(shape, kind):
            yield shape


def pixels_of(colour, content):
    image = imread(io.BytesIO(content))[..., :3]
    return np.abs(image - to_rgb(colour)).max(axis=2) < 0.01


def test_the_crossing_is_drawn_where_its_roads_meet_with_north_up():
    picture = graph_picture(read_graph(network_file("crossing")))
    ((x, y),) = next(dots for dots in shapes(picture, Dots) if dots.colour == RED).centres
    labels = {text.text: text.at for text in shapes(picture, Text)}
    assert labels["west_in_0"][0] < x - 50
    assert labels["west_in_0"][1] == pytest.approx(y, abs=0.2)
    assert labels["south_in_0"][1] > y + 50
    assert labels["south_in_0"][0] == pytest.approx(x, abs=0.2)


def test_every_zone_and_conflict_is_drawn():
    graph = read_graph(network_file("connected"))
    picture = graph_picture(graph)
    assert {"1. Zone major", "2. Zone minor"} <= {text.text for text in shapes(picture, Text)}
    drawn = sum(len(dots.centres) for dots in shapes(picture, Dots) if dots.colour == RED)
    crossings = sum(c.kind == "crossing" for zone in graph.zones for c in zone.conflicts)
    assert drawn == crossings + len(graph.zones)  # and one in each legend


def test_a_long_zone_has_each_junction_enlarged():
    grouped = Settings().with_values(groups=[["major", "minor"]])
    picture = graph_picture(read_graph(network_file("connected"), grouped))
    assert {"Zone major", "major", "minor"} <= {text.text for text in shapes(picture, Text)}


@pytest.mark.parametrize(("name", "colour"), [("graph", BLUE), ("plan", GREEN)])
def test_the_commands_write_their_pictures(tmp_path, name, colour):
    done = command(name, NETS / "crossing/crossing.sumocfg", "--out", tmp_path)
    content = (tmp_path / f"{name}.png").read_bytes()
    assert done.exit_code == 0
    assert pixels_of(colour, content).sum() > 1000
    assert b"format_version\x001" in content


def test_png_places_and_cuts_off_an_inset():
    inner = Drawing(10, 5, [Areas([box(-50, -50, 50, 50)], RED)])
    rows, columns = np.nonzero(pixels_of(RED, png(Drawing(100, 60, [Inset((20, 4), inner)]))))
    # Two pixels to one, after a margin of 16.
    assert (columns.min(), columns.max() + 1) == (72, 92)
    assert (rows.min(), rows.max() + 1) == (40, 50)


def test_png_shows_dollar_signs_as_they_are():
    def inked_width(text):
        content = png(Drawing(200, 30, [Text((0, 15), text, colour=RED, size=20)]))
        return np.ptp(np.nonzero(pixels_of(RED, content))[1])

    assert inked_width("$x$") > 2.5 * inked_width("x")
    assert inked_width("$\\frac$ 路\x00\udce9") > inked_width("$x$")


@quick
@given(st.text(st.characters(), max_size=20))
def test_any_text_stays_one_text_element(text):
    written = etree.tostring(svg(Drawing(9, 9, [Text((0, 0), f"<b>{text}")]), text))
    (element,) = etree.fromstring(written)
    assert len(element) == 0
    assert len(element.text) == len(text) + 3


@quick
@given(st.floats(-1e5, 1e5), st.floats(0.1, 1e5), st.integers(2, 15))
def test_ticks_lie_on_the_axis_and_differ(low, span, count):
    ticks = Axis("", low, low + span).ticks(count)
    assert len({label for _, label in ticks}) == len(ticks) <= count + 1
    assert len(ticks) >= count // 2.5
    assert all(low - 1e-4 <= value <= low + span + 1e-4 for value, _ in ticks)


def test_a_window_wraps_round_the_cycle():
    stream = Stream(
        id="a", lane="a", movements=(), flow=0, platoon_size=4, offset=18, green=5, red=5
    )
    assert windows(stream, 10) == [(8, 10), (0, 3)]


def test_gaps_at_tau_c_share_a_bar_and_short_ones_stand_apart():
    bars = list(shapes(gap_chart([1.2, 1.99, 2.0, 2.01], 2.0, 500), Areas))
    (short,), (kept,) = (areas.outlines for areas in bars)
    assert bars[0].colour != bars[1].colour
    assert np.ptp([y for _, y in kept]) == pytest.approx(3 * np.ptp([y for _, y in short]))
