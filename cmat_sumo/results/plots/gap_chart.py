"""The histogram of the gaps at conflict points."""

from collections.abc import Sequence
from functools import partial
from math import floor

import numpy as np
from matplotlib.axes import Axes

from cmat_sumo.plotting.chart import HALF_WIDTH, Chart
from cmat_sumo.plotting.colours import BLUE, GREY, RED
from cmat_sumo.plotting.parts import box, fill, frame, top_of_axis
from cmat_sumo.wording import WITHOUT_HUMAN_PAIRS

_BIN, _LONGEST_GAP = 0.2, 10.0
_HALF_BAR = 0.44 * _BIN


def gap_chart(gaps: Sequence[float], tau_c: float, *, has_humans: bool = False) -> Chart:
    """One bin is centred on `tau_c`, where rounding would else split the many."""
    steps = np.rint((np.asarray(gaps, dtype=float) - tau_c) / _BIN)
    found, counts = np.unique(steps, return_counts=True)
    bins = list(zip((tau_c + found * _BIN).round(6).tolist(), counts.tolist(), strict=True))
    caption = "Between vehicles on conflicting movements, in all zones. Those under 10 s are kept."
    caption += f" Here with {WITHOUT_HUMAN_PAIRS}." * has_humans
    draw = partial(_draw, bins, tau_c)
    return Chart("Gaps at conflicts", caption, (HALF_WIDTH, 250), draw, ("gap", "count"), bins)


def _draw(bins: Sequence[tuple[float, int]], tau_c: float, axes: Axes) -> None:
    frame(axes, "gap from rear to front (s)", "gaps")
    axes.set_xlim(floor(min([0, *(gap for gap, _ in bins)])), max(_LONGEST_GAP, tau_c + 1))
    axes.set_ylim(0, top_of_axis((count for _, count in bins), least=5))
    for colour, is_short in ((GREY, True), (BLUE, False)):
        own = (one for one in bins if (one[0] < tau_c - _HALF_BAR) is is_short)
        fill(axes, (box(gap - _HALF_BAR, 0, gap + _HALF_BAR, count) for gap, count in own), colour)
    axes.axvline(tau_c, color=RED, linewidth=1, linestyle="--")
    at = axes.get_xaxis_transform()
    axes.text(tau_c, 1.01, f"τc = {tau_c:g} s", color=RED, ha="center", va="bottom", transform=at)
