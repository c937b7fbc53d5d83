"""Capacity: the largest β at which every movement is served."""

from collections.abc import Callable, Collection, Sequence
from itertools import count

import numpy as np

WARM_UP = 180
# A steady backlog may seem to grow by this many vehicles, or this share of all that arrive.
_JITTER, _JITTER_SHARE = 2, 0.01
# β is counted in hundredths. The paper's step is 0.1.
_STEP = 10
_RESOLUTION = 0.05


def backlog_growth(due: Sequence[float], left: Sequence[float], end: float) -> float:
    """How far a movement's mean backlog rose from the first to the second half after warm-up.

    The backlog is the vehicles that were due and have not left the network. A Hann window weights
    each mean, so that it hardly depends on where in a cycle the half begins and ends.
    """
    times = np.arange(WARM_UP, end, 0.25)
    backlog = np.searchsorted(np.sort(due), times) - np.searchsorted(np.sort(left), times)
    first, second = (
        np.average(half, weights=np.hanning(len(half))) for half in np.array_split(backlog, 2)
    )
    return round(float(second - first), 2)


def is_served(growths: Collection[float], per_hour: float, end: float) -> bool:
    """Whether no movement's backlog grows, nor their sum, in which many small excesses show."""
    arrivals = per_hour / 3600 * (end - WARM_UP) / 2
    return max(growths) <= _JITTER and sum(growths) <= max(_JITTER, _JITTER_SHARE * arrivals)


def find_capacity(
    serves: Callable[[float], bool], may_recover: Callable[[float], bool] = lambda beta: False
) -> tuple[float, float]:
    """The largest β that is served, or 0, and the next one tried, which is not.

    β rises by 0.1 until it fails and `may_recover` says that no larger one can do better. Then
    bisection narrows the step above the last success to 5% of β, or to 0.01.
    """
    low = 0
    for step in count(_STEP, _STEP):
        if serves(step / 100):
            low = step
        elif not may_recover(step / 100):
            break
    high = low + _STEP
    while high - low > max(1, _RESOLUTION * low):
        middle = (low + high) // 2
        low, high = (middle, high) if serves(middle / 100) else (low, middle)
    return low / 100, high / 100
