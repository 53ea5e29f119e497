"""Reading and writing the open series' log of forecasts.

The Forecast page issues a forecast at every change of a setting, so the last entry of a log is
usually a draft. It goes on record when new data comes in, when the user asks, or when another
forecast replaces it on a later day. Every entry before the last is on record.
"""

import datetime
from collections.abc import Iterable

import pandas as pd

from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.project.dataset import Dataset
from forecasting.project.digests import drivers_in_use, inputs_digest, known_future, series_digest
from forecasting.project.forecasts import Forecasts
from forecasting.project.issued import BOUNDS, FailedForecast, IssuedForecast, LogEntry, year_totals
from forecasting.project.project import Project

_KEPT_WITH_DATA = 3  # the latest forecasts keep the data that they saw, to explain the next move


def latest(project: Project) -> IssuedForecast | None:
    """Return the forecast that was issued last, whatever has changed since."""
    log = project.setup.log
    return log[-1] if log and isinstance(log[-1], IssuedForecast) else None


def standing(project: Project) -> IssuedForecast | None:
    """Return the forecast that was issued last, unless its data or settings have changed since."""
    forecast = latest(project)
    if forecast is None or forecast.digest != inputs_digest(project):
        return None
    ahead = Forecasts(project).periods(project.series)
    return forecast if forecast.table.index.equals(ahead) else None


def earlier_forecasts(project: Project) -> list[IssuedForecast]:
    """Return the forecasts on record, oldest first, but for any made with later data."""
    on_record = [entry for entry in project.setup.log if _is_on_record(entry)]
    if not on_record:
        return []
    last = Forecasts(project).periods(project.series)[0] - 1
    return [
        entry
        for entry in on_record
        if isinstance(entry, IssuedForecast)
        and entry.table.freq == project.data.freq
        and entry.last_seen <= last
    ]


def reviewed(project: Project) -> LogEntry | None:
    """Return the entry that the last update is set against, while the series is as that left it."""
    digest = series_digest(project.y)
    return next((entry for entry in project.setup.log if entry.next_data == digest), None)


def as_issued(project: Project, forecast: Outlook | pd.DataFrame) -> IssuedForecast:
    """Return today's forecast of the open series as an entry for its log.

    Args:
        project: The project that the forecast was made from.
        forecast: The forecast. From its table alone, the calendar years get no ranges.
    """
    table: pd.DataFrame = forecast
    past, paths, model_mean = project.y, None, []
    if isinstance(forecast, Outlook):
        table, past, paths = forecast.table, forecast.past, forecast.paths
        if forecast.judgement.any():
            model_mean = (forecast.mean - forecast.judgement).tolist()
    seen = {str(each.name): each for each in (project.y, *drivers_in_use(project))}
    ahead = known_future(project)
    return IssuedForecast(
        model=str(project.models[project.model]),
        digest=inputs_digest(project),
        table=Dataset.of(table[BOUNDS], "forecast"),
        adjustments=Forecasts(project).in_use(project.series),
        model_mean=model_mean,
        date=datetime.date.today(),
        seen=Dataset.of(pd.DataFrame(seen), project.data.name),
        known_future=None if ahead.empty else Dataset.of(ahead, project.data.name),
        years=year_totals(past, table["mean"], paths),
    )


def issue(project: Project, forecast: IssuedForecast, keep: bool = False) -> Project:
    """Return the project with a forecast as the open series' latest.

    Args:
        project: The project whose log takes it.
        forecast: An entry from `as_issued`.
        keep: Put the draft before it on record, even if that is from the same day.
    """
    draft = latest(project)
    is_other_day = draft and draft.date != forecast.date
    if draft and (keep or (is_other_day and not draft.agrees_with(forecast.table.table))):
        project = put_on_record(project)
    log = list(filter(_is_on_record, project.setup.log))
    # After going back to earlier settings, their forecast may be on record already.
    for entry in earlier_forecasts(project):
        if entry.is_copy_of(forecast):
            log.remove(entry)
            return project.but(log=[*log, entry.but(seen=forecast.seen)])
    return project.but(log=[*log, forecast])


def put_on_record(project: Project) -> Project:
    """Return the project with the open series' latest forecast on record."""
    forecast = latest(project)
    if forecast is None or forecast.is_on_record:
        return project
    log = [*project.setup.log[:-1], forecast.but(is_on_record=True)]
    older, newer = log[:-_KEPT_WITH_DATA], log[-_KEPT_WITH_DATA:]
    older = [entry if entry.next_data else entry.but(seen=None) for entry in older]
    return project.but(log=[*older, *newer])


def off_record(project: Project, forecast: IssuedForecast) -> Project:
    """Return the project without a forecast on record. One that stands becomes a draft again."""
    log = [entry for entry in project.setup.log if entry != forecast]
    if forecast == standing(project):
        log.append(forecast.but(is_on_record=False, next_data=""))
    return project.but(log=log)


def under_review(log: Iterable[LogEntry], y: pd.Series) -> list[LogEntry]:
    """Return a log whose last entry, and no other, is set against the updated series `y`."""
    *older, last = log
    forecasts = (entry for entry in older if not isinstance(entry, FailedForecast))
    digest = series_digest(y) if last.seen else ""
    return [*(entry.but(next_data="") for entry in forecasts), last.but(next_data=digest)]


def without_drafts(project: Project) -> Project:
    """Return the project with only the forecasts that are on record, of every series."""
    for setup in project.setups:
        project = project.with_setup(setup.but(log=list(filter(_is_on_record, setup.log))))
    return project


def _is_on_record(entry: LogEntry) -> bool:
    return isinstance(entry, FailedForecast) or entry.is_on_record
