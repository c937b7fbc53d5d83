"""Runs every scenario in a folder and prints one table.

    python tools/scenarios.py FOLDER [--policies cmat,native] [--only NAME,...] [--seeds 11-13]

With several seeds, delays and shares are means, and counts are sums. The exit status is 1 if any
run fails, ends in gridlock or does not pass its audit. Every violation is listed below the table.
Options after `--` go to SUMO.
"""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import fmean

import click
from studies import fault, markdown_table, seeds_in, summaries_by_seed, until

Combine = Callable[[Iterable[float]], object]

COLUMNS: dict[str, tuple[Combine, Callable[[dict], float | None]]] = {
    "junctions": (max, lambda run: len(run["controlled_junctions"])),
    "skipped": (max, lambda run: len(run["skipped_junctions"])),
    "vehicles": (sum, lambda run: run["vehicles"]["total"]),
    "unfinished": (sum, lambda run: run["vehicles"]["total"] - run["vehicles"]["arrived"]),
    "delay (s)": (fmean, lambda run: run["delay"]["mean"]),
    "longest (s)": (fmean, lambda run: run["delay"]["max"]),
    "persons (s)": (fmean, lambda run: run["persons"] and run["persons"]["mean_delay"]),
    "longest wait (s)": (max, lambda run: run["persons"] and run["persons"]["longest_wait"]),
    "all (s)": (fmean, lambda run: run["delay_of_all"]),
    "trams (s)": (fmean, lambda run: run["trams"] and run["trams"]["mean_delay"]),
    "least gap (s)": (lambda gaps: f"{min(gaps):.2f}", lambda run: run["audit"]["min_gap"]),
    "constant speed": (
        lambda shares: f"{fmean(shares):.1%}",
        lambda run: run["audit"]["constant_speed_share"],
    ),
    "crossings": (sum, lambda run: run["audit"]["crossings"]),
    "hard brakings": (sum, lambda run: run["audit"]["hard_brakings"]),
    "overlaps": (sum, lambda run: run["audit"]["overlaps"]),
    "collisions": (sum, lambda run: run["audit"]["collisions"]),
    "over the kerb": (sum, lambda run: run["audit"]["kerb_overlaps"]),
    "teleports": (sum, lambda run: run["audit"]["teleports"]),
}


def figures(runs: list[dict | str]) -> list[object]:
    cells = []
    for combine, read in COLUMNS.values():
        values = [None if isinstance(run, str) else read(run) for run in runs]
        cells.append(None if None in values else combine(values))
    return cells


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--seconds", default=3600.0, help="How much of each scenario to run.")
@click.option("--past-end", is_flag=True, help="Run that long, whatever the scenario's own end.")
@click.option("--policies", default="cmat", help="Comma-separated.")
@click.option("--only", default="", help="Comma-separated names of scenarios.")
@click.option("--seeds", default="1", help="Such as 11-13.")
@click.option("--scale", type=float, help="Factor on the demand.")
@click.argument("sumo_options", nargs=-1)
def main(folder, seconds, past_end, policies, only, seeds, scale, sumo_options) -> None:
    found = sorted(folder.rglob("*.sumocfg"))
    found = [path for path in found if not only or path.stem in only.split(",")]
    if not found:
        raise click.UsageError(f"{folder} holds no such .sumocfg file")
    options = {path: [*until(path, seconds, past_end=past_end), *sumo_options] for path in found}
    cases = [
        (path, {"policy": policy, "scale": scale}, options[path])
        for path in found
        for policy in policies.split(",")
    ]
    chosen_seeds, rows, violations = seeds_in(seeds), [], []
    by_seed = summaries_by_seed(cases, chosen_seeds)
    for (path, chosen, _), runs in zip(cases, by_seed, strict=True):
        verdict = next(filter(None, map(fault, runs)), "ok")
        rows.append([path.stem, chosen["policy"], *figures(runs), verdict])
        for seed, run in zip(chosen_seeds, runs, strict=True):
            texts = () if isinstance(run, str) else run["audit"]["violations"]
            violations += (f"{path.stem}, seed {seed}: {text}" for text in texts)
    table = markdown_table(["scenario", "policy", *COLUMNS, "verdict"], rows)
    click.echo("\n".join([table, *violations]))
    sys.exit(0 if all(row[-1] == "ok" for row in rows) else 1)


if __name__ == "__main__":
    main()
