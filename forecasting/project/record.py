"""Issuing a forecast, and keeping the ones that came before it.

The page issues a forecast at every change of a setting, so most are drafts. One goes on record
when new data comes in, when the user asks, or when it is replaced on a later day.
"""

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.project.dataset import Dataset
from forecasting.project.issued import PERCENTILES, Issued, YearTotal
from forecasting.project.project import Project

_MOST_YEARS = 5
_WITH_DATA = 3  # the latest forecasts keep the data that they saw, to explain the next move


def described(
    project: Project, forecast: Issued, past: pd.Series, paths: Array | None = None
) -> Issued:
    """`forecast` with the data that it came from, and its total for each calendar year.

    Args:
        past: The series then, with any gaps filled as they were for the forecast.
        paths: Its possible futures, if they are known.
    """
    names = (
        n
        for c in project.candidates
        if c.name == project.briefing.model
        for n in c.spec.driver_names
    )
    seen = {project.series: project.y}
    seen |= {
        n: project.data.series(n).reindex(project.y.index) for n in names if n in project.data.names
    }
    return forecast.but(
        series=project.series,
        seen=Dataset.of(pd.DataFrame(seen), project.data.name),
        years=year_totals(past, forecast.table.series("mean"), paths),
    )


def year_totals(past: pd.Series, mean: pd.Series, paths: Array | None) -> list[YearTotal]:
    """Each calendar year that the forecast completes."""
    joined, totals = pd.concat([past, mean]), []
    first = max(mean.index[0].year, (past.index[0] - 1).year + 1)
    for year in range(first, min((mean.index[-1] + 1).year, first + _MOST_YEARS)):
        values = joined[joined.index.year == year]
        if values.hasnans:
            continue
        outcomes: list[float] = []
        if paths is not None:
            sums = past[past.index.year == year].sum() + paths[:, mean.index.year == year].sum(
                axis=1
            )
            outcomes = [float(f"{each:.7g}") for each in np.percentile(sums, PERCENTILES)]
        totals.append(
            YearTotal(year=year, periods=len(values), total=values.sum(), outcomes=outcomes)
        )
    return totals


def replacing(project: Project, forecast: Issued, keep: bool = False) -> Project:
    """`project` having issued `forecast`. With `keep`, the one before always goes on record."""
    old = project.issued
    if old and (keep or (old.date != forecast.date and not old.agrees_with(forecast.table.table))):
        project = on_record(project, old)
    return project.but(issued=forecast)


def on_record(project: Project, forecast: Issued) -> Project:
    """`project` with one more forecast among its earlier ones."""
    if is_on_record(project, forecast):
        return project
    earlier = [*project.briefing.earlier, forecast]
    own = [place for place, each in enumerate(earlier) if each.series == forecast.series]
    for place in own[:-_WITH_DATA]:
        earlier[place] = earlier[place].but(seen=None)
    return project.but(briefing=project.briefing.but(earlier=earlier))


def is_on_record(project: Project, forecast: Issued) -> bool:
    return any(
        each.but(seen=None) == forecast.but(seen=None) for each in project.briefing.earlier[-50:]
    )


def off_record(project: Project, forecast: Issued) -> Project:
    earlier = [each for each in project.briefing.earlier if each != forecast]
    return project.but(briefing=project.briefing.but(earlier=earlier))


def earlier_forecasts(project: Project) -> list[Issued]:
    """Those on record for this series, oldest first, that were made with no later data."""
    last = project.y.index[-1]
    return [
        each
        for each in project.briefing.earlier
        if each.series == project.series
        and each.table.freq == project.data.freq
        and each.last_seen <= last
    ]
