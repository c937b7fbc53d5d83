"""The tables of docs/paper.md, and the CSV of every run."""

from collections.abc import Callable, Sequence
from statistics import fmean

from studies import markdown_table

from cmat_sumo.files.csv import csv_text
from paper.cases import METHODS, Series
from paper.runs import Point, Study


def runs_csv(studies: Sequence[Study]) -> str:
    rows = [(*s.series, *point) for s in studies for point in (*s.points, s.overload)]
    return csv_text([*Series._fields, *Point._fields], rows, version=1)


def report(studies: Sequence[Study]) -> str:
    by_series = {study.series: study for study in studies}
    cases = dict.fromkeys(series[:2] for series in by_series)
    methods = [name for name in METHODS if any(series.method == name for series in by_series)]

    def table(title: str, cell: Callable[[Study], str]) -> str:
        rows = []
        for case in cases:
            found = (by_series.get(Series(*case, method)) for method in methods)
            rows.append([", ".join(case), *(cell(study) if study else None for study in found)])
        return markdown_table([title, *(METHODS[name].label for name in methods)], rows)

    def delay(study: Study) -> str:
        betas = common_betas([s for s in studies if s.series[:2] == study.series[:2]])
        delays = [point.mean_delay for point in study.points if point.beta in betas]
        return f"{fmean(delays):.1f}" if delays else ""

    return "\n\n".join(
        [
            table("capacity: β (veh/h)", _capacity),
            table("throughput in overload (veh/h)", lambda s: f"{s.overload.throughput:,}"),
            table("mean delay where all serve (s)", delay),
        ]
    )


def common_betas(studies: Sequence[Study]) -> set[float]:
    """The steps of 0.1 that every one of the methods serves."""
    served = [{point.beta for point in study.points if point.served} for study in studies]
    return {beta for beta in set.intersection(*served) if beta == round(beta, 1)}


def _capacity(study: Study) -> str:
    demand = next((point.demand for point in study.points if point.beta == study.capacity), 0)
    return f"{study.capacity:.2f} ({demand:,})"
