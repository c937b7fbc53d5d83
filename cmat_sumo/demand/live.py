"""Estimates flows from the counts of a running simulation."""

from collections import Counter, deque
from math import sqrt

PERIOD = 60.0
_SPANS: tuple[int, ...] = (2, 4, 8, 15, 30)
# In standard deviations of a Poisson count, so that chance alone seldom looks like a change.
_SURPRISE = 3.2


class FlowEstimator:
    """For each queue, the mean over the longest time in which its flow has not changed.

    The forecast stands in for the time before the first count.
    """

    def __init__(self, queues: list[list[str]], forecast: dict[str, float]) -> None:
        self._queues = queues
        expected = {name: flow * PERIOD / 3600 for name, flow in forecast.items()}
        self._periods = deque([expected] * _SPANS[-1], maxlen=_SPANS[-1])

    def add_period(self, counts: Counter[str]) -> None:
        self._periods.appendleft(dict(counts))

    def flows(self) -> dict[str, float]:
        """Vehicles an hour, by movement."""
        flows = {}
        for movements in self._queues:
            counts = {
                name: [period.get(name, 0.0) for period in self._periods] for name in movements
            }
            span = _steady_span([sum(period) for period in zip(*counts.values(), strict=True)])
            for name in movements:
                flows[name] = sum(counts[name][:span]) * 3600 / (span * PERIOD)
        return flows


def _steady_span(counts: list[float]) -> int:
    """The longest span whose mean explains each shorter one. Counts are newest first."""
    for span in reversed(_SPANS[1:]):
        mean = sum(counts[:span]) / span
        if all(
            _deviation(sum(counts[:shorter]), mean * shorter) < _SURPRISE
            for shorter in _SPANS
            if shorter < span
        ):
            return span
    return _SPANS[0]


def _deviation(count: float, expected: float) -> float:
    # Twice the root of a Poisson count has a variance of about 1, whatever its mean.
    return 2 * abs(sqrt(count + 0.375) - sqrt(expected + 0.375))
