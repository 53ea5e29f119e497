"""The step that brings the values before a lasting shift to the level after it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import Structure
from forecasting.preparation.scale import measured
from forecasting.preparation.step import Step


@dataclass(frozen=True, eq=False)
class Shifts(Step):
    jumps: tuple[tuple[int, float], ...]  # where each new level starts, and its size
    in_logs: bool

    @classmethod
    def of(cls, y: pd.Series, shocks: Sequence[Shock], are_amounts: bool) -> Self:
        values, in_logs = measured(y.to_numpy(), are_amounts)
        calendar, known = calendar_of(y.index), np.flatnonzero(~np.isnan(values))
        starts = {int(shock.covers(y.index).argmax()) for shock in shocks}
        breaks = tuple(sorted(start for start in starts if known[0] < start <= known[-1]))
        jumps = []
        for start in breaks:
            reach = max(60, 2 * calendar.season)
            season = calendar.cycle if len(known) > calendar.season + 2 else 1
            near = Structure.of(
                values[: max(start + reach, known[known >= start][0] + 1)],
                season,
                breaks,
                2 * reach,
            )
            before, after = near.level(np.array([start - 1, start]))
            jumps.append((start - len(y), after - before))
        return cls(tuple(jumps), in_logs)

    def forward(self, values: Array, first: int = 0) -> Array:
        total = self._to_come(values, first)
        return values * np.exp(total) if self.in_logs else values + total

    def back(self, values: Array, first: int = 0) -> Array:
        total = self._to_come(values, first)
        return values / np.exp(total) if self.in_logs else values - total

    def _to_come(self, values: Array, first: int) -> Array:
        at = first + np.arange(values.shape[-1])
        ahead = (np.where(at < start, size, 0.0) for start, size in self.jumps)
        return sum(ahead, np.zeros(len(at)))
