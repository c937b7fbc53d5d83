"""The timing diagram of a cycle."""

from math import ceil, sqrt

from cmat_sumo.planning.plan import Plan, Stream, ZonePlan
from cmat_sumo.results.plots.axes import Axis, Chart, rows
from cmat_sumo.results.plots.drawing import (
    GREEN,
    GRID,
    INK,
    ORANGE,
    PAPER,
    Areas,
    Drawing,
    Lines,
    Text,
    grid,
    legend,
    shortened,
    swatch,
    text_width,
    titled,
)
from cmat_sumo.results.plots.road_map import zone_title

_HEIGHT, _LOWEST_ROW, _HIGHEST_ROW = 420, 16, 32


def windows(stream: Stream, cycle: float) -> list[tuple[float, float]]:
    """When the stream's window is open within one cycle: twice, if it wraps round."""
    return _spans(stream.offset, stream.green, cycle) if stream.platoon_size else []


def _spans(offset: float, duration: float, cycle: float) -> list[tuple[float, float]]:
    start = offset % cycle
    end = start + duration
    return [(start, min(end, cycle))] + ([(0.0, end - cycle)] if end > cycle + 1e-9 else [])


def timing_diagram(plan: ZonePlan, width: float) -> Drawing:
    """A row for each stream, with a slot for each vehicle, and one for each crossing."""
    cycle, streams = plan.cycle, plan.streams
    notes = [*map(_note, streams), *(f"{walk.flow:,.0f} persons/h" for walk in plan.walks)]
    names = [*(stream.id for stream in streams), *(walk.crossing for walk in plan.walks)]
    count = max(len(names), 1)
    chart = Chart(
        width,
        min(max(_LOWEST_ROW, _HEIGHT / count), _HIGHEST_ROW) * count,
        Axis("time in the cycle at the stop line (s)", 0, cycle or 1),
        rows([shortened(name, round(width / 20)) for name in names]),
        right=12 + max(text_width(note, 11) for note in ["  ", *notes]),
    )
    for row, stream in enumerate(streams):
        top, bottom = row + 0.18, row + 0.82
        slot = stream.green / max(stream.platoon_size, 1)
        starts = [(stream.offset + slot * k) % cycle for k in range(1, stream.platoon_size)]
        chart.plot.add(
            Areas([chart.box(0, row + 0.42, cycle, row + 0.58)], GRID),
            Areas([chart.box(a, top, b, bottom) for a, b in windows(stream, cycle)], GREEN),
            Lines([chart.path([(start, top), (start, bottom)]) for start in starts], PAPER),
        )
    for row, walk in enumerate(plan.walks, len(streams)):
        spans = _spans(walk.offset, walk.duration, cycle)
        chart.plot.add(
            Areas([chart.box(0, row + 0.42, cycle, row + 0.58)], GRID),
            Areas([chart.box(a, row + 0.18, b, row + 0.82) for a, b in spans], ORANGE),
        )
    for row, note in enumerate(notes):
        chart.note_beside(row + 0.5, note)
    entries = [("window, with a slot for each of its L vehicles", swatch(GREEN))]
    entries += [("time to walk over a crossing", swatch(ORANGE))] if plan.walks else []
    return grid([chart.drawing, legend(entries, width)])


def _note(stream: Stream) -> str:
    platoon = f"L = {stream.platoon_size}" if stream.platoon_size else "no window"
    return f"{stream.flow:,.0f} veh/h, {platoon}{', muted' if stream.muted else ''}"


def plan_facts(plan: ZonePlan) -> str:
    return (
        f"model {plan.model}, cycle {plan.cycle:.1f} s, demand {plan.flow:,.0f} veh/h, "
        f"capacity {plan.capacity:,.0f} veh/h"
    )


def plan_picture(plan: Plan) -> Drawing:
    """Every zone's timing diagram."""
    count = len(plan.zones)
    panels = [
        titled(timing_diagram(zone, 760), zone_title(zone.zone, number, count), plan_facts(zone))
        for number, zone in enumerate(plan.zones, 1)
    ]
    if not panels:
        return Drawing(300, 20, [Text((0, 10), "There is no zone to plan for.", colour=INK)])
    return grid(panels, ceil(sqrt(count / 2)), gap=24)
