"""Totals over spans of periods, with ranges read from whole future paths."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.rounding import SAME
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.covid import LAST_NORMAL_YEAR
from forecasting.evaluation.intervals.outlook import LEVELS, Outlook
from forecasting.project.briefing import Target
from forecasting.project.series_forecast import SeriesForecast

LIKELY = 80  # the coverage of "the likely range", in percent
BENCHMARK = LAST_NORMAL_YEAR  # the year that a recovery is measured against
_PAST_YEARS, _PAST_QUARTERS = 6, 4


@dataclass(frozen=True, eq=False)
class Total:
    """The total, or the average, of a span that may hold both actuals and forecasts."""

    periods: pd.PeriodIndex
    base_periods: pd.PeriodIndex  # the span that it is compared with
    forecast_count: int  # how many of the periods are forecasts
    published_count: int  # how many are published, which leaves out gaps and estimates
    value: float
    outcomes: Array  # the value on each possible path
    base: float  # NaN if there is none
    base_outcomes: Array
    change: float
    estimated: bool  # it, or its base, holds a value that was filled in
    ranges: dict[int, tuple[float, float]]  # by coverage, in percent

    @property
    def year(self) -> int | None:
        """The calendar year, if the span is one."""
        first, last = self.periods[0], self.periods[-1]
        is_year = first.year == last.year and (first - 1).year < first.year
        return first.year if is_year and is_whole(self.periods) else None

    def range(self, level: int = LIKELY) -> tuple[float, float]:
        return self.ranges[level]

    def level_of(self, target: Target) -> float:
        """Return the value that meets a target. It is NaN for growth on a base of zero or less."""
        if not target.growth:
            return target.value
        return self.base * (1 + target.value / 100) if self.base > 0 else np.nan

    def chance_of(self, target: Target) -> float:
        """Return the share of paths on which a target is met, from 0 to 1."""
        level = self.base_outcomes * (1 + target.value / 100) if target.growth else target.value
        is_beyond = self.outcomes < level if target.at_most else self.outcomes > level
        return float(np.mean(is_beyond | np.isclose(self.outcomes, level, rtol=SAME, atol=0)))


@dataclass(frozen=True, eq=False)
class Timeline:
    """One series' past followed by its forecast, from which every total and range is read."""

    observed: pd.Series  # with NaN for gaps
    past: pd.Series  # with gaps filled. A bridged shock keeps its true values: it did happen.
    table: pd.DataFrame  # the forecast and its bounds
    paths: Array
    measure: Measure
    uncertain_past: pd.Series  # how much of the estimates at the end of `past` is open to error

    @classmethod
    def of(cls, forecast: Outlook | SeriesForecast, measure: Measure) -> Self:
        uncertain = forecast.uncertain_past
        uncertain = uncertain[uncertain.index.isin(forecast.past.index)]
        return cls(
            forecast.observed, forecast.past, forecast.table, forecast.paths, measure, uncertain
        )

    @property
    def mean(self) -> pd.Series:
        return self.table["mean"]

    @property
    def last_published(self) -> pd.Period:
        """The last period that is no estimate."""
        return self.observed.last_valid_index()

    @cached_property
    def joined(self) -> pd.Series:
        return pd.concat([self.past, self.mean])

    @cached_property
    def ahead(self) -> Total:
        """The next year of periods, or the whole horizon if that is less.

        It is compared with a year earlier, so that seasons do not pass for growth, if the data
        reaches that far.
        """
        periods = self.mean.index[: calendar_of(self.mean.index).per_year]
        lag = max(year_lag(self.mean.index), len(periods))
        return self.total(periods, periods - (lag if len(self.past) >= lag else len(periods)))

    @cached_property
    def years(self) -> dict[int, Total]:
        """The last few calendar years and those ahead. Only the final one may be incomplete."""
        index = self.joined.index
        years = np.asarray(index.year)
        first_whole = (index[0] - 1).year + 1
        first = max(first_whole, self.mean.index[0].year - _PAST_YEARS)
        wanted = set(range(first, years[-1] + 1))
        if first_whole <= BENCHMARK < first:
            wanted.add(BENCHMARK)
        # With less than a year of data, the seasons would pass for growth.
        totals, has_year = {}, len(self.past) >= calendar_of(index).per_year
        for year in sorted(wanted):
            periods = index[years == year]
            # A part of a year is compared with the same part of the year before.
            base = index[years == year - 1][: None if is_whole(periods) else len(periods)]
            totals[year] = self.total(
                periods, base if year > first_whole and has_year else base[:0]
            )
        return {year: total for year, total in totals.items() if not np.isnan(total.value)}

    @cached_property
    def quarters(self) -> dict[pd.Period, Total]:
        """For monthly data, the last few whole quarters and those that the forecast completes."""
        index = self.joined.index
        if calendar_of(index).unit != "month":
            return {}
        of_month = index.asfreq("Q")
        recent = of_month[of_month >= self.mean.index[0].asfreq("Q") - _PAST_QUARTERS].unique()
        spans = {quarter: index[of_month == quarter] for quarter in recent}
        return {key: self.total(span, span - 12) for key, span in spans.items() if len(span) == 3}

    @property
    def open_years(self) -> list[Total]:
        """The calendar years that are still open, and that the forecast completes."""
        return [total for total in self.years.values() if total.forecast_count and total.year]

    def targeted(self, target: Target | None) -> Total | None:
        """Return the total that a target is for, or None if the timeline does not cover it."""
        if target is None:
            return None
        total = self.ahead if target.year is None else self.years.get(target.year)
        if total is None or (target.year and not total.year) or np.isnan(total.level_of(target)):
            return None
        return total

    def growth(self) -> pd.DataFrame:
        """Return each forecast's change on the period before and on a year earlier."""
        lags = {"on_period": 1, "on_year": year_lag(self.mean.index)}
        table = pd.DataFrame({k: self.measure.growth(self.joined, lag) for k, lag in lags.items()})
        return table.loc[self.mean.index]

    def total(self, periods: pd.PeriodIndex, base_periods: pd.PeriodIndex) -> Total:
        """Return the total or average of a span, with its ranges and its change.

        Args:
            periods: The span. It may be past, future or both.
            base_periods: The span that it is compared with. It may be empty.
        """
        over, y = self.measure.over, self.observed
        count = int(periods.isin(self.mean.index).sum())

        def outcomes_of(span: pd.PeriodIndex) -> Array:
            if not len(span):
                return np.full(1, np.nan)
            if span[-1] <= y.index[-1]:
                return over(self._under(self.paths[:1], span))
            return over(self._under(self.paths, span) + self._estimate_errors(span))

        value, base = self.value_of(periods), self.value_of(base_periods)
        outcomes, ranges = outcomes_of(periods), {}
        for level in LEVELS:
            # One period has exact bounds, and they are shown elsewhere too.
            if count == 1 and not self.uncertain_past.index.isin(periods).any():
                bounds = self.table[[f"lower_{level}", f"upper_{level}"]].to_numpy().T
                low, high = over(self._under(bounds, periods))
            else:
                low, high = np.percentile(outcomes, [50 - level / 2, 50 + level / 2])
            ranges[level] = range_around(value, low, high)
        return Total(
            periods,
            base_periods,
            count,
            int(y.reindex(periods).count()),
            value,
            outcomes,
            base,
            outcomes_of(base_periods),
            self.measure.change(value, base),
            bool(y[y.index.isin(periods.union(base_periods))].hasnans),
            ranges,
        )

    def value_of(self, periods: pd.PeriodIndex) -> float:
        """Return the total or average of any span, or NaN if it is empty or partly unknown."""
        values = self.joined.reindex(periods).to_numpy()
        return float(self.measure.over(values)) if len(values) else np.nan

    def value_with(self, mean: pd.Series, periods: pd.PeriodIndex) -> float:
        """Return what `value_of` would give with another forecast in place of this one."""
        return replace(self, table=mean.to_frame("mean")).value_of(periods)

    def _estimate_errors(self, periods: pd.PeriodIndex) -> Array | float:
        """Return the errors of late values' estimates, paths x periods.

        They grow as a random walk does, up to each path's relative error in its first period.
        """
        amounts, first = self.uncertain_past, self.paths[:, 0]
        if amounts.empty or not first.any():
            return 0.0
        sizes = amounts * np.sqrt(np.arange(1, len(amounts) + 1) / (len(amounts) + 1))
        relative = (first - self.mean.iloc[0]) / np.abs(first).mean()
        return np.outer(relative, sizes.reindex(periods, fill_value=0.0))

    def _under(self, futures: Array, periods: pd.PeriodIndex) -> Array:
        """Return futures x periods, with the actual value wherever a period is past."""
        steps = self.mean.index.get_indexer(periods)
        whole = np.tile(self.joined.reindex(periods).to_numpy(), (len(futures), 1))
        whole[:, steps >= 0] = futures[:, steps[steps >= 0]]
        return whole


def range_around(value: float, low: float, high: float) -> tuple[float, float]:
    """Return a range, widened if necessary to hold its forecast.

    Where a forecast lies at a cap, its paths can only fall short, and so most of their totals do.
    """
    return float(np.minimum(low, value)), float(np.maximum(high, value))


def year_lag(index: pd.PeriodIndex) -> int:
    """Return the number of periods back to a year earlier. For days, that is the same weekday."""
    per_year = calendar_of(index).per_year
    return 364 if per_year == 365 else per_year


def is_whole(periods: pd.PeriodIndex) -> bool:
    """Return whether a span that starts a calendar year also ends it."""
    return bool((periods[-1] + 1).year != periods[-1].year)


def periods_of(year: int, freq: str) -> pd.PeriodIndex:
    """Return all the periods of a calendar year."""
    first, last = (
        pd.Period(year=y, month=1, day=1, freq="D").asfreq(freq) for y in (year, year + 1)
    )
    index = pd.period_range(first - 4, last + 4)
    return index[index.year == year]
