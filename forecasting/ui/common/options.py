"""Lists, tabs and sections that keep their state when their labels change language."""

from collections.abc import Callable, Mapping, Sequence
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
    """Draw a `bound` list whose options are the keys of `names`, labelled with its values."""
    shown = {option: say(name) for option, name in names.items()}
    bound(widget, label, value, apply, key, options=list(shown), format_func=shown.get, **options)


def labelled_tabs(names: Sequence[Message], key: str, default: Text | None = None) -> Sequence[Any]:
    """Draw `st.tabs`, and return their containers. The same tab stays open in another language."""
    labels = [say(name) for name in names]
    # Streamlit knows the open tab only by its label.
    was_open = st.session_state.get(f"{key}:labels", {}).get(st.session_state.get(key))
    if was_open in names and st.session_state[key] not in labels:
        st.session_state[key] = say(was_open)
    st.session_state[f"{key}:labels"] = dict(zip(labels, names, strict=True))
    return st.tabs(labels, key=key, on_change="rerun", default=say(default) if default else None)


def panels(
    drawn_by: Mapping[Message, Callable[..., None]],
    key: str,
    *arguments: Any,
    below: bool = False,
    default: Text | None = None,
) -> None:
    """Draw tabs, of which only the open one is computed.

    Args:
        drawn_by: Each tab's name, and the function that draws its content.
        key: The key of the tabs in the session state.
        arguments: What the open tab's function is called with.
        below: Whether to draw the content under the tabs and not inside one. That is quicker for
            charts, because the browser searches every node inside a tab on each redraw.
        default: The name of the tab that is open at first.
    """
    tabs = labelled_tabs(list(drawn_by), key, default)
    for tab, draw in zip(tabs, drawn_by.values(), strict=True):
        if tab.open:
            with st.container(gap="xsmall") if below else tab, guarded():
                draw(*arguments)


def lazy_section(label: str, key: str) -> Any:
    """Draw an `st.expander` whose `open` attribute tells whether its content need be drawn."""
    # Streamlit takes such an expander for a new, closed one when its label changes.
    if st.session_state.get(f"{key}:label", label) != label and st.session_state.get(key):
        st.session_state[key] = True
    st.session_state[f"{key}:label"] = label
    return st.expander(label, key=key, on_change="rerun")


def disclosure(label: str, key: str, wide: int, draw: Callable[[], object], **options: Any) -> None:
    """Draw a pop-up that is `wide` pixels across. `draw` fills it, and only while it is open."""
    panel = st.popover(label, key=key, on_change="rerun", **options)
    if panel.open:
        with panel, st.container(width=wide), guarded():
            draw()
