"""The demand of a `--demand` file."""

import re
from pathlib import Path
from unicodedata import normalize

from cmat_sumo.demand.assignment import demand_of_routes
from cmat_sumo.demand.flow_table import read_table
from cmat_sumo.demand.flows import Demand
from cmat_sumo.demand.routing import shortest_route
from cmat_sumo.errors import InputError, suggest
from cmat_sumo.files.csv import unguard
from cmat_sumo.network.graph import Graph
from cmat_sumo.network.roads import Network


def read_demand_csv(path: Path, graph: Graph) -> Demand:
    """The flow of each movement when every row takes the shortest route between its edges."""
    network = graph.network
    flows: dict[tuple[str, ...], float] = {}
    lines: dict[tuple[str, str], int] = {}
    for line, origin, destination, flow in read_table(path):
        ends = (_edge(path, line, origin, network), _edge(path, line, destination, network))
        if ends in lines:
            cause = f"lines {lines[ends]} and {line} both go from {ends[0]!r} to {ends[1]!r}"
            raise InputError(path, cause, "Keep one row, with the total flow.")
        lines[ends] = line
        if not flow:
            continue
        route = shortest_route(network, *ends)
        if route is None:
            cause = f"line {line}: no route leads from {ends[0]!r} to {ends[1]!r}"
            raise InputError(path, cause, "Check the direction of both edges.")
        flows[route] = flow
    demand = demand_of_routes(graph, flows)
    if graph.zones and not demand.flows:
        cure = "Give a flow from an edge before a controlled junction to an edge after it."
        raise InputError(path, "none of its traffic passes a controlled junction", cure)
    return demand


def _edge(path: Path, line: int, cell: str, network: Network) -> str:
    # Spreadsheets keep an id such as 007 as '007 or ="007".
    for spelling in (cell, unguard(cell), re.sub(r'^="(.*)"$', r"\1", cell)):
        # An accented letter may be saved as one character or as two.
        for name in (spelling, normalize("NFC", spelling), normalize("NFD", spelling)):
            if name in network.edges:
                return name
    cure = "Use the ids of its <edge> elements, in a column formatted as text."
    if not cell.isascii():
        cure = "If the id looks garbled here, save the file as UTF-8."
    cause = f"line {line}: {network.path.name} has no edge {cell!r}"
    raise InputError(path, cause, suggest(cell, network.edges) + cure)
