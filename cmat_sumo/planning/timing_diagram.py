"""The timing diagram of a cycle."""

from collections.abc import Sequence
from functools import partial
from math import ceil, sqrt

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from cmat_sumo.planning.zone_plan import Stream, ZonePlan
from cmat_sumo.plotting.chart import FULL_WIDTH, HALF_WIDTH, Chart
from cmat_sumo.plotting.colours import GREEN, GRID, ORANGE, PAPER
from cmat_sumo.plotting.parts import box, fill, frame, legend_below, name_rows, swatch, trace
from cmat_sumo.plotting.rendering import sheet
from cmat_sumo.wording import shortened, zone_title

_HEIGHT, _LOWEST_ROW, _HIGHEST_ROW, _BELOW_ROWS = 420, 17, 32, 90
_LONGEST_NAME_AT_HALF_WIDTH, _LONGEST_NAME = 20, 52
_HALF_BAR, _HALF_RAIL = 0.32, 0.08


def spans(offset: float, duration: float, cycle: float) -> list[tuple[float, float]]:
    """When a window is open within one cycle: twice, if it wraps round."""
    start = offset % cycle
    end = start + duration
    return [(start, min(end, cycle))] + ([(0.0, end - cycle)] if end > cycle + 1e-9 else [])


def timing_chart(plan: ZonePlan) -> Chart:
    """A row for each stream, with a slot for each vehicle, and one for each crossing."""
    rows: list[tuple[str, str, float, float, float, int | None]] = [
        ("stream", one.id, one.flow, one.offset, one.green, one.platoon_size)
        for one in plan.streams
    ]
    rows += [
        ("crossing", one.crossing, one.flow, one.offset, one.duration, None) for one in plan.walks
    ]
    names, count = [row[1] for row in rows], max(len(rows), 1)
    is_narrow = all(len(name) <= _LONGEST_NAME_AT_HALF_WIDTH for name in names)
    height = min(max(_LOWEST_ROW, _HEIGHT / count), _HIGHEST_ROW) * count + _BELOW_ROWS
    return Chart(
        "Timing diagram",
        f"model {plan.model}, cycle {plan.cycle:.1f} s, demand {plan.flow:,.0f} veh/h, "
        f"capacity {plan.capacity:,.0f} veh/h",
        (HALF_WIDTH if is_narrow else FULL_WIDTH, height),
        partial(_draw, plan, names),
        ("kind", "id", "flow", "offset", "duration", "platoon_size", "cycle"),
        [(*row, plan.cycle) for row in rows],
    )


def plan_charts(zones: Sequence[ZonePlan]) -> dict[str, Chart]:
    charts = {}
    for number, zone in enumerate(zones, 1):
        charts[f"zone-{number}-timing"] = chart = timing_chart(zone)
        chart.title = zone_title(zone.zone, number, len(zones))
    return charts


def plan_sheet(charts: list[Chart]) -> bytes:
    empty = Chart("There is no zone to plan for.", "", (HALF_WIDTH, 20), Axes.set_axis_off, (), ())
    return sheet(charts or [empty], max(ceil(sqrt(len(charts) / 2)), 1))


def _draw(plan: ZonePlan, names: list[str], axes: Axes) -> None:
    cycle = plan.cycle or 1.0
    frame(axes, "time in the cycle at the stop line (s)")
    notes = [*map(_note, plan.streams), *(f"{walk.flow:,.0f} persons/h" for walk in plan.walks)]
    name_rows(axes, [shortened(name, _LONGEST_NAME) for name in names], notes)
    axes.set_xlim(0, cycle)
    rails = (box(0, row - _HALF_RAIL, cycle, row + _HALF_RAIL) for row in range(len(names)))
    fill(axes, rails, GRID)
    streams = [(row, one) for row, one in enumerate(plan.streams) if one.platoon_size]
    windows = {
        GREEN: [(row, one.offset, one.green) for row, one in streams],
        ORANGE: [
            (row, w.offset, w.duration) for row, w in enumerate(plan.walks, len(plan.streams))
        ],
    }
    for colour, found in windows.items():
        bars = (
            box(start, row - _HALF_BAR, end, row + _HALF_BAR)
            for row, offset, duration in found
            for start, end in spans(offset, duration, cycle)
        )
        fill(axes, bars, colour)
    slots = [
        (row, (one.offset + one.green * index / one.platoon_size) % cycle)
        for row, one in streams
        for index in range(1, one.platoon_size)
    ]
    cuts = ([(at, row - _HALF_BAR), (at, row + _HALF_BAR)] for row, at in slots)
    trace(axes, cuts, PAPER, linewidth=0.7)
    key: dict[str, Artist] = {"window, with a slot for each of its L vehicles": swatch(GREEN)}
    if plan.walks:
        key["time to walk over a crossing"] = swatch(ORANGE)
    legend_below(axes, key)


def _note(stream: Stream) -> str:
    platoon = f"L = {stream.platoon_size}" if stream.platoon_size else "no window"
    return f"{stream.flow:,.0f} veh/h, {platoon}{', muted' if stream.muted else ''}"
