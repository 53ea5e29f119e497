"""The step that brings the values before a lasting shift to the level after it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.data.shocks.level_shifts import shift_sizes
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.scale import in_logs_if_amounts
from forecasting.preparation.step import Step


@dataclass(frozen=True, eq=False)
class Shifts(Step):
    """This step rescales the earlier values if `in_logs`, and otherwise adds to them."""

    jumps: tuple[tuple[int, float], ...]  # where each new level starts, and its size
    in_logs: bool

    @classmethod
    def of(cls, y: pd.Series, shocks: Sequence[Shock], are_amounts: bool) -> Self:
        values, in_logs = in_logs_if_amounts(y.to_numpy(), are_amounts)
        sizes = shift_sizes(values, y.index, shocks)
        return cls(tuple((start - len(y), size) for start, size in sizes.items()), in_logs)

    def forward(self, values: Array, first: int = 0) -> Array:
        total = self._later_jumps(values, first)
        return values * np.exp(total) if self.in_logs else values + total

    def back(self, values: Array, first: int = 0) -> Array:
        total = self._later_jumps(values, first)
        return values / np.exp(total) if self.in_logs else values - total

    def _later_jumps(self, values: Array, first: int) -> Array:
        at = first + np.arange(values.shape[-1])
        ahead = (np.where(at < start, size, 0.0) for start, size in self.jumps)
        return sum(ahead, np.zeros(len(at)))
