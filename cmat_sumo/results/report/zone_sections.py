"""The part of a run's report that shows each zone."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import TYPE_CHECKING

from cmat_sumo.network.graph import Zone
from cmat_sumo.planning.plan import ZonePlan
from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.plots.drawing import shortened
from cmat_sumo.results.plots.road_map import RoadMap, zone_facts, zone_title
from cmat_sumo.results.plots.timing_diagram import plan_facts, timing_diagram
from cmat_sumo.results.plots.traffic_charts import queue_chart, time_space_diagram
from cmat_sumo.results.recording import QUEUE_REACH, Recording
from cmat_sumo.results.report.page import FULL_WIDTH, HALF_WIDTH, figure, folded, note, pair, table
from cmat_sumo.results.trajectories import Trajectory, trajectories
from cmat_sumo.wording import counted

if TYPE_CHECKING:
    from cmat_sumo.results.result import Result

_ZONES_LISTED = 14
_LONGEST_ID_BESIDE = 20


def zone_sections(result: "Result", recording: Recording) -> Iterator[Content]:
    """Of several zones, all but the busiest start folded."""
    zones = result.graph.zones
    if not zones:
        yield note("No junction is controlled or audited.")
        return
    roads = RoadMap(result.graph.network)
    ways = trajectories(result.graph, recording.excerpt)
    crossings = Counter(passage.zone for passage in result.audit.passages)
    busiest = max(zones, key=lambda zone: crossings[zone.id])
    if len(zones) > 1:
        yield tag("h2", "Zones")
        overview = roads.overview(zones, HALF_WIDTH, 420)
        caption = "The numbers are those of the sections below."
        yield pair(figure(overview, "Map", caption), _busiest_zones(zones, crossings, recording))
    for number, zone in enumerate(zones, 1):
        graph = figure(roads.conflicts(zone, HALF_WIDTH), "Conflict graph", zone_facts(zone))
        content = _arranged(
            result, zone, recording, graph, [*_time_space(result, zone, recording, ways)]
        )
        title = zone_title(zone.id, number, len(zones))
        if len(zones) == 1:
            yield [tag("h2", title), content]
        else:
            facts = f"crossed {counted(crossings[zone.id], 'time')}"
            yield folded(title, facts, content, is_open=zone is busiest)


def _busiest_zones(zones: Sequence[Zone], crossings: Counter[str], recording: Recording) -> Node:
    ranked = sorted(enumerate(zones, 1), key=lambda entry: -crossings[entry[1].id])
    rows = (
        [
            f"{number}. Zone {shortened(zone.id)}",
            f"{len(zone.movements):,}",
            f"{crossings[zone.id]:,}",
            f"{sum(fmean(queue or [0]) for queue in _queues_of(zone, recording).values()):.1f}",
        ]
        for number, zone in ranked[:_ZONES_LISTED]
    )
    return table(["busiest zones", "movements", "crossings", "mean queue"], rows)


def _arranged(
    result: "Result", zone: Zone, recording: Recording, graph: Node, diagrams: list[Node]
) -> Content:
    """Beside the graph goes the timing diagram if it fits, and else the queues."""
    plans = result.plan.zones if result.plan else ()
    plan = next((plan for plan in plans if set(plan.junctions) == set(zone.junctions)), None)
    if plan and all(len(stream.id) <= _LONGEST_ID_BESIDE for stream in plan.streams):
        beside = _timing(result, plan, HALF_WIDTH)
        return [pair(graph, beside), diagrams, _queues(zone, recording, FULL_WIDTH, 170)]
    timing = _timing(result, plan, FULL_WIDTH) if plan else None
    return [pair(graph, _queues(zone, recording, HALF_WIDTH, 300)), timing, diagrams]


def _timing(result: "Result", plan: ZonePlan, width: float) -> Node:
    caption = plan_facts(plan)
    if later := sum(new["zone"] == plan.zone for new in result.summary["replans"]):
        caption += f". This is the first plan; it was replaced {counted(later, 'time')}."
    return figure(timing_diagram(plan, width), "Timing diagram", caption)


def _time_space(
    result: "Result", zone: Zone, recording: Recording, ways: Mapping[str, Sequence[Trajectory]]
) -> Iterator[Node]:
    for lane, role in _lanes_to_show(zone, ways):
        lengths = (way.length for way in zone.movements.values() if way.entry.id == lane)
        diagram = time_space_diagram(
            lane,
            ways[lane],
            recording.excerpt,
            upstream=1.5 * result.settings.zoning.adjustment_length,
            zone_length=max(lengths),
            width=FULL_WIDTH,
        )
        caption = f"{role}. Each line is the front of a vehicle, from its last lane change on."
        if result.plan and result.settings.control.fill and result.summary["policy"] == "cmat":
            caption += " Outside its window, a vehicle has moved up into free time."
        yield figure(diagram, f"Time and space on {lane}", caption)


def _lanes_to_show(
    zone: Zone, ways: Mapping[str, Sequence[Trajectory]]
) -> Iterator[tuple[str, str]]:
    entry = {name: movement.entry.id for name, movement in zone.movements.items()}
    used = sorted(ways.keys() & set(entry.values()), key=lambda lane: (-len(ways[lane]), lane))
    if not used:
        return
    yield used[0], "The busiest entry lane of this stretch of time"
    rivals = [{entry[name] for name in conflict.movements} for conflict in zone.conflicts]
    if foe := next((lane for lane in used[1:] if {used[0], lane} in rivals), None):
        yield foe, "The busiest lane in conflict with it, over the same time"


def _queues(zone: Zone, recording: Recording, width: float, height: float) -> Node | None:
    times = recording.queue_times
    if len(times) < 2 or not recording.excerpt:
        return None
    caption = (
        f"Vehicles below 5 km/h within about {QUEUE_REACH:g} m of the stop line, stacked by entry "
        f"road. Means over {times[1] - times[0]:,.0f} s."
    )
    return figure(queue_chart(times, _queues_of(zone, recording), width, height), "Queues", caption)


def _queues_of(zone: Zone, recording: Recording) -> dict[str, Sequence[float]]:
    edges = sorted({movement.entry.edge for movement in zone.movements.values()})
    return {edge: recording.queues[edge] for edge in edges}
