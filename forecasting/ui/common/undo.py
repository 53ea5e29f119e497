"""The sidebar's Undo and Redo, and what each of them would do."""

import streamlit as st

from forecasting.i18n import _
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text


def undo_buttons() -> None:
    history, lines = state.history(), []
    if history.past:
        lines.append(_("Undo: {change}", change=history.present.change.words))
    if history.future:
        lines.append(_("Redo: {change}", change=history.future[0].change.words))
    with st.container(gap="xsmall", key="history"):
        left, right = st.columns(2, gap="xsmall")
        with left:
            action(
                _("Undo"), state.undo, "history:undo", width="stretch", disabled=not history.past
            )
        with right:
            action(
                _("Redo"), state.redo, "history:redo", width="stretch", disabled=not history.future
            )
        if lines:
            st.caption("  \n".join(map(text, lines)))
