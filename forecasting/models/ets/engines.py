"""Fitting one form of ETS to values scaled near 1, by statsmodels or by our own kernels."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.seasonality import classical_seasons, moving_level

_EDGE = 1e-4  # how near to 0 and 1 a weight may come
_FIRST_SEASONS, _FIRST_LEVELS = 5, 10  # from which the starting states come


@dataclass(frozen=True)
class Smoothing:
    """One fitted form of ETS."""

    fitted: Array
    forecast: Callable[[int], Array]
    aicc: float
    alpha: float
    beta: float  # 0 with no trend
    gamma: float  # 0 with no seasons
    phi: float  # 1 unless the trend is damped


def can_start(length: int, season: int) -> bool:
    """Return whether there are enough values for heuristic starting states."""
    return length >= _FIRST_LEVELS + 2 * (season // 2)


def by_statsmodels(values: Array, season: int, error: str, trend: str, seasonal: str) -> Smoothing:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    with quiet():
        result = ETSModel(
            values,
            error=error,
            trend=None if trend == "none" else "add",
            damped_trend=trend == "damped",
            seasonal=None if seasonal == "none" else seasonal,
            seasonal_periods=None if seasonal == "none" else season,
            initialization_method="heuristic" if can_start(len(values), season) else "estimated",
        ).fit(disp=False)
        found = dict(zip(result.param_names, result.params, strict=True))
        return Smoothing(
            result.fittedvalues,
            result.forecast,
            result.aicc,
            found["smoothing_level"],
            found.get("smoothing_trend", 0.0),
            found.get("smoothing_seasonal", 0.0),
            found.get("damping_trend", 1.0),
        )


def by_kernels(
    values: Array, season: int, error: str, trend: str, seasonal: str, start: Array | None = None
) -> Smoothing:
    """Fit the same model as `by_statsmodels`, without the seconds that its import takes."""
    from forecasting.models.ets import kernels

    ratios, length = seasonal == "multiplicative", len(values)
    free, unused = (_EDGE, 1 - _EDGE), (0.0, 0.0)
    limits = [
        free,
        unused if trend == "none" else free,
        unused if seasonal == "none" else free,
        (0.8, 0.98) if trend == "damped" else (1.0, 1.0),
    ]
    bounds = np.array(limits).T.copy()
    state = _start(values, season, trend, ratios) if start is None else start.copy()
    weights = np.clip([0.3, 0.05, 0.1, 0.97], *bounds)
    deviance = kernels.maximise(values, weights, bounds, state, ratios, error == "multiplicative")
    fitted = np.zeros(length)
    kernels.smooth(values, weights, state, ratios, fitted)

    def forecast(horizon: int) -> Array:
        path = state[0] + state[1] * np.cumsum(weights[3] ** np.arange(1, horizon + 1))
        seasons = np.resize(np.roll(state[2:], -length), horizon)
        return path * seasons if ratios else path + seasons

    count = int(np.sum(bounds[0] < bounds[1])) + 1
    penalty = 2 * count * length / max(length - count - 1, 1)
    aicc = deviance + length * (np.log(2 * np.pi / length) + 1) + penalty
    alpha, slope_weight, season_weight, phi = map(float, weights)
    beta, gamma = alpha * slope_weight, (1 - alpha) * season_weight
    return Smoothing(fitted, forecast, aicc, alpha, beta, gamma, phi)


def _start(values: Array, season: int, trend: str, ratios: bool) -> Array:
    """Return the starting states, by the heuristic of Hyndman and others (2008), section 2.6.1."""
    needed = -(-(_FIRST_LEVELS + 2 * (season // 2)) // season)
    first = values[: season * max(needed, min(_FIRST_SEASONS, len(values) // season))]
    levels = moving_level(first, season)[:_FIRST_LEVELS]
    slope, level = np.polyfit(np.arange(1, len(levels) + 1), levels, 1)
    seasons = classical_seasons(first, season, ratios)
    return np.array([level, 0.0 if trend == "none" else slope, *seasons])
