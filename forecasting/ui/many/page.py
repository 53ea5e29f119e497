"""The Many series page: which markets make up the total, and which are driving it."""

import streamlit as st

from forecasting.core.messages import msg, named
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common.options import panels
from forecasting.ui.common.shell import heading_row, link
from forecasting.ui.common.widgets import text
from forecasting.ui.data.doubts import ask_about_values
from forecasting.ui.data.quantity import quantity_question
from forecasting.ui.many import comparison, outlook, structure
from forecasting.ui.many.subject import Subject

_TABS = {
    msg("Forecasts"): outlook.view,
    msg("Compare models"): comparison.view,
    msg("Totals and parts"): structure.view,
}


def many_series(project: Project) -> None:
    """Draw the page. A project with only one series is shown a sample instead."""
    heading, subject = heading_row("Many series"), Subject.of(project)
    with heading:
        subject.offer_the_way_back()
    if subject.is_sample:
        with st.container(horizontal=True, vertical_alignment="center"):
            note = _(
                "Your data has one series, so this page shows a sample: {sample}.",
                sample=named(subject.project.data.name),
            )
            st.markdown(f":material/info: {text(note)}", width="content")
            link("Data", _("Open a file with several series"))
    else:
        quantity_question(project, "many")
        ask_about_values(project, "many")
    panels(_TABS, "many:tab", subject)
