"""The floor and the cap of every forecast."""

from functools import partial

import streamlit as st

from forecasting.briefing.amounts import read_limit
from forecasting.briefing.words import Words
from forecasting.i18n import _
from forecasting.preparation.bounds import Bounds
from forecasting.project.project import Project
from forecasting.ui.common.number_box import number_box
from forecasting.ui.common.widgets import show_messages
from forecasting.ui.data.treating import change_treatment


def limits(project: Project) -> None:
    y, asked = project.y, project.treatment
    done = project.treated(y).treatment
    st.markdown(_("**Limits for this series**"))
    box = partial(number_box, write=Words.of(project).exact, placeholder=_("None"))
    box(
        _("Floor"),
        done.floor,
        lambda value: change_treatment(floor=value),
        "data:floor",
        partial(read_limit, project=project, is_cap=False),
        help=_("No model's forecast or range goes below it. Repeating last year ignores it."),
    )
    box(
        _("Cap"),
        done.cap,
        lambda value: change_treatment(cap=value, find_cap=False),
        "data:cap",
        partial(read_limit, project=project, is_cap=True),
        help=_("No model's forecast or range goes above it. Repeating last year ignores it."),
    )
    if done.cap != asked.cap:
        st.caption(_("The series seems to be a share, so it has a cap. Clear the box to lift it."))
    if done.cap is not None and len(above := y.index[y > done.cap]):
        st.warning(_("The series has been above the cap, last in {period}.", period=above[-1]))
    if done.floor is not None and len(below := y.index[y < done.floor]):
        st.warning(_("The series has been below the floor, last in {period}.", period=below[-1]))
    show_messages(notes=Bounds(y.index[-1], closed=done.closed).notes)
