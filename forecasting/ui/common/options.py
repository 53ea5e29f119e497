"""Widgets whose options are identifiers, so that no label has to serve as one."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from forecasting.core.messages import Text
from forecasting.i18n import say
from forecasting.ui.common.widgets import bound, guarded


def choice(
    label: str,
    names: Mapping[Any, Text],
    value: Any,
    apply: Callable[[Any], object],
    key: str,
    widget: Callable[..., Any] = st.selectbox,
    **options: Any,
) -> None:
    """`bound`, for a list whose options are the keys of `names`."""
    shown = {option: say(name) for option, name in names.items()}
    bound(widget, label, value, apply, key, options=list(shown), format_func=shown.get, **options)


def panels(
    drawn_by: Mapping[Text, Callable[..., None]], key: str, *arguments: Any, below: bool = False
) -> None:
    """Tabs, of which only the open one is worked out and drawn.

    `below` draws under the tabs and not in one, where the browser searches every node on a redraw.
    """
    tabs = st.tabs([say(name) for name in drawn_by], key=key, on_change="rerun")
    for tab, draw in zip(tabs, drawn_by.values(), strict=True):
        if tab.open:
            with st.container() if below else tab, guarded():
                draw(*arguments)
