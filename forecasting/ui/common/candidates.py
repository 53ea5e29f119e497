"""The controls that keep a model as a new candidate, or update one that is being edited."""

from functools import partial

import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, distinct, msg
from forecasting.i18n import _, say
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text

WORKBENCH = "groups"  # the editor that Decompose and the first tab of Models share


def start_editing(editor: str, name: str) -> None:
    """Remember which candidate an editor holds. A box's text would be lost on another page."""
    st.session_state[f"{editor}:editing"] = name


def kept_as(project: Project, spec: Spec) -> str | None:
    """Return the name of the candidate that is this very model, if there is one."""
    wanted = project.anchored(spec)
    names = (candidate.name for candidate in project.candidates)
    return next((it for it in names if project.named_spec(it, project.treatment) == wanted), None)


def unused_name(project: Project, name: Text) -> str:
    """Return `name` in the visitor's language, numbered if a model has it already."""
    return str(distinct([say(name)[:100]], project.models)[0])


def keep_row(project: Project, spec: Spec, name: Text, editor: str) -> None:
    """Draw a name box, a button that keeps `spec` as a candidate, and any offer to update one."""
    suggestion = unused_name(project, name)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.text_input(
            _("Candidate name"),
            key=f"{editor}:name",
            placeholder=suggestion,
            max_chars=120,
            label_visibility="collapsed",
        )
        label = _("Keep as a new candidate") if _edited(project, editor) else _("Keep as candidate")
        action(label, partial(_keep, spec, suggestion, editor), f"{editor}:keep")
    update_button(project, spec, editor)


def update_button(project: Project, spec: Spec, editor: str) -> None:
    """Draw a button that saves `spec` over the candidate being edited, if there is one."""
    if name := _edited(project, editor):
        update = partial(_save, name, spec, editor, msg("{name} was updated.", name=name))
        action(_("Update {name}", name=text(name)), update, f"{editor}:update", type="primary")


def _edited(project: Project, editor: str) -> str | None:
    """Return the candidate whose name is typed in the box, or else the one opened with Edit."""
    typed = st.session_state.get(f"{editor}:name", "").strip()
    names = {candidate.name for candidate in project.candidates}
    return next((n for n in (typed, st.session_state.get(f"{editor}:editing")) if n in names), None)


def _keep(spec: Spec, suggestion: str, editor: str) -> None:
    project, typed = state.current(), st.session_state[f"{editor}:name"].strip()
    name = typed or suggestion
    if not typed and (kept := kept_as(project, spec)):
        state.notify(msg("This model is already kept, as {name}.", name=kept))
    elif any(candidate.name == name for candidate in project.candidates):
        raise InputError("The name {name} is taken. Choose another.", name=name)
    else:
        _save(name, spec, editor, msg("{name} was kept, and added to Compare.", name=name))


def _save(name: str, spec: Spec, editor: str, notice: Text) -> None:
    state.replace(state.current().keeping(name, spec))
    st.session_state.update({f"{editor}:name": "", f"{editor}:editing": None})
    state.notify(notice)
