"""The tabs of the Models page, and the way from a kept candidate back to the one that edits it."""

import streamlit as st

from forecasting.core.messages import msg
from forecasting.i18n import say
from forecasting.ui.common.candidates import start_editing

KEY = "models:tab"
EDITOR = "models:editor"  # which of "draft", "drivers" and "combination" Any model shows
NAMES = {
    "groups": msg("Partners for your groups"),
    "draft": msg("Any model"),
    "search": msg("Search window and groups"),
    "kept": msg("Your candidates"),
}


def turn_to_tab(tab: str, candidate: str) -> None:
    """Open the tab, or the editor under Any model, in which a candidate is edited."""
    st.session_state[KEY] = say(NAMES.get(tab, NAMES["draft"]))
    st.session_state[EDITOR] = tab
    start_editing(tab, candidate)
