"""Whether a series has seasons, and how strong they are."""

import numpy as np

from forecasting.data.series import Array


def seasonal_strength(values: Array, season: int) -> float:
    """The share of the detrended variance that a fixed seasonal pattern explains, from 0 to 1.

    The swings are the values less a centred moving average of one season, and the pattern is their
    mean at each place in the season. With n swings and a season of m::

        strength = max(0, 1 - [Σ (swing - pattern)² / (n - m)] / variance of the swings)

    This is an adjusted R², so pure noise scores about 0.
    """
    if season < 2 or len(values) < 2 * season + 2:
        return 0.0
    kernel = np.ones(season) if season % 2 else np.convolve(np.ones(season), [0.5, 0.5])
    level = np.convolve(values, kernel / season, "valid")
    swings = values[season // 2 :][: len(level)] - level
    if swings.std() <= 1e-9 * np.abs(values).max():
        return 0.0
    position = np.arange(len(swings)) % season
    means = np.bincount(position, swings) / np.bincount(position)
    unexplained = np.sum((swings - means[position]) ** 2) / (len(swings) - season)
    return float(max(0.0, 1 - unexplained / swings.var(ddof=1)))
