"""One compared model in detail: what was done, its Python, and the way to Decompose."""

import streamlit as st

from forecasting.core.messages import Text, msg
from forecasting.evaluation.comparison import Comparison
from forecasting.i18n import _
from forecasting.models.base import Spec
from forecasting.project.opening import can_open, ssa_members
from forecasting.project.project import GROUPING, Project
from forecasting.project.recipe import recipe
from forecasting.ui.common import bench, state
from forecasting.ui.common.export import show_python
from forecasting.ui.common.options import choice
from forecasting.ui.common.shell import go_to
from forecasting.ui.common.widgets import guarded, show_messages, text

_CHOSEN = "compare:detailed"


def model_details(project: Project, result: Comparison) -> None:
    """Draw a list of the finished models, and the details of the one that is chosen."""
    titles = {key: result.title(key) for key in result.finished}
    key = st.session_state.get(_CHOSEN)
    key = key if key in titles else next(iter(titles))
    test = result.finished[key]
    about, program = st.columns(2, gap="medium")
    with about:
        choice(
            _("Model"),
            titles,
            key,
            lambda chosen: st.session_state.update({_CHOSEN: chosen}),
            "compare:model",
        )
        st.markdown(text(recipe(test.spec)))
        show_messages(notes=test.notes or [msg("Fitted to the data as it is.")])
        with st.container(horizontal=True):
            if key != GROUPING and can_open(test.spec):
                _open_button(titles[key], test.spec)
            for name, member in ssa_members(project, test.spec):
                _open_button(name, member)
    with program:
        show_python(project, test.spec)


def _open_button(title: Text, spec: Spec) -> None:
    if st.button(_("Decompose with {model}", model=text(title)), key=f"compare:open:{title}"):
        with guarded():
            bench.take_in(spec)
            state.notify(
                msg("{model} is now your model. Undo brings the last one back.", model=title)
            )
            go_to("Decompose")
