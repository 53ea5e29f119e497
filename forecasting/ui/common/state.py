"""The visitor's one project value, which outlives every widget and page."""

from typing import Any

import streamlit as st

from forecasting.core.messages import Text
from forecasting.project.project import Project
from forecasting.ui.common import recovery

_PROJECT, _NOTICE = "project", "notice"


def current() -> Project:
    """This visitor's analysis: the one from before a refresh, or else the default sample."""
    if _PROJECT not in st.session_state:
        st.session_state[_PROJECT] = recovery.restored() or Project.of_sample()
    return st.session_state[_PROJECT]


def replace(project: Project) -> None:
    """Make `project` the analysis, exactly as it is."""
    st.session_state[_PROJECT] = project
    recovery.keep(project)


def change(**fields: Any) -> None:
    """Change some fields of the analysis. If that raises `InputError`, nothing has changed."""
    replace(current().but(**fields))


def notify(text: Text) -> None:
    """Show a short plain-text message on the next draw."""
    st.session_state[_NOTICE] = text


def take_notice() -> Text:
    return st.session_state.pop(_NOTICE, "")
