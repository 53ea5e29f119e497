"""The page: settings on top, the choosing on the left, and what comes of it on the right."""

from collections.abc import Callable, Mapping

import streamlit as st

from forecasting.core.errors import InputError
from forecasting.project.workbench import Setup
from forecasting.ui.common import state
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import action, guarded, text
from forecasting.ui.decompose import choosing, views
from forecasting.ui.decompose.feedback import feedback
from forecasting.ui.decompose.groups import group_list
from forecasting.ui.decompose.pins import pins
from forecasting.ui.decompose.session import Session, open_session
from forecasting.ui.decompose.settings import settings
from forecasting.ui.decompose.suggestions import suggestions

PICKERS = {"Scree": choosing.scree_plot, "W-correlations": choosing.matrix_plot}
VIEWS = {
    "Result": views.result,
    "Components": views.gallery,
    "Suggestions": suggestions,
    "Tree": views.tree,
    "Roots": views.roots,
    "Red noise": views.red_noise,
    "Pins": pins,
}


@st.fragment
def workbench() -> None:
    """A fragment, so that a click redraws nothing outside it."""
    with guarded():
        try:
            session = open_session()
        except InputError as error:
            _dead_end(error)
            return
        settings(session)
        left, right = st.container(key="decompose-columns").columns([5, 6], gap="medium")
        with left:
            _tabs(PICKERS, session, "decompose:picker")
            choosing.selection_bar(session)
            group_list(session)
            link("Models", "Next: choose who forecasts each group")
        with right:
            with st.container():
                feedback(session)
            _tabs(VIEWS, session, "decompose:view")


def _tabs(panels: Mapping[str, Callable[[Session], None]], session: Session, key: str) -> None:
    """Tabs of which only the open one is worked out and drawn."""
    tabs = st.tabs(list(panels), key=key, on_change="rerun")
    panel = next(panel for tab, panel in zip(tabs, panels.values(), strict=True) if tab.open)
    # Below the tabs, not in one: the browser searches a tab's every node on each redraw.
    with st.container(), guarded():
        panel(session)


def _dead_end(error: InputError) -> None:
    st.error(text(error))
    bench = state.current().workbench
    if bench.setup != Setup():
        action(
            "Go back to the default window and grouping",
            lambda: state.change(workbench=bench.using(Setup())),
            "decompose:reset",
        )
    link("Data", "Choose another series or span")
