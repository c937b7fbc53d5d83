"""`compare.html`: the policies side by side."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cmat_sumo.results.comparison import AUDIT_COUNTS, METRICS, Comparison, Contender, Way
from cmat_sumo.results.estimates import Estimate
from cmat_sumo.results.markup import Content, Node, tag
from cmat_sumo.results.plots.bars import policy_bars
from cmat_sumo.results.plots.share_chart import delay_over_share
from cmat_sumo.results.report.page import (
    HALF_WIDTH,
    MISSING,
    alert,
    bullets,
    figure,
    folded,
    note,
    number,
    page,
    pair,
    provenance,
    table,
)
from cmat_sumo.wording import counted, percent

_CHARTS = {
    "mean_delay": ("Mean delay", "Time lost and time waited to depart, over all vehicles."),
    "p95_delay": ("95th percentile of delay", "One vehicle in twenty loses more."),
    "automated_delay": ("Delay of the automated", "Over the automated vehicles of mixed traffic."),
    "human_delay": ("Humans' delay", "Over the vehicles that humans drive."),
    "person_delay": ("Persons' delay", "Time lost on the walks, over all persons."),
    "longest_walk_wait": ("Longest wait at a kerb", "Of any one person in a run."),
    "tram_delay": ("Trams' delay", "Scheduled stops apart. Trams count among the vehicles too."),
    "throughput": ("Throughput", "Arrivals over the simulated time."),
    "stops": ("Stops", "Times that a vehicle came to a standstill."),
    "unfinished": ("Unfinished vehicles", "Under way or never inserted when the run ended."),
    "co2_g_per_km": ("CO₂", "Over all kilometres driven, by SUMO's emission model."),
}
_OF_GROUPS = (
    *("automated_delay", "human_delay"),
    *("person_delay", "longest_walk_wait", "delay_of_all", "tram_delay"),
)
_WAYS_UNFOLDED = 20
_VARIED = ("policy", "seed", "automated", "penetration", "gui")


def compare_page(comparison: Comparison) -> str:
    contenders, seeds = comparison.contenders, comparison.seeds
    summaries = [run for contender in contenders for run in contender.summaries]
    facts = f"Seeds {seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else f"Seed {seeds[0]}"
    facts += f", step {summaries[0]['step_length']:g} s. " if summaries else ". "
    if len(seeds) > 1:
        facts += "Figures are means over the seeds, ± the 95% confidence interval by Student's t."
    else:
        facts += "One seed gives no confidence interval."
    problems = [text for contender in contenders for text in contender.problems]
    charts = [
        figure(policy_bars(contenders, name, HALF_WIDTH), *_CHARTS[name])
        for name in _CHARTS
        if any(any(contender.samples(name)) for contender in contenders)
    ]
    if charts and len({contender.penetration for contender in contenders}) > 1:
        caption = "Over all vehicles. A vehicle that is automated at one share is so at any higher."
        chart = delay_over_share(contenders, HALF_WIDTH)
        charts.insert(0, figure(chart, "Mean delay over the share", caption))
    return page(
        f"Policies on {comparison.scenario.name}",
        facts,
        alert("The results are partial: it was interrupted.") if comparison.interrupted else None,
        alert("Some runs did not end well.", problems) if problems else None,
        note("The scenario has no vehicles in this time.") if summaries and not charts else None,
        _figures(comparison),
        _groups(comparison),
        pair(charts),
        _audit(contenders),
        _ways(contenders),
        [tag("h2", "Notes"), bullets(comparison.notices)] if comparison.notices else None,
        provenance(summaries[0], _VARIED) if summaries else None,
    )


def _cell(value: Estimate | None, style: str) -> Content:
    if value is None:
        return MISSING
    margin = None if value.margin is None else tag("small", f" ± {value.margin:{style.strip('+')}}")
    return [number(value.mean, style), margin]


def _verdict(contender: Contender) -> Node:
    style = {"passed": "good", "no verdict": "muted"}.get(contender.verdict, "bad")
    return tag("span", contender.verdict, class_=style)


def _figures(comparison: Comparison) -> Content:
    contenders = comparison.contenders
    names = [name for name in comparison.metrics if name not in _OF_GROUPS]
    first = contenders[0]
    columns: list[Content] = ["policy", *(METRICS[name].label for name in names), "audit"]
    rows: list[list[Content]] = [
        [c.name, *(_cell(c.figure(name), METRICS[name].style) for name in names), _verdict(c)]
        for c in contenders
    ]
    if len(contenders) == 1 or not first.figure("mean_delay"):
        return table(columns, rows)
    columns.insert(2, f"over {first.policy} (s)")
    references = {c.fleet: c for c in contenders if c.policy == first.policy}
    for row, contender in zip(rows, contenders, strict=True):
        difference = contender.delay_over(references[contender.fleet])
        row.insert(2, "" if contender.policy == first.policy else _cell(difference, "+z,.1f"))
    return [
        table(columns, rows),
        note(
            f"“Over {first.policy}” is the difference in mean delay with the same drivers, paired "
            "by seed. An interval that holds zero shows no difference."
        ),
    ]


def _groups(comparison: Comparison) -> Content:
    if not (names := [name for name in comparison.metrics if name in _OF_GROUPS]):
        return None
    rows: Iterator[list[Content]] = (
        [one.name, *(_cell(one.figure(name), METRICS[name].style) for name in names)]
        for one in comparison.contenders
    )
    return table(["policy", *(METRICS[name].label for name in names)], rows)


def _audit(contenders: Sequence[Contender]) -> Content:
    columns = ["policy", *(name.replace("_", " ") for name in AUDIT_COUNTS), "smallest gap (s)"]
    rows: Iterator[list[Content]] = (
        [
            contender.name,
            *(number(contender.audit_count(name), ",") for name in AUDIT_COUNTS),
            number(contender.min_gap, ".2f"),
            _verdict(contender),
        ]
        for contender in contenders
    )
    return [
        tag("h2", "Audit"),
        note("Totals over all seeds. Under signals drivers choose their own gaps: no verdict."),
        table([*columns, "verdict"], rows),
    ]


def _ways(contenders: Sequence[Contender]) -> Iterator[Content]:
    """A table for each fleet, with the busiest movements first."""
    finished = [contender for contender in contenders if contender.summaries]
    trials = [trial for contender in finished for trial in contender.trials]
    vehicles = Counter[Way]()
    for trial in trials:
        vehicles.update({way: delay.vehicles for way, delay in trial.ways.items()})
    if not vehicles:
        return
    yield tag("h2", "Delay per movement")
    yield note(
        "Mean delay in seconds of the whole trip, by the roads into and out of the first zone "
        "that a vehicle crossed. The lowest of each row is bold."
    )
    ways = sorted(vehicles, key=lambda way: (way is None, -vehicles[way], way or ()))
    fleets = sorted({contender.fleet for contender in finished})
    for fleet in fleets:
        group = [contender for contender in finished if contender.fleet == fleet]
        columns = ["movement", "vehicles a run", *(contender.policy for contender in group)]
        rows = [_way_row(way, vehicles[way] / len(trials), group) for way in ways]
        if len(fleets) > 1:
            yield tag("h3", _fleet_title(fleet, fleets))
        yield table(columns, rows[:_WAYS_UNFOLDED])
        if rest := rows[_WAYS_UNFOLDED:]:
            yield folded(counted(len(rest), "quieter movement"), "", table(columns, rest))


def _fleet_title(fleet: tuple[bool, float], fleets: Sequence[tuple[bool, float]]) -> str:
    """Says only what differs among the fleets."""
    drivers, shares = map(set, zip(*fleets, strict=True))
    parts = ["Automated vehicles" if fleet[0] else "The scenario's drivers"] * (len(drivers) > 1)
    return ", ".join(parts + [f"{percent(fleet[1])} automated"] * (len(shares) > 1))


def _way_row(way: Way, vehicles: float, contenders: Sequence[Contender]) -> list[Content]:
    delays = [contender.way_delay(way) for contender in contenders]
    lowest = min((delay.mean for delay in delays if delay), default=None)
    cells = (tag("b" if d and d.mean == lowest else "span", _cell(d, ",.1f")) for d in delays)
    return [" → ".join(way) if way else "crossed no zone", f"{vehicles:,.0f}", *cells]
