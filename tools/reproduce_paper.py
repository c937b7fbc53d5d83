"""The paper's experiments in SUMO: see docs/paper.md.

Prints tables, and writes runs.csv and a plot for each layout. Started again, it repeats no run;
after a change to the code or the networks, delete the folder runs.
"""

import sys
from functools import partial
from pathlib import Path

import click
from paper.cases import DEMANDS, METHODS, PATTERNS, Series, methods_on
from paper.plots import plot_layout
from paper.runs import Study, study
from paper.tables import report, runs_csv

from cmat_sumo.experiments.pool import run_jobs
from cmat_sumo.files.atomic import write_files


def run_studies(wanted: list[Series], folder: Path, jobs: int | None) -> list[Study]:
    """The series that ended, in the given order."""
    found = {}
    for outcome in run_jobs((partial(study, series, folder) for series in wanted), workers=jobs):
        name = " ".join(wanted[outcome.index])
        if done := outcome.value:
            found[outcome.index] = done
            click.echo(f"{name}: serves β = {done.capacity}, not {done.unserved}", err=True)
        else:
            click.echo(f"{name}: {outcome.status}: {outcome.message}", err=True)
    return [found[index] for index in sorted(found)]


@click.command(help=__doc__)
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default="cmat_out/paper")
@click.option("--layout", "layouts", type=click.Choice(list(DEMANDS)), multiple=True)
@click.option(
    "--method",
    "methods",
    type=click.Choice(list(METHODS)),
    multiple=True,
    default=[name for name in METHODS if name != "max_pressure"],
    show_default=True,
)
@click.option("--jobs", type=click.IntRange(1), help="Runs at a time; by default one a core.")
def main(out: Path, layouts: tuple[str, ...], methods: tuple[str, ...], jobs: int | None) -> None:
    wanted = [
        Series(layout, pattern, method)
        for layout in dict.fromkeys(layouts or DEMANDS)
        for pattern in PATTERNS
        for method in methods_on(layout)
        if method in methods
    ]
    if not wanted:
        raise click.UsageError("None of these methods runs on these layouts.")
    studies = run_studies(wanted, out.absolute() / "runs", jobs)
    tables = report(studies)
    files: dict[str, str | bytes] = {"runs.csv": runs_csv(studies)}
    for layout in dict.fromkeys(each.series.layout for each in studies):
        chosen = [each for each in studies if each.series.layout == layout]
        files[f"paper-{layout}.png"] = plot_layout(layout, chosen)
    write_files(out, files)
    click.echo(tables)
    faults = [(s, p) for s in studies for p in (*s.points, s.overload) if p.status != "done"]
    for each, point in faults:
        click.echo(f"{' '.join(each.series)} at β = {point.beta}: {point.status}", err=True)
    if any(point.status == "unsafe" for _, point in faults):
        sys.exit(3)
    sys.exit(1 if faults or len(studies) < len(wanted) else 0)


if __name__ == "__main__":
    main()
