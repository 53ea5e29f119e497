"""Which of a project's shocks a briefing names on its chart, and which it offers to replay."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from forecasting.briefing.naming import known_event, shock_name, subject_of
from forecasting.core.messages import Text
from forecasting.data.series import trimmed
from forecasting.data.shocks.finding import FoundShock, undecided
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.survey import Survey
from forecasting.project.project import Project


@dataclass(frozen=True)
class Episode:
    """A past fall that a what-if can replay."""

    name: Text
    first: pd.Period
    last: pd.Period  # the fall is not over before this


def shocks_in(y: pd.Series, project: Project, treated: Iterable[Shock] = ()) -> list[Shock]:
    """Return the shocks to name on a chart: those decided on, and sure or well-known findings."""
    decided = [
        s for s in dict.fromkeys((*treated, *project.treatment.shocks)) if s.covers(y.index).any()
    ]
    found = (
        finding.shock
        for finding in undecided(_findings(y, project), decided, y.index)
        if finding.is_sure or known_event(finding.shock, subject_of(project))
    )
    return [shock for shock in (*decided, *found) if _is_passing_shock(shock)]


def episodes(project: Project) -> list[Episode]:
    """Return the falls in all the data up to the span's end, latest first."""
    y, subject = past_of(project), subject_of(project)
    shocks = (*project.treatment.shocks, *(finding.shock for finding in _findings(y, project)))
    spans = (
        (s, y.index[s.covers(y.index)])
        for s in shocks
        if _is_passing_shock(s) and s.kind != "surge"
    )
    known = [Episode(shock_name(s, subject), span[0], span[-1]) for s, span in spans if len(span)]
    return sorted(known, key=lambda episode: episode.first, reverse=True)


def _findings(y: pd.Series, project: Project) -> tuple[FoundShock, ...]:
    """Survey `y` as the recommended model does, so that its cached result serves here too."""
    return Survey.of(y, project.treatment.but(find_holidays=True)).findings


def _is_passing_shock(shock: Shock) -> bool:
    """Return whether a shock struck the whole table, and was not a lasting shift."""
    return shock.is_shared and shock.action != "shift"


def past_of(project: Project) -> pd.Series:
    """Return the series up to the end of the span, from as far back as the data goes."""
    return trimmed(project.data.series(project.series).loc[: project.y.index[-1]])
