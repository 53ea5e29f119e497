"""How well the model did on the series' own past, beside repeating last year."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.data.series import Array
from forecasting.evaluation import metrics
from forecasting.evaluation.fits import attempt
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.models.naive import SeasonalNaive

Verdict = Literal["better", "similar", "worse"]

_SIMILAR = 0.05  # errors this close, as a share of the yardstick's, are called about the same
_UNTESTED = "too short to test"  # in the note of an outlook whose errors are seasonal naive's


@dataclass(frozen=True, eq=False)
class Trust:
    """Forecasts from earlier origins, each made without what came after: origins x horizon."""

    origins: pd.PeriodIndex  # the last period that each trial saw
    actuals: Array
    model: Array | None  # None if the series is too short to test the model
    naive: Array
    relative: bool  # whether errors can be given in percent

    @classmethod
    def of(cls, outlook: Outlook, measure: Measure) -> Self:
        fitted, past, horizon = outlook.fitted, outlook.past, len(outlook.mean)
        # The yardstick gets the same help with shocks as the model, which may have found its own.
        naive = SeasonalNaive(treatment=fitted.spec.treatment.but(shocks=fitted.treated.shocks))
        tries = [attempt(naive, fitted.y.iloc[:cut], horizon, None).values for cut in past.cuts]
        untested = any(_UNTESTED in note for note in outlook.range_notes)
        return cls(
            fitted.y.index[np.array(past.cuts) - 1],
            past.actuals,
            None if untested else past.forecasts,
            np.array([np.full(horizon, np.nan) if values is None else values for values in tries]),
            measure.relative and not (past.actuals == 0).any(),
        )

    def miss(self, forecasts: Array) -> float:
        """The average error of one period: in percent if `relative`, else in the series' unit."""
        return (metrics.mape if self.relative else metrics.mae)(self.actuals, forecasts)

    def miss_of_totals(self, forecasts: Array, window: int, measure: Measure) -> float:
        """The same for totals of the first `window` periods. NaN if under three were seen whole."""
        actual, forecast = (measure.over(rows[:, :window]) for rows in (self.actuals, forecasts))
        if np.count_nonzero(~np.isnan(actual)) < 3:
            return np.nan
        return (metrics.mape if self.relative else metrics.mae)(actual, forecast)

    @property
    def verdict(self) -> Verdict | None:
        """How the model stands to the yardstick on single periods, if both could be tested."""
        if self.model is None or np.isnan(self.miss(self.naive)):
            return None
        return standing(self.miss(self.model), self.miss(self.naive))


def standing(model: float, naive: float) -> Verdict:
    if abs(model - naive) <= _SIMILAR * naive:
        return "similar"
    return "better" if model < naive else "worse"


def other_range_notes(outlook: Outlook) -> list[str]:
    """Whatever is said of the range, besides that the model is untested."""
    return [note for note in outlook.range_notes if _UNTESTED not in note]
