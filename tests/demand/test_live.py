from collections import Counter

import numpy as np
import pytest

from cmat_sumo.demand.live import FlowEstimator


def after(minutes, per_hour, forecast):
    estimator, random = FlowEstimator({"m": "road"}, {"m": forecast}), np.random.default_rng(1)
    for _ in range(minutes):
        estimator.add_period(Counter(m=int(random.poisson(per_hour / 60))))
    return estimator.flows()["m"]


@pytest.mark.parametrize("minutes", [1, 3, 10, 60])
def test_noise_does_not_move_a_right_forecast(minutes):
    assert after(minutes, 600, forecast=600) == pytest.approx(600, rel=0.12)


@pytest.mark.parametrize(("forecast", "real"), [(200, 900), (900, 200)])
def test_a_wrong_forecast_is_dropped_within_minutes(forecast, real):
    assert after(4, real, forecast) == pytest.approx(real, rel=0.35)
