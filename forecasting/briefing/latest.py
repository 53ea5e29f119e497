"""The latest published period in numbers: its changes, any record, and what was forecast."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import year_lag
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text
from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.covid import LAST_NORMAL_YEAR
from forecasting.preparation.calendar.effects import WORTH_SAYING
from forecasting.project.adjusted import adjustment_of
from forecasting.project.forecast_log import earlier_forecasts
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.project.splits import Splits
from forecasting.seasonal_adjustment.adjustment import SeasonalAdjustment

USUAL_SHARE = 0.9  # of past changes; a larger change is more than ordinary noise
_YEARS_OF_NOISE, _FEWEST_CHANGES = 8, 10
_LEAST_DISTORTION = 0.01  # of the value; less is not worth a sentence
_FEWEST_FOR_RECORD = 4  # years
_MOSTLY_KNOWN = 0.9  # of a total, for its markets to explain its change


@dataclass(frozen=True, eq=False)
class YearOnYear:
    """A span of published periods, against the same span a year earlier. NaN if one has a gap."""

    periods: pd.PeriodIndex
    base_periods: pd.PeriodIndex
    value: float
    base: float
    change: float  # as `Measure.change` gives it
    without_calendar: float  # the change without the calendar's effects
    distorted_by: tuple[Text, ...]  # the effects that make the two differ, if they do so by much

    @classmethod
    def of(
        cls,
        y: pd.Series,
        periods: pd.PeriodIndex,
        measure: Measure,
        made: SeasonalAdjustment | None,
    ) -> Self:
        spans = periods, periods - year_lag(y.index)

        def over(values: pd.Series) -> list[float]:
            return [float(measure.over(values.reindex(span).to_numpy())) for span in spans]

        value, base = over(y)
        change = measure.change(value, base)
        if made is None or made.effects is None or not made.effects.effects:
            return cls(*spans, value, base, change, change, ())
        without = measure.change(*over(y - made.table["calendar"]))
        size = 100 if measure.relative else max(abs(value), abs(base))
        names: tuple[Text, ...] = ()
        if abs(change - without) >= _LEAST_DISTORTION * size:
            now, then = (made.effects.sizes(span).mean() for span in spans)
            moves = (now - then).abs().sort_values(ascending=False)
            largest = moves.index[moves >= WORTH_SAYING * moves.max()]
            names = tuple(made.effects.effects[key].shape.name for key in largest)
        return cls(*spans, value, base, change, without, names)


@dataclass(frozen=True)
class AdjustedChange:
    """The change of the adjusted series, from some periods to as many that follow them."""

    change: float  # as `Measure.change` gives it
    noise: float  # `USUAL_SHARE` of past changes were this near their median; NaN if too few

    @classmethod
    def of(cls, made: SeasonalAdjustment, periods: int, measure: Measure) -> Self:
        adjusted, per_year = made.table["adjusted"], calendar_of(made.table.index).per_year
        every, ordinary = (
            measure.growth(values.rolling(periods).mean(), periods)
            for values in (adjusted, adjusted.where(made.is_ordinary))
        )
        past = ordinary.iloc[:-1].dropna().iloc[-max(_YEARS_OF_NOISE * per_year, _FEWEST_CHANGES) :]
        noise = (past - past.median()).abs().quantile(USUAL_SHARE)
        return cls(float(every.iloc[-1]), float(noise) if len(past) >= _FEWEST_CHANGES else np.nan)

    @property
    def is_beyond_noise(self) -> bool:
        return abs(self.change) > self.noise and not np.isclose(self.change, 0)


@dataclass(frozen=True)
class RecordValue:
    """The latest value is above, or below, every earlier one in the table."""

    is_high: bool
    is_of_season: bool  # only among the same month, or quarter, of other years
    since: pd.Period  # the table's first value

    @classmethod
    def of(cls, y: pd.Series) -> Self | None:
        per_year, earlier = calendar_of(y.index).per_year, y.iloc[:-1].dropna()
        if not (earlier.index.year <= LAST_NORMAL_YEAR).any():
            return None  # the records from before the pandemic are unknown
        rivals = [(False, earlier)] if len(earlier) >= max(2 * per_year, _FEWEST_FOR_RECORD) else []
        same = y.iloc[-1 - per_year :: -per_year].dropna()
        if per_year in (4, 12) and len(same) >= _FEWEST_FOR_RECORD:
            rivals.append((True, same))
        for is_of_season, values in rivals:
            if not values.min() <= y.iloc[-1] <= values.max():
                return cls(bool(y.iloc[-1] > values.max()), is_of_season, earlier.index[0])
        return None


@dataclass(frozen=True, eq=False)
class Latest:
    """What can be said of a series' last published period. It needs no model to be fitted."""

    project: Project
    on_period: float  # the published change on the period before
    on_year: YearOnYear
    so_far: YearOnYear  # the calendar year up to that period
    adjustment: SeasonalAdjustment | None
    failure: Message | None  # why there is no adjustment
    adjusted: Mapping[int, AdjustedChange]  # by the number of periods on each side
    record: RecordValue | None
    forecast: pd.Series | None  # the last one on record for that period, with its bounds
    markets: tuple[tuple[Text, float], ...]  # each one's change on the year, the largest first

    @classmethod
    def of(cls, project: Project) -> Self:
        """Return the figures of a project's open series, at the end of its span."""
        last, measure = project.observed.index[-1], Measure.of(project)
        y = project.data.series(project.series).loc[:last]
        made, failure, adjusted = None, None, {}
        try:
            made = adjustment_of(project)
        except InputError as error:
            failure = error.message
        else:
            lengths = {"month": (1, 3), "year": ()}.get(project.calendar.unit, (1,))
            adjusted = {length: AdjustedChange.of(made, length, measure) for length in lengths}
        year = pd.period_range(end=last, periods=project.calendar.per_year + 1)
        on_year = YearOnYear.of(y, year[-1:], measure, made)
        tables = (each.table.table for each in reversed(earlier_forecasts(project)))
        return cls(
            project,
            float(measure.growth(y, 1).iloc[-1]),
            on_year,
            YearOnYear.of(y, year[year.year == last.year], measure, made),
            made,
            failure,
            adjusted,
            RecordValue.of(y),
            next((table.loc[last] for table in tables if last in table.index), None),
            _changes_by_market(project, on_year),
        )

    @property
    def period(self) -> pd.Period:
        return self.on_year.periods[0]

    @property
    def value(self) -> float:
        return self.on_year.value


def markets_of(project: Project) -> tuple[str, ...]:
    """Return the markets into which the open series is split, if it is a total."""
    return Splits.of(project).members if Forecasts(project).has_parts(project.series) else ()


def _changes_by_market(project: Project, total: YearOnYear) -> tuple[tuple[Text, float], ...]:
    """A market counts as zero before its first value. One that is not yet published is left out."""
    if not (members := list(markets_of(project))) or np.isnan(total.base):
        return ()
    hierarchy = project.data.hierarchy
    table = hierarchy.table[members].apply(hierarchy.without_estimates)
    now = table.loc[total.periods[0]]
    changes = (now - table.where(table.notna().cummax(), 0).loc[total.base_periods[0]]).dropna()
    if now[changes.index].abs().sum() < _MOSTLY_KNOWN * abs(total.value):
        return ()
    ranked = changes.sort_values(key=abs, ascending=False)
    return tuple((hierarchy.title(name), float(change)) for name, change in ranked.items())
