"""How well the model did on the series' own past, beside repeating last year."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Backtest, OnFit, baseline, where_it_fits
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.evaluation.track_record import recent_plan

Verdict = Literal["better", "similar", "worse"]
_LEAST_ORIGINS = 3
_SIMILAR = 0.05  # errors this close, as a share of seasonal naive's, are called about the same


@dataclass(frozen=True, eq=False)
class Trust:
    """Forecasts from earlier origins, each made without what came after."""

    model: Backtest | None  # None if the series is too short to test the model
    naive: Backtest
    relative: bool  # whether errors can be given in percent

    @classmethod
    def of(
        cls, outlook: Outlook, measure: Measure, drivers: pd.DataFrame | None, on_fit: OnFit
    ) -> Self:
        fitted = outlook.fitted
        plan = recent_plan(fitted.y, fitted.spec.treatment, len(outlook.mean), drivers)
        past = where_it_fits(plan, fitted.spec.anchored(fitted.y), on_fit)
        model = past if len(past.plan.cuts) >= _LEAST_ORIGINS else None
        plan = past.plan if model else plan
        return cls(model, baseline(plan), measure.relative and plan.metric == "mape")

    @property
    def origins(self) -> pd.PeriodIndex:
        return self.naive.plan.origins

    def miss(self, test: Backtest) -> float:
        """The average error of one period: in percent if `relative`, else in the series' unit."""
        return test.scores["mape" if self.relative else "mae"]

    def miss_of_totals(self, test: Backtest, window: int, measure: Measure) -> float:
        """The same for totals of the first `window` periods. NaN if under three were seen whole."""
        both = (test.plan.actuals, test.forecasts)
        actual, forecast = (measure.over(rows[:, :window]) for rows in both)
        if np.count_nonzero(~np.isnan(actual)) < 3:
            return np.nan
        return (metrics.mape if self.relative else metrics.mae)(actual, forecast)

    @property
    def verdict(self) -> Verdict | None:
        """How the model stands to seasonal naive on single periods, if both could be tested."""
        if self.model is None or self.naive.failure:
            return None
        return standing(self.miss(self.model), self.miss(self.naive))


def standing(model: float, naive: float) -> Verdict:
    if abs(model - naive) <= _SIMILAR * naive:
        return "similar"
    return "better" if model < naive else "worse"
