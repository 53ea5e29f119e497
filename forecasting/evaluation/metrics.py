"""Forecast errors. A missing actual is never scored, and an undefined score is NaN, never 0."""

import numpy as np
from numpy.typing import ArrayLike

from forecasting.core.messages import Message, msg
from forecasting.data.series import Array


def _scored(actual: ArrayLike, forecast: ArrayLike) -> tuple[Array, Array]:
    actual, forecast = np.asarray(actual, dtype=float), np.asarray(forecast, dtype=float)
    known = ~np.isnan(actual)
    return (actual[known], forecast[known]) if known.any() else (np.full(1, np.nan),) * 2


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return the mean absolute percentage error, in percent, or NaN if an actual is zero."""
    actual, forecast = _scored(actual, forecast)
    return float(100 * np.abs(1 - forecast / actual).mean()) if actual.all() else np.nan


def mae(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return the mean absolute error."""
    actual, forecast = _scored(actual, forecast)
    return float(np.abs(actual - forecast).mean())


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return the root mean squared error."""
    actual, forecast = _scored(actual, forecast)
    return float(np.hypot.reduce(actual - forecast) / np.sqrt(len(actual)))


def naive_error(train: ArrayLike, season: int) -> float:
    """Return MASE's denominator: the training data's mean absolute change over one season."""
    values = np.asarray(train, dtype=float)
    lag = season if len(values) > season else 1
    changes = np.abs(values[lag:] - values[:-lag])
    changes = changes[~np.isnan(changes)]
    return float(changes.mean()) if changes.any() else np.nan


def mase(actual: ArrayLike, forecast: ArrayLike, train: ArrayLike, season: int) -> float:
    """Return the mean absolute scaled error (Hyndman and Koehler, 2006)."""
    return mae(actual, forecast) / naive_error(train, season)


def nmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return the mean squared error over the actuals' sample variance."""
    actual, forecast = _scored(actual, forecast)
    varies = np.ptp(actual) > 0
    return float(np.mean((actual - forecast) ** 2) / actual.var(ddof=1)) if varies else np.nan


def z_share(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return Z, the percentage of forecasts within 15% of the actual."""
    actual, forecast = _scored(actual, forecast)
    if np.isnan(actual).any():
        return np.nan
    return float(100 * np.mean(np.abs(actual - forecast) <= 0.15 * np.abs(actual)))


def r_score(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Return R, the uncentred correlation of actuals and forecasts."""
    actual, forecast = _scored(actual, forecast)
    size = np.sqrt((actual @ actual) * (forecast @ forecast))
    return float(actual @ forecast / size) if size else np.nan


def mape_band(value: float) -> Message:
    """Return the quality band of a MAPE, as Fajar (2019) uses them."""
    if np.isnan(value):
        return msg("undefined")
    if value < 10:
        return msg("very good")
    return msg("good") if value <= 20 else msg("adequate") if value <= 50 else msg("bad")


def show_p(p_value: float) -> Message:
    return msg("p < {p}", p=0.001) if p_value < 0.001 else msg("p = {p:.3f}", p=p_value)
