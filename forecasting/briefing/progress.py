"""How the year stands so far: against last year, against 2019 and against the target."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.totals import BENCHMARK, Timeline, Total, periods_of
from forecasting.project.briefing import Target
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class Pace:
    """The average that the periods still to come must have, for a target to be met."""

    periods: pd.PeriodIndex
    needed: float
    forecast: float
    before: float  # the same periods a year earlier; NaN unless all are published

    @classmethod
    def of(cls, timeline: Timeline, total: Total, target: Target) -> Self | None:
        """None once the span is over."""
        if not total.forecast_count:
            return None
        done, left = total.periods[: -total.forecast_count], total.periods[-total.forecast_count :]
        wanted = total.level_of(target) * (len(total.periods) if timeline.measure.average else 1)
        before = timeline.past.reindex(left - timeline.year_lag).mean(skipna=False)
        needed = (wanted - timeline.past[done].sum()) / len(left)
        return cls(left, float(needed), float(timeline.mean[left].mean()), float(before))


def benchmark(project: Project, timeline: Timeline) -> pd.Series | None:
    """The values of 2019, even from outside the span in use. None unless all of them are past."""
    periods = periods_of(BENCHMARK, project.data.freq)
    values = timeline.past.reindex(periods)
    if periods[-1] < timeline.past.index[-1]:
        values = values.fillna(project.data.series(project.series).reindex(periods))
    return None if values.hasnans else values


def same_part(values: pd.Series, periods: pd.PeriodIndex) -> pd.Series:
    """One year's `values` at the same places in the year as `periods`, and dated as those."""
    starts = {year: periods_of(year, periods.freqstr)[0].ordinal for year in set(periods.year)}
    places = periods.asi8 - np.array([starts[year] for year in periods.year])
    return pd.Series(values.to_numpy()[np.minimum(places, len(values) - 1)], periods)
