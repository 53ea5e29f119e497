"""One line on what was taken out of the series that is being grouped, and a way back."""

from functools import partial

import streamlit as st

from forecasting.core.messages import Message, joined, msg, nmsg
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.survey import Survey
from forecasting.preparation.treatment import Treatment
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text


def shock_line(study: GroupingResult) -> None:
    """The latest shock, whether treated or kept, a count of the others, and the calendar."""
    project, done = study.project, study.prepared.treatment.shocks
    missed = [] if project.treatment.find_shocks else _sure(project, project.treatment)
    shocks = [*done, *(finding.shock.but(action="keep") for finding in missed)]
    calendar = study.prepared.step(CalendarEffects)
    effects = [effect.shape.name for effect in calendar.effects.values()] if calendar else []
    if not (shocks or effects):
        return
    with st.container(
        horizontal=True, vertical_alignment="center", key="decompose-shocks", gap="small"
    ):
        for shock in sorted(shocks, key=lambda shock: shock.last)[-1:]:
            st.markdown(f":material/healing: {text(_account(shock))}", width="content")
            is_kept = shock.action == "keep"
            label = _("Treat it") if is_kept else _("Keep it as it is")
            apply = partial(_treat if is_kept else _keep, shock)
            action(f":blue[{label}]", apply, f"decompose:shock:{shock.first}", type="tertiary")
        said = []
        if earlier := len(shocks[1:]):
            said.append(
                nmsg("{count} more shock: see Data.", "{count} more shocks: see Data.", earlier)
            )
        if effects:
            said.append(msg("Calendar effects taken out: {names}.", names=effects))
        if said:
            st.markdown(text(joined(said)), width="content")


def _sure(project: Project, treatment: Treatment) -> list[FoundShock]:
    return [each for each in Survey.of(project.train, treatment).findings if each.is_sure]


def _account(shock: Shock) -> Message:
    name = shock.describe()
    return {
        "keep": msg("{shock} is kept as it is, and distorts the components.", shock=name),
        "bridge": msg("{shock} is bridged by estimates.", shock=name),
        "start-after": msg("The data starts after {shock}.", shock=name),
        "recover": msg("{shock} is taken out, and its recovery is forecast apart.", shock=name),
        "shift": msg("{shock}: the earlier values are brought to the new level.", shock=name),
        "seasons": msg("{shock}: the earlier values were given the new seasons.", shock=name),
    }["seasons" if shock.moves_seasons else shock.action]


def _keep(shock: Shock) -> None:
    treatment = state.current().treatment
    others = [each for each in treatment.shocks if each != shock]
    state.change(treatment=treatment.but(shocks=[*others, shock.but(action="keep")]))


def _treat(shock: Shock) -> None:
    """Leave it to be found again, if it can be, since then every origin finds its own end."""
    project = state.current()
    others = [each for each in project.treatment.shocks if each != shock]
    found = (
        finding.shock.first for finding in _sure(project, project.treatment.but(shocks=others))
    )
    if shock.first in found:
        state.change(treatment=project.treatment.but(shocks=others, find_shocks=True))
    else:
        state.change(treatment=project.treatment.but(shocks=[*others, shock.but(action="bridge")]))
