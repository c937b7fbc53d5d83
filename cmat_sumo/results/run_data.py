"""All that a run measured, from which its charts and pages are made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cmat_sumo.audit.findings import AuditReport
from cmat_sumo.demand.flows import Demand
from cmat_sumo.network.graph import Graph
from cmat_sumo.planning.plan import Plan
from cmat_sumo.results.persons import PersonRow
from cmat_sumo.results.recording import Recording
from cmat_sumo.results.vehicles import VehicleRow
from cmat_sumo.settings import Settings


@dataclass(frozen=True, kw_only=True)
class RunData:
    """The fields of a `Result`, which describes them."""

    summary: dict[str, Any]
    settings: Settings = field(repr=False)
    graph: Graph = field(repr=False)
    demand: Demand = field(repr=False)
    plan: Plan | None = field(repr=False)
    audit: AuditReport = field(repr=False)
    rows: Sequence[VehicleRow] = field(repr=False)
    attachments: Mapping[str, str | bytes] = field(repr=False)
    recording: Recording | None = field(default=None, repr=False)
    person_rows: Sequence[PersonRow] = field(default=(), repr=False)
