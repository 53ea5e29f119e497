"""How well the model did on the series' own past, beside repeating last year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import periods_of
from forecasting.core.messages import Message
from forecasting.data.series import checked_series
from forecasting.evaluation.backtest import Backtest, OnFit, backtest, baseline, where_it_fits
from forecasting.evaluation.significance import Standing
from forecasting.evaluation.track_record import LEAST_ORIGINS, recent_plan
from forecasting.project.series_model import SeriesModel

_BIASED_SHARE, _FEWEST_FOR_BIAS = 0.7, 6  # the share of errors on one side, and of how many
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Bias:
    """How many past forecasts were too low and how many too high."""

    count: int
    low: int
    high: int
    size: float  # of the mean error, as `TrackRecord.miss` gives it

    @property
    def side(self) -> Literal["low", "high"] | None:
        if self.count < _FEWEST_FOR_BIAS or max(self.low, self.high) < _BIASED_SHARE * self.count:
            return None
        return "low" if self.low > self.high else "high"


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """A backtest of a series' model beside seasonal naive. Each fit saw only earlier data."""

    model: Backtest | None  # None if the series is too short to test the model
    naive: Backtest  # repeats the published values, whatever the model does about shocks
    measure: Measure
    failure: Message | None  # why the model could not be fitted at some origin, if so

    @classmethod
    def of(cls, series: SeriesModel, measure: Measure, on_fit: OnFit = lambda: None) -> Self:
        """Test a series' model. The periods that are scored do not depend on the model.

        Args:
            series: The series and its model.
            measure: How the series is summed up and compared.
            on_fit: Called after the fit at each origin.
        """
        y = checked_series(series.published)
        plan = recent_plan(y, series.treatment, series.drivers)
        spec = series.spec.anchored(y, series.drivers)
        past = where_it_fits(plan, spec, on_fit)
        model = past if len(past.plan.cuts) >= LEAST_ORIGINS else None
        failure = None if past.plan.cuts == plan.cuts else backtest(plan, spec).failure
        return cls(model, baseline(past.plan if model else plan), measure, failure)

    @property
    def relative(self) -> bool:
        """Whether errors are given in percent. Otherwise they are in the series' unit."""
        return self.measure.relative and bool(np.nansum(self.naive.plan.actuals) > 0)

    @property
    def origins(self) -> pd.PeriodIndex:
        return self.naive.plan.origins

    def miss(self, test: Backtest) -> float:
        """Return the usual miss of one period, which is the past error that every page shows.

        If `relative`, it is the mean absolute error as a percentage of the mean actual value (the
        weighted MAPE). Unlike MAPE, that is defined where some actuals are zero.
        """
        return self._in_scale(test.scores["mae"], test.errors["actual"])

    @cached_property
    def years(self) -> pd.DataFrame:
        """A row for each calendar year that was forecast whole and scored whole.

        The columns are actual, model and naive, the misses model_miss and naive_miss, and
        repeats_shock, for a year in which repeating had unusual values to repeat.
        """
        plan, rows = self.naive.plan, {}
        for row, origin in enumerate(plan.origins if self.model else ()):
            year, actual = (origin + 1).year, plan.actuals[row]
            whole = plan.periods(row).equals(periods_of(year, origin.freqstr))
            has_percent = not self.relative or actual.sum() > 0
            if self.model and whole and has_percent and not np.isnan(actual).any():
                all_three = [actual, self.model.forecasts[row], self.naive.forecasts[row]]
                usual = plan.scored is None or plan.scored[: plan.cuts[row]][-plan.horizon :].all()
                rows[year] = [*self.measure.over(np.array(all_three)), not usual]
        columns = ["actual", "model", "naive", "repeats_shock"]
        table = pd.DataFrame(list(rows.values()), list(rows), columns, dtype=float)
        for name in ("model", "naive"):
            table[f"{name}_miss"] = self._errors(table[name], table["actual"])
        return table

    def bias(self, after: pd.Period | None = None) -> Bias:
        """Return the bias of the forecasts of single periods: all, or those after a period."""
        assert self.model is not None
        table = self.model.errors
        table = table if after is None else table[table["date"] > after]
        errors, least = table["error"], _ROUNDING * table["actual"].abs()
        size = self._in_scale(abs(errors.mean()), table["actual"])
        return Bias(len(table), int((errors < -least).sum()), int((errors > least).sum()), size)

    @property
    def verdict(self) -> Standing:
        """How the model stands to seasonal naive on single periods."""
        if self.model is None or self.naive.failure:
            return Standing.UNSCORED
        return Standing.of(self.miss(self.model), self.miss(self.naive))

    def _in_scale(self, error: float, actuals: pd.Series) -> float:
        """Return a mean error in percent of the mean actual value if `relative`, else unchanged."""
        if not self.relative:
            return error
        return 100 * error / actuals.mean() if actuals.mean() > 0 else np.nan

    def _errors(self, forecast: pd.Series, actual: pd.Series) -> pd.Series:
        return 100 * (forecast / actual - 1) if self.relative else forecast - actual
