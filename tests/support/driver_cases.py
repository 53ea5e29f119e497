"""Seeded monthly series whose driver has a known effect, for tests and benchmarks."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.signal import lfilter

from forecasting.data.series import Array

HORIZON = 12
_LONGEST_LAG = 6


class DriverCase(NamedTuple):
    y: pd.Series
    past: pd.DataFrame  # the driver, "x", on the periods of `y`
    future: pd.DataFrame
    actual: pd.Series
    lag: int


def _autoregression(random: Generator, count: int, weight: float, size: float) -> Array:
    return lfilter([1], [1, -weight], random.normal(0, size, count))


def _seasons(random: Generator, count: int, size: float) -> Array:
    return np.resize(random.normal(0, size, 12), count)


# Each gives the logs of a driver.
DRIVERS = {
    "rate": lambda random, n: _autoregression(random, n, 0.3, 0.04).cumsum(),
    "seats": lambda random, n: (
        _autoregression(random, n, 0.8, 0.08) + _seasons(random, n, 0.1) + 0.003 * np.arange(n)
    ),
    "routes": lambda random, n: (random.normal(0, 0.25, n) * (random.random(n) < 0.1)).cumsum(),
    "trend": lambda random, n: 0.005 * np.arange(n) + random.normal(0, 0.002, n),
}
# Each gives what the driver leaves unexplained, in logs, besides a trend and the seasons.
ERRORS = {
    "returning": lambda random, n: _autoregression(random, n, 0.6, 0.025),
    "wandering": lambda random, n: random.normal(0, 0.01, n).cumsum() + random.normal(0, 0.025, n),
    "smooth": lambda random, n: _autoregression(random, n, 0.5, 0.008).cumsum(),
}


def driver_case(
    seed: int, effect: float, driver: str = "rate", errors: str = "wandering", length: int = 144
) -> DriverCase:
    """Return a series whose elasticity to its driver is `effect`, at a lag of 0 to 6 months."""
    random, count = np.random.default_rng(seed), length + HORIZON
    lag = int(random.integers(_LONGEST_LAG + 1))
    x = DRIVERS[driver](random, count + lag)
    rest = 0.004 * np.arange(count) + _seasons(random, count, 0.1) + ERRORS[errors](random, count)
    index = pd.period_range(end="2018-12", periods=count, freq="M")
    y = pd.Series(1e5 * np.exp(effect * x[:count] + rest), index, name="arrivals")
    table = pd.DataFrame({"x": 1e4 * np.exp(x[lag:])}, index)
    return DriverCase(y[:length], table[:length], table[length:], y[length:], lag)
