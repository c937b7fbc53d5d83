"""`report.html`: one run."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cmat_sumo.audit.gaps import GAP_TOLERANCE
from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.plots.traffic_charts import gap_chart
from cmat_sumo.results.recording import Recording
from cmat_sumo.results.report.page import (
    HALF_WIDTH,
    alert,
    bullets,
    figure,
    note,
    number,
    page,
    pair,
    provenance,
    table,
)
from cmat_sumo.results.report.zone_sections import zone_sections
from cmat_sumo.results.summary_file import upgraded
from cmat_sumo.wording import EARLY_ENDS, counted, percent, standstill_text

if TYPE_CHECKING:
    from cmat_sumo.results.result import Result


def run_page(result: "Result", recording: Recording) -> str:
    summary = upgraded(result.summary)
    facts = [
        counted(len(summary["controlled_junctions"]), "junction"),
        f"{summary['end'] - summary['begin']:,.0f} s simulated",
        f"step {summary['step_length']:g} s",
        "random seed" if summary["seed"] is None else f"seed {summary['seed']}",
    ]
    if result.settings.simulation.automated:
        facts.append("automated vehicles")
    if (share := result.settings.simulation.penetration) < 1:
        facts.append(f"{percent(share)} automated")
    return page(
        f"{Path(summary['scenario']).name} under {summary['policy']}",
        ", ".join(facts),
        _alerts(result),
        _tiles(summary),
        zone_sections(result, recording),
        _audit(result),
        [tag("h2", "Notes"), bullets(summary["notices"])] if summary["notices"] else None,
        provenance(summary),
    )


def _alerts(result: "Result") -> Iterator[Node]:
    summary = upgraded(result.summary)
    if standstill := standstill_text(summary):
        yield alert(f"The run has failed: {standstill}.")
    if not result.audit.passed:
        yield alert("The audit found a safety violation.", result.audit.violations)
    if summary["partial"]:
        reason = EARLY_ENDS[summary["ended"]]
        yield alert(f"The results are partial. The run stopped at {summary['end']:g} s: {reason}.")
    if not summary["vehicles"]["total"]:
        yield note("The scenario has no vehicles in this time.")


def _tiles(summary: Mapping[str, Any]) -> Node:
    vehicles = summary["vehicles"]
    unfinished = vehicles["unfinished"] + vehicles["not_inserted"]
    figures: dict[str, Content] = {
        "mean delay": number(summary["delay"]["mean"], ",.1f", " s"),
        "95th-percentile delay": number(summary["delay"]["p95"], ",.1f", " s"),
        "throughput in veh/h": number(summary["throughput"], ",.0f"),
        "stops a vehicle": number(summary["stops"], ".2f"),
        f"unfinished, of {vehicles['total']:,}": f"{unfinished:,}",
    }
    for key, name in (("automated", "automated vehicle"), ("human", "human driver")):
        if (group := summary[key]) and group["total"]:
            figures[f"delay of {counted(group['total'], name)}"] = f"{group['mean_delay']:,.1f} s"
    if persons := summary["persons"]:
        figures[f"delay of {counted(persons['total'], 'person')}"] = (
            f"{persons['mean_delay']:,.1f} s"
        )
        figures["longest wait at a kerb"] = f"{persons['longest_wait']:,.0f} s"
    if trams := summary["trams"]:
        figures[f"delay of {counted(trams['total'], 'tram')}"] = f"{trams['mean_delay']:,.1f} s"
    if vehicles["removed"]:
        figures["removed on the way"] = f"{vehicles['removed']:,}"
    if summary["emissions"]:
        figures["CO₂ in g/km"] = number(summary["emissions"]["co2_g_per_km"], ",.0f")
    if summary["controller"] is not None:
        passed = summary["audit"]["passed"]
        verdict, style = ("passed", "good") if passed else ("failed", "bad")
        figures["audit"] = tag("span", verdict, class_=style)
    tiles = (tag("div", tag("b", value), tag("small", name)) for name, value in figures.items())
    return tag("div", tiles, class_="tiles")


def _audit(result: "Result") -> Content:
    audit, tau_c = result.audit, result.settings.parameters.tau_c
    others = audit.contacts_not_ours
    rows = {
        "crossings of a zone": f"{len(audit.passages):,}",
        "crossings that could not be matched": number(audit.unmatched_crossings, ","),
        "bodies that overlap": f"{audit.overlaps:,}",
        "collisions that SUMO reports": f"{audit.collisions:,}",
        "contacts that are not ours": number(None if others is None else len(others), ","),
        "vehicles driven over their limit": number(audit.over_limit, ","),
        "teleports": f"{audit.teleports:,}",
        f"gaps under {tau_c - GAP_TOLERANCE:g} s": f"{audit.short_gaps:,}",
        "smallest gap": number(audit.min_gap, ".2f", " s"),
        "crossings at constant speed": number(audit.constant_speed_share, ".1%"),
        "hard brakings": f"{audit.hard_brakings:,}",
    }
    if result.summary.get("human"):
        rows[f"gaps under {tau_c - GAP_TOLERANCE:g} s between two humans"] = number(
            audit.short_gaps_of_humans, ","
        )
    if result.person_rows:
        rows["contacts with a person"] = number(audit.person_contacts, ",")
        rows["corners cut over a person behind the kerb"] = number(audit.kerb_overlaps, ",")
    caption = "Between vehicles on conflicting movements, in all zones. Those under 10 s are kept."
    return [
        tag("h2", "Audit"),
        note("Drivers choose their own gaps here, so the audit measures and passes no verdict.")
        if result.summary["controller"] is None
        else None,
        pair(
            figure(gap_chart(audit.gaps, tau_c, HALF_WIDTH), "Gaps at conflicts", caption)
            if len(audit.gaps)
            else note("No two vehicles passed a conflict point within 10 s."),
            table(["from the positions that SUMO reports", ""], rows.items()),
        ),
    ]
