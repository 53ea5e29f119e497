"""The step that keeps a forecast within the limits of its series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.data.limits import places_in_season
from forecasting.data.series import Array
from forecasting.preparation.step import Step


@dataclass(frozen=True)
class Bounds(Step):
    """This step clips a forecast to its floor and cap, and sets closed periods to zero."""

    last: pd.Period  # the last known period
    floor: float | None = None
    cap: float | None = None
    closed: tuple[int, ...] = ()  # the places in the season that are always zero

    @property
    def notes(self) -> tuple[Message, ...]:  # type: ignore[override]
        notes = []
        if self.floor is not None:
            notes.append(msg("The forecast is kept at {floor:,.10g} or more.", floor=self.floor))
        if self.cap is not None:
            notes.append(msg("The forecast is kept at {cap:,.10g} or less.", cap=self.cap))
        if self.closed:
            calendar = calendar_of(pd.PeriodIndex([self.last]))
            notes.append(
                nmsg(
                    "The same {periods} in every {season} has no value, so it is forecast as zero.",
                    "The same {periods} in every {season} have no value, so they are forecast as "
                    "zero.",
                    len(self.closed),
                    periods=calendar.count(len(self.closed)),
                    season=calendar.season,
                )
            )
        return tuple(notes)

    def back(self, values: Array, first: int = 0) -> Array:
        ahead = first + np.arange(values.shape[-1]) >= 0
        low = -np.inf if self.floor is None else self.floor
        kept = np.clip(values, low, np.inf if self.cap is None else self.cap)
        if self.closed:
            index = pd.period_range(self.last + 1 + first, periods=values.shape[-1])
            kept = np.where(np.isin(places_in_season(index), self.closed), 0.0, kept)
        return np.where(ahead, kept, values)
