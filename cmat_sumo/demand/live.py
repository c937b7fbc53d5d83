"""Estimates flows from the counts of a running simulation."""

from collections import Counter
from math import sqrt

import numpy as np

PERIOD = 60.0
_LONGEST_MEMORY = 30
_FORECAST_PERIODS = 15
# In standard deviations, so that chance alone seldom looks like a change.
_SURPRISE = 4.5
# After a change, a road's old turning shares count as much as this many vehicles.
_SHARES_WEIGHT = 60.0


class FlowEstimator:
    """The mean flows of one zone since they last changed.

    `roads` gives each movement's entry road. The forecast stands in for the time before the run.
    """

    def __init__(self, roads: dict[str, str], forecast: dict[str, float]) -> None:
        self._names = list(roads)
        entries = np.array(list(roads.values()))
        self._same_road = (entries[:, None] == entries).astype(float)
        expected = np.array([forecast.get(name, 0.0) for name in roads]) * PERIOD / 3600
        self._counts = np.tile(expected, (_FORECAST_PERIODS, 1))
        self._shares = self._shares_of(expected)

    def add_period(self, counts: Counter[str]) -> None:
        newest = [counts[name] for name in self._names]
        self._counts = np.vstack([newest, self._counts[: _LONGEST_MEMORY - 1]])
        if (recent := self._periods_since_change()) is not None:
            self._shares = self._shares_of(self._counts[recent:].sum(axis=0))
            self._counts = self._counts[:recent]

    def flows(self) -> dict[str, float]:
        """Vehicles an hour, by movement."""
        counts = self._counts.sum(axis=0)
        on_road = self._same_road @ counts
        shares = (counts + _SHARES_WEIGHT * self._shares) / (on_road + _SHARES_WEIGHT)
        flows = shares * on_road * 3600 / (len(self._counts) * PERIOD)
        return dict(zip(self._names, flows.tolist(), strict=True))

    def _shares_of(self, counts: np.ndarray) -> np.ndarray:
        smoothed = counts + 1e-6
        return np.asarray(smoothed / (self._same_road @ smoothed))

    def _periods_since_change(self) -> int | None:
        """The split at which the newer counts differ most from the older, if beyond chance."""
        periods, totals = len(self._counts), self._counts.sum(axis=0)
        used = totals > 0
        if periods < 2 or not used.any():
            return None
        recent = np.arange(1, periods)[:, None]
        share = recent / periods
        excess = np.cumsum(self._counts[:-1, used], axis=0) - share * totals[used]
        # The 1 keeps a single vehicle on a rare movement from looking like a change.
        scores = (excess**2 / (totals[used] * share * (1 - share) + 1)).sum(axis=1)
        movements = int(used.sum())
        limit = movements + _SURPRISE * sqrt(2 * movements) + _SURPRISE
        return int(scores.argmax()) + 1 if scores.max() > limit else None
