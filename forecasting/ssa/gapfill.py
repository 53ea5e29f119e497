"""Filling gaps by iterative SSA (Kondrashov and Ghil, 2006)."""

import numpy as np

from forecasting.data.gaps import fill_seasonally
from forecasting.data.series import Array
from forecasting.ssa.decomposition import MIN_LENGTH, default_window
from forecasting.ssa.trajectory import diagonal_averages, leading_triples

_MAX_ROUNDS = 100
_TOLERANCE = 1e-5


def fill_by_ssa(values: Array, season: int, rank: int | None = None) -> Array:
    """Fill NaN with the series' own leading components, re-estimated until the filling settles.

    Args:
        values: The series, with at least two known values.
        season: Its season, which sets the window and the first guess.
        rank: How many components make the signal. Default: a trend and the seasonal harmonics.
    """
    missing = np.isnan(values)
    guess = fill_seasonally(values, season)
    if len(values) < MIN_LENGTH:
        return guess
    lowest = np.nanmin(values)
    current = np.log(guess) if lowest > 0 else guess
    window = min(default_window(len(values), season), max(10 * season, 30))
    rank = rank or max(1, min(min(season, 12) + 1, window // 3))
    for _ in range(_MAX_ROUNDS):
        _, vectors, factors = leading_triples(current, window, rank)
        signal = diagonal_averages(vectors, factors).sum(axis=0)
        change = np.abs(signal - current)[missing].max(initial=0.0)
        current = np.where(missing, signal, current)
        if change <= _TOLERANCE * current.std():
            break
    if lowest > 0:
        current = np.exp(current)
    return np.where(missing, np.maximum(current, 0.0) if lowest >= 0 else current, values)
