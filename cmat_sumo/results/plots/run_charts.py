"""Which charts a run has."""

from collections.abc import Iterator, Mapping
from typing import Any

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.graph_charts import conflict_charts
from cmat_sumo.network.road_shapes import RoadShapes
from cmat_sumo.planning.timing_diagram import timing_chart
from cmat_sumo.plotting.chart import FULL_WIDTH, HALF_WIDTH, Chart
from cmat_sumo.plotting.colours import INK, policy_colour, policy_marker
from cmat_sumo.results.delay_course import course_of, vehicle_course
from cmat_sumo.results.plots.delay_map import delay_map
from cmat_sumo.results.plots.delay_over_time import Series, delay_over_time
from cmat_sumo.results.plots.gap_chart import gap_chart
from cmat_sumo.results.plots.queue_chart import queue_chart
from cmat_sumo.results.plots.time_space import time_space_chart
from cmat_sumo.results.run_data import RunData
from cmat_sumo.results.summary_file import upgraded
from cmat_sumo.results.trajectories import trajectories
from cmat_sumo.results.zone_delays import ZoneDelay, zone_delays
from cmat_sumo.wording import counted, decision_text

_LOW_AND_WIDE, _BESIDE_A_GRAPH = (FULL_WIDTH, 240), (HALF_WIDTH, 360)


class RunCharts:
    """A chart that has nothing to show is left out."""

    def __init__(self, result: RunData) -> None:
        self._result = result
        self._shapes = RoadShapes(result.graph.network)
        self._excerpt = result.recording.excerpt if result.recording else ()
        self._ways = trajectories(result.graph, self._excerpt)
        self._plans = upgraded(result.summary)["plans"]
        self.zones = zone_delays(result)

    def all(self) -> dict[str, Chart]:
        of_zones = (self.of_zone(one) for one in self.zones)
        return self.overall() | {name: one for found in of_zones for name, one in found.items()}

    def overall(self) -> dict[str, Chart]:
        result, charts = self._result, {}
        if result.rows:
            charts["delay-over-time"] = self._delay_over_time()
        if len(self.zones) > 1:
            charts["map"] = delay_map(self._shapes, self.zones)
        if len(result.audit.gaps):
            tau_c, has_humans = result.settings.parameters.tau_c, bool(result.summary.get("human"))
            charts["gaps"] = gap_chart(result.audit.gaps, tau_c, has_humans=has_humans)
        return charts

    def of_zone(self, entry: ZoneDelay) -> dict[str, Chart]:
        """In the order in which they fill a page best."""
        charts, timing = conflict_charts(self._shapes, entry.zone), self._timing(entry.zone)
        if timing and timing.size[0] == HALF_WIDTH:
            charts["timing"] = timing
        if len(charts) % 2:
            charts |= self._queues(entry.zone, _BESIDE_A_GRAPH)
        if timing:
            charts["timing"] = timing
        diagrams = enumerate(self._time_space(entry.zone), 1)
        charts |= {f"trajectories-{number}": chart for number, chart in diagrams}
        if "queues" not in charts:
            charts |= self._queues(entry.zone, _LOW_AND_WIDE)
        return {f"zone-{entry.number}-{name}": chart for name, chart in charts.items()}

    def plan_entry(self, zone: Zone) -> Mapping[str, Any] | None:
        """The zone's entry in the `plans` of the summary."""
        return next((one for one in self._plans if one["zone"] == zone.id), None)

    def _delay_over_time(self) -> Chart:
        result, policy = self._result, self._result.summary["policy"]
        walks = (
            (one.depart, one.delay, one.arrival is None)
            for one in result.person_rows
            if one.depart is not None and one.has_walked
        )
        style = policy_colour(policy), policy_marker(policy)
        series = {
            "vehicles": Series([vehicle_course(result.rows)], *style),
            "persons": Series([course_of(walks)], INK, "."),
        }
        return delay_over_time(series, _LOW_AND_WIDE, "")

    def _timing(self, zone: Zone) -> Chart | None:
        plans = self._result.plan.zones if self._result.plan else ()
        if not (plan := next((p for p in plans if set(p.junctions) == set(zone.junctions)), None)):
            return None
        chart = timing_chart(plan)
        if (entry := self.plan_entry(zone)) and (text := decision_text(entry)):
            chart.caption += f". In this run {text}"
        if later := sum(new["zone"] == plan.zone for new in self._result.summary["replans"]):
            chart.caption += f". This is the first plan; it was replaced {counted(later, 'time')}."
        return chart

    def _queues(self, zone: Zone, size: tuple[float, float]) -> dict[str, Chart]:
        recording = self._result.recording
        if not recording or len(recording.queue_times) < 2 or not recording.excerpt:
            return {}
        edges = sorted({movement.entry.edge for movement in zone.movements.values()})
        queues = {edge: recording.queues[edge] for edge in edges}
        return {"queues": queue_chart(recording.queue_times, queues, size)}

    def _time_space(self, zone: Zone) -> Iterator[Chart]:
        settings = self._result.settings
        # A stored result of an earlier release does not say what decided.
        has_windows = (self.plan_entry(zone) or {}).get("decided_by") in ("windows", "both")
        for lane, role in self._lanes_to_show(zone):
            caption = f"{role}. Each line is the front of a vehicle, while it is on this one road."
            if has_windows and self._result.summary["policy"] == "cmat" and settings.control.fill:
                caption += " Outside its window, a vehicle has moved up into free time."
            lengths = (way.length for way in zone.movements.values() if way.entry.id == lane)
            yield time_space_chart(
                lane,
                caption,
                self._ways[lane],
                self._excerpt,
                upstream=1.5 * settings.zoning.adjustment_length,
                zone_length=max(lengths),
                has_windows=has_windows,
            )

    def _lanes_to_show(self, zone: Zone) -> Iterator[tuple[str, str]]:
        ways = self._ways
        entry = {name: movement.entry.id for name, movement in zone.movements.items()}
        used = sorted(ways.keys() & set(entry.values()), key=lambda lane: (-len(ways[lane]), lane))
        if not used:
            return
        yield used[0], "The busiest entry lane of this stretch of time"
        rivals = [{entry[name] for name in conflict.movements} for conflict in zone.conflicts]
        if foe := next((lane for lane in used[1:] if {used[0], lane} in rivals), None):
            yield foe, "The busiest lane in conflict with it, over the same time"
