"""Whether a series has seasons, and how strong they are."""

from collections.abc import Callable

import numpy as np

from forecasting.data.series import Array

_RECENT_SEASONS, _STRONG = 5, 0.6


def moving_level(values: Array, season: int) -> Array:
    """The centred moving average of one season. It lacks `season // 2` values at either end."""
    kernel = np.ones(season) if season % 2 else np.convolve(np.ones(season), [0.5, 0.5])
    return np.convolve(values, kernel / season, "valid")


def classical_seasons(values: Array, season: int, ratios: bool) -> Array:
    """The mean ratio to the moving level, or difference from it, at each place in the season."""
    level = moving_level(values, season)
    places = np.arange(len(level)) + season // 2
    known = level > 0 if ratios else np.full(len(level), True)
    level, places = level[known], places[known]
    swings = values[places] / level if ratios else values[places] - level
    counts = np.bincount(places % season, minlength=season)
    means = np.bincount(places % season, swings, season) / np.maximum(counts, 1)
    return means / (means.mean() or 1.0) if ratios else means - means.mean()


def has_seasonal_correlation(values: Array, season: int) -> bool:
    """The usual test, at 10%: |r[m]| > 1.645 √((1 + 2 (r[1]² + ... + r[m-1]²)) / n)."""
    centred = values - values.mean()
    lagged = [centred[lag:] @ centred[:-lag] for lag in range(1, season + 1)]
    *shorter, seasonal = np.square(lagged / (centred @ centred))
    return bool(seasonal > 1.645**2 * (1 + 2 * sum(shorter)) / len(values))


def seasonal_strength(values: Array, season: int) -> float:
    """The share of the detrended variance that a fixed seasonal pattern explains, from 0 to 1.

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
    """Whether a forecast has under a quarter of the past's seasonal swing, which is strong."""
    recent = past[-_RECENT_SEASONS * season :]
    if seasonal_strength(recent, season) < _STRONG:
        return False
    with np.errstate(all="ignore"):
        path = np.asarray(forecast(2 * season + 2), dtype=float)
        swing = np.ptp(classical_seasons(path, season, ratios=False))
    return bool(swing < np.ptp(classical_seasons(recent, season, ratios=False)) / 4)
