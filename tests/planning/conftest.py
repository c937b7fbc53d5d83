from functools import cache
from pathlib import Path

import pytest

from cmat_sumo.demand.flows import Demand
from cmat_sumo.network.reader import read_network
from cmat_sumo.network.zones import build_graph
from cmat_sumo.planning.planner import make_plan
from cmat_sumo.settings import Settings

NETS = Path(__file__).parents[2] / "sumo_nets"


@pytest.fixture(scope="session")
def layout():
    """The graph of a bundled layout. `grouped` is `connected` as one zone."""

    @cache
    def load(name):
        values = {"groups": [["major", "minor"]]} if name == "grouped" else {}
        name = "connected" if name == "grouped" else name
        network = read_network(NETS / name / f"{name}.net.xml")
        return build_graph(network, Settings.from_mapping(values))

    return load


@pytest.fixture(scope="session")
def plan_for(layout):
    """The plan of a layout. `flows` is one number for all movements, a list, or a Demand."""

    def plan(name, flows, **values):
        graph = layout(name)
        movements = [movement for zone in graph.zones for movement in zone.movements]
        if not isinstance(flows, Demand):
            flows = flows if isinstance(flows, list) else [flows] * len(movements)
            flows = Demand(dict(zip(movements, flows, strict=False)))
        return make_plan(graph, flows, Settings.from_mapping({"solver": "highs"} | values))

    return plan


@pytest.fixture(params=["highs", "gurobi"])
def solver(request):
    if request.param == "gurobi":
        pytest.importorskip("gurobipy")
    return request.param
