"""Several series side by side over one span: a total and its markets, or series in no total.

Each row is read from that series' `Timeline`, so it holds the figures of its own briefing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.briefing.measure import Measure
from forecasting.briefing.progress import benchmark, level_in_2019
from forecasting.briefing.rounding import SAME
from forecasting.briefing.totals import Timeline
from forecasting.core.messages import Message, Text
from forecasting.panel.blanks import year_of
from forecasting.project.forecasts import Forecasts
from forecasting.project.series_forecast import SeriesForecast

_YEARS_SHOWN = 3  # of a market's past
_MINOR = 0.01  # a market under this share of the total has its warnings kept out of the way
_MOVERS, _LARGE_SHARE = 3, 5  # the markets whose latest data bears on the total's briefing
_CACHED_ROWS = 4000


@dataclass(frozen=True, eq=False)
class Market:
    """One series over the span. A figure that cannot be given is NaN."""

    name: str
    title: Text  # "Other" and a total that was added are messages, to be translated
    measure: Measure
    value: float
    ranges: dict[int, tuple[float, float]]  # by coverage, in percent
    base: float  # the value over the span that it is compared with
    in_2019: float  # the value over the same part of 2019
    unreconciled: float  # the value by its own model alone
    model_value: float  # the value without the adjustments; NaN if none changes it
    recent: pd.Series  # the last few years, and the forecast to the end of the span
    table: pd.DataFrame  # the forecast of each period, and its bounds
    model: Text  # the title of its model
    has_own_model: bool  # the user chose that for this series
    failure: Text | None  # why the model failed; a part is then its recent share of a total
    warnings: tuple[Message, ...]
    share: float = np.nan  # of the total, in percent
    contribution: float = np.nan  # to the total's growth, in percentage points

    @property
    def change(self) -> float:
        return self.value - self.base

    @property
    def growth(self) -> float:
        """The change in percent. A rate or a balance has none."""
        return _percent(self.change, self.base) if self.measure.relative else np.nan

    @property
    def percent_of_2019(self) -> float:
        return _percent(self.value, self.in_2019)


@dataclass(frozen=True, eq=False)
class Markets:
    """A total and its markets, the largest first."""

    periods: pd.PeriodIndex
    base_periods: pd.PeriodIndex
    total: Market | None  # None if the series are not added up
    markets: tuple[Market, ...]
    table_warnings: tuple[Message, ...]  # sums that do not hold, and failed fits at any level
    notes: tuple[Message, ...]  # what was done to make the table add up

    @property
    def rows(self) -> list[Market]:
        return [*filter(None, [self.total]), *self.markets]

    @property
    def movers(self) -> list[Market]:
        """The markets whose change is known, from the largest change to the smallest."""
        known = (market for market in self.markets if np.isfinite(market.change))
        return sorted(known, key=lambda market: -abs(market.change))

    @property
    def warnings(self) -> list[Message]:
        return self._warnings_with(self.rows)

    @property
    def pressing_warnings(self) -> list[Message]:
        """The warnings, without those about a minor market that has a forecast."""
        least = _MINOR * abs(self.total.value) if self.total else 0
        return self._warnings_with(
            [r for r in self.rows if r.failure or np.fmax(abs(r.value), abs(r.base)) >= least]
        )

    @property
    def reader_warnings(self) -> list[Message]:
        """The warnings for the total's briefing: `table_warnings`, and large markets' odd ends."""
        large = [market for market in self.markets if market.share >= _LARGE_SHARE]
        odd_ends = (
            warning
            for market in (*self.movers[:_MOVERS], *large)
            for warning in market.warnings
            if warning.code in ("odd-end", "ends-in-shock")
        )
        return list(dict.fromkeys([*self.table_warnings, *odd_ends]))

    def _warnings_with(self, rows: Sequence[Market]) -> list[Message]:
        of_rows = (warning for row in rows for warning in row.warnings)
        return list(dict.fromkeys([*self.table_warnings, *of_rows]))


def timeline_of(forecasts: Forecasts, name: str) -> Timeline:
    """Return any series' timeline, without keeping its fitted model."""
    forecast = forecasts.of(name)
    return Timeline.of(forecast, Measure.of_series(forecast.observed, forecasts.quantity(name)))


