"""The quality of a grouping: shares, separation, and whether the remainder looks like noise."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
    """The measures by which a grouping is judged."""

    parts: Array  # each group's series, then the remainder
    shares: Array  # of the sum of squares, in the same order
    overlap: Overlap
    is_exact: bool  # nothing is left but rounding
    noise_p: float  # Ljung and Box's p-value for the remainder; NaN if it cannot be tested
    leftover_frequency: float  # where the remainder is strongest
    split_pairs: tuple[Pair, ...]


def review(ssa: Decomposition, groups: Groups, pairs: Sequence[Pair]) -> GroupingReview:
    """Judge a grouping, given the `pairs_of` of its decomposition."""
    signal = np.reshape([ssa.series_of(group) for group in groups], (-1, len(ssa.values)))
    remainder = ssa.values - signal.sum(axis=0)
    is_exact = bool(np.abs(remainder).max() <= 1e-9 * np.abs(ssa.values).max())
    parts = np.vstack([signal, np.zeros_like(remainder) if is_exact else remainder])
    shares = np.array([ssa.contributions[np.array(group, int) - 1].sum() for group in groups])
    together = np.triu(np.abs(weighted_correlation(parts, ssa.weights)), 1)
    first, second = np.unravel_index(together.argmax(), together.shape)
    owner = {number: position for position, group in enumerate(groups) for number in group}
    return GroupingReview(
        parts,
        np.append(shares, 0.0 if is_exact else max(1 - shares.sum(), 0.0)),
        Overlap(int(first), int(second), float(together.max())),
        is_exact,
        np.nan if is_exact else _noise_p(remainder, calendar_of(ssa.index).season),
        float(dominant_frequencies(remainder)),
        tuple(pair for pair in pairs if owner.get(pair.first) != owner.get(pair.second)),
    )


def _noise_p(remainder: Array, season: int) -> float:
    if len(remainder) < _MIN_TESTED or not np.ptp(remainder):
        return np.nan
    return ljung_box(remainder, ljung_box_lags(len(remainder), season)).p_value


class LjungBox(NamedTuple):
    statistic: float
    p_value: float


def ljung_box(values: Array, lags: int, estimated: int = 0) -> LjungBox:
    """Test for autocorrelation in values that are not constant.

    With r[k] the autocorrelation of the n values at lag k::

        Q = n (n + 2) Σ r[k]² / (n - k),   k = 1..lags

    For noise, Q is chi-squared with a degree of freedom for each lag, less one for each
    coefficient that was `estimated` to get the values.

    Source: Ljung and Box (1978), "On a measure of lack of fit in time series models",
    Biometrika 65.
    """
    from scipy.special import chdtrc

    length = len(values)
    covariances = autocovariances(values - values.mean(), lags + 1)
    terms = (covariances[1:] / covariances[0]) ** 2 / (length - np.arange(1, lags + 1))
    statistic = float(length * (length + 2) * terms.sum())
    return LjungBox(statistic, float(chdtrc(lags - estimated, statistic)))


def ljung_box_lags(length: int, season: int, estimated: int = 0) -> int:
    """Return the lags to test: two seasons, or ten without one, within a fifth of the values.

    That is the rule of Hyndman and Athanasopoulos, "Forecasting: Principles and Practice". It is
    raised where it would leave fewer than three degrees of freedom.
    """
    usual = 2 * season if season > 1 else 10
    return max(min(usual, length // 5), estimated + 3)
