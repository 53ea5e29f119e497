"""Choosing one series, among a few or among thousands."""

import streamlit as st

from forecasting.i18n import _
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common.series_switch import series_box
from forecasting.ui.data.sums import sum_controls, sum_notes, summable

_SHORT_NAME = 30  # letters that fit beside the span


def needs_a_row(data: Dataset) -> bool:
    """Return whether the choice of series needs more room than a box beside the span."""
    return max(map(len, data.names)) > _SHORT_NAME or bool(data.sums or summable(data))


def series_row(project: Project) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            series_box(project, _("Series"), "data:series")
        sum_controls(project)
    sum_notes(project.data)
