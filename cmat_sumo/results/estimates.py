"""Means over seeds, with confidence intervals by Student's t."""

from collections.abc import Sequence
from functools import cache
from math import cos, pi, sin, sqrt, tan
from statistics import fmean, stdev
from typing import NamedTuple

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """`margin` is half the confidence interval. One sample gives none."""

    mean: float
    margin: float | None


def estimate(samples: Sequence[float | None]) -> Estimate | None:
    """From the samples that are known, if any is."""
    known = [sample for sample in samples if sample is not None]
    if len(known) < 2:
        return Estimate(known[0], None) if known else None
    return Estimate(fmean(known), critical_t(len(known) - 1) * stdev(known) / sqrt(len(known)))


@cache
def critical_t(degrees: int) -> float:
    """The t that is exceeded, either way, with a probability of 1 − `CONFIDENCE`.

    SciPy would be the largest dependency of all, for this one number.
    """
    low, high = 0.0, pi / 2
    for _ in range(50):
        angle = (low + high) / 2
        low, high = (angle, high) if _central_share(angle, degrees) < CONFIDENCE else (low, angle)
    return sqrt(degrees) * tan(low)


def _central_share(angle: float, degrees: int) -> float:
    """P(|T| < √degrees · tan(angle)), a finite series for whole degrees of freedom."""
    odd = degrees % 2
    total, term = 0.0, cos(angle) if odd else 1.0
    for power in range(odd, degrees - 1, 2):
        total += term
        term *= cos(angle) ** 2 * (power + 1) / (power + 2)
    return (angle + sin(angle) * total) * 2 / pi if odd else sin(angle) * total
