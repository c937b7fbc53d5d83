"""A batch's figures over each swept key. Only seeds are ever averaged."""

import io
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from cmat_sumo.experiments.batch.result_table import Row
from cmat_sumo.files.versions import PICTURE_VERSION
from cmat_sumo.results.plots.drawing import GRID, INK, RED, SERIES, shortened
from cmat_sumo.settings import POLICIES

PATTERN = "plot-by-*.png"
MOST_PANEL_ROWS = 12

_METRICS = {
    "mean_delay": "mean delay (s)",
    "p95_delay": "95th-percentile delay (s)",
    "throughput": "throughput (veh/h)",
}
_COLOURS = dict(zip(POLICIES, (*SERIES, RED, INK), strict=True))
_MARKERS = dict(zip(POLICIES, "os^vDP<>", strict=True))
_LOG_ABOVE_RATIO = 100
# A `$` in a path starts no formula.
_STYLE: Any = {"text.parse_math": False, "text.usetex": False, "axes.formatter.useoffset": False}


def draw_plots(
    rows: Sequence[Row], swept: Sequence[str], notify: Callable[[str], None]
) -> dict[str, bytes]:
    """PNG files by name."""
    across = [name for name in swept if name not in ("scenario", "policy", "seed")] or ["policy"]
    plots = {}
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for name in across:
            if figure := plot_over(name, rows, swept, notify):
                file = io.BytesIO()
                figure.savefig(file, dpi=110, metadata={"format_version": str(PICTURE_VERSION)})
                plots[PATTERN.replace("*", name)] = file.getvalue()
    return plots


def plot_over(
    across: str, rows: Sequence[Row], swept: Sequence[str], notify: Callable[[str], None]
) -> Figure | None:
    """A line for each policy, and a row of panels for each combination of the other keys."""
    measured = [row for row in rows if row.get("mean_delay") is not None]
    if not measured:
        return None
    others = [name for name in swept if name not in (across, "scenario", "policy", "seed")]
    groups = list(_grouped(measured, "scenario", *others).values())
    if len(groups) > MOST_PANEL_ROWS:
        shown = f"the first {MOST_PANEL_ROWS} of {len(groups):,} combinations"
        notify(f"The plot over {across} shows {shown}. The table has all.")
        del groups[MOST_PANEL_ROWS:]
    figure = Figure(figsize=(12, 0.8 + 3 * len(groups)), layout="constrained")
    panels = figure.subplots(len(groups), len(_METRICS), squeeze=False)
    values = list(dict.fromkeys(row[across] for row in rows))
    for line, group in zip(panels, groups, strict=True):
        for axes, metric in zip(line, _METRICS, strict=True):
            _panel(axes, group, across, values, metric)
        names = [group[0]["scenario"], *(f"{name} = {group[0][name]}" for name in others)]
        title = ", ".join(shortened(name, 60) for name in names)
        line[0].set_title(title, loc="left", fontsize=10, weight="bold").set_in_layout(False)
        line[1].set_title(" ")
    _explain(figure, measured, len(rows) - len(measured), "seed" in swept)
    return figure


def _grouped(rows: Iterable[Row], *names: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[name] for name in names), []).append(row)
    return groups


def _panel(axes: Axes, rows: Sequence[Row], across: str, values: list[Any], metric: str) -> None:
    numeric = all(type(value) in (int, float) for value in values)
    by_policy = _grouped(rows, "policy")
    for rank, ((policy,), own) in enumerate(by_policy.items()):
        # Side by side within a category, so that no policy hides another.
        shift = 0 if across == "policy" else (rank - (len(by_policy) - 1) / 2) * 0.08
        places = {value: value if numeric else index + shift for index, value in enumerate(values)}
        _series(axes, own, across, places, metric, policy, joined=numeric)
    if not numeric:
        labels = [shortened(str(value)) for value in values]
        axes.set_xticks(range(len(values)), labels, rotation=20, ha="right")
        axes.set_xlim(-0.5, len(values) - 0.5)
    axes.set(xlabel=across, ylabel=_METRICS[metric], axisbelow=True)
    figures = [row[metric] for row in rows]
    if metric != "throughput" and 0 < min(figures) < max(figures) / _LOG_ABOVE_RATIO:
        axes.set(yscale="log", ylabel=f"{_METRICS[metric]}, log scale")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(0, 1.06 * max(1, *figures))
    axes.grid(color=GRID)
    axes.spines[["top", "right"]].set_visible(False)


def _series(
    axes: Axes,
    rows: Sequence[Row],
    across: str,
    places: Mapping[Any, float],
    metric: str,
    policy: str,
    *,
    joined: bool,
) -> None:
    points = sorted(
        (places[value], [row[metric] for row in seeds])
        for (value,), seeds in _grouped(rows, across).items()
    )
    x, samples = zip(*points, strict=True)
    axes.plot(x, list(map(fmean, samples)), linestyle="-" if joined else "none", **_style(policy))
    axes.vlines(x, list(map(min, samples)), list(map(max, samples)), color=_COLOURS[policy])
    if bad := [row for row in rows if row["status"] != "done"]:
        at = [places[row[across]] for row in bad], [row[metric] for row in bad]
        axes.plot(*at, "x", color=INK, markersize=11, zorder=3)


def _style(policy: str) -> dict[str, Any]:
    return {"color": _COLOURS[policy], "marker": _MARKERS[policy], "label": policy}


def _explain(figure: Figure, rows: Sequence[Row], missing: int, has_seeds: bool) -> None:
    handles = [Line2D([], [], **_style(policy)) for (policy,) in _grouped(rows, "policy")]
    if any(row["status"] != "done" for row in rows):
        handles.append(Line2D([], [], color=INK, marker="x", ls="", label="unsafe or gridlocked"))
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles), frameon=False)
    notes = ["Points are means over seeds, and bars span the lowest to the highest."] * has_seeds
    if missing:
        notes.append(f"{missing:,} of {missing + len(rows):,} runs gave no figures.")
    figure.supxlabel(" ".join(notes), fontsize=9)
