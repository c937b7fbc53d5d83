"""Charts of what the vehicles did: time-space diagrams, queues and gaps."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from math import floor

import numpy as np

from cmat_sumo.control.traffic import State
from cmat_sumo.network.roads import Point
from cmat_sumo.results.plots.axes import Axis, Chart, from_zero
from cmat_sumo.results.plots.drawing import (
    BLUE,
    GREY,
    INK,
    RED,
    SERIES,
    Areas,
    Drawing,
    Lines,
    Text,
    grid,
    legend,
    shortened,
    swatch,
)
from cmat_sumo.results.recording import EXCERPT_SECONDS, Snapshot
from cmat_sumo.results.trajectories import Sample, Trajectory
from cmat_sumo.simulation.gui_colours import STATE_COLOURS

_ZONE_FILL, _WINDOW_FILL = "#d3e4f2", "#8fd6b4"
# A vehicle is given its lane on reaching the entry lane, so the excerpt's end lacks some.
_SECONDS_SHOWN = EXCERPT_SECONDS - 30
_FURTHEST_SHOWN = 100.0
_GAP_BIN, _LONGEST_GAP = 0.2, 10.0


def time_space_diagram(
    lane: str,
    trajectories: Sequence[Trajectory],
    excerpt: Sequence[Snapshot],
    *,
    upstream: float,
    zone_length: float,
    width: float,
) -> Drawing:
    """One entry lane, from `upstream` metres before its stop line to past the zone."""
    begin = excerpt[0].time
    x = Axis("time (s)", begin, min(begin + _SECONDS_SHOWN, max(excerpt[-1].time, begin + 1)))
    y = Axis("past the stop line (m)", -upstream, min(zone_length + 25, _FURTHEST_SHOWN))
    chart = Chart(width, 210, x, y)
    chart.plot.add(Areas([chart.box(x.low, 0, x.high, zone_length)], _ZONE_FILL))
    windows = []
    for is_open, group in groupby(pairwise(excerpt), lambda pair: pair[0].open_lanes.get(lane)):
        if is_open:
            pairs = list(group)
            windows.append(chart.box(pairs[0][0].time, 0, pairs[-1][1].time, zone_length))
    chart.plot.add(Areas(windows, _WINDOW_FILL))
    paths: dict[State | None, list[list[Point]]] = defaultdict(list)
    for trajectory in trajectories:
        visible = (
            (one, other)
            for one, other in pairwise(trajectory)
            if one.time < x.high and other.position > y.low and one.position < y.high
        )
        for state, steps in groupby(visible, lambda step: _state_of(*step)):
            samples = list(steps)
            points = [samples[0][0], *(later for _, later in samples)]
            paths[state].append(chart.path((time, position) for time, position, _ in points))
    for state, lines in paths.items():
        chart.plot.add(Lines(lines, STATE_COLOURS[state] if state else INK, 1.4))
    entries = [(s.value, swatch(colour)) for s, colour in STATE_COLOURS.items() if s in paths]
    entries += [("left to its driver", swatch(INK))] if None in paths else []
    entries.append(("control zone", swatch(_ZONE_FILL)))
    entries += [("window open", swatch(_WINDOW_FILL))] if windows else []
    return grid([chart.drawing, legend(entries, width)])


def _state_of(earlier: Sample, later: Sample) -> State | None:
    """Past the line, a vehicle may already be approaching the next zone."""
    if earlier.position > 0 and earlier.state is not State.CROSSING:
        return None
    return earlier.state


def queue_chart(
    times: Sequence[float], queues: Mapping[str, Sequence[float]], width: float, height: float
) -> Drawing:
    """The queues stacked on each other. Beyond the colours, the shortest are joined."""
    layers = sorted(
        ((shortened(name), np.array(q)) for name, q in queues.items()),
        key=lambda layer: -layer[1].sum(),
    )
    if len(layers) > len(SERIES):
        rest = layers[len(SERIES) - 1 :]
        layers[len(SERIES) - 1 :] = [(f"{len(rest)} others", np.sum([q for _, q in rest], axis=0))]
    tops = np.cumsum([np.zeros(len(times)), *(queue for _, queue in layers)], axis=0).tolist()
    x = Axis("time (s)", times[0], max(times[-1], times[0] + 1))
    chart = Chart(width, height, x, from_zero("waiting vehicles", tops[-1]))
    ground = [(times[-1], 0.0), (times[0], 0.0)]
    # From the top down, so that no seam shows between two layers.
    for top, colour in reversed(list(zip(tops[1:], SERIES, strict=False))):
        chart.plot.add(Areas([chart.path([*zip(times, top, strict=True), *ground])], colour))
    entries = [(name, swatch(colour)) for (name, _), colour in zip(layers, SERIES, strict=False)]
    return grid([chart.drawing, legend(entries, width)])


def gap_chart(gaps: Sequence[float], tau_c: float, width: float) -> Drawing:
    """A histogram. One bin is centred on `tau_c`, where rounding would else split the many."""
    steps = np.rint((np.asarray(gaps, dtype=float) - tau_c) / _GAP_BIN)
    found, counts = np.unique(steps, return_counts=True)
    centres = (tau_c + found * _GAP_BIN).tolist()
    x = Axis("gap from rear to front (s)", floor(min([0, *gaps])), max(_LONGEST_GAP, tau_c + 1))
    y = from_zero("gaps", counts.tolist(), least=5)
    chart = Chart(width, 170, x, y)
    half = 0.44 * _GAP_BIN
    bars: dict[str, list[list[Point]]] = defaultdict(list)
    for centre, count in zip(centres, counts.tolist(), strict=True):
        colour = GREY if centre < tau_c - half else BLUE
        bars[colour].append(chart.box(centre - half, 0, centre + half, count))
    chart.plot.add(*(Areas(boxes, colour) for colour, boxes in bars.items()))
    line = chart.path([(tau_c, 0), (tau_c, y.high)])
    label = Text((line[1][0] - 12, 8), f"τc = {tau_c:g} s", "end", RED)
    chart.plot.add(Lines([line], RED, 1.2, dashed=True), label)
    return chart.drawing
