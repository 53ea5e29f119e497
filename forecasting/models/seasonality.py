"""Whether a series has seasons, and how strong they are."""

from collections.abc import Callable

import numpy as np

from forecasting.data.series import Array

_RECENT_SEASONS, _STRONG = 5, 0.6


def moving_level(values: Array, season: int) -> Array:
    """Return the centred moving average of one season, `season // 2` short at each end."""
    kernel = np.ones(season) if season % 2 else np.convolve(np.ones(season), [0.5, 0.5])
    return np.convolve(values, kernel / season, "valid")


def classical_seasons(values: Array, season: int, ratios: bool) -> Array:
    """Return the seasonal indices of a classical decomposition.

    Each is the mean ratio to the moving average, or difference from it, at one place in the season.
    """
    level = moving_level(values, season)
    places = np.arange(len(level)) + season // 2
    known = level > 0 if ratios else np.full(len(level), True)
    level, places = level[known], places[known]
    swings = values[places] / level if ratios else values[places] - level
    counts = np.bincount(places % season, minlength=season)
    means = np.bincount(places % season, swings, season) / np.maximum(counts, 1)
    return means / (means.mean() or 1.0) if ratios else means - means.mean()


def has_seasonal_correlation(values: Array, season: int) -> bool:
    """Return whether the autocorrelation at the season's lag m is significant at 10%.

    The test is |r[m]| > 1.645 √((1 + 2 (r[1]² + ... + r[m-1]²)) / n).
    """
    centred = values - values.mean()
    lagged = [centred[lag:] @ centred[:-lag] for lag in range(1, season + 1)]
    *shorter, seasonal = np.square(lagged / (centred @ centred))
    return bool(seasonal > 1.645**2 * (1 + 2 * sum(shorter)) / len(values))


def seasonal_strength(values: Array, season: int) -> float:
    """Return the share of the detrended variance that a fixed seasonal pattern explains.

    The swings are the values less a centred moving average of one season, and the pattern is their
    mean at each place in the season. With n swings and a season of m::

        strength = max(0, 1 - [Σ (swing - pattern)² / (n - m)] / variance of the swings)

    This is an adjusted R², so pure noise scores about 0.
    """
    if season < 2 or len(values) < 2 * season + 2:
        return 0.0
    values = values / (np.abs(values).max() or 1.0)  # so that no square overflows
    level = moving_level(values, season)
    swings = values[season // 2 :][: len(level)] - level
    if swings.std() <= 1e-9:
        return 0.0
    position = np.arange(len(swings)) % season
    means = np.bincount(position, swings) / np.bincount(position)
    unexplained = np.sum((swings - means[position]) ** 2) / (len(swings) - season)
    return float(max(0.0, 1 - unexplained / swings.var(ddof=1)))


def lacks_seasons(past: Array, season: int, forecast: Callable[[int], Array]) -> bool:
    """Return whether the past has strong seasons and the forecast under a quarter of them."""
    recent = past[-_RECENT_SEASONS * season :]
    if seasonal_strength(recent, season) < _STRONG:
        return False
    with np.errstate(all="ignore"):
        path = np.asarray(forecast(2 * season + 2), dtype=float)
        swing = np.ptp(classical_seasons(path, season, ratios=False))
    return bool(swing < np.ptp(classical_seasons(recent, season, ratios=False)) / 4)
