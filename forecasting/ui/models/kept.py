"""The list of kept candidates."""

from functools import partial

import streamlit as st

from forecasting.catalogue import title_of
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text


def kept_candidates(project: Project) -> None:
    """Each candidate, with a button that removes it."""
    if not project.candidates:
        return
    st.subheader("Your candidates", anchor=False)
    for candidate in project.candidates:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{text(candidate.name)}** &ensp;:gray[{title_of(candidate.spec)}]")
            remove = partial(_remove, candidate.name)
            action(
                "Remove",
                remove,
                f"remove:{candidate.name}",
                type="tertiary",
                icon=":material/delete:",
            )


def _remove(name: str) -> None:
    state.replace(state.current().without(name))
