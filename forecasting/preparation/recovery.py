"""Forecasting from inside a shock: the method sees normal times, and the gap closes gradually."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.step import Step
from forecasting.preparation.treatment import Treatment


@dataclass(frozen=True)
class Recovery(Step):
    """Scales a forecast of normal times down to where the series is, and lets the gap close.

    A fresh dip is expected to be half gone after as long again as it has lasted. The more years
    a slump has lasted, the likelier it is to be the new level, and the slower the gap closes.
    """

    normal: Array  # the series with the shock bridged
    duration: int
    share: float  # of its normal level that the series has reached
    half_life: float
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(cls, y: pd.Series, shock: Shock) -> Self:
        bridged = Treatment(shocks=(shock.but(action="bridge"),)).apply(y)
        duration = int(shock.covers(y.index).sum())
        recent = -min(3, -(-duration // 4))
        usual = bridged.series.iloc[recent:].sum()
        share = min(1.0, float(y.iloc[recent:].sum() / usual)) if usual > 0 else 1.0
        note = msg(
            "The series stands at {share:.0%} of its level before {shock}. The forecast starts "
            "from there, and closes the gap gradually.",
            share=share,
            shock=shock.describe(),
        )
        half_life = duration * (1 + duration / calendar_of(y.index).per_year)
        return cls(bridged.series.to_numpy(), duration, share, half_life, (note,))

    def unit(self, before: Text) -> Text:
        return msg("{unit} in normal times", unit=before)

    def forward(self, values: Array, first: int = 0) -> Array:
        return values / self._shares(values, first)

    def back(self, values: Array, first: int = 0) -> Array:
        return values * self._shares(values, first)

    def _shares(self, values: Array, first: int) -> Array:
        """Of the normal level, in each period. Inside the shock there is no saying."""
        ahead = first + 1 + np.arange(values.shape[-1])
        shortfall = (1 - self.share) * self.half_life / (self.half_life + np.maximum(ahead, 0))
        return np.where(ahead > 0, 1 - shortfall, np.where(ahead > -self.duration, np.nan, 1.0))
