"""Moving a project on to new data, and closing each series' last forecast for review."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.core.errors import PASSING, InputError, reason_for
from forecasting.project.dataset import Dataset
from forecasting.project.forecast_log import (
    as_issued,
    issue,
    latest,
    put_on_record,
    standing,
    under_review,
)
from forecasting.project.forecasts import Forecasts
from forecasting.project.indicators import indicators_of
from forecasting.project.issued import FailedForecast
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project, Scenario


def with_addition(addition: Addition) -> Project:
    """Return the project with a file added.

    Each series that the file changes has its last forecast put on record, to be set against the
    new values. The note's series, the open one's total and any series with an official adjustment
    are forecast for this if need be.
    """
    project, updated = addition.project, addition.after
    briefing = project.briefing.but(first_file=project.briefing.first_file or project.data.name)
    adjusted = (it.series for it in project.setups if any(a.is_official for a in it.adjustments))
    in_focus = {*indicators_of(project), _total_above(project), *adjusted} - {None}
    logged = {setup.series for setup in project.setups if setup.log}
    for before, y in _changed(project, updated, sorted(map(str, in_focus | logged))):
        closed = _with_forecast(before) if before.series in in_focus else before
        log = under_review(put_on_record(closed).setup.log, y)
        updated = updated.with_setup(updated.setup_of(before.series).but(log=log))
        # A date of issue that the user set was for the last forecast.
        briefing = briefing.but(letterhead=briefing.letterhead.but(date=None))
    scenarios = _still_ahead(project.scenarios, updated.y.index[-1])
    is_longer = updated.y.index[-1] > project.y.index[-1]
    return updated.but(briefing=briefing, scenarios=scenarios if is_longer else project.scenarios)


def revisions(before: pd.Series, after: pd.Series) -> pd.DataFrame:
    """Return columns before and after, for each period of `before` whose value has changed."""
    both = pd.DataFrame({"before": before, "after": after.reindex(before.index)})
    return both[~np.isclose(both["before"], both["after"], rtol=1e-9, atol=0, equal_nan=True)]


def _total_above(project: Project) -> str | None:
    try:
        return project.data.hierarchy.whole_above(project.series)
    except InputError:
        return None  # Many series gives the reason


def _changed(
    project: Project, updated: Project, names: list[str]
) -> Iterator[tuple[Project, pd.Series]]:
    """Yield the old project on each named series that has changed, and that series as it is now."""
    for name in names:
        try:
            before, y = project.on(name), updated.on(name).y
        except InputError:
            continue  # the table no longer has this series; its log stays as it is
        if y.index[-1] != before.y.index[-1] or not revisions(before.y, y).empty:
            yield before, y


def _with_forecast(project: Project) -> Project:
    """Return the project with a log that ends in its present forecast, or why there is none."""
    if standing(project):
        return project
    try:
        result = Forecasts(project).outlook(project.series)
    except PASSING:
        raise
    except Exception as error:
        seen = Dataset.of(project.y.to_frame(), project.data.name)
        failed = FailedForecast(failure=reason_for(error), seen=seen, next_data="")
        return project.but(log=[*put_on_record(project).setup.log, failed])
    # A draft of today's was only a trial, but one of an earlier day may have been handed out.
    draft = latest(project)
    if draft and draft.date == datetime.date.today() and not draft.is_on_record:
        project = project.but(log=project.setup.log[:-1])
    return issue(project, as_issued(project, result).but(date=None), keep=True)


def _still_ahead(scenarios: tuple[Scenario, ...], end: pd.Period) -> Iterator[Scenario]:
    """Yield each scenario without the periods up to `end`, unless nothing is left of it."""
    for scenario in scenarios:
        drivers = scenario.drivers
        if drivers.freq == end.freqstr and drivers.index[-1] > end:
            yield scenario.but(drivers=Dataset.of(drivers.table.loc[end + 1 :], drivers.name))
