"""A project's forecast by market: shares, growth, contributions to the change, and ranges.

markets = by_market(project, headline)  # None if the project's series is no total
split = markets.over()  # the first year ahead; or markets.over(periods, base_periods)
split.total.value == sum(market.value for market in split.markets)
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.gaps import fill_seasonally
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import LEVELS, Outlook, outlook
from forecasting.panel import blanks
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.joint import JointForecast, to_forecast
from forecasting.project.market_models import MarketModels
from forecasting.project.project import Project

NORMAL_YEAR = 2019  # the last before COVID-19
_MOST_YEARS = 2  # as many as the briefing can headline
_FAILED = ("stand-in", "not-forecast")  # the codes of those warnings
_MINOR = 0.01  # of the total
OnFit = Callable[[], object]


@dataclass(frozen=True)
class Market:
    """One series over a span of periods. A figure that cannot be given is NaN."""

    name: str  # an identifier
    title: Text  # to show through `say`: "Other" and a made "Total" are messages
    value: float
    alone: float  # its own model's figure, before it was made to add up
    ranges: dict[int, tuple[float, float]]  # by coverage in percent: 80 and 95
    base: float  # the value over the span that it is compared with
    change: float  # from the base
    growth: float  # that change in percent
    share: float  # of the total, in percent
    contribution: float  # to the total's growth, in percentage points; they add up to it
    in_2019: float  # the value over the same part of 2019
    model: Text  # the title of its model
    is_own_model: bool  # the user chose that for this market
    failure: Text | None  # why the model failed; the market is then its recent share of a total

    @property
    def against_2019(self) -> float:
        return _percent(self.value, self.in_2019)


@dataclass(frozen=True, eq=False)
class Split:
    """The total and its markets, the largest first, over one span."""

    periods: pd.PeriodIndex
    base_periods: pd.PeriodIndex
    total: Market | None  # None only if the series were not added up
    markets: tuple[Market, ...]

    @property
    def rows(self) -> list[Market]:
        return [*filter(None, [self.total]), *self.markets]

    @property
    def movers(self) -> list[Market]:
        """Those whose change is known, from the largest change, up or down, to the smallest."""
        known = (market for market in self.markets if np.isfinite(market.change))
        return sorted(known, key=lambda market: -abs(market.change))


@dataclass(frozen=True, eq=False)
class Overview:
    """What the Many series page shows. It holds no paths, and so is small enough to remember."""

    split: Split  # over the span that is shown
    years: Mapping[int, Split]  # over each calendar year that the forecast completes
    average: bool  # its figures are means of the periods, and not sums
    recent: pd.DataFrame  # the last few years and that one, by series
    table: pd.DataFrame  # as `Markets.table`
    parts: Mapping[str, tuple[str, ...]]
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]

    @property
    def pressing(self) -> list[Message]:
        """The warnings about the table, a failed series, or one that is or was large and shown."""
        least = _MINOR * abs(self.split.total.value) if self.split.total else 0
        large = [r.title for r in self.split.rows if np.fmax(abs(r.value), abs(r.base)) >= least]
        return [w for w in self.warnings if not w.part or w.code in _FAILED or w.part[0] in large]


@dataclass(frozen=True, eq=False)
class Markets:
    """Forecasts of a total's parts, which add up to its headline forecast in every period."""

    models: MarketModels
    joint: JointForecast
    headline: Outlook | None

    @classmethod
    def of(
        cls, models: MarketModels, headline: Outlook | None = None, on_fit: OnFit = lambda: None
    ) -> Self:
        project, total = models.project, models.total
        horizon = project.horizon if headline is None else len(headline.mean)
        results: dict[str, BaseForecast | Text] = {}
        if total is not None:
            spec, drivers = models.choices[total].spec, models.drivers(total)
            headline = headline or outlook(spec, project.y, horizon, project.drivers_for(spec))
            own = BaseForecast.of(headline.fitted.spec, project.y, horizon, drivers)
            results[total] = own.but(mean=headline.mean.tolist())
        for name in to_forecast(models.hierarchy):
            results[name] = results.get(name) or models.separate(name, horizon)
            on_fit()
        joint = JointForecast.of(models.hierarchy, results, project.reconciliation, total)
        return cls(models, joint, headline)

    @property
    def names(self) -> list[str]:
        """The total, if there is one, and then its markets."""
        return [*filter(None, [self.models.total]), *self.models.members]

    @property
    def forecasts(self) -> pd.DataFrame:
        """Future periods x `names`."""
        return self.joint.mean[self.names]

    @cached_property
    def table(self) -> pd.DataFrame:
        """The columns of `Outlook.table`, by series and date. The total's are the headline's."""
        table = self.joint.table().loc[self.names]
        if self.headline is not None:
            table.iloc[: len(self.headline.mean)] = self.headline.table[table.columns].to_numpy()
        return table

    @cached_property
    def past(self) -> pd.DataFrame:
        """Past periods x `names`, with gaps filled. A part is zero before it began."""
        table = self.models.hierarchy.table[self.names]
        rows, season = table.to_numpy(copy=True).T, self.models.project.calendar.season
        absent = blanks.is_absent(rows, blanks.year_of(table.index))
        for row, is_absent in zip(rows, absent, strict=True):
            inside = row[~is_absent]
            if np.isnan(inside).any():
                row[~is_absent] = fill_seasonally(inside, season)
        past = pd.DataFrame(rows.T, table.index, self.names)
        if self.headline is None:
            return past
        fitted = self.headline.fitted
        return past.fillna(0).assign(**{self.names[0]: fitted.y.fillna(fitted.treated.series)})

    @property
    def notes(self) -> tuple[Message, ...]:
        """What was done to make the table add up."""
        return self.models.hierarchy.notes

    @property
    def warnings(self) -> tuple[Message, ...]:
        """Sums that do not hold, and each series that failed, with what stands in for it."""
        failed = (w for w in self.joint.warnings if w.code in _FAILED)
        return (*self.models.hierarchy.warnings, *failed)

    def odd_ends(self, markets: list[Market]) -> list[Message]:
        """The warnings that some markets' forecasts start from unusual values."""
        odd = [w for w in self.joint.warnings if w.code in ("odd-end", "ends-in-shock")]
        return [w for market in markets for w in odd if w.part[0] == market.title]

    def over(
        self,
        periods: pd.PeriodIndex | None = None,
        base_periods: pd.PeriodIndex | None = None,
        average: bool = False,
    ) -> Split:
        """Every market over some periods, which may be past, future or both.

        Args:
            periods: By default the first year of the forecast, or all of it if that is less.
            base_periods: What they are compared with: by default, the same a year earlier.
            average: Give the mean of the periods, as for rates, and not their sum.
        """
        per_year = self.models.project.calendar.per_year
        lag = 364 if per_year == 365 else per_year  # to the same weekday
        periods = self.joint.index[:per_year] if periods is None else periods
        base_periods = periods - max(lag, len(periods)) if base_periods is None else base_periods
        joined = pd.concat([self.past, self.forecasts])

        def summed(span: pd.PeriodIndex, table: pd.DataFrame = joined) -> pd.Series:
            values = table.reindex(span).sum(skipna=False, min_count=1)
            return values / len(span) if average else values

        values, bases = summed(periods), summed(base_periods)
        alone = summed(
            periods, pd.concat([self.past, self.joint.base_mean.reindex(columns=self.names)])
        )
        years = np.asarray(periods.year) - NORMAL_YEAR
        normal = summed(periods - years * lag) if years.min() > 0 else bases * np.nan
        whole = base = parts_base = np.nan
        if (total := self.models.total) is not None:
            whole, base = values[total], bases[total]
            parts_base = bases.drop(total).sum(skipna=False)
        markets = []
        for name, value in values.items():
            # Published parts may miss their total a little; the contributions still add up.
            scaled = bases[name] * (1 if name == total or not parts_base else base / parts_base)
            choice = self.models.choices[name]
            market = Market(
                name,
                self.models.hierarchy.title(name),
                value,
                alone[name],
                self._ranges(name, periods, value, average),
                bases[name],
                value - bases[name],
                _percent(value - bases[name], bases[name]),
                _percent(value, whole),
                _percent(value - scaled, base),
                normal[name],
                self.models.project.models[choice.key],
                choice.is_own,
                self.joint.failures.get(name),
            )
            markets.append(market)
        first = markets.pop(0) if total is not None else None
        markets.sort(key=lambda market: -np.nan_to_num(market.value, nan=-np.inf))
        return Split(periods, base_periods, first, tuple(markets))

    def overview(self, average: bool = False) -> Overview:
        split, year = self.over(average=average), blanks.year_of(self.joint.index)
        recent = pd.concat([self.past.iloc[-3 * year :], self.forecasts.loc[split.periods]])
        warnings = tuple(
            dict.fromkeys([*self._own_warnings(), *self.warnings, *self.joint.warnings])
        )
        parts = self.models.hierarchy.parts
        index, per_year = (
            self.past.index.append(self.joint.index),
            self.models.project.calendar.per_year,
        )
        spans = {int(each): index[index.year == each] for each in self.joint.index.year.unique()}
        years = {
            each: self.over(span, average=average)
            for each, span in list(spans.items())[:_MOST_YEARS]
            if len(span) == per_year and per_year in (4, 12)
        }
        return Overview(split, years, average, recent, self.table, parts, self.notes, warnings)

    def _own_warnings(self) -> Iterator[Message]:
        models = self.models
        yield from models.project.calendar.warnings_for(len(self.past))
        unused = [name for name in models.hierarchy.parts if models.choices[name].is_own]
        if unused and self.joint.method == "bottom-up":
            yield msg(
                "Bottom-up adds up the parts of {names}, so the model chosen there is not used.",
                names=listed(map(models.hierarchy.title, unused)),
            )

    def _ranges(
        self, name: str, periods: pd.PeriodIndex, value: float, average: bool
    ) -> dict[int, tuple[float, float]]:
        steps = self.joint.index.get_indexer(periods)
        steps = steps[steps >= 0]
        if not len(steps) or np.isnan(value):
            return dict.fromkeys(LEVELS, (value, value))
        count, mean = len(periods) if average else 1, self.joint.mean[name].to_numpy()

        def under(futures: Array) -> Array:
            return value + (futures[:, steps] - mean[steps]).sum(axis=1) / count

        headline = self.headline if name == self.models.total else None
        outcomes = under(headline.paths if headline else self.joint.paths(name))
        ranges = {}
        for level in LEVELS:
            if len(steps) == 1:  # one period's bounds are in the table, and must be the same
                bounds = self.table.loc[name][[f"lower_{level}", f"upper_{level}"]]
                low, high = under(bounds.to_numpy().T)
            else:
                low, high = np.percentile(outcomes, [50 - level / 2, 50 + level / 2])
            ranges[level] = (float(min(low, value)), float(max(high, value)))
        return ranges


def is_total(project: Project) -> bool:
    """Whether the project's series is the sum of others in its table."""
    return project.quantity.is_summed and project.series in project.data.hierarchy.parts


def fits_needed(project: Project) -> int:
    """How many times `by_market` calls `on_fit`."""
    return len(to_forecast(MarketModels.of_total(project).hierarchy)) if is_total(project) else 0


def by_market(
    project: Project, headline: Outlook | None = None, on_fit: OnFit = lambda: None
) -> Markets | None:
    """The project's forecast by market, or None if its series is not a total of others.

    The markets are those of the level chosen on the Many series page. Each has the model chosen
    for it, and one that fails is stood in for. The fits are remembered, so only the first call on
    some data is slow.

    Args:
        headline: The forecast of the project's series, which the markets add up to, and whose
            ranges the total keeps. By default it is that of the briefing's model.
        on_fit: Called after each series, for a progress bar.

    Raises:
        InputError: If the headline is not given and cannot be forecast.
    """
    if not is_total(project):
        return None
    return Markets.of(MarketModels.of_total(project), headline, on_fit)


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole > 0 else np.nan
