"""How a year's figure has moved from one issued forecast to the next, and why it last did."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import Timeline, Total, range_around
from forecasting.core.errors import PASSING, InputError, message_of
from forecasting.core.messages import Message
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.digests import known_future
from forecasting.project.forecast_log import earlier_forecasts
from forecasting.project.forecasts import Forecasts
from forecasting.project.issued import PERCENTILES, IssuedForecast, YearTotal, is_close
from forecasting.project.project import Project
from forecasting.project.series_forecast import AmendedOutlook

FITS = 2  # that a split needs


@dataclass(frozen=True)
class Vintage:
    """One earlier forecast's figure for a calendar year."""

    forecast: IssuedForecast
    value: float
    range: tuple[float, float]  # NaN where it was not kept
    chance: float  # of today's target for this year; NaN without one, or without the range

    def differs_from(self, today: Total) -> bool:
        return not is_close(self.value, today.value, scale=self.value)


@dataclass(frozen=True, eq=False)
class Moves:
    """The forecasts on record for one calendar year, and today's figure for it."""

    today: Total
    earlier: tuple[Vintage, ...]  # oldest first; never empty
    # The causes data, revisions and settings add up to the latest move. A part of a total has
    # adding_up in place of settings: its siblings' old data is not kept, to tell the two apart.
    # If the official adjustments have been changed, adjustments is what that does today.
    causes: dict[str, float]
    failure: Message | None = None  # why there are no causes

    @classmethod
    def of(
        cls, project: Project, outlook: Outlook, timeline: Timeline, headline: Total, on_fit: OnFit
    ) -> Self | None:
        """Return the moves of a year that the last forecast covered, or None if there is none.

        The year is the one that has just ended, or else the headline's, or else the latest.

        Args:
            project: The project, whose log holds the earlier forecasts.
            outlook: Today's forecast.
            timeline: The timeline of `outlook`.
            headline: The total that the briefing leads with.
            on_fit: Called after each refit on earlier data.
        """
        forecasts = _on_record(project, timeline)
        if not forecasts:
            return None
        ended = ended_since(timeline, forecasts[-1].last_seen)
        totals = [*reversed(ended), headline, *reversed(timeline.years.values())]
        today = next((t for t in totals if t.year and forecasts[-1].year(t.year)), None)
        if today is None:
            return None
        earlier = vintages(project, timeline, today)
        try:
            causes = _all_causes(project, outlook, earlier[-1], today, timeline.measure, on_fit)
            return cls(today, earlier, causes)
        except PASSING:
            raise
        except Exception as error:
            return cls(today, earlier, {}, message_of(error))

    @property
    def move(self) -> float:
        return self.today.value - self.earlier[-1].value


def ended_since(timeline: Timeline, last_seen: pd.Period) -> list[Total]:
    """Return the calendar years that the values published after `last_seen` completed."""
    ended = (total for total in timeline.years.values() if total.year and not total.forecast_count)
    return [total for total in ended if total.periods[-1] > last_seen]


def vintages(project: Project, timeline: Timeline, today: Total) -> tuple[Vintage, ...]:
    """Return each recorded forecast's figure for the year of `today`, oldest first."""
    target = project.setup.target
    aim = timeline.targeted(target)
    target = target if aim and aim.year == today.year else None
    return tuple(
        _vintage(each, total, timeline.measure, target, today)
        for each in _on_record(project, timeline)
        if today.year and (total := each.year(today.year))
    )


def _on_record(project: Project, timeline: Timeline) -> list[IssuedForecast]:
    """Return the earlier forecasts without today's, which the user may have put on record."""
    return [each for each in earlier_forecasts(project) if not each.agrees_with(timeline.table)]


