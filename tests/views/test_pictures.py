import io

import matplotlib
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from matplotlib.colors import to_hex, to_rgb
from matplotlib.image import imread
from scenario_kit import NETS, command, network_file

from cmat_sumo import InputError, Settings, make_plan, read_demand, read_graph
from cmat_sumo.network.graph_charts import graph_charts
from cmat_sumo.planning.timing_diagram import spans
from cmat_sumo.plotting.colours import BLUE, GREEN, GREY, RED, policy_colour
from cmat_sumo.plotting.rendering import new_figure, picture
from cmat_sumo.results.plots.gap_chart import gap_chart
from cmat_sumo.results.plots.queue_chart import queue_chart
from cmat_sumo.settings import POLICIES

CROSSING = NETS / "crossing/crossing.sumocfg"


def new_axes():
    return new_figure((500, 500)).add_subplot()


def red_points(axes):
    return [xy for line in axes.lines if line.get_color() == RED for xy in line.get_xydata()]


def pixels_of(colour, content):
    image = imread(io.BytesIO(content))[..., :3]
    return np.abs(image - to_rgb(colour)).max(axis=2) < 0.01


def test_the_crossing_is_drawn_where_its_roads_meet_with_north_up():
    graph, axes = read_graph(network_file("crossing")), new_axes()
    assert graph.plot(ax=axes) is axes
    ((x, y),) = red_points(axes)
    assert (x, y) == pytest.approx(graph.zones[0].conflicts[0].point, abs=0.01)
    labels = {text.get_text(): text.get_position() for text in axes.texts}
    assert labels["west_in_0"][0] < x - 3
    assert labels["west_in_0"][1] == pytest.approx(y, abs=0.02)
    assert labels["south_in_0"][1] < y - 3
    assert not axes.yaxis_inverted()


def test_every_zone_and_conflict_is_drawn():
    graph = read_graph(network_file("connected"))
    assert {"1", "2"} <= {text.get_text() for text in graph.plot(ax=new_axes()).texts}
    for zone in graph.zones:
        crossings = sum(conflict.kind == "crossing" for conflict in zone.conflicts)
        assert len(red_points(graph.plot(zone.id, ax=new_axes()))) == crossings
    with pytest.raises(InputError, match="Did you mean 'major'"):
        graph.plot("mayor")


def test_a_long_zone_has_each_junction_enlarged():
    grouped = Settings().with_values(groups=[["major", "minor"]])
    graph = read_graph(network_file("connected"), grouped)
    charts = graph_charts(graph.network, graph.zones)
    titles = [chart.title for chart in charts.values()]
    assert titles == ["Zone major", "Junction major", "Junction minor"]


def test_a_plan_is_drawn_over_its_cycle_with_a_row_for_each_stream():
    graph = read_graph(CROSSING)
    plan = make_plan(graph, read_demand(CROSSING, graph))
    axes, (zone,) = plan.plot(ax=new_axes()), plan.zones
    assert axes.get_xlim() == (0, zone.cycle)
    assert [one.get_text() for one in axes.get_yticklabels()] == [one.id for one in zone.streams]


@pytest.mark.parametrize(
    ("name", "chart", "colour"), [("graph", "conflicts", BLUE), ("plan", "timing", GREEN)]
)
def test_the_commands_write_their_pictures(tmp_path, name, chart, colour):
    done = command(name, CROSSING, "--out", tmp_path, "--figures", "pdf")
    content = (tmp_path / f"{name}.png").read_bytes()
    assert done.exit_code == 0
    assert pixels_of(colour, content).sum() > 1000
    assert b"format_version\x001" in content
    assert (tmp_path / f"figures/zone-1-{chart}.pdf").read_bytes().startswith(b"%PDF")
    assert len(pd.read_csv(tmp_path / f"figures/zone-1-{chart}.data.csv")) > 0


@settings(derandomize=True, max_examples=12, deadline=None)
@given(st.text(st.characters(categories=["L", "P", "S", "Cc", "Cs"]), max_size=8))
def test_any_name_stays_one_text_element(name):
    chart = queue_chart([0, 2], {f"<b>$x${name}.": [1, 1]}, (500, 200))
    texts = etree.fromstring(picture(chart, "svg")).iter("{*}text")
    (element,) = (one for one in texts if one.text.startswith("<b>$x$"))
    assert len(element) == 0
    assert len(element.text) == len(name) + 7


def test_a_window_wraps_round_the_cycle():
    assert spans(offset=18, duration=5, cycle=10) == [(8, 10), (0, 3)]


def test_gaps_at_tau_c_share_a_bar_and_short_ones_stand_apart():
    chart = gap_chart([1.2, 1.99, 2.0, 2.01], 2.0)
    assert chart.data.to_numpy().tolist() == [[1.2, 1], [2.0, 3]]
    bars = chart.plot(new_axes()).patches
    assert {to_hex(bar.get_facecolor()): bar.get_path().get_extents().y1 for bar in bars} == {
        GREY: 1,
        BLUE: 3,
    }


def test_a_chart_is_saved_with_its_data_whatever_the_users_style(tmp_path):
    chart = gap_chart([2.0, 3.0], 2.0)
    chart.save(tmp_path / "plain.svg")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 40}):
        chart.save(tmp_path / "styled.svg")
    assert (tmp_path / "plain.svg").read_bytes() == (tmp_path / "styled.svg").read_bytes()
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "plain.data.csv")[["gap", "count"]], chart.data
    )
    with pytest.raises(InputError, match=r"(?s)gaps\.docx.*svg, pdf, png"):
        chart.save(tmp_path / "gaps.docx")
    assert not list(tmp_path.glob("gaps*"))


def test_no_two_policies_share_a_colour():
    assert len(set(map(policy_colour, POLICIES))) == len(POLICIES)
