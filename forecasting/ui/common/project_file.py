"""The sidebar's buttons to save the project, or to open a saved or a replaced one."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from forecasting.core.messages import named
from forecasting.data.shocks.shock import parse_period
from forecasting.i18n import _
from forecasting.project.file_format import (
    SUFFIX,
    check_size,
    file_stem,
    load_project,
    save_to_reopen,
)
from forecasting.project.history import Snapshot
from forecasting.project.project import Project
from forecasting.project.table_changes import with_table
from forecasting.ui.common import recovery, state
from forecasting.ui.common.transfer import download, largest_upload
from forecasting.ui.common.widgets import action, guarded, text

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
        if upload is not None:
            with guarded():
                open_project_file(upload.getvalue(), upload.name)
                st.rerun()
        _replaced_projects()
        action(_("Start again from the sample"), _start_again, "project-file:sample")
    recovery.attach(state.history())


def open_project_file(content: bytes, name: str) -> None:
    """Open a saved project. If it holds sums, Undo leads to the series that they were made of."""
    project = load_project(content)
    if project.data.parts:
        state.start(with_table(project, project.data.parts), name, has_work=True)
        state.replace(project)
    else:
        state.start(project, name, has_work=True)
    state.notify(_("Opened {file}.", file=name))
    _close_panel()


def _save_button(project: Project) -> None:
    """Draw Save project, or the reason why Open project would not take its file."""
    most_bytes = largest_upload()
    check_size(state.history().present_size, most_bytes)
    # It holds the whole table, whichever of its series is open.
    table = PurePath(project.data.name).stem if len(project.data.columns) > 1 else ""
    download(
        _("Save project"),
        partial(save_to_reopen, project, most_bytes),
        file_stem(project, table) + SUFFIX,
        "application/json",
        icon=":material/save:",
        width="stretch",
    )


def _replaced_projects() -> None:
    replaced = state.history().replaced
    if not replaced:
        return
    st.caption(_("Or go back to an earlier project:"))
    with st.container(gap=None):
        for each in replaced:
            last = parse_period(each.last_period)
            about = _("to {last}", last=last)
            if each.file != each.title:
                about = _("{file}, to {last}", file=named(each.file), last=last)
            action(
                f"**{text(named(each.title))}** ({text(about)})",
                partial(_reopen, each),
                f"project-file:replaced:{each.number}",
                type="tertiary",
                icon=":material/history:",
            )


def _reopen(replaced: Snapshot) -> None:
    state.reopen(replaced)
    _close_panel()


def _start_again() -> None:
    state.start(Project.of_sample())
    _close_panel()


def _close_panel() -> None:
    st.session_state[_OPENED] = st.session_state.get(_OPENED, 0) + 1
