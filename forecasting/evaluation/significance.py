"""Whether one model's margin over another is more than noise."""

import numpy as np

from forecasting.data.series import Array

LEVEL = 0.05
_FEWEST = 5


def origins_needed(overlap: int) -> int:
    """The fewest origins at which the test means anything, if `overlap` of them share a period."""
    return max(_FEWEST, 2 * overlap)


def diebold_mariano(differences: Array, overlap: int = 1) -> float | None:
    """The two-sided p-value for equal accuracy, or None if there are too few periods to tell.

    Diebold and Mariano's test, with the small-sample correction of Harvey, Leybourne and Newbold.

    Args:
        differences: One model's loss less the other's, at each origin in time order.
        overlap: How many successive forecasts share a period, and so an error.
    """
    from scipy.special import stdtr

    differences = differences[~np.isnan(differences)]
    count = len(differences)
    if count < origins_needed(overlap):
        return None
    centred = differences - differences.mean()
    covariances = [centred[lag:] @ centred[: count - lag] / count for lag in range(overlap)]
    # The truncated sum can come out tiny or negative; never claim less noise than independence.
    variance = max(covariances[0] + 2 * sum(covariances[1:]), covariances[0]) / count
    if variance == 0:
        return float(differences.mean() == 0)
    correction = np.sqrt((count + 1 - 2 * overlap + overlap * (overlap - 1) / count) / count)
    statistic = correction * differences.mean() / np.sqrt(variance)
    return float(2 * stdtr(count - 1, -abs(statistic)))
