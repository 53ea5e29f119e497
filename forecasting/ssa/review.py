"""How good a grouping is: shares, separation, and whether what is left looks like noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Decomposition, weighted_correlation
from forecasting.ssa.notation import Groups
from forecasting.ssa.pairs import Pair
from forecasting.ssa.spectrum import autocovariances, dominant_frequencies

_MIN_TESTED = 10


@dataclass(frozen=True)
class Overlap:
    """The two parts that are least well separated. The remainder is the part after the groups."""

    first: int
    second: int
    strength: float  # the absolute w-correlation


@dataclass(frozen=True, eq=False)
class GroupingReview:
    parts: Array  # each group's series, then the remainder
    shares: Array  # of the sum of squares, in the same order
    overlap: Overlap
    is_exact: bool  # nothing is left but rounding
    noise_p: float  # Ljung and Box's p-value for the remainder; NaN if it cannot be tested
    leftover_frequency: float  # where the remainder is strongest
    split_pairs: tuple[Pair, ...]


def review(ssa: Decomposition, groups: Groups, pairs: Sequence[Pair]) -> GroupingReview:
    """Judge a grouping, given the `pairs_of` of its decomposition."""
    signal = np.array([ssa.series_of(group) for group in groups])
    rest = ssa.values - signal.sum(axis=0)
    is_exact = bool(np.abs(rest).max() <= 1e-9 * np.abs(ssa.values).max())
    parts = np.vstack([signal, np.zeros_like(rest) if is_exact else rest])
    shares = np.array([ssa.contributions[np.array(group) - 1].sum() for group in groups])
    together = np.triu(np.abs(weighted_correlation(parts, ssa.weights)), 1)
    first, second = np.unravel_index(together.argmax(), together.shape)
    owner = {number: position for position, group in enumerate(groups) for number in group}
    return GroupingReview(
        parts,
        np.append(shares, 0.0 if is_exact else max(1 - shares.sum(), 0.0)),
        Overlap(int(first), int(second), float(together.max())),
        is_exact,
        np.nan if is_exact else ljung_box(rest, calendar_of(ssa.index).season),
        float(dominant_frequencies(rest)),
        tuple(pair for pair in pairs if owner.get(pair.first) != owner.get(pair.second)),
    )


def ljung_box(values: Array, season: int) -> float:
    """The p-value of Ljung and Box's test of no autocorrelation, over up to two seasons."""
    from scipy.special import chdtrc

    length = len(values)
    if length < _MIN_TESTED or not np.ptp(values):
        return np.nan
    lags = min(max(2 * season, 10), length // 5)
    covariances = autocovariances(values - values.mean(), lags + 1)
    terms = (covariances[1:] / covariances[0]) ** 2 / (length - np.arange(1, lags + 1))
    return float(chdtrc(lags, length * (length + 2) * terms.sum()))
