"""The page: settings on top, the choosing on the left, and what comes of it on the right."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, joined, msg
from forecasting.i18n import _
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.project.recipe import recipe
from forecasting.project.regrouping import with_one_partner
from forecasting.ui.common import bench, state
from forecasting.ui.common.options import panels
from forecasting.ui.common.shell import heading_row, link
from forecasting.ui.common.widgets import action, guarded, text
from forecasting.ui.decompose import choosing, views
from forecasting.ui.decompose.feedback import feedback
from forecasting.ui.decompose.groups import group_list
from forecasting.ui.decompose.pins import pins
from forecasting.ui.decompose.session import Session, open_session
from forecasting.ui.decompose.settings import (
    export_button,
    papers_switch,
    preparation,
    tools,
    window_and_groups,
)
from forecasting.ui.decompose.shocks import shock_line
from forecasting.ui.decompose.suggestions import suggestions

_MORE_VIEWS = {
    msg("Tree"): views.tree,
    msg("Roots"): views.roots,
    msg("Red noise"): views.red_noise,
    msg("Pins"): pins,
}
VIEWS: dict[Message, Callable[..., None]] = {
    msg("Result"): views.result,
    msg("Components"): views.gallery,
    msg("Suggestions"): suggestions,
    msg("More"): partial(panels, _MORE_VIEWS, "decompose:more", below=True),
}
_STYLE = """<style>
.st-key-decompose-list button {min-height: 1.9rem; padding: 0 .55rem}
.st-key-decompose-list p {font-size: .875rem}
.st-key-decompose-list .stMarkdown p {padding: .2rem .55rem}
.st-key-decompose-moves button {min-height: 1.7rem}
.st-key-decompose-shocks {row-gap: 0}
.st-key-decompose-shocks button {min-height: 0; padding: 0}
.st-key-decompose-shocks p {font-size: .875rem}
.st-key-decompose-columns [role=status] {padding: .4rem .6rem}
.st-key-decompose-columns [role=status] p {font-size: .875rem}
.st-key-decompose-columns [role=tablist] {gap: .8rem}
.st-key-decompose-columns [role=tab] {height: 2rem}
.st-key-decompose-columns [role=tabpanel] {display: none}
</style>"""


def workbench() -> None:
    st.html(_STYLE)
    with st.container(gap="xsmall"), guarded():
        try:
            session = open_session()
        except InputError as error:
            with heading_row("Decompose"):
                papers_switch()
            _dead_end(error)
            return
        # The charts take the browser longest, so they go first, and the score goes last.
        above = st.container(gap="xsmall")
        left, right = st.container(key="decompose-columns").columns([5, 6], gap="medium")
        left, right = left.container(gap="xsmall"), right.container(gap="xsmall")
        scores = right.container()
        with right:
            panels(VIEWS, "decompose:view", session, below=True)
        with left:
            _stages(session)
            group_list(session)
            _partners(session)
            preparation(session)
            shock_line(session.study)
            with st.container(horizontal=True, vertical_alignment="center"):
                link("Models", msg("Next: choose who forecasts each group"))
                export_button(session)
        with above:
            with heading_row("Decompose"):
                papers_switch()
                tools(session)
            window_and_groups(session)
        with scores:
            feedback(session)
            if session.effects:  # on this side, so that the chart being clicked does not move
                st.info(text(joined(session.effects)))


def _stages(session: Session) -> None:
    matrix = {msg("W-correlations"): choosing.matrix_plot}
    if session.split.stage is None:
        panels(
            {msg("Scree"): choosing.scree_plot} | matrix, "decompose:picker", session, below=True
        )
        return
    second = msg("Stage 2: seasons and cycles")
    both = {msg("Stage 1: trend"): choosing.trend_plot, second: choosing.scree_plot}
    panels(both | matrix, "decompose:stages", session, below=True, default=second)


def _partners(session: Session) -> None:
    """The model's recipe, if it has settings for which this page has no control in view."""
    model, spec = session.model, session.study.project.workbench.spec
    plain = with_one_partner(model, Recurrence()).but(remainder=None, joint=False, unmix=())
    if spec != plain:
        st.caption(text(recipe(spec)))


def _dead_end(error: InputError) -> None:
    st.error(text(error.message))
    project = state.current()
    with st.container(horizontal=True, vertical_alignment="center"):
        if not project.workbench.is_untouched:
            fresh = project.workbench.default_model
            label = _("Go back to the default window and grouping")
            action(label, lambda: bench.edit(fresh), "decompose:reset")
        link("Data", msg("Choose another series or span"))
