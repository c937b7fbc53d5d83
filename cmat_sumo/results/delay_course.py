"""Delay by the time at which a trip was due."""

from collections.abc import Iterable, Iterator, Mapping
from math import floor
from typing import NamedTuple

from cmat_sumo.results.vehicles import VehicleRow

BIN_SECONDS = 10
_PERIODS = (10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400)
_MOST_PERIODS = 40
# With a larger share of its trips cut short by the end, a period's mean is too low to show.
_MOST_UNFINISHED = 0.05


class Tally(NamedTuple):
    trips: int
    delay: float
    unfinished: int = 0


Course = Mapping[int, Tally]
"""By the time at which each bin begins."""


def vehicle_course(rows: Iterable[VehicleRow]) -> Course:
    """A row of the first release has no `due`, and none follows for a vehicle never inserted."""
    return course_of(
        (time, row.delay, row.arrival is None)
        for row in rows
        if (time := _due_by_departure(row) if row.due is None else row.due) is not None
    )


def course_of(trips: Iterable[tuple[float, float, bool]]) -> Course:
    """From the time and the delay of each trip, and whether it is unfinished."""
    return _summed(((time, Tally(1, delay, is_cut)) for time, delay, is_cut in trips), BIN_SECONDS)


def period_for(courses: Iterable[Course]) -> int:
    """A round number of seconds, of which few span all the courses."""
    times = [time for course in courses for time in course]
    span = max(times, default=0) - min(times, default=0)
    return next((one for one in _PERIODS if span < one * _MOST_PERIODS), _PERIODS[-1])


def pooled(courses: Iterable[Course], period: int) -> Iterator[tuple[float, int, float]]:
    """For each period with trips: its middle, their number and their mean delay.

    It ends with the last period whose trips have nearly all finished.
    """
    bins = sorted(_summed((item for one in courses for item in one.items()), period).items())
    while bins and bins[-1][1].unfinished > _MOST_UNFINISHED * bins[-1][1].trips:
        bins.pop()
    for start, (trips, delay, _) in bins:
        yield start + period / 2, trips, delay / trips


def _summed(tallies: Iterable[tuple[float, Tally]], period: int) -> Course:
    bins: dict[int, Tally] = {}
    for time, tally in tallies:
        start = floor(time / period) * period
        trips, delay, unfinished = bins.get(start, Tally(0, 0.0))
        bins[start] = Tally(trips + tally.trips, delay + tally.delay, unfinished + tally.unfinished)
    return bins


def _due_by_departure(row: VehicleRow) -> float | None:
    return None if row.depart is None else row.depart - row.depart_delay
