"""The seasonal index of Waciko and Ismail (2020), equations 9 to 11."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.core.messages import Message, Text, msg
from forecasting.data.series import Array
from forecasting.preparation.step import Step


@dataclass(frozen=True)
class SeasonalIndex(Step):
    """This step divides each value by its season's mean over the overall mean."""

    ratios: Array  # starting with the season of the first period to forecast
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(cls, values: Array, season: int) -> Self:
        means = np.array([values[position::season].mean() for position in range(season)])
        if values.min() < 0 or means.min() <= 0:
            note = msg("The seasonal index was left out: it needs a positive mean in every season.")
            return cls(np.ones(1), (note,))
        return cls(np.roll(means / means.mean(), -len(values)))

    def unit(self, before: Text) -> Text:
        return before if self.notes else msg("{unit} over the seasonal index", unit=before)

    def forward(self, values: Array, first: int = 0) -> Array:
        return values / self._along(values, first)

    def back(self, values: Array, first: int = 0) -> Array:
        return values * self._along(values, first)

    def _along(self, values: Array, first: int) -> Array:
        return self.ratios[(first + np.arange(values.shape[-1])) % len(self.ratios)]
