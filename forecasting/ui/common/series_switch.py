"""Turning to another series of the table, without losing the work done on this one."""

import streamlit as st

from forecasting.data.series import trimmed
from forecasting.data.shocks.shock import OF_ONE_SERIES
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.project import Project
from forecasting.ui.common import state

_LEFT, _MOST_LEFT = "series:left", 300
_ITS_OWN = ("floor", "cap", "find_cap", "closed", "holidays", "skip_holidays")


def shared_treatment(treatment: Treatment) -> Treatment:
    """Outliers and limits belong to one series; a pandemic or an eruption strikes them all."""
    shocks = [shock for shock in treatment.shocks if shock.label not in OF_ONE_SERIES]
    return treatment.but(shocks=shocks, **{name: getattr(UNTREATED, name) for name in _ITS_OWN})


def turn_to(series: str) -> None:
    """Make `series` the one analysed. Its grouping, title and target come back with it."""
    old = state.current()
    if series == old.series:
        return
    left = [past for past in st.session_state.get(_LEFT, []) if past.data == old.data]
    project = _fresh(old, series)
    if earlier := next((past for past in left if past.series == series), None):
        project = _resumed(project, earlier)
    others = [past for past in left if past.series != series]
    st.session_state[_LEFT] = [old, *others][:_MOST_LEFT]
    state.replace(project)


def _fresh(old: Project, series: str) -> Project:
    project = old.with_series(series)
    # A span that merely followed the old series' ends should follow the new one's.
    if len(old.y) == len(trimmed(old.data.series(old.series))):
        whole = Project.of(old.data, series)
        project = project.but(start=whole.start, end=whole.end)
    briefing = project.briefing.but(target=None)
    return project.but(treatment=shared_treatment(old.treatment), briefing=briefing)


def _resumed(project: Project, earlier: Project) -> Project:
    """`project`, with what belonged to its series when the user last left it."""
    own = [shock for shock in earlier.treatment.shocks if shock.label in OF_ONE_SERIES]
    shocks = sorted([*project.treatment.shocks, *own], key=lambda shock: shock.first)
    kept = {name: getattr(earlier.treatment, name) for name in _ITS_OWN}
    then = earlier.briefing
    return project.but(
        workbench=earlier.workbench,
        treatment=project.treatment.but(shocks=shocks, **kept),
        briefing=project.briefing.but(title=then.title, unit=then.unit, target=then.target),
    )
