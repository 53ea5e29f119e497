"""An estimated model's errors and forecasts, by statsmodels' Kalman filter or by our own."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.sarima import likelihood
from forecasting.models.sarima.estimate import ArmaEstimate


@dataclass(frozen=True)
class Filtered:
    """The Kalman filter's output for the differenced values less their mean."""

    errors: Array  # of the one-step forecasts
    residuals: Array  # the errors with equal variances
    forecast: Callable[[int], Array]


def by_statsmodels(values: Array, best: ArmaEstimate, season: int) -> Filtered:
    from statsmodels.tsa.statespace import kalman_filter as keep
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    ar, ma = _products(best, season)
    little = (
        keep.MEMORY_NO_PREDICTED_COV
        | keep.MEMORY_NO_FILTERED
        | keep.MEMORY_NO_GAIN
        | keep.MEMORY_NO_SMOOTHING
    )
    with quiet():
        # The products go in as plain ARMA terms, since statsmodels refuses overlapping lags.
        model = SARIMAX(values, order=(len(ar) - 1, 0, len(ma) - 1))
        model.update(np.concatenate([-ar[1:], ma[1:], [1.0]]))
        start = _stationary_covariance(model.ssm["transition"], model.ssm["selection"])
        model.initialize_known(np.zeros(len(start)), start)
        filtered = model.ssm.filter(conserve_memory=little)
        errors, state = filtered.forecasts_error[0], filtered.predicted_state[:, -1].copy()
        residuals = errors / np.sqrt(filtered.forecasts_error_cov[0, 0])

    def forecast(horizon: int) -> Array:
        return continued(np.zeros(len(ar)), ar, np.pad(state, (0, horizon))[:horizon])

    return Filtered(errors, residuals, forecast)


def by_kernels(values: Array, best: ArmaEstimate, season: int) -> Filtered:
    """Filter as `by_statsmodels` does, without the seconds that its import takes."""
    counts = np.array([*best.terms.orders, 0], dtype=np.int64)
    residuals = np.full(len(values), np.nan)
    expected = likelihood.run_filter(values, best.free, counts, season, residuals)[1]
    fitted, first = np.split(expected, [len(values)])
    ar = _products(best, season)[0]

    def forecast(horizon: int) -> Array:
        return np.concatenate([first, continued(first, ar, np.zeros(horizon))])[:horizon]

    return Filtered(values - fitted, residuals, forecast)


def continued(past: Array, polynomial: Array, pushes: Array) -> Array:
    """Return the values x that follow `past` such that polynomial(B) x = pushes."""
    order, weights = len(polynomial) - 1, -polynomial[:0:-1]
    path = np.concatenate([past[len(past) - order :], pushes])
    for step in range(len(pushes) if order else 0):
        path[order + step] += weights @ path[step : order + step]
    return path[order:]


def _stationary_covariance(transition: Array, selection: Array) -> Array:
    """Return the sum of T^k R R' T'^k, by doubling.

    statsmodels' own solver fails near a root of -1.
    """
    total, power = selection @ selection.T, transition
    for _ in range(40):
        total = total + power @ total @ power.T
        power = power @ power
        if np.abs(power).max() < 1e-9:
            break
    return total


def _products(best: ArmaEstimate, season: int) -> tuple[Array, Array]:
    """Return the AR and MA polynomials, each multiplied by its seasonal one."""
    ar, ma, seasonal_ar, seasonal_ma = best.factors

    def product(ordinary: Array, seasonal: Array) -> Array:
        spread = np.zeros(season * (len(seasonal) - 1) + 1)
        spread[::season] = seasonal
        return np.convolve(ordinary, spread)

    return product(ar, seasonal_ar), product(ma, seasonal_ma)
