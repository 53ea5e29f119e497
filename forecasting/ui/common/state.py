"""The visitor's one project, which outlives every widget and page, and its undo history."""

from typing import Any

import streamlit as st

from forecasting.core.messages import Text
from forecasting.project.changes import Change
from forecasting.project.history import Snapshot, UndoHistory
from forecasting.project.project import Project
from forecasting.ui.common import recovery

_PROJECT, _NOTICE = "project", "notice"


def current() -> Project:
    """This visitor's project: the one from before a refresh, or else the default sample."""
    if _PROJECT not in st.session_state:
        restored = recovery.visit().restore()
        st.session_state[_PROJECT] = restored.project if restored else Project.of_sample()
    return st.session_state[_PROJECT]


def history() -> UndoHistory:
    """This visitor's undo history, whose present state is the `current` project."""
    project, visit = current(), recovery.visit()
    visit.history = visit.history or UndoHistory.of(project)
    return visit.history


def replace(project: Project, change: Change | None = None) -> None:
    """Make `project` the next state of the present project, as one step of Undo.

    Args:
        change: What to call the step, if the two states alone do not tell.
    """
    if project != current():
        _move(history().changed(project, change or Change.between(current(), project)), project)


def change(**fields: Any) -> None:
    """Change some fields of the project. If that raises `InputError`, nothing has changed."""
    replace(current().but(**fields))


def amend(project: Project) -> None:
    """Store what a page worked out by itself, such as the forecast. It is no step of Undo."""
    _move(history().amended(project), project)


def start(project: Project, name: str = "", has_work: bool = False) -> None:
    """Open another project. The present one stays behind Undo, and under Open project."""
    _move(history().started(project, name, has_work), project)


def reopen(replaced: Snapshot) -> None:
    """Go back to a project that was replaced."""
    _move(history().reopened(replaced))


def undo() -> None:
    _move(history().undone())


def redo() -> None:
    _move(history().redone())


def _move(moved: UndoHistory, project: Project | None = None) -> None:
    # A new click stops a callback at its next use of the session state, so the last use changes it.
    visit = recovery.visit()
    st.session_state[_PROJECT] = project or moved.project
    visit.keep(moved)


def notify(text: Text) -> None:
    """Show a short plain-text message on the next draw."""
    st.session_state[_NOTICE] = text


def take_notice() -> Text:
    return st.session_state.pop(_NOTICE, "")
