"""Choosing a series to open, by a click in a table or from a list."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from forecasting.core.messages import Text
from forecasting.i18n import _, say
from forecasting.ui.common.grid import grid

_PICKED, _CLICKS = "many:picked", "many:clicks"
_ROW_HEIGHT, _MOST_ROWS = 30, 15


def picked() -> str | None:
    """Return the series that was just chosen, only once, so that a closed dialog stays closed."""
    return st.session_state.pop(_PICKED, None)


def clickable_grid(
    table: pd.DataFrame, names: Sequence[str | None], key: str, **options: Any
) -> None:
    """Draw a table whose rows can be picked. `names` has each row's series, or None."""
    key = f"{key}:{st.session_state.get(_CLICKS, 0)}"  # a new key clears the selection

    def pick() -> None:
        for row, _column in st.session_state[key].selection.cells:
            if names[row] is not None:
                st.session_state[_PICKED] = names[row]
                st.session_state[_CLICKS] = st.session_state.get(_CLICKS, 0) + 1

    grid(
        table,
        hide_index=True,
        placeholder="–",
        key=key,
        on_select=pick,
        selection_mode="single-cell",
        row_height=_ROW_HEIGHT,
        height="content" if len(table) <= _MOST_ROWS else (_MOST_ROWS + 1) * _ROW_HEIGHT + 8,
        **options,
    )


def series_list(titles: Mapping[str, Text]) -> None:
    """Draw a list from which to pick a series, by keyboard or among hundreds."""

    def pick() -> None:
        st.session_state[_PICKED] = st.session_state["many:open"]
        st.session_state["many:open"] = None

    shown = {name: say(title) for name, title in titles.items()}
    st.selectbox(
        _("Open in Decompose"),
        list(titles),
        None,
        format_func=shown.__getitem__,
        key="many:open",
        on_change=pick,
        placeholder=_("Choose a series"),
        width=200,
    )
