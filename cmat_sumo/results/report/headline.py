"""What stands at the top of a run's page, and for a result in a notebook."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.report.page import alert, html_text, note, number, table
from cmat_sumo.results.run_data import RunData
from cmat_sumo.results.summary_file import upgraded
from cmat_sumo.wording import (
    EARLY_ENDS,
    OVERLOADED,
    counted,
    percent,
    standstill_text,
    warm_up_text,
)


def notebook_html(result: RunData) -> str:
    title, facts = heading(result)
    rows = headline_figures(upgraded(result.summary)).items()
    top = tag("p", tag("b", title), tag("br"), facts)
    return html_text(tag("div", top, alerts(result), table(["figure", "value"], rows)))


def heading(result: RunData) -> tuple[str, str]:
    summary = result.summary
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
    return f"{Path(summary['scenario']).name} under {summary['policy']}", ", ".join(facts)


def alerts(result: RunData) -> Iterator[Node]:
    summary = upgraded(result.summary)
    if standstill := standstill_text(summary):
        yield alert(f"The run has failed: {standstill}.")
    if not result.audit.passed:
        yield alert("The audit found a safety violation.", result.audit.violations)
    if summary["partial"]:
        reason = EARLY_ENDS[summary["ended"]]
        yield alert(f"The results are partial. The run stopped at {summary['end']:g} s: {reason}.")
    if summary["overloaded"]:
        yield alert(OVERLOADED)
    if summary["warm_up"]:
        yield note(warm_up_text(summary["warm_up"]))
    elif not summary["vehicles"]["total"]:
        yield note("The scenario has no vehicles in this time.")


def headline_figures(summary: Mapping[str, Any]) -> dict[str, Content]:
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
    if riders := summary["riders"]:
        figures[f"delay of {counted(riders['total'], 'rider')}"] = f"{riders['mean_delay']:,.1f} s"
    if summary["plan_share"] is not None:
        figures["crossings in their window"] = f"{summary['plan_share']:.0%}"
    if trams := summary["trams"]:
        figures[f"delay of {counted(trams['total'], 'tram')}"] = f"{trams['mean_delay']:,.1f} s"
    if vehicles["removed"]:
        figures["removed on the way"] = f"{vehicles['removed']:,}"
    if summary["emissions"]:
        figures["CO₂ in g/km"] = number(summary["emissions"]["co2_g_per_km"], ",.0f")
    if summary["controller"] is not None:
        passed = summary["audit"]["passed"]
        verdict, style = ("passed", "good") if passed else ("failed", "bad")
        if passed and not summary["audit"]["crossings"]:
            verdict, style = "no crossing", "muted"
        figures["audit"] = tag("span", verdict, class_=style)
    return figures
