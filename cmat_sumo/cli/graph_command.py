"""The `graph` command."""

from collections import Counter
from typing import Any

import click

from cmat_sumo.cli.flags import keys_of, read_request, scenario_options
from cmat_sumo.cli.terminal import notice, say, say_table
from cmat_sumo.files.atomic import json_text, write_files
from cmat_sumo.files.versions import GRAPH_VERSION
from cmat_sumo.plotting.chart import write_charts
from cmat_sumo.wording import counted

_KINDS = ("crossing", "merge", "diverge", "near")


@click.command("graph")
@scenario_options("NET_OR_SCENARIO", settings=[*keys_of("zoning"), "vehicle_length"])
def command(**options: Any) -> None:
    """Find the movements and conflicts of a network."""
    request = read_request(options)

    from cmat_sumo.experiments.inputs import name_junctions, read_inputs
    from cmat_sumo.network.graph_charts import graph_charts, graph_sheet
    from cmat_sumo.results.graph_file import graph_to_dict

    inputs = read_inputs(request.scenario, request.settings, request.sumo_options, notice)
    graph = inputs.graph()
    name_junctions(graph, notice)
    charts = graph_charts(graph.network, graph.zones)
    files = {**inputs.attachments, "graph.png": graph_sheet(list(charts.values()))}
    write_files(
        request.out, {**files, "graph.json": json_text(graph_to_dict(graph), GRAPH_VERSION)}
    )
    if request.figures:
        write_charts(request.out, charts, request.figures)
    say(f"{request.scenario.name}: {counted(len(graph.zones), 'zone')}")
    rows: list[list[object]] = [["zone", "junctions", "movements", *_KINDS]]
    for zone in graph.zones:
        kinds = Counter[str](conflict.kind for conflict in zone.conflicts)
        rows.append(
            [zone.id, len(zone.junctions), len(zone.movements), *map(kinds.__getitem__, _KINDS)]
        )
    if len(graph.zones) > 1:
        # The map numbers its zones, and a zone's id is often another number.
        rows = [[*row, number or "on map"] for number, row in enumerate(rows)]
    say_table(rows if graph.zones else ())
    say(f"Written to {request.out}")
