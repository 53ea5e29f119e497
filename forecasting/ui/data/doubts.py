"""Questions about values that would spoil a year's total, each with the buttons that settle it."""

from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.core.messages import Text, msg
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _, say
from forecasting.preparation.survey import Survey
from forecasting.project.project import Project
from forecasting.project.table_changes import repair_for, with_repair, without_values
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text
from forecasting.ui.data.treating import change_treatment


def ask_about_values(project: Project, page: str) -> None:
    """Offer to repair the table, or ask about a last value that the models leave out."""
    if repair := repair_for(project):
        with _row(repair.problem):
            action(say(repair.remedy), _repair, f"{page}:repair", type="primary")
    elif shock := _odd_end(project):
        index = project.y.index
        blank = partial(_blank, index[shock.covers(index)])
        kept = (*project.treatment.shocks, shock.but(action="keep", kind="outlier"))
        asked = msg(
            "The value for {period} is unusual. Is it complete and right?", period=index[-1]
        )
        with _row(asked):
            action(_("No, forecast it"), blank, f"{page}:wrong")
            action(_("Yes, it is right"), lambda: change_treatment(shocks=kept), f"{page}:right")


def _row(question: Text) -> DeltaGenerator:
    row = st.container(border=True, horizontal=True, vertical_alignment="center")
    row.markdown(text(question), width="stretch")
    return row


def _repair() -> None:
    state.replace(with_repair(state.current()))


def _blank(periods: pd.PeriodIndex) -> None:
    state.replace(without_values(state.current(), periods))


def _odd_end(project: Project) -> Shock | None:
    sure = (it.shock for it in Survey.of(project.y, project.treatment).findings if it.is_sure)
    odd = (shock for shock in sure if shock.kind in ("incomplete", "outlier"))
    return next((shock for shock in odd if shock.covers(project.y.index)[-1]), None)
