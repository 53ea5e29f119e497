"""Widgets whose options are identifiers, so that no label has to serve as one."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from forecasting.core.messages import Message, Text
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
    drawn_by: Mapping[Message, Callable[..., None]],
    key: str,
    *arguments: Any,
    below: bool = False,
    default: Text | None = None,
) -> None:
    """Tabs, of which only the open one is worked out and drawn.

    `below` draws under the tabs and not in one, where the browser searches every node on a redraw.
    """
    names = [say(name) for name in drawn_by]
    # Streamlit knows the open tab only by its label, which changes with the language.
    was_open = st.session_state.get(f"{key}:labels", {}).get(st.session_state.get(key))
    if was_open in drawn_by and st.session_state[key] not in names:
        st.session_state[key] = say(was_open)
    st.session_state[f"{key}:labels"] = dict(zip(names, drawn_by, strict=True))
    tabs = st.tabs(names, key=key, on_change="rerun", default=say(default) if default else None)
    for tab, draw in zip(tabs, drawn_by.values(), strict=True):
        if tab.open:
            with st.container(gap="xsmall") if below else tab, guarded():
                draw(*arguments)


def disclosure(label: str, key: str, wide: int, draw: Callable[[], object], **options: Any) -> None:
    """A pop-up `wide` pixels across, whose content is worked out only while it is open."""
    panel = st.popover(label, key=key, on_change="rerun", **options)
    if panel.open:
        with panel, st.container(width=wide), guarded():
            draw()
