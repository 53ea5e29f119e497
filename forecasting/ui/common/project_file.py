"""The sidebar's buttons to save the project, open a saved one, or start again."""

from pathlib import PurePath

import streamlit as st

from forecasting.i18n import _
from forecasting.project.file_format import (
    SUFFIX,
    check_size,
    file_stem,
    load_project,
    save_to_reopen,
)
from forecasting.project.project import Project
from forecasting.ui.common import recovery, state
from forecasting.ui.common.transfer import download, largest_upload
from forecasting.ui.common.widgets import guarded

_OPENED = "project-file:opened"


def project_file(project: Project) -> None:
    with guarded():
        _save_button(project)
    # New keys after each success empty the uploader and close its panel.
    turn = st.session_state.get(_OPENED, 0)
    with st.popover(
        _("Open project"),
        icon=":material/folder_open:",
        width="stretch",
        key=f"project-file:{turn}",
    ):
        upload = st.file_uploader(_("Project file"), "json", key=f"project-file:upload:{turn}")
        st.caption(_("Either choice replaces the present project. Save it first if you need it."))
        if st.button(_("Start again from the sample")):
            _open(Project.of_sample(), _("Started again from the sample."))
        if upload is not None:
            notice = _(
                "Opened {file}. New data can be added to it on the Forecast page.", file=upload.name
            )
            with guarded():
                _open(load_project(upload.getvalue()), notice)
    recovery.attach()


def _save_button(project: Project) -> None:
    """It hands over only what Open project will take. Any reason against is shown in its place."""
    visit, most_bytes = recovery.visit(), largest_upload()
    check_size(visit.size, most_bytes)
    # It holds the whole table, whichever of its series is open.
    table = PurePath(project.data.name).stem if len(project.data.columns) > 1 else ""
    download(
        _("Save project"),
        # Built on the click, since a fragment can change the project without drawing this again.
        lambda: save_to_reopen(visit.project or project, most_bytes),
        file_stem(project, table) + SUFFIX,
        "application/json",
        icon=":material/save:",
        width="stretch",
    )


def _open(project: Project, notice: str) -> None:
    state.replace(project)
    state.notify(notice)
    st.session_state[_OPENED] = st.session_state.get(_OPENED, 0) + 1
    st.rerun()
