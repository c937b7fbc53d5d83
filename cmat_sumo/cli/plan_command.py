"""The `plan` command."""

from typing import Any

import click

from cmat_sumo.cli.flags import keys_of, read_request, scenario_options
from cmat_sumo.cli.terminal import notice, say, say_table
from cmat_sumo.errors import InputError
from cmat_sumo.files.atomic import json_text, write_files
from cmat_sumo.files.versions import PLAN_VERSION
from cmat_sumo.plotting.chart import write_charts
from cmat_sumo.settings import PLANNED_POLICIES

_SETTINGS = [
    *keys_of("parameters", "zoning", "planning"),
    "policy",
    "fill",
    "max_walk_wait",
    "seed",
    "scale",
    "automated",
]


@click.command("plan")
@scenario_options("NET_OR_SCENARIO", files=("out", "demand"), settings=_SETTINGS)
def command(**options: Any) -> None:
    """Plan the cycle, platoons and offsets of each zone."""
    request = read_request(options)
    if (policy := request.settings.control.policy) not in PLANNED_POLICIES:
        cure = f"Choose {' or '.join(PLANNED_POLICIES)}."
        raise InputError("settings", f"policy {policy} follows no plan", cure)

    from cmat_sumo.experiments.inputs import name_idle_speed, name_junctions, read_inputs
    from cmat_sumo.experiments.steps import make_plan
    from cmat_sumo.planning.plan_file import plan_to_dict
    from cmat_sumo.planning.timing_diagram import plan_charts, plan_sheet

    inputs = read_inputs(request.scenario, request.settings, request.sumo_options, notice)
    graph = inputs.graph()
    name_junctions(graph, notice)
    name_idle_speed(graph, request.settings, notice)
    plan = make_plan(graph, inputs.demand(graph, request.demand, notice), request.settings)
    for text in plan.notices:
        notice(text)
    charts = plan_charts(plan.zones)
    files = {**inputs.attachments, "plan.png": plan_sheet(list(charts.values()))}
    write_files(request.out, {**files, "plan.json": json_text(plan_to_dict(plan), PLAN_VERSION)})
    if request.figures:
        write_charts(request.out, charts, request.figures)
    for zone in plan.zones:
        solved = f"{zone.solver}, {zone.status}" if zone.solver else str(zone.status)
        gap = f", gap {zone.gap:.1%}" if zone.gap else ""
        say(f"Zone {zone.zone}: model {zone.model}, cycle {zone.cycle:.2f} s ({solved}{gap})")
        rows = [
            [
                s.id,
                f"{s.flow:.0f}",
                s.platoon_size,
                *(f"{t:.2f}" for t in (s.offset, s.green, s.red)),
            ]
            for s in zone.streams
        ]
        say_table([["stream", "veh/h", "platoon", "offset", "green", "red"], *rows])
        rows = [
            [w.crossing, f"{w.flow:.0f}", f"{w.offset:.2f}", f"{w.duration:.2f}"]
            for w in zone.walks
        ]
        say_table([["crossing", "persons/h", "offset", "duration"], *rows] if rows else ())
    say(f"Written to {request.out}")
