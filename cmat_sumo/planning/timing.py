"""Timing for a given order. With the wraps fixed, offsets are longest paths in a graph."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.movement import Floats
from cmat_sumo.planning.problem import Ints, Problem

# Taken off every arc, so that rounding cannot make an exact fit look too tight.
ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Schedule:
    """Platoon sizes, a wrap for each clash, and a cycle in which they fit."""

    sizes: Ints
    wraps: Ints
    cycle: float


def longest_paths(problem: Problem, schedule: Schedule) -> Floats | None:
    """The least that each offset (column) exceeds each other (row) by, or None if none fit.

    The diagonal holds the longest loop through each stream, which is its slack, negated.
    """
    paths, excess = _close(problem, schedule)
    return None if excess else paths


def tighten(problem: Problem, sizes: Ints, wraps: Ints, least: float = 0.0) -> Schedule | None:
    """The schedule with the shortest cycle from `least` up, if the order allows any."""
    cycle = max(least, problem.least_cycle(sizes))
    while excess := _close(problem, Schedule(sizes, wraps, cycle))[1]:
        if excess.imag < 0.5:
            return None  # a longer cycle would not relieve this loop
        cycle += (excess.real + ROUNDING) / excess.imag
    return Schedule(sizes, wraps, cycle)


def offsets(problem: Problem, schedule: Schedule) -> Floats:
    """Offsets that leave each stream's slack on both sides of its window. They may be negative."""
    paths = longest_paths(problem, schedule)
    assert paths is not None, "a schedule's platoons fit its cycle"
    np.fill_diagonal(paths, 0.0)
    # Each row is a valid timing of its own connected streams, and so is the mean of such rows.
    return np.asarray(np.mean(paths, axis=0, where=np.isfinite(paths)))


def hand_out(
    problem: Problem,
    schedule: Schedule,
    cost: Callable[[int, int], float],
    fixed: NDArray[np.bool_] | None = None,
) -> Schedule | None:
    """Grows platoons until none has room, always the one whose `cost(stream, size)` falls most."""
    paths = longest_paths(problem, schedule)
    if paths is None:
        return None
    sizes, headways = schedule.sizes.tolist(), problem.headways.tolist()

    def offer(stream: int, present: float) -> tuple[float, int, float]:
        grown = cost(stream, sizes[stream] + 1)
        return grown - present, stream, grown

    growing = [stream for stream in range(problem.size) if fixed is None or not fixed[stream]]
    offers = sorted(offer(stream, cost(stream, sizes[stream])) for stream in growing)
    while offers:
        _, stream, grown = heapq.heappop(offers)
        if paths[stream, stream] + headways[stream] <= 0:
            sizes[stream] += 1
            into = paths[:, stream] + headways[stream]
            into[stream] = headways[stream]
            np.maximum(paths, into[:, None] + paths[stream], out=paths)
            heapq.heappush(offers, offer(stream, grown))
    return Schedule(np.array(sizes), schedule.wraps, schedule.cycle)


def _close(problem: Problem, schedule: Schedule) -> tuple[Floats, complex]:
    """Floyd and Warshall's method, up to the first loop that is too long for the cycle.

    A path's imaginary part counts the cycles that it spans. NumPy orders complex numbers by
    their real part, so the count comes along, and tells how much the cycle has to grow.
    """
    after, before = problem.separations(schedule.sizes)
    one_cycle = complex(-schedule.cycle, 1)
    paths = np.full((problem.size, problem.size), -np.inf, dtype=complex)
    np.fill_diagonal(paths, schedule.sizes * problem.headways + one_cycle)
    np.maximum.at(paths, (problem.first, problem.second), after + schedule.wraps * one_cycle)
    np.maximum.at(paths, (problem.second, problem.first), before + (1 - schedule.wraps) * one_cycle)
    paths -= ROUNDING
    for stream in range(problem.size):
        if paths[stream, stream].real > 0:
            return paths.real, complex(paths[stream, stream])
        np.maximum(paths, paths[:, stream, None] + paths[stream], out=paths)
    return paths.real.copy(), 0j
