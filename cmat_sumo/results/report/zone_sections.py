"""The part of a run's report that shows each zone."""

from collections.abc import Iterator, Sequence

from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.plots.run_charts import RunCharts
from cmat_sumo.results.report.figures import figures
from cmat_sumo.results.report.page import MISSING, folded, note, number, pair, table
from cmat_sumo.results.zone_delays import ZoneDelay, busiest_first
from cmat_sumo.wording import counted, decision_text, shortened, zone_title

# Each takes about half a second to draw, and a tenth of a megabyte.
MOST_ZONES_DRAWN = 12


def zone_sections(charts: RunCharts, overview: Node | None) -> Iterator[Content]:
    """Of several zones, all but the busiest start folded."""
    zones, ranked = charts.zones, busiest_first(charts.zones)
    if not zones:
        yield note("No junction is controlled or audited.")
        return
    if overview is None:
        yield tag("h2", zone_title(zones[0].zone.id, 1, 1))
        yield note(f"It was {_facts(charts, zones[0])}.")
        yield pair(figures(charts.of_zone(zones[0])).values())
        return
    drawn, rest = ranked[:MOST_ZONES_DRAWN], ranked[MOST_ZONES_DRAWN:]
    yield tag("h2", "Zones")
    yield pair(overview, _table(charts, "busiest zones", drawn))
    sections = [(one, charts.of_zone(one)) for one in sorted(drawn, key=lambda one: one.number)]
    shown = figures({name: chart for _, own in sections for name, chart in own.items()})
    for one, own in sections:
        title = zone_title(one.zone.id, one.number, len(zones))
        yield folded(
            title, _facts(charts, one), pair(map(shown.get, own)), is_open=one is ranked[0]
        )
    if rest:
        hint = "--figures saves the charts of every zone"
        yield folded(counted(len(rest), "quieter zone"), hint, _table(charts, "zone", rest))


def _facts(charts: RunCharts, zone: ZoneDelay) -> str:
    lost = "" if zone.delay is None else f", with {zone.delay:,.1f} s lost for each"
    plan = charts.plan_entry(zone.zone)
    decided = f"; {text}" if plan and (text := decision_text(plan)) else ""
    return f"crossed {counted(zone.crossings, 'time')}{lost}{decided}"


def _table(charts: RunCharts, heading: str, zones: Sequence[ZoneDelay]) -> Node:
    rows = (
        [
            f"{one.number}. Zone {shortened(one.zone.id)}",
            f"{len(one.zone.movements):,}",
            f"{one.crossings:,}",
            number(one.delay, ",.1f"),
            (charts.plan_entry(one.zone) or {}).get("decided_by") or MISSING,
        ]
        for one in zones
    )
    return table([heading, "movements", "crossings", "delay (s)", "times by"], rows)
