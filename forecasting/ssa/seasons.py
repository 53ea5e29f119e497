"""Seasonal adjustment by sequential SSA."""

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.ssa.spectrum import periodogram
from forecasting.ssa.trajectory import diagonal_averages, leading_triples

_SEASONAL_SHARE = 0.6
_MEMORY_CYCLES = 15


def seasonal_window(length: int, season: int, cycles: int) -> int:
    """A window of up to `cycles` whole seasons that fits in half of the series."""
    return season * max(1, min(length // 2 // season, cycles))


def smooth_trend(values: Array, season: int) -> Array:
    """The first component at a window of one season, which no seasonal cycle can enter.

    The series is lifted well clear of zero first, so that its level is the first component.
    """
    lift = 10 * np.ptp(values) - values.mean()
    _, vectors, factors = leading_triples(values + lift, season, 1)
    return diagonal_averages(vectors, factors)[0] - lift


def seasonal_components(vectors: Array, season: int) -> NDArray[np.bool_]:
    """Which eigenvectors (columns) have most of their power at the season's harmonics."""
    window = len(vectors)
    frequencies, power = periodogram(vectors.T, -(-window // season) * season)
    harmonic = frequencies * season
    at_harmonic = (np.abs(harmonic - harmonic.round()) < 1e-6) & (frequencies > 0)
    return power[:, at_harmonic].sum(axis=1) > _SEASONAL_SHARE


def sequential_seasons(values: Array, season: int, window: int) -> tuple[Array, int]:
    """The seasonal part of a series, and the number of components that make it up."""
    detrended = values - smooth_trend(values, season)
    _, vectors, factors = leading_triples(detrended, window, min(2 * season, 50))
    keep = seasonal_components(vectors, season)
    return diagonal_averages(vectors[:, keep], factors[:, keep]).sum(axis=0), int(keep.sum())


def averaged_over_cycles(seasons: Array, season: int, memory: float) -> Array:
    """Each value as a mean of the same period in all cycles, weighted by ``memory ** distance``."""
    if not memory:
        return seasons
    reach = np.arange(-_MEMORY_CYCLES, _MEMORY_CYCLES + 1)
    kernel = np.zeros(2 * _MEMORY_CYCLES * season + 1)
    kernel[::season] = memory ** np.abs(reach)
    inside = slice(_MEMORY_CYCLES * season, _MEMORY_CYCLES * season + len(seasons))
    return np.convolve(seasons, kernel)[inside] / np.convolve(np.ones(len(seasons)), kernel)[inside]
