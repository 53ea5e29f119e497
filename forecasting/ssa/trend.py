"""The first stage of sequential SSA: the trend, at a window too short for a season to enter.

Golyandina and Zhigljavsky, Singular Spectrum Analysis for Time Series (2013), section 2.5.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.ssa.decomposition import Decomposition, decompose_values
from forecasting.ssa.trajectory import embed

Centring = Literal["none", "level", "line"]
_LIFT = 10  # times the series' range


@dataclass(frozen=True, eq=False)
class TrendStage:
    """A decomposition whose first component is the level, whatever the series' sign or swings."""

    ssa: Decomposition  # of the series less `offset`
    offset: Array

    @classmethod
    def of(cls, values: Array, index: pd.PeriodIndex, window: int, centring: Centring) -> Self:
        """Decompose a series for its trend.

        Args:
            values: The series.
            index: Its periods.
            window: The window, usually one season.
            centring: "none" decomposes the series as it is. "level" first lifts it well clear of
                zero. "line" also takes out its straight line, without which the trend flattens at
                both ends.
        """
        offset = np.zeros(len(values))
        if centring == "line":
            offset = values.mean() + slope_of(values) * (
                np.arange(len(values)) - (len(values) - 1) / 2
            )
        if centring != "none":
            left = values - offset
            offset = offset + left.mean() - _LIFT * np.ptp(left)
        return cls(decompose_values(values - offset, index, window), offset)

    def series_of(self, components: Sequence[int] = (1,)) -> Array:
        return self.ssa.series_of(components) + self.offset

    @cached_property
    def shown(self) -> Decomposition:
        """The decomposition of the series without its offset, along the same eigenvectors."""
        ssa = self.ssa
        values = ssa.values + self.offset
        factors = embed(values, ssa.window).T @ ssa.vectors
        return Decomposition(
            values, ssa.index, np.linalg.norm(factors, axis=0), ssa.vectors, factors
        )


def slope_of(values: Array) -> float:
    """Return the slope of the least-squares line, per period."""
    steps = np.arange(len(values)) - (len(values) - 1) / 2
    return float(steps @ values / (steps @ steps or 1.0))


def smooth_trend(values: Array, window: int) -> Array:
    """Return the first component at a window, for values that have no dates."""
    index = pd.period_range("2000", periods=len(values), freq="D")
    return TrendStage.of(values, index, window, "level").series_of()