def _key(
    forecasts: Forecasts,
    total: str | None,
    members: Sequence[str],
    periods: pd.PeriodIndex,
    base_periods: pd.PeriodIndex,
) -> tuple[object, ...]:
    spans = tuple(periods), tuple(base_periods)
    return forecasts.project.data, forecasts.settings, total, tuple(members), *spans


@cached(
    LRUCache(_CACHED_ROWS, lambda found: min(50 + len(found.markets), _CACHED_ROWS)),
    key=_key,
    condition=Condition(),
)
def markets_over(
    forecasts: Forecasts,
    total: str | None,
    members: Sequence[str],
    periods: pd.PeriodIndex,
    base_periods: pd.PeriodIndex,
) -> Markets:
    """Return some series of a project side by side.

    Args:
        forecasts: The project's forecasts.
        total: The series that the members add up to, if there is one.
        members: The markets, or some series that are not to be added up.
        periods: The span to sum up. It may be partly past.
        base_periods: The span that it is compared with.
    """
    rows = [_market(forecasts, name, periods, base_periods) for name in members]
    rows.sort(key=lambda row: -np.nan_to_num(row.value, nan=-np.inf))
    if total is None:
        return Markets(periods, base_periods, None, tuple(rows), (), ())
    whole = _market(forecasts, total, periods, base_periods)
    # Published parts may miss their total a little, and the contributions must still add up.
    parts_base = sum(row.base for row in rows)
    scale = whole.base / parts_base if parts_base else 1

    def with_share(row: Market, base: float) -> Market:
        contribution = _percent(row.value - base, whole.base)
        return replace(row, share=_percent(row.value, whole.value), contribution=contribution)

    return Markets(
        periods,
        base_periods,
        with_share(whole, whole.base),
        tuple(with_share(row, scale * row.base) for row in rows),
        tuple(forecasts.warnings_within(total)),
        forecasts.hierarchy.notes,
    )


def _market(
    forecasts: Forecasts, name: str, periods: pd.PeriodIndex, base_periods: pd.PeriodIndex
) -> Market:
    project, forecast = forecasts.project, forecasts.of(name)
    measure = Measure.of_series(forecast.observed, forecasts.quantity(name))
    recent_past = forecast.past.iloc[-_YEARS_SHOWN * year_of(periods) :]
    if total := forecasts.total_above(name):
        forecast = _zero_before(forecast, forecasts.model(total).y.index[0])
    timeline = Timeline.of(forecast, measure)
    summed = timeline.total(periods, base_periods)
    in_2019 = level_in_2019(benchmark(forecasts.hierarchy.table[name], timeline), summed, measure)
    is_adjusted = not np.allclose(forecast.model_mean, timeline.mean, rtol=SAME, atol=0)
    return Market(
        name=name,
        title=forecasts.hierarchy.title(name),
        measure=measure,
        value=summed.value,
        ranges=summed.ranges,
        base=summed.base,
        in_2019=np.nan if in_2019 is None else in_2019,
        unreconciled=timeline.value_with(forecast.base_mean, periods),
        model_value=timeline.value_with(forecast.model_mean, periods) if is_adjusted else np.nan,
        recent=pd.concat([recent_past, timeline.mean.loc[: periods[-1]]]),
        table=timeline.table,
        model=project.models.get(key := project.model_of(name), key),
        has_own_model=bool(project.setup_of(name).model),
        failure=forecast.failure,
        warnings=forecast.warnings,
    )


def _zero_before(part: SeriesForecast, first: pd.Period) -> SeriesForecast:
    """Return a part that began later than its total with zeros from the total's first period."""
    if part.past.index[0] <= first:
        return part
    index = pd.period_range(first, part.past.index[-1], name=part.past.index.name)
    observed, past = (y.reindex(index, fill_value=0.0) for y in (part.observed, part.past))
    return replace(part, observed=observed, past=past)


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole > 0 else np.nan
