"""Checking whether one series is the sum of some others, allowing for rounding and gaps."""

from collections.abc import Sequence
from math import lgamma, log

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.panel.blanks import sizes_of
from forecasting.panel.movements import Movements

REVISION = 0.01  # the share by which a total may have been revised apart from its parts
NEARLY_COVERED = 0.9  # of a total, by parts that nothing else marks as its own
_AGREEING = 0.8  # the share of periods that must agree; published tables have slips
_NEARLY_ALL = 0.95
_FEWEST_PERIODS = 3
_CLOSE = 0.1  # the mean difference, over the total's mean change from one period to the next
# Unrelated markets of real tables hardly ever leave less of each other's irregular movements.
_MOST_UNEXPLAINED = 0.5
_FEW_VALUES = 8
_SURPLUS_BITS = 16  # by which the agreement must be less likely than luck among the candidates


class SumChecks:
    """The values of a table, a row for each series, with tests of which add up to which.

    A series is given by its position in the table.
    """

    def __init__(self, table: pd.DataFrame) -> None:
        self.values = np.ascontiguousarray(table.to_numpy(dtype=float).T)
        self.blank = np.isnan(self.values)
        self.zeroed = np.where(self.blank, 0.0, self.values)
        self.sizes = sizes_of(self.values)
        self.steps = _steps(self.zeroed)
        self.signed = self.zeroed.min(axis=1) < 0
        self.season = calendar_of(table.index).season

    def shortfall(self, total: int, parts: Sequence[int]) -> Array:
        """Return the total less its parts in each period. A blank part counts as zero."""
        return self.values[total] - self.zeroed[list(parts)].sum(axis=0)

    def rounding(self, total: int, parts: Sequence[int]) -> Array:
        """Return the largest difference that rounding explains, in each period."""
        steps = self.steps[[total, *parts]]
        # Many roundings mostly cancel: this is four standard deviations of their sum.
        most = min(steps.sum() / 2, 4 * np.linalg.norm(steps) / np.sqrt(12))
        return most + 1e-7 * np.abs(self.zeroed[total])

    def confirmed_parts(self, total: int, parts: Sequence[int]) -> list[int]:
        """Return the parts that have a value in some period that adds up.

        Any other may only seem to fit, in place of a true part that is blank.
        """
        agrees = np.abs(self.shortfall(total, parts)) <= self.rounding(total, parts)
        return [part for part in parts if self.zeroed[part, agrees].any()]

    def equals(self, total: int, parts: Sequence[int], among: int = 0, slack: float = 0) -> bool:
        """Return whether the parts add up to the total more closely than luck would explain.

        Args:
            among: How many candidates the parts were picked from, if they were.
            slack: The share of the total by which they may differ, besides rounding.
        """
        own, left = self.zeroed[total], self.shortfall(total, parts)
        agrees = np.abs(left) <= self.rounding(total, parts) + slack * np.abs(own)
        # Where a part is blank, a shortfall may be its value, and so says nothing.
        excused = self.blank[list(parts)].any(axis=0) & (left > 0) & ~agrees
        judged = ~self.blank[total] & ~excused & ((own != 0) | (left != 0))
        agrees &= judged
        if agrees.sum() < max(_AGREEING * judged.sum(), _FEWEST_PERIODS):
            return False
        change = np.abs(np.diff(own[~self.blank[total]])).mean()
        differences = np.abs(left[agrees])
        if not change or differences.mean() > _CLOSE * change:
            return False
        finest = max(self.steps[total] / 2, 1e-7 * change)
        bits = np.log2(np.minimum(change, np.abs(own[agrees]) + finest) / (differences + finest))
        return bool(bits.sum() >= _SURPLUS_BITS + _choices(among, len(parts)))

    def holds(self, total: int, amounts: Array, rounding: Array | float = 0) -> NDArray[np.bool_]:
        """Return whether each row of `amounts` stays within the total in nearly every period."""
        known = ~self.blank[total] & ~np.isnan(amounts)
        room = self.zeroed[total] * (1 + REVISION) + self.steps[total] + rounding
        inside = ((amounts <= room) & known).sum(axis=-1)
        return np.asarray(inside >= _NEARLY_ALL * np.maximum(known.sum(axis=-1), 1))

    def coverage(self, total: int, parts: Sequence[int]) -> float:
        """Return the share of the total that the parts make up, or 0 if they cannot be parts."""
        if not len(parts) or self.signed[[total, *parts]].any() or not self.sizes[total]:
            return 0.0
        added, known = self.zeroed[list(parts)].sum(axis=0), ~self.blank[total]
        known &= ~self.blank[list(parts)].all(axis=0)
        if not self.holds(total, np.where(known, added, np.nan), self.rounding(total, parts)):
            return 0.0
        whole = self.zeroed[total, known].sum()
        return float(added[known].sum() / whole) if whole else 0.0

    def nearly_make_up(self, total: int, parts: Sequence[int]) -> bool:
        """Return whether the parts are nearly all of the total, and of its movements."""
        return self.coverage(total, parts) >= NEARLY_COVERED and self.explain(total, parts)

    def explain(self, total: int, parts: Sequence[int]) -> bool:
        """Return whether two or more parts account for most of a total's irregular movements."""
        return len(parts) > 1 and self.movements(total, parts).unexplained(0, 1) < _MOST_UNEXPLAINED

    def movements(self, total: int, parts: Sequence[int]) -> Movements:
        """Return the movements of two series: a total, and the sum of some parts."""
        return Movements(
            np.array([self.values[total], self.zeroed[list(parts)].sum(axis=0)]), self.season
        )


def originals(values: Array) -> list[int]:
    """Return for each row the first that has the same values. Few distinct values prove nothing."""
    firsts: dict[bytes, int] = {}
    return [
        firsts.setdefault(row.tobytes(), place) if len(np.unique(row)) > _FEW_VALUES else place
        for place, row in enumerate(np.nan_to_num(values))
    ]


def _steps(values: Array) -> Array:
    """Return the power of ten to which each row was rounded, or 0."""
    steps = np.zeros(len(values))
    for step in 10.0 ** np.arange(-6, 4):
        units = values / step
        is_whole = np.abs(units - np.round(units)) <= 1e-6 + 1e-14 * np.abs(units)
        steps[is_whole.all(axis=1) & (np.abs(units) > 0.5).any(axis=1)] = step
    return steps


def _choices(among: int, count: int) -> float:
    """Return the bits of information in picking `count` things among some."""
    if among <= count:
        return 0.0
    return (lgamma(among + 1) - lgamma(count + 1) - lgamma(among - count + 1)) / log(2)
