"""Delay over the share of automated vehicles, a line for each policy."""

from collections.abc import Sequence
from functools import partial

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from cmat_sumo.plotting.chart import HALF_WIDTH, Chart
from cmat_sumo.plotting.colours import policy_colour, policy_marker
from cmat_sumo.plotting.parts import frame, legend_below, top_of_axis, trace
from cmat_sumo.results.contender import METRICS, Contender


def delay_over_share(contenders: Sequence[Contender]) -> Chart:
    """With confidence intervals. A contender that has no figure leaves no point."""
    return Chart(
        "Mean delay over the share",
        "Over all vehicles. A vehicle that is automated at one share is so at any higher.",
        (HALF_WIDTH, 340),
        partial(_draw, contenders),
        ("policy", "automated", "penetration", "mean_delay", "ci95"),
        ((c.policy, c.automated, c.penetration, *c.rounded("mean_delay")) for c in contenders),
    )


def _draw(contenders: Sequence[Contender], axes: Axes) -> None:
    series: dict[tuple[str, bool], list[tuple[float, float, float]]] = {}
    for one in sorted(contenders, key=lambda one: one.penetration):
        if figure := one.figure("mean_delay"):
            point = 100 * one.penetration, figure.mean, figure.margin or 0.0
            series.setdefault((one.policy, one.automated), []).append(point)
    frame(axes, "automated vehicles (%)", METRICS["mean_delay"].label)
    tops = (mean + margin for points in series.values() for _, mean, margin in points)
    axes.set(xlim=(-3, 103), ylim=(0, top_of_axis(tops)))
    key: dict[str, Artist] = {}
    for (policy, automated), points in series.items():
        colour, (shares, means, _) = policy_colour(policy), zip(*points, strict=True)
        line = "--" if automated else "-"
        (drawn,) = axes.plot(shares, means, line, color=colour, marker=policy_marker(policy), ms=4)
        key[policy + ", automated" * automated] = drawn
        bars = ([(at, mean - margin), (at, mean + margin)] for at, mean, margin in points)
        trace(axes, bars, colour, linewidth=0.8)
    legend_below(axes, key)
