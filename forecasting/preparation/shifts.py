"""The step that brings the values before a lasting shift to the level or seasons after it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.level_shifts import shift_sizes
from forecasting.data.shocks.recurrences import seasonal_jumps
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.scale import in_logs_if_amounts
from forecasting.preparation.step import Step


@dataclass(frozen=True, eq=False)
class Shifts(Step):
    """This step rescales the earlier values if `in_logs`, and otherwise adds to them."""

    jumps: Array  # for each past period, the sum of the later shifts
    in_logs: bool

    @classmethod
    def of(cls, y: pd.Series, shocks: Sequence[Shock], are_amounts: bool) -> Self:
        """Measure the shifts in the level, and then those in the seasons."""
        values, in_logs = in_logs_if_amounts(y.to_numpy(), are_amounts)
        jumps, season = np.zeros(len(y)), calendar_of(y.index).season
        of_level = (shock for shock in shocks if not shock.moves_seasons)
        for start, size in shift_sizes(values, y.index, of_level).items():
            jumps[:start] += size
        for shock in shocks:
            if shock.moves_seasons:
                jumps += seasonal_jumps(values + jumps, season, int(shock.covers(y.index).argmax()))
        return cls(jumps, in_logs)

    def forward(self, values: Array, first: int = 0) -> Array:
        total = self._later_jumps(values, first)
        return values * np.exp(total) if self.in_logs else values + total

    def back(self, values: Array, first: int = 0) -> Array:
        total = self._later_jumps(values, first)
        return values / np.exp(total) if self.in_logs else values - total

    def _later_jumps(self, values: Array, first: int) -> Array:
        at = len(self.jumps) + first + np.arange(values.shape[-1])
        return np.append(self.jumps, 0.0).take(at, mode="clip")