def _vintage(
    forecast: IssuedForecast,
    total: YearTotal,
    measure: Measure,
    target: Target | None,
    today: Total,
) -> Vintage:
    count = total.periods if measure.average else 1
    low, high = np.interp([10, 90], PERCENTILES, total.outcomes) if total.outcomes else [np.nan] * 2
    chance = np.nan
    if target and total.outcomes:
        below = float(np.interp(today.level_of(target) * count, total.outcomes, PERCENTILES / 100))
        chance = below if target.at_most else 1 - below
    value = total.total / count
    return Vintage(forecast, value, range_around(value, low / count, high / count), chance)


def _all_causes(
    project: Project, outlook: Outlook, last: Vintage, today: Total, measure: Measure, on_fit: OnFit
) -> dict[str, float]:
    """Split the move from `last` to `today`, with what adding up and adjustments did.

    The model learns of an adjustment from new data, which narrows the gap to the official figure.
    That belongs to the new data. Only a change to the adjustments is a cause of its own.
    """
    gaps = outlook.adding_up, outlook.judgement, last.forecast.judgement
    adding_up, now, then = (measure.added(each, today.periods) for each in gaps)
    of_model = replace(last, value=last.value - then)
    causes = _causes(
        project, of_model, today.periods, today.value - now - adding_up, measure, on_fit
    )
    unchanged = now
    if tuple(Forecasts(project).in_use(project.series)) != last.forecast.adjustments:
        as_before = Forecasts(project, adjustments=last.forecast.adjustments)
        unchanged = measure.added(as_before.outlook(project.series).judgement, today.periods)
    cause = next((name for name in ("data", "revisions") if causes[name]), "settings")
    causes[cause] += unchanged - then
    if isinstance(outlook, AmendedOutlook) and outlook.is_part:
        causes["adding_up"] = causes.pop("settings") + adding_up
    return causes if now == unchanged else causes | {"adjustments": now - unchanged}


def _causes(
    project: Project,
    last: Vintage,
    year: pd.PeriodIndex,
    today: float,
    measure: Measure,
    on_fit: OnFit,
) -> dict[str, float]:
    """Split the move from `last` to `today`, the year's figure by the series' own model.

    Today's settings are run on the data as it was, then as it was revised, then on all of it.
    """
    seen, end = last.forecast.seen, last.forecast.last_seen
    if seen is None or seen.index[-1] != end:
        raise InputError("The data behind the last forecast was not kept.")
    wanted = [project.series, *project.spec(project.model).driver_names]
    revised = project.data.table[list(dict.fromkeys(wanted))].loc[:end]
    if known := last.forecast.known_future:  # whatever has become known since is new data
        revised = pd.concat([revised, known.table.filter(revised.columns)])
    as_it_was = revised.copy()
    for name in set(seen.names) & set(revised.columns):
        as_it_was.loc[seen.index[0] : end, name] = seen.series(name)

    def figure(table: pd.DataFrame) -> float:
        then = project.but(data=Dataset.of(table, project.data.name), end=str(end))
        spec = then.spec(project.model)
        fitted = fit_once(spec, then.y, then.drivers_for(spec))
        on_fit()
        ahead = fitted.forecast(max(1, year[-1].ordinal - then.y.index[-1].ordinal))
        joined = pd.concat([fitted.y.fillna(fitted.treated.series), ahead])
        return float(measure.over(joined.loc[year].to_numpy()))

    is_new = end != project.y.index[-1] or not _has_same_future(project, last.forecast)
    after_revisions = figure(revised) if is_new else today
    after_settings = after_revisions if as_it_was.equals(revised) else figure(as_it_was)
    if is_close(last.value, after_settings, scale=last.value):
        after_revisions += (last.value - after_settings) * (after_revisions == after_settings)
        after_settings = last.value
    return {
        "data": today - after_revisions,
        "revisions": after_revisions - after_settings,
        "settings": after_settings - last.value,
    }


def _has_same_future(project: Project, forecast: IssuedForecast) -> bool:
    """Return whether the drivers' known future values are still those that a forecast had."""
    now, then = known_future(project), forecast.known_future
    return now.empty if then is None else now.equals(then.table)
