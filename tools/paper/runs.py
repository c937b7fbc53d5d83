"""Runs a series, and keeps each run so that none is repeated."""

import json
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

import cmat_sumo
from cmat_sumo.files.atomic import json_text, write_files
from paper.capacity import WARM_UP, backlog_growth, find_capacity, is_served
from paper.cases import OVERLOADS, PATTERNS, Series

# After the warm-up, these leave five and two of the longest cycles.
END, OVERLOAD_END = 780, 420
# Later vehicles may be under way at the end, with only a part of their delay.
_LAST_TRIP = 240
# The paper starts the minor signal later, by the 500 m from the major one at 18 m/s.
_MINOR_OFFSET = 500 / 18


class Point(NamedTuple):
    """The figures of one run. Flows are vehicles an hour, and times seconds."""

    beta: float
    end: float
    status: str
    demand: float
    throughput: float
    mean_delay: float | None
    served: bool
    growth: float
    total_growth: float
    worst_movement: str
    model: str | None
    cycle: float | None
    mean_platoon: float | None
    min_platoon: int | None
    max_platoon: int | None
    muted: int


class Study(NamedTuple):
    """What a series gave. `capacity` is served and `unserved` is not."""

    series: Series
    points: list[Point]
    capacity: float
    unserved: float
    overload: Point


def study(series: Series, folder: Path) -> Study:
    points: dict[float, Point] = {}

    def serves(beta: float) -> bool:
        points[beta] = measure(series, beta, END, folder)
        return points[beta].served

    def may_recover(beta: float) -> bool:
        # A muted movement can starve at one β and get its due at the next.
        return points[beta].muted > 0 and points[beta].model == "M1"

    capacity, unserved = find_capacity(serves, may_recover)
    beta = OVERLOADS[series.layout][PATTERNS.index(series.pattern)]
    overload = measure(series, beta, OVERLOAD_END, folder)
    return Study(series, sorted(points.values()), capacity, unserved, overload)


def measure(series: Series, beta: float, end: float, folder: Path) -> Point:
    path = folder / f"{'-'.join(series)}-{beta:.2f}-{end}.json"
    if not path.exists():
        write_files(folder, {path.name: json_text(_simulate(series, beta, end), version=1)})
    record = json.loads(path.read_text(encoding="utf-8"))
    summary, flows = record["summary"], series.flows(beta)
    growths = {
        name: backlog_growth(np.arange(flow.begin, end, flow.headway), record["left"][name], end)
        for name, flow in flows.items()
    }
    demand = sum(3600 / flow.headway for flow in flows.values())
    left = sum(time >= WARM_UP for times in record["left"].values() for time in times)
    status = "gridlock" if summary["standstills"] else "done"
    status = status if summary["audit"]["passed"] else "unsafe"
    # The first zone is the major junction, or the only one.
    plan = summary["plans"][0] if summary["plans"] else {}
    sizes = [size for size in plan.get("platoon_sizes", {}).values() if size]
    return Point(
        beta=beta,
        end=end,
        status=summary["ended"] if summary["partial"] else status,
        demand=round(demand),
        throughput=round(left * 3600 / (end - WARM_UP)),
        mean_delay=record["mean_delay"],
        served=is_served(growths.values(), demand, end) and not summary["partial"],
        growth=max(growths.values()),
        total_growth=round(sum(growths.values()), 2),
        worst_movement=max(growths, key=growths.__getitem__),
        model=plan.get("model"),
        cycle=round(plan["cycle"], 2) if plan else record["cycle"],
        mean_platoon=round(fmean(sizes), 2) if sizes else None,
        min_platoon=min(sizes, default=None),
        max_platoon=max(sizes, default=None),
        muted=record["muted"],
    )


def _simulate(series: Series, beta: float, end: float) -> dict[str, Any]:
    fixed_time = series.settings().get("policy") == "webster"
    cycles: list[float] = []

    def watch_signals(live: Any) -> Callable[[object], None]:
        signals = live.connection.trafficlight
        first = signals.getIDList()[0]
        programs = {each.programID: each for each in signals.getAllProgramLogics(first)}
        cycles.append(sum(phase.duration for phase in programs[signals.getProgram(first)].phases))
        if series.layout == "connected":
            signals.setPhaseDuration("minor", signals.getPhaseDuration("minor") + _MINOR_OFFSET)
        return lambda frame: None

    with TemporaryDirectory() as scratch:
        result = cmat_sumo.run(
            series.write(Path(scratch, "case.sumocfg"), beta, end),
            cmat_sumo.Settings.from_mapping(series.settings()),
            sumo_options=["--end", str(end)],
            sumo_output_dir=scratch,
            watchers=[watch_signals] if fixed_time else [],
        )
    flows = series.flows(beta)
    left: dict[str, list[float]] = {name: [] for name in flows}
    delays = []
    for row in result.rows:
        name, _, number = row.id.rpartition(".")
        if row.arrival is not None:
            left[name].append(row.arrival)
        if WARM_UP <= flows[name].begin + int(number) * flows[name].headway < end - _LAST_TRIP:
            delays.append(row.delay)
    zones = result.plan.zones if result.plan else ()
    return {
        "summary": result.summary,
        "muted": sum(s.muted and s.flow > 0 for zone in zones for s in zone.streams),
        "mean_delay": round(fmean(delays), 2) if delays else None,
        "cycle": round(cycles[0], 2) if cycles else None,
        "left": left,
    }
