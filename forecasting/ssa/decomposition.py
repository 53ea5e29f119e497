"""The four steps of Basic SSA: embed, decompose, group, average the anti-diagonals.

Golyandina and Zhigljavsky, Singular Spectrum Analysis for Time Series (2013), chapter 2.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, checked_series
from forecasting.ssa.notation import check_groups, format_group
from forecasting.ssa.spectrum import dominant_frequencies
from forecasting.ssa.trajectory import antidiagonal_counts, diagonal_averages, leading_triples
from forecasting.ssa.unmixing import unmixed

MIN_LENGTH = 4
USUAL_COUNT = 50
_CACHE_BYTES = 130e6


@dataclass(frozen=True)
class Subspace:
    """The part of the trajectory matrix that one group spans: ``vectors @ factors.T``."""

    vectors: Array  # window x rank, orthonormal columns
    factors: Array  # (length - window + 1) x rank


@dataclass(frozen=True, eq=False)
class Decomposition:
    """The leading components of a series. Component numbers start at 1."""

    values: Array
    index: pd.PeriodIndex
    singular_values: Array  # largest first, but for unmixed components
    vectors: Array  # window x components: the eigenvectors, with fixed signs
    factors: Array  # the trajectory matrix's columns in the basis `vectors`

    @property
    def window(self) -> int:
        return len(self.vectors)

    @property
    def count(self) -> int:
        """How many components were computed."""
        return len(self.singular_values)

    @cached_property
    def weights(self) -> Array:
        """How often each value appears in the trajectory matrix."""
        return antidiagonal_counts(len(self.values), self.window)

    @cached_property
    def contributions(self) -> Array:
        """Each component's share of the whole trajectory matrix's sum of squares."""
        total = float(self.weights @ self.values**2)
        return self.singular_values**2 / total if total else np.zeros(self.count)

    @cached_property
    def elementary(self) -> Array:
        """The series of each single component: components x length."""
        return diagonal_averages(self.vectors, self.factors)

    @cached_property
    def frequencies(self) -> Array:
        """The dominant frequency of each component, in cycles per period."""
        return dominant_frequencies(self.elementary)

    def is_negligible(self, number: int) -> bool:
        """Return whether a component is only rounding error, as past the rank of a noise-free
        series.
        """
        return bool(self.contributions[number - 1] <= 1e-20)

    def series_of(self, group: Sequence[int]) -> Array:
        """Return the reconstruction of one group."""
        return self.elementary[np.asarray(group, dtype=int) - 1].sum(axis=0)

    def subspace(self, group: Sequence[int]) -> Subspace:
        columns = np.asarray(group, dtype=int) - 1
        return Subspace(self.vectors[:, columns], self.factors[:, columns])

    def reconstruct(self, groups: Sequence[Sequence[int]]) -> pd.DataFrame:
        """Return the reconstruction of each group, as the columns of a table.

        Args:
            groups: Lists of component numbers. ``[[1], [2, 3]]`` gives the columns "1" and "2-3".
        """
        checked = check_groups(groups, self.count)
        return pd.DataFrame(
            {format_group(group): self.series_of(group) for group in checked}, index=self.index
        )

    def w_correlation(self, count: int | None = None) -> Array:
        """Return the signed w-correlations of the first `count` components, or of all.

        Two components are well separated if theirs is near 0.
        """
        count = self.count if count is None else count
        if not isinstance(count, int | np.integer) or not 1 <= count <= self.count:
            raise InputError(
                "count={count!r} must be from 1 to {count2}.", count=count, count2=self.count
            )
        return weighted_correlation(self.elementary[:count], self.weights)


def weighted_correlation(rows: Array, weights: Array) -> Array:
    """Return the w-correlation matrix of some series, one to a row."""
    products = (rows * weights) @ rows.T
    norms = np.sqrt(np.diag(products))
    norms = np.where(norms > 0, norms, 1.0)
    correlation = np.clip(products / np.outer(norms, norms), -1.0, 1.0)
    np.fill_diagonal(correlation, 1.0)
    return correlation


def default_window(length: int, season: int) -> int:
    """Return the most whole seasons that fit in half the series, which separates cycles best."""
    half = max(2, length // 2)
    return half // season * season if half >= season > 1 else half


def decompose(y: pd.Series, window: int | None = None, components: int = 50) -> Decomposition:
    """Decompose a series, which is neither centred nor scaled.

    Args:
        y: A series without gaps.
        window: From 2 to the length less one. Default: whole seasons, up to half the series.
        components: How many of the leading components to compute, at most.
    """
    y = checked_series(y)
    if y.hasnans:
        raise InputError(
            "The series has {count} missing values, the first in {first}. Fill them or "
            "choose a span without gaps.",
            count=y.isna().sum(),
            first=y.isna().idxmax(),
        )
    if window is None:
        window = default_window(len(y), calendar_of(y.index).season)
    _check(len(y), window, components)
    values = y.to_numpy()
    return Decomposition(values, y.index, *leading_triples(values, int(window), int(components)))


def decompose_values(
    values: Array,
    index: pd.PeriodIndex,
    window: int,
    components: int = USUAL_COUNT,
    unmix: Sequence[int] = (),
) -> Decomposition:
    """Decompose values that are known to have no gaps. The result is cached and read-only.

    `unmix` names components to rotate apart: see `unmixed`.
    """
    _check(len(values), window, components)
    values = np.array(values, dtype=float)
    return _cached_decomposition(values, index, window, components, tuple(unmix))


def _bytes_held(ssa: Decomposition) -> float:
    """Estimate an entry's size in the cache. A flat charge bounds the number of short series."""
    return min(300_000 + 16 * len(ssa.values) * ssa.count, _CACHE_BYTES)


def _cache_key(values: Array, index: pd.PeriodIndex, *settings: object) -> tuple[object, ...]:
    digest = hashlib.blake2b(values.tobytes(), digest_size=16).digest()
    return digest, index.freqstr, index[0].ordinal, *settings


@cached(LRUCache(_CACHE_BYTES, _bytes_held), key=_cache_key, condition=Condition())
def _cached_decomposition(
    values: Array, index: pd.PeriodIndex, window: int, components: int, unmix: tuple[int, ...]
) -> Decomposition:
    if unmix:
        ssa = decompose_values(values, index, window, components)
        (numbers,) = check_groups([unmix], ssa.count)
        triples = unmixed((ssa.singular_values, ssa.vectors, ssa.factors), numbers)
    else:
        triples = leading_triples(values, int(window), int(components))
    for array in (values, *triples):
        array.flags.writeable = False
    return Decomposition(values, index, *triples)


def _check(length: int, window: int, components: int) -> None:
    if length < MIN_LENGTH:
        raise InputError(
            "SSA needs at least {min_length} values and has {length}.",
            min_length=MIN_LENGTH,
            length=length,
        )
    if not isinstance(window, int | np.integer) or not 2 <= window < length:
        raise InputError(
            "window={window!r} must be a whole number from 2 to {most} for {length} values. "
            "About {half} is usual.",
            window=window,
            most=length - 1,
            length=length,
            half=length // 2,
        )
    if not isinstance(components, int | np.integer) or components < 1:
        raise InputError(
            "components={components!r} must be a whole number of 1 or more.", components=components
        )
