"""What the measuring tools share: parallel runs, made-up demand and tables."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from lxml import etree

import cmat_sumo
from cmat_sumo.experiments.pool import run_jobs
from cmat_sumo.simulation.scenario.configuration import load_scenario
from cmat_sumo.wording import standstill_text

NETS = Path(__file__).resolve().parent.parent / "sumo_nets"

Run = tuple[Path, dict[str, object], list[str]]
# From a flow's attributes to its begin, end and vehicles an hour in each period.
Rates = Callable[[dict[str, str]], Iterable[tuple[float, float, float]]]


def seeds_in(text: str) -> list[int]:
    try:
        spans = [[int(end) for end in part.split("-", 1)] for part in text.split(",")]
    except ValueError:
        raise click.UsageError(f"{text!r} is not a list of seeds, such as 1-20,35") from None
    return [seed for span in spans for seed in range(span[0], span[-1] + 1)]


def summary_of(scenario: Path, settings: dict[str, object], sumo_options: list[str]) -> dict:
    chosen = cmat_sumo.Settings.from_mapping({"report": False, **settings})
    with TemporaryDirectory() as outputs:
        result = cmat_sumo.run(scenario, chosen, sumo_options=sumo_options, sumo_output_dir=outputs)
    return result.summary


def summaries(runs: Sequence[Run]) -> list[dict | str]:
    """The summary of each run, in order, or why there is none."""
    outcomes = run_jobs(partial(summary_of, *run) for run in runs)
    return [
        outcome.value or outcome.message.splitlines()[0]
        for outcome in sorted(outcomes, key=lambda outcome: outcome.index)
    ]


def summaries_by_seed(cases: Sequence[Run], seeds: Sequence[int]) -> list[list[dict | str]]:
    """For each case, its summaries with these seeds."""
    runs = [(path, chosen | {"seed": seed}, more) for path, chosen, more in cases for seed in seeds]
    found = summaries(runs)
    return [found[start : start + len(seeds)] for start in range(0, len(found), len(seeds))]


def fault(run: dict | str) -> str:
    if isinstance(run, str):
        return run
    if run["partial"] or run["standstills"]:
        return standstill_text(run) or run["ended"]
    return "" if run["audit"]["passed"] else run["audit"]["violations"][0]


def until(scenario: Path, seconds: float, *, past_end: bool) -> list[str]:
    """The option that ends a scenario after so many seconds, or at its own end if sooner."""
    loaded = load_scenario(scenario, ())
    own = float("inf") if past_end or loaded.end is None else loaded.end
    return ["--end", str(min(loaded.begin + seconds, own))]


def with_demand(layout: str, path: Path, rates: Rates) -> Path:
    """Write a scenario on a bundled layout, with its flows as Poisson arrivals at other rates."""
    bundled = etree.parse(NETS / layout / f"{layout}.rou.xml").getroot()
    flows = []
    for flow in bundled.iter("flow"):
        kept = {key: value for key, value in flow.items() if key != "vehsPerHour"}
        for begin, end, per_hour in rates(kept):
            timing = {"begin": str(begin), "end": str(end), "period": f"exp({per_hour / 3600:.6f})"}
            flows.append(etree.Element("flow", kept | timing | {"id": f"{kept['id']}_{begin}"}))
    routes = etree.Element("routes")
    routes.extend([*bundled.iter("vType"), *sorted(flows, key=lambda f: float(f.get("begin")))])
    etree.ElementTree(routes).write(path.with_suffix(".rou.xml"))
    configuration = etree.Element("configuration")
    for option, value in (
        ("net-file", NETS / layout / f"{layout}.net.xml"),
        ("route-files", path.with_suffix(".rou.xml").name),
        ("step-length", 0.25),
    ):
        etree.SubElement(configuration, option, value=str(value))
    etree.ElementTree(configuration).write(path)
    return path


def markdown_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def text(cell: object) -> str:
        return "" if cell is None else f"{cell:.1f}" if isinstance(cell, float) else str(cell)

    lines = [list(columns), *([text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)
