"""Two tests for seasonality, as in X-13ARIMA-SEATS. Each is made on the first differences."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from forecasting.data.series import Array


def qs_test(values: Array, season: int) -> float:
    """Return the p-value of Maravall's QS test, which also finds seasons that move.

    With r the autocorrelations of the n differences and m the season::

        QS = n (n + 2) [r[m]² / (n - m) + max(0, r[2m])² / (n - 2m)]

    It is 0 if r[m] is not positive, and is about χ² on two degrees of freedom. NaN is ignored.
    """
    changes = _changes(values)
    count, centred = np.count_nonzero(~np.isnan(changes)), np.nan_to_num(changes)
    statistic = 0.0
    for lag in (season, 2 * season):
        if count <= lag or (product := float(centred[lag:] @ centred[:-lag])) <= 0:
            break
        statistic += count * (count + 2) * (product / float(centred @ centred)) ** 2 / (count - lag)
    return float(chdtrc(2, statistic))


def f_test(values: Array, season: int, ranked: bool = False) -> float:
    """Return the p-value of the F-test that the differences have one mean in every season.

    If `ranked`, it is made on their ranks, as Kruskal and Wallis's is, so no outlier can blind it.
    """
    changes = _changes(values)
    if ranked:
        ranks = pd.Series(changes).rank()
        changes = (ranks - ranks.mean()).to_numpy()
    places = np.flatnonzero(~np.isnan(changes))
    changes, places = changes[places], places % season
    counts = np.bincount(places)
    means = (np.bincount(places, changes) / np.maximum(counts, 1))[places]
    between, within = np.count_nonzero(counts) - 1, len(changes) - np.count_nonzero(counts)
    if min(between, within) < 1 or not changes.any():
        return 1.0
    unexplained = np.maximum(np.sum((changes - means) ** 2), 1e-12 * (changes @ changes))
    return float(fdtrc(between, within, (means @ means / between) / (unexplained / within)))


def _changes(values: Array) -> Array:
    """Return the differences less their mean, scaled, and with errors of rounding set to zero."""
    changes = np.diff(values) / (np.nanmax(np.abs(values)) or 1.0)
    return changes if np.isnan(changes).all() else (changes - np.nanmean(changes)).round(12)
