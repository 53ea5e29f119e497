"""The one box for typed numbers, which reads and writes them as the visitor's language does.

Streamlit's own number input takes 600.000 for 600, so it serves only for small whole numbers.
"""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.core.errors import InputError
from forecasting.core.messages import Text
from forecasting.data.typed_numbers import read_number, read_percent
from forecasting.i18n import language
from forecasting.i18n.formats import digits
from forecasting.ui.common.widgets import bound, text


def plain_number(entry: str) -> float:
    """Return a typed number that has no unit."""
    return read_number(entry, language())


def percentage(entry: str, least: float, most: float) -> float:
    """Return a typed percentage between two bounds."""
    value = read_percent(entry, language())
    if not least <= value <= most:
        raise InputError(
            "Type a percentage from {least:,.0f} to {most:,.0f}.", least=least, most=most
        )
    return value


def written(value: float) -> str:
    """Return a number as the visitor would type it."""
    return digits(value, ",.12g")


def number_box(
    label: Text,
    value: Any,
    apply: Callable[[Any], object],
    key: str,
    read: Callable[[str], Any] = plain_number,
    write: Callable[[Any], str] = written,
    place: DeltaGenerator | None = None,
    **options: Any,
) -> None:
    """Draw a box that shows `value`, and hands what is typed in it to `apply`.

    An empty box stands for None. Text that is refused stays in the box, above the reason.

    Args:
        read: Turns the text into a value, or raises `InputError`.
        write: Its inverse.
        place: A narrow column for the box. The reason is then drawn here, and not in it.
    """

    def typed(entry: str) -> None:
        apply(read(entry) if entry.strip() else None)

    problem, refused = st.session_state.pop(f"{key}:problem", (None, None))
    shown = refused if problem else "" if value is None else write(value)
    with place or nullcontext():
        bound(st.text_input, label, shown, typed, key, **options)
    if problem:
        st.error(text(problem))


def form_number(
    label: Text,
    usual: float,
    key: str,
    read: Callable[[str], float],
    write: Callable[[float], str] = written,
    **options: Any,
) -> Callable[[], float]:
    """Draw a `number_box` whose value waits for a button, and give the function that reads it.

    That function reads the box's own text, so a button never acts on an earlier number.
    """
    kept = f"{key}:kept"

    def keep(value: float | None) -> None:
        st.session_state[kept] = value

    number_box(label, st.session_state.get(kept, usual), keep, key, read, write, **options)
    return lambda: read(st.session_state[key])
