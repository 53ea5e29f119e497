"""The tabs of the Models page, and the way from a kept candidate back to the one that edits it."""

import streamlit as st

from forecasting.core.messages import msg
from forecasting.i18n import say
from forecasting.ui.common.candidates import start_editing

KEY = "models:tab"
NAMES = {
    "groups": msg("Partners for your groups"),
    "draft": msg("Any model"),
    "search": msg("Search window and groups"),
    "drivers": msg("SVR with drivers"),
    "combination": msg("Combine"),
    "kept": msg("Your candidates"),
}


def turn_to_tab(tab: str, candidate: str) -> None:
    """Open the tab on which a candidate is edited."""
    st.session_state[KEY] = say(NAMES[tab])
    start_editing(tab, candidate)
