"""Totals over spans of periods, with ranges read from whole future paths."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import LEVELS, Outlook
from forecasting.project.briefing import Target

LIKELY = 80  # the coverage of "the likely range", in percent
_PAST_YEARS = 4


@dataclass(frozen=True, eq=False)
class Total:
    """The total, or the average, of a span that may hold both actuals and forecasts."""

    periods: pd.PeriodIndex
    forecast_count: int  # how many of the periods are forecasts
    value: float
    outcomes: Array  # the value on each possible path
    base: float  # the same for the span that it is compared with; NaN if there is none
    change: float
    estimated: bool  # it, or its base, holds a value that was filled in
    ranges: dict[int, tuple[float, float]]  # by coverage, in percent

    def range(self, level: int = LIKELY) -> tuple[float, float]:
        return self.ranges[level]

    def chance_of(self, target: Target) -> float:
        """The share of paths on which the target is met, from 0 to 1."""
        met = self.outcomes <= target.value if target.at_most else self.outcomes >= target.value
        return float(met.mean())


@dataclass(frozen=True, eq=False)
class Timeline:
    """What happened, followed by what is forecast."""

    outlook: Outlook
    measure: Measure

    @property
    def past(self) -> pd.Series:
        """The actuals, with gaps filled. A bridged shock keeps its true values: it did happen."""
        fitted = self.outlook.fitted
        return fitted.y.fillna(fitted.treated.series)

    @property
    def joined(self) -> pd.Series:
        return pd.concat([self.past, self.outlook.mean])

    @property
    def window(self) -> int:
        """How many periods the headline covers: a year, or the whole horizon if that is less."""
        ahead = self.outlook.mean.index
        return min(len(ahead), calendar_of(ahead).per_year)

    @property
    def year_lag(self) -> int:
        """Periods back to a year earlier; for days, to the same weekday."""
        per_year = calendar_of(self.outlook.mean.index).per_year
        return 364 if per_year == 365 else per_year

    @property
    def headline_lag(self) -> int:
        """A year back, so that seasons do not pass for growth, if the data reaches that far."""
        lag = max(self.year_lag, self.window)
        return lag if len(self.outlook.fitted.y) >= lag else self.window

    def headline(self) -> Total:
        periods = self.outlook.mean.index[: self.window]
        return self._total(periods, periods - self.headline_lag)

    def years(self) -> dict[int, Total]:
        """The last few calendar years and those ahead. Only the final one may be incomplete."""
        index = self.joined.index
        years = np.asarray(index.year)
        first_whole = (index[0] - 1).year + 1
        first = max(first_whole, self.outlook.mean.index[0].year - _PAST_YEARS)
        totals = {}
        for year in range(first, years[-1] + 1):
            periods = index[years == year]
            # A part of a year is compared with the same part of the year before.
            base = index[years == year - 1][: None if is_whole(periods) else len(periods)]
            totals[year] = self._total(periods, base if year > first_whole else base[:0])
        return {year: total for year, total in totals.items() if not np.isnan(total.value)}

    def growth(self) -> pd.DataFrame:
        """Each forecast's change on the period before and on a year earlier."""
        lags = {"on_period": 1, "on_year": self.year_lag}
        table = pd.DataFrame({k: self.measure.growth(self.joined, lag) for k, lag in lags.items()})
        return table.loc[self.outlook.mean.index]

    def _total(self, periods: pd.PeriodIndex, base_periods: pd.PeriodIndex) -> Total:
        joined, paths, y = self.joined, self.outlook.paths, self.outlook.fitted.y
        values = joined.loc[periods].to_numpy()
        steps = self.outlook.mean.index.get_indexer(periods)
        ahead = steps >= 0

        def under(futures: Array) -> Array:
            whole = np.tile(values, (len(futures), 1))
            whole[:, ahead] = futures[:, steps[ahead]]
            return self.measure.over(whole)

        outcomes, ranges = under(paths if ahead.any() else paths[:1]), {}
        for level in LEVELS:
            if ahead.sum() == 1:  # one period has exact bounds, and they are shown elsewhere too
                low, high = under(self.outlook.table[[f"lower_{level}", f"upper_{level}"]].T.values)
            else:
                low, high = np.percentile(outcomes, [50 - level / 2, 50 + level / 2])
            ranges[level] = (float(low), float(high))
        value = float(self.measure.over(values))
        before = joined.reindex(base_periods).to_numpy()
        base = float(self.measure.over(before)) if len(before) else np.nan
        return Total(
            periods,
            int(ahead.sum()),
            value,
            outcomes,
            base,
            self.measure.change(value, base),
            bool(y[y.index.isin(periods.union(base_periods))].hasnans),
            ranges,
        )


def is_whole(periods: pd.PeriodIndex) -> bool:
    """Whether a span that starts a calendar year also ends it."""
    return bool((periods[-1] + 1).year != periods[-1].year)
