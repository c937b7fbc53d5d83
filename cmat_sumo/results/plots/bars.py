"""Bars with confidence intervals, a row for each policy."""

from collections.abc import Sequence

from cmat_sumo.results.comparison import METRICS, Contender
from cmat_sumo.results.plots.axes import Chart, from_zero, rows
from cmat_sumo.results.plots.drawing import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    RED,
    SKY,
    Areas,
    Drawing,
    Lines,
    Text,
    grid,
    legend,
    swatch,
    text_width,
)

# By whether the policy uses the ledger, and whether its vehicles are automated.
_COLOURS = {
    (True, False): BLUE,
    (True, True): SKY,
    (False, False): ORANGE,
    (False, True): "#f5d48a",
}
_BAR_HEIGHT = 14
# A bar longer than this many times the median is broken off, or it would flatten all others.
_OUTLIER = 5


def policy_bars(contenders: Sequence[Contender], metric: str, width: float) -> Drawing:
    """A policy's bars with the scenario's drivers and with automated ones share a row."""
    label, style, _ = METRICS[metric]
    policies = list(dict.fromkeys(contender.policy_at_share for contender in contenders))
    drivers = sorted({contender.automated for contender in contenders})
    figures = [contender.figure(metric) for contender in contenders]
    means = sorted(figure.mean for figure in figures if figure)
    limit = _OUTLIER * means[len(means) // 2] if means and means[len(means) // 2] else float("inf")
    ends = [1.14 * (limit if f.mean > limit else f.mean + (f.margin or 0)) for f in figures if f]
    x = from_zero(label, ends, least=0.1)
    row_height = 9 + _BAR_HEIGHT * len(drivers)
    chart = Chart(width, row_height * len(policies), x, rows(policies))
    half = _BAR_HEIGHT / row_height / 2
    for contender, figure in zip(contenders, figures, strict=True):
        place = 2 * drivers.index(contender.automated) + 1 - len(drivers)
        y = policies.index(contender.policy_at_share) + 0.5 + place * half
        status = "" if contender.status == "done" else contender.status
        text = f"{figure.mean:{style}} {status}".strip() if figure else status or "none"
        end = 0.0
        if figure:
            colour = _COLOURS[contender.uses_ledger, contender.automated]
            end = min(figure.mean, limit)
            chart.plot.add(Areas([chart.box(0, y - 0.94 * half, end, y + 0.94 * half)], colour))
            if figure.mean > limit:
                cuts = [
                    [(at * end, y + half), ((at + 0.015) * end, y - half)] for at in (0.92, 0.94)
                ]
                chart.plot.add(Lines([chart.path(cut) for cut in cuts], PAPER, 2))
            elif figure.margin:
                low, end = figure.mean - figure.margin, figure.mean + figure.margin
                caps = [[(at, y - half / 2), (at, y + half / 2)] for at in (low, end)]
                chart.plot.add(Lines([*map(chart.path, [[(low, y), (end, y)], *caps])], INK))
        across, down = chart.at(end, y)
        across = min(across + 5, chart.plot.width - text_width(text, 11))
        chart.plot.add(Text((across, down), text, colour=RED if status else MUTED, size=11))
    kinds = {(contender.uses_ledger, contender.automated) for contender in contenders}
    entries = [
        (("ledger" if ledger else "signals") + ", automated" * automated, swatch(colour))
        for (ledger, automated), colour in _COLOURS.items()
        if (ledger, automated) in kinds
    ]
    return grid([chart.drawing, legend(entries, width)])
