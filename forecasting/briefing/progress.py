"""How the year stands so far: against last year, against 2019 and against the target."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import BENCHMARK, Timeline, Total, periods_of, year_lag
from forecasting.project.briefing import Target


@dataclass(frozen=True, eq=False)
class Pace:
    """The average that the periods still to come must have, for a target to be met."""

    periods: pd.PeriodIndex
    needed: float
    forecast: float
    before: float  # the same periods a year earlier; NaN unless all are published

    @classmethod
    def of(cls, timeline: Timeline, total: Total, target: Target) -> Self | None:
        """Return the pace that a target needs, or None once its span is over."""
        if not total.forecast_count:
            return None
        done, left = total.periods[: -total.forecast_count], total.periods[-total.forecast_count :]
        wanted = total.level_of(target) * (len(total.periods) if timeline.measure.average else 1)
        before = timeline.past.reindex(left - year_lag(left)).mean(skipna=False)
        needed = (wanted - timeline.past[done].sum()) / len(left)
        return cls(left, float(needed), float(timeline.mean[left].mean()), float(before))


def benchmark(whole: pd.Series, timeline: Timeline) -> pd.Series | None:
    """Return the values of 2019, or None unless all of them are past.

    Args:
        whole: The series over the whole table, since 2019 may lie before the span in use.
        timeline: Its timeline.
    """
    periods = periods_of(BENCHMARK, whole.index.freqstr)
    values = timeline.past.reindex(periods)
    if periods[-1] < timeline.past.index[-1]:
        values = values.fillna(whole.reindex(periods))
    return None if values.hasnans else values


def in_2019(benchmark: pd.Series | None, periods: pd.PeriodIndex) -> pd.Series | None:
    """Return the same periods of 2019, dated as `periods`. None unless 2019 is an earlier year."""
    if benchmark is None or periods[0].year <= BENCHMARK:
        return None
    return same_part(benchmark, periods)


def level_in_2019(benchmark: pd.Series | None, total: Total, measure: Measure) -> float | None:
    """Return what a total is set against, to say whether the series is back to 2019."""
    values = in_2019(benchmark, total.periods)
    if values is None or benchmark is None:
        return None
    return float(measure.over((benchmark if total.year else values).to_numpy()))


def same_part(values: pd.Series, periods: pd.PeriodIndex) -> pd.Series:
    """Return one year's `values` at the same places in the year as `periods`, with their dates."""
    starts = {year: periods_of(year, periods.freqstr)[0].ordinal for year in set(periods.year)}
    places = periods.asi8 - np.array([starts[year] for year in periods.year])
    return pd.Series(values.to_numpy()[np.minimum(places, len(values) - 1)], periods)
