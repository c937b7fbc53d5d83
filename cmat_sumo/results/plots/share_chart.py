"""Delay over the share of automated vehicles, a line for each policy."""

from collections.abc import Sequence
from itertools import cycle

from cmat_sumo.results.comparison import METRICS, Contender
from cmat_sumo.results.plots.axes import Axis, Chart, from_zero
from cmat_sumo.results.plots.drawing import INK, RED, SERIES, Dots, Drawing, Lines, grid, legend

_HEIGHT = 240


def delay_over_share(contenders: Sequence[Contender], width: float) -> Drawing:
    """With confidence intervals. A contender that has no figure leaves no point."""
    series: dict[str, list[tuple[float, float, float]]] = {}
    for one in contenders:
        if figure := one.figure("mean_delay"):
            point = 100 * one.penetration, figure.mean, figure.margin or 0.0
            series.setdefault(one.policy + ", automated" * one.automated, []).append(point)
    tops = [mean + margin for points in series.values() for _, mean, margin in points]
    x = Axis("automated vehicles (%)", -3, 103)
    chart = Chart(width, _HEIGHT, x, from_zero(METRICS["mean_delay"].label, tops))
    entries = []
    for (name, points), colour in zip(series.items(), cycle((*SERIES, RED, INK))):
        line = chart.path(sorted(point[:2] for point in points))
        bars = [
            chart.path([(at, mean - margin), (at, mean + margin)]) for at, mean, margin in points
        ]
        entries.append((name, dots := Dots(line, colour)))
        chart.plot.add(Lines([line], colour, 2), Lines(bars, colour), dots)
    return grid([chart.drawing, legend(entries, width)])
