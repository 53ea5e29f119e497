"""Whether one model's margin over another is more than noise."""

import math

import numpy as np

from forecasting.data.series import Array

LEVEL = 0.05
TIE = 0.05  # two errors tie if they differ by at most this share of the larger
_FEWEST = 5


def is_tie(error: float, other: float) -> bool:
    """Whether a margin is too small to matter, even if it is more than noise."""
    return math.isclose(error, other, rel_tol=TIE)


def origins_needed(overlap: int) -> int:
    """The fewest origins at which the test means anything, if `overlap` of them share a period."""
    return max(_FEWEST, 2 * overlap)


def diebold_mariano(differences: Array, overlap: int = 1) -> float | None:
    """The two-sided p-value for equal accuracy, or None if there are too few periods to tell.

    Diebold and Mariano's test, with the variance of the mean taken from the first v cosine waves
    of the differences, so that the statistic follows Student's t with v degrees of freedom
    (Lazarus, Lewis, Stock and Watson, 2018). Only waves much longer than the overlap are used.
    The usual sum of autocovariances finds false differences in a quarter of short samples.

    Args:
        differences: One model's loss less the other's, at each origin in time order.
        overlap: How many successive forecasts share a period, and so an error.
    """
    from scipy.special import stdtr

    differences = differences[~np.isnan(differences)]
    count = len(differences)
    if count < origins_needed(overlap):
        return None
    waves = max(1, min(int(count / (1.5 * overlap)), math.ceil(0.5 * count ** (2 / 3))))
    cosines = np.cos(np.pi * np.outer(np.arange(1, waves + 1), np.arange(count) + 0.5) / count)
    variance = 2 * np.mean((cosines @ (differences - differences.mean())) ** 2) / count**2
    if variance == 0:
        return float(differences.mean() == 0)
    return float(2 * stdtr(waves, -abs(differences.mean()) / np.sqrt(variance)))
