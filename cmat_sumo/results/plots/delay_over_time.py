"""Mean delay by the time at which trips were due."""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import fmean
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from cmat_sumo.plotting.chart import Chart
from cmat_sumo.plotting.parts import frame, legend_below, log_scale, top_of_axis
from cmat_sumo.results.delay_course import Course, period_for, pooled

# One line this many times as high as another would flatten it.
_LOG_ABOVE_RATIO = 20
_LEAST_ON_LOG_SCALE = 0.1


class Series(NamedTuple):
    """One line. Its `courses` are pooled."""

    courses: Sequence[Course]
    colour: str
    marker: str


def delay_over_time(series: Mapping[str, Series], size: tuple[float, float], more: str) -> Chart:
    """`more` goes on the end of the caption."""
    courses = [course for one in series.values() for course in one.courses]
    period = period_for(courses)
    lines = {name: list(pooled(one.courses, period)) for name, one in series.items()}
    lines = {name: line for name, line in lines.items() if line}
    rows = (
        (name, time, trips, round(delay, 3))
        for name, line in lines.items()
        for time, trips, delay in line
    )
    caption = f"The mean over the trips that were due to begin in each {period:,} s. {more}".strip()
    if any(
        tally.unfinished for one in series.values() for c in one.courses for tally in c.values()
    ):
        caption += " A line ends where the run's end began to cut trips short."
    columns = "series", "due", "trips", "mean_delay"
    return Chart("Delay over time", caption, size, partial(_draw, series, lines), columns, rows)


def _draw(
    series: Mapping[str, Series], lines: Mapping[str, list[tuple[float, int, float]]], axes: Axes
) -> None:
    frame(axes, "due to begin (s)", "mean delay (s)")
    key: dict[str, Artist] = {}
    delays = [[delay for *_, delay in line] for line in lines.values()]
    for (name, line), heights in zip(lines.items(), delays, strict=True):
        _, colour, marker = series[name]
        times = [time for time, *_ in line]
        (key[name],) = axes.plot(times, heights, color=colour, marker=marker, ms=3, lw=1.2)
    means, highest = [fmean(one) for one in delays], top_of_axis(max(one) for one in delays)
    if means and max(means) > _LOG_ABOVE_RATIO * max(min(means), 1.0):
        log_scale(axes)
        axes.set_ylim(0.8 * max(min(map(min, delays)), _LEAST_ON_LOG_SCALE), 1.2 * highest)
    else:
        axes.set_ylim(0, highest)
    if not lines:
        axes.text(0.5, 0.5, "Too many trips are unfinished", ha="center", transform=axes.transAxes)
    legend_below(axes, key if len(key) > 1 else {})
