"""The sidebar's buttons to save the analysis, open a saved one, or start again."""

import streamlit as st

from forecasting.project.file_format import SUFFIX, file_stem, load_project, save_project
from forecasting.project.project import Project
from forecasting.ui.common import recovery, state
from forecasting.ui.common.widgets import guarded

_HINT = "New data can be added to it on the Forecast page."
_OPENED = "project-file:opened"


def project_file(project: Project) -> None:
    visit = recovery.visit()
    st.download_button(
        "Save project",
        # Built on the click, from the analysis as it is by then.
        lambda: save_project(visit.project or project),
        file_stem(project) + SUFFIX,
        "application/json",
        on_click="ignore",
        icon=":material/save:",
        width="stretch",
    )
    # New keys after each success empty the uploader and close its panel.
    turn = st.session_state.get(_OPENED, 0)
    with st.popover(
        "Open project", icon=":material/folder_open:", width="stretch", key=f"project-file:{turn}"
    ):
        upload = st.file_uploader("Project file", "json", key=f"project-file:upload:{turn}")
        st.caption("Either choice replaces the present analysis. Save it first if you need it.")
        if st.button("Start again from the sample"):
            _open(Project.of_sample(), "Started again from the sample.")
        if upload is not None:
            with guarded():
                _open(load_project(upload.getvalue()), f"Opened {upload.name}. {_HINT}")
    recovery.attach()


def _open(project: Project, notice: str) -> None:
    state.replace(project)
    state.notify(notice)
    st.session_state[_OPENED] = st.session_state.get(_OPENED, 0) + 1
    st.rerun()
