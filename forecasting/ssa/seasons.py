"""The second stage of sequential SSA: finding the seasons in what the trend leaves."""

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.ssa.spectrum import periodogram

_SEASONAL_SHARE = 0.6
_MEMORY_CYCLES = 15


def seasonal_window(length: int, season: int, cycles: int) -> int:
    """Return awindow of up to `cycles` whole seasons that fits in half of the series."""
    return season * max(1, min(length // 2 // season, cycles))


def seasonal_components(vectors: Array, season: int) -> NDArray[np.bool_]:
    """Return which eigenvectors (columns) have most of their power at seasonal harmonics."""
    window = len(vectors)
    frequencies, power = periodogram(vectors.T, -(-window // season) * season)
    harmonic = frequencies * season
    at_harmonic = (np.abs(harmonic - harmonic.round()) < 1e-6) & (frequencies > 0)
    return power[:, at_harmonic].sum(axis=1) > _SEASONAL_SHARE


def averaged_over_cycles(seasons: Array, season: int, memory: float) -> Array:
    """Average each value with its period in other cycles, with weights ``memory ** distance``."""
    if not memory:
        return seasons
    reach = np.arange(-_MEMORY_CYCLES, _MEMORY_CYCLES + 1)
    kernel = np.zeros(2 * _MEMORY_CYCLES * season + 1)
    kernel[::season] = memory ** np.abs(reach)
    inside = slice(_MEMORY_CYCLES * season, _MEMORY_CYCLES * season + len(seasons))
    return np.convolve(seasons, kernel)[inside] / np.convolve(np.ones(len(seasons)), kernel)[inside]
