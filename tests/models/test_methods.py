"""Each method does what its docstring says: the examples run, and the equations hold."""

import doctest

import numpy as np
import pandas as pd
import pytest
from sklearn.svm import SVR

from forecasting.models.drivers.tuning import Machine
from forecasting.models.ets import Ets
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.mlp import Mlp
from forecasting.models.learners.svr import Svr
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sarima import Sarima
from forecasting.models.tbats import Tbats
from forecasting.models.theta import Theta
from forecasting.models.wfts import Wfts

NOISE = np.random.default_rng(0).normal(size=60)


def yearly(values):
    return pd.Series(values, pd.period_range("1950", periods=len(values), freq="Y"))


@pytest.mark.parametrize(
    "method", [Tbats, Sarima, Elm, Mlp, Svr, Ets, Theta, Wfts, SeasonalNaive, Machine]
)
def test_the_example_runs(method):
    (example,) = doctest.DocTestFinder(recurse=False).find(method)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


def test_the_lagged_bandwidth_is_a_variance_per_lag():
    z = (NOISE - NOISE.mean()) / NOISE.std()
    x = np.column_stack([z[2:-1], z[1:-2], z[:-3]])
    kernel = np.exp(-((x[:, None] - x) ** 2).sum(axis=2) / (2 * 3 * 1.5))
    expected = SVR(kernel="precomputed", C=2, epsilon=0.1).fit(kernel, z[3:]).predict(kernel)
    fitted = Svr(lags=3, c=2, bandwidth=1.5, difference="none").fit(yearly(z)).fitted
    np.testing.assert_allclose(fitted[3:], expected, atol=2e-3)


def test_theta_follows_hyndman_and_billah():
    y = 100 + 0.1 * np.arange(60) + 0.5 * NOISE.cumsum() + NOISE[::-1]
    fitted = Theta(theta=3).fit(yearly(y))
    alpha, slope = fitted.chosen["smoothing"], np.polyfit(np.arange(60), y, 1)[0]
    assert 0.1 < alpha < 0.9
    level = pd.Series(y).ewm(alpha=alpha, adjust=False).mean().iloc[-1]
    steps = np.arange(5) + 1 / alpha - (1 - alpha) ** 60 / alpha
    np.testing.assert_allclose(fitted.forecast(5), level + 2 / 3 * slope * steps, atol=5e-3)
