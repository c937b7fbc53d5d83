"""Runs every scenario in a folder and prints one table.

    python tools/scenarios.py FOLDER [--seconds 3600] [--policies cmat,native] [--only NAME,...]

The exit status is 1 if any run fails, ends in gridlock or does not pass its audit.
"""

import sys
from pathlib import Path

import click
from studies import markdown_table, summaries

from cmat_sumo.simulation.scenario import load_scenario
from cmat_sumo.wording import standstill_text

COLUMNS = (
    "scenario",
    "policy",
    "junctions",
    "skipped",
    "vehicles",
    "delay (s)",
    "least gap (s)",
    "constant speed",
    "crossings",
    "hard brakings",
    "overlaps",
    "teleports",
    "verdict",
)


def until(scenario: Path, seconds: float) -> list[str]:
    """The option that ends a scenario after so many seconds, or at its own end if sooner."""
    loaded = load_scenario(scenario, ())
    return ["--end", str(min(loaded.begin + seconds, loaded.end or float("inf")))]


def figures(summary: dict) -> list[object]:
    audit = summary["audit"]
    share = audit["constant_speed_share"]
    return [
        len(summary["controlled_junctions"]),
        len(summary["skipped_junctions"]),
        summary["vehicles"]["total"],
        summary["delay"]["mean"],
        None if audit["min_gap"] is None else f"{audit['min_gap']:.2f}",
        None if share is None else f"{share:.1%}",
        audit["crossings"],
        audit["hard_brakings"],
        audit["overlaps"],
        audit["teleports"],
    ]


def verdict(summary: dict) -> str:
    if summary["partial"] or summary["standstills"]:
        return standstill_text(summary) or summary["ended"]
    return "ok" if summary["audit"]["passed"] else summary["audit"]["violations"][0]


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--seconds", default=3600.0, help="How much of each scenario to run.")
@click.option("--policies", default="cmat", help="Comma-separated.")
@click.option("--only", default="", help="Comma-separated names of scenarios.")
@click.option("--seed", default=1)
def main(folder: Path, seconds: float, policies: str, only: str, seed: int) -> None:
    found = sorted(folder.rglob("*.sumocfg"))
    found = [path for path in found if not only or path.stem in only.split(",")]
    if not found:
        raise click.UsageError(f"{folder} holds no such .sumocfg file")
    cases = [(path, policy) for path in found for policy in policies.split(",")]
    runs = [(path, {"policy": name, "seed": seed}, until(path, seconds)) for path, name in cases]
    rows = []
    for (path, policy), summary in zip(cases, summaries(runs), strict=True):
        failed = isinstance(summary, str)
        cells = (
            [*[None] * (len(COLUMNS) - 3), summary]
            if failed
            else [*figures(summary), verdict(summary)]
        )
        rows.append([path.stem, policy, *cells])
    click.echo(markdown_table(COLUMNS, rows))
    sys.exit(0 if all(row[-1] == "ok" for row in rows) else 1)


if __name__ == "__main__":
    main()
