"""The falls in a series' own past, named and measured, so that one can be replayed."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.briefing.naming import known_event, shock_name, subject_of
from forecasting.core.errors import InputError
from forecasting.core.messages import Text
from forecasting.data.frequency import calendar_of
from forecasting.data.series import trimmed
from forecasting.data.shocks.finding import Finding, undecided
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import Structure
from forecasting.preparation.survey import Survey
from forecasting.project.project import Project

_BACK = 0.03  # a loss under this share is no loss
_LONGEST_YEARS = 5


@dataclass(frozen=True)
class Episode:
    name: Text
    first: pd.Period
    last: pd.Period  # the fall is not over before this


def shocks_in(y: pd.Series, project: Project, treated: Iterable[Shock] = ()) -> list[Shock]:
    """Those worth a name on a chart: the ones decided on, and the clear or known ones besides."""
    decided = [
        s for s in dict.fromkeys((*treated, *project.treatment.shocks)) if s.covers(y.index).any()
    ]
    found = (
        finding.shock
        for finding in undecided(_findings(y, project), decided, y.index)
        if finding.is_sure or known_event(finding.shock, subject_of(project))
    )
    return [shock for shock in (*decided, *found) if _is_event(shock)]


def episodes(project: Project) -> list[Episode]:
    """The falls in all the data up to the span's end, latest first."""
    y, subject = past_of(project), subject_of(project)
    shocks = (*project.treatment.shocks, *(finding.shock for finding in _findings(y, project)))
    spans = ((s, y.index[s.covers(y.index)]) for s in shocks if _is_event(s) and s.kind != "surge")
    known = [Episode(shock_name(s, subject), span[0], span[-1]) for s, span in spans if len(span)]
    return sorted(known, key=lambda episode: episode.first, reverse=True)


def _findings(y: pd.Series, project: Project) -> tuple[Finding, ...]:
    """As the recommended model finds them, so that its survey serves here too."""
    return Survey.of(y, project.treatment.but(find_holidays=True)).findings


def _is_event(shock: Shock) -> bool:
    return shock.is_shared and shock.action != "shift"


def past_of(project: Project) -> pd.Series:
    """The series up to the end of the span, from as far back as the data goes."""
    return trimmed(project.data.series(project.series).loc[: project.y.index[-1]])


def losses(y: pd.Series, first: pd.Period, last: pd.Period) -> tuple[float, ...]:
    """The percentage by which each period from `first` lay below the level just before.

    The seasons are allowed for. It ends when, after `last`, the series is back at that level.
    """
    calendar, start = calendar_of(y.index), y.index.get_loc(first)
    values = y.to_numpy()
    logs = np.log(np.where(values > 0, values, np.nan))[:start]
    if np.count_nonzero(~np.isnan(logs)) <= calendar.season + 1:
        raise InputError(
            "There is too little data before {period} to tell what was usual. Choose a later one.",
            period=first,
        )
    structure = Structure.of(logs, calendar.cycle, (), max(60, 3 * calendar.season)).steadied(3.0)
    at = np.arange(start, min(len(y), start + _LONGEST_YEARS * calendar.per_year))
    usual = np.exp(structure.last_level(start, calendar.per_year // 4) + structure.seasons(at))
    lost = pd.Series(1 - values[at] / usual).interpolate(limit_direction="both").to_numpy()
    over = np.flatnonzero((lost < _BACK) & (at > y.index.get_loc(last)))
    lost = np.clip(lost[: over[0] if len(over) else None], 0, 1)
    if not lost.max() >= _BACK:
        raise InputError(
            "The series did not fall in {period}, so there is nothing to replay.", period=first
        )
    return tuple(np.round(100 * lost, 1).tolist())
