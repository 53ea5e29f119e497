"""Small pieces that every page uses."""

import re
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from forecasting.charts.locale import with_local_axes
from forecasting.charts.toolbar import toolbar_config
from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import Message, Text, msg
from forecasting.i18n import _, language, ngettext, say
from forecasting.i18n.formats import digits

CLICKABLE_CHARTS = "clickable-charts"  # in the session: the keys of live charts that take clicks
WORKING = msg("Working…")
_UNFINISHED = "unfinished"  # in the session: changes of widgets that are not yet applied
_SLOW_SECONDS = 60
_REMEMBERED = 20


def text(words: object) -> str:
    """Return a message or a user's text, made safe wherever Streamlit reads Markdown."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(say(words).splitlines()))
    # Links and emoji codes are found after escapes are removed; a word joiner breaks them up.
    return re.sub(r"(\\:(?=\S)|\\@|www(?=\\\.))", "\\1\u2060", escaped)


def bound(
    widget: Callable[..., Any],
    label: Text,
    value: Any,
    apply: Callable[[Any], object],
    key: str,
    **options: Any,
) -> None:
    """Draw a widget that shows `value` and hands any change to `apply`, before the page redraws.

    The project stays the only state. If `apply` refuses the change, its reason appears under the
    widget; typed text stays for mending, and any other widget goes back to `value`.
    """
    problem, typed = st.session_state.pop(f"{key}:problem", (None, None))
    shown = typed if problem and widget is st.text_input else value
    # Text that the browser already has is not sent back: a late copy would undo newer typing.
    is_text = widget in (st.text_input, st.text_area) and key in st.session_state
    if not (is_text and st.session_state.get(key) == st.session_state.get(f"{key}:sent") == shown):
        st.session_state[key] = shown
        st.session_state.pop(f"{key}:sent", None)
    if widget is st.multiselect:
        options.setdefault("placeholder", _("Choose options"))
    if widget is st.slider and isinstance(options.get("step"), float) and language() != "en":
        widget, options = st.select_slider, _as_stops(value, **options)
    drawn = st.session_state.setdefault(f"{key}:drawn", deque(maxlen=_REMEMBERED))
    drawn.append(value)

    def changed() -> None:
        st.session_state[f"{key}:sent"] = st.session_state[key]
        # A click on a chart also sends what each widget shows, which may be a redraw behind.
        if not (_is_chart_click() and st.session_state[key] in drawn):
            try_to_apply(key, apply, st.session_state[key])

    widget(say(label), key=key, on_change=resumable(key, with_spinner(changed)), **_said(options))
    if problem:
        st.error(text(problem))


def resumable(key: str, changed: Callable[[], object]) -> Callable[[], None]:
    """Wrap a widget's callback so that `finish_changes` calls it again if it is cut short.

    A click straight after typing starts a new run, and Streamlit then stops the typed value's
    callback wherever it next uses the session state. It does not call it again.
    """
    unfinished = st.session_state.setdefault(_UNFINISHED, {})

    def callback() -> None:
        unfinished[key] = changed
        try:
            changed()
        except Exception:  # a failure is final; Streamlit's stop is no `Exception`
            unfinished.pop(key, None)
            raise
        unfinished.pop(key, None)

    return callback


def finish_changes() -> None:
    """Call the `resumable` callbacks that were cut short. Every page calls this first."""
    unfinished = st.session_state.get(_UNFINISHED, {})
    for key, changed in list(unfinished.items()):
        if key in st.session_state:
            resumable(key, changed)()
        unfinished.pop(key, None)


def action(label: Text, apply: Callable[[], object], key: str, **options: Any) -> bool:
    """Draw a button that runs `apply` before the redraw. Return True if that just succeeded."""
    clicked = st.button(
        say(label),
        key=key,
        on_click=with_spinner(try_to_apply),
        args=(key, lambda _: apply(), None),
        **_said(options),
    )
    return not show_problem(key) and clicked


def _is_chart_click() -> bool:
    charts = st.session_state.get(CLICKABLE_CHARTS, ())
    return any(st.session_state.get(key, {}).get("clicks") for key in charts)


def _as_stops(
    value: float, min_value: float, max_value: float, step: float, **options: Any
) -> dict[str, Any]:
    """Return a slider's options for a `st.select_slider`, which can show a decimal comma."""
    spec = options.pop("format", "%.2f").removeprefix("%")
    places = range(round((max_value - min_value) / step) + 1)
    stops = sorted({value, *(round(min_value + place * step, 9) for place in places)})
    return options | {"options": stops, "format_func": {s: digits(s, spec) for s in stops}.get}


def _said(options: dict[str, Any]) -> dict[str, Any]:
    """Return a widget's options, with each message among them translated."""
    return {name: say(it) if isinstance(it, Message) else it for name, it in options.items()}


def try_to_apply(key: str, apply: Callable[[Any], object], value: Any) -> None:
    """Apply a widget's value in its callback, and keep any refusal to be shown beside it."""
    try:
        apply(value)
    except Exception as error:
        st.session_state[f"{key}:problem"] = (message_of(error), value)


def show_problem(key: str) -> bool:
    """Show why the widget's last value was refused. False if it was not."""
    problem = st.session_state.pop(f"{key}:problem", (None, None))[0]
    if problem:
        st.error(text(problem))
    return bool(problem)


@contextmanager
def guarded() -> Iterator[None]:
    """Show a failure inside the block as a message, and go on with the rest of the page."""
    try:
        yield
    except InputError as error:
        st.error(text(error.message))
    except Exception as error:
        st.error(text(msg("{reason} Your project is unchanged.", reason=message_of(error))))


def swatch(hue: str, name: Text) -> str:
    """Return a name after a square of its colour, as Markdown."""
    return f':color[■]{{foreground="{hue}"}} {text(name)}'


def plot(
    figure: go.Figure,
    key: str | None = None,
    has_tools: bool = True,
    name: str = "",
    **options: Any,
) -> Any:
    """Draw a Plotly figure, with numbers and dates in the visitor's language.

    Args:
        figure: What to draw.
        key: Its key in the session state, which also names its download.
        has_tools: Whether its toolbar offers more than the download.
        name: The download's name, where several charts take turns under one key.
        options: Those of `st.plotly_chart`.
    """
    config = toolbar_config(figure, name or key or "", has_tools)
    return st.plotly_chart(with_local_axes(figure), key=key, config=config, **options)


def chart(figure: go.Figure, how_to_read: Text, key: str | None = None, **options: Any) -> Any:
    """Draw a chart with one line of plain text on how to read it."""
    event = plot(figure, key, **options)
    if how_to_read:
        st.caption(text(how_to_read))
    return event


def show_messages(warnings: Iterable[Text] = (), notes: Iterable[Text] = ()) -> None:
    """Show a model's warnings and notes."""
    for warning in warnings:
        st.warning(text(warning))
    for note in notes:
        st.caption(text(note))


def worth_the_wait(seconds: float, key: str) -> bool:
    """True if work of about this length may start: it is short, or the user has agreed to it."""
    agreed = f"{key}:agreed"
    if seconds < _SLOW_SECONDS or seconds <= st.session_state.get(agreed, 0):
        return True
    minutes = round(seconds / 60)
    st.info(
        ngettext(
            "This will take about {count} minute.", "This will take about {count} minutes.", minutes
        )
    )
    st.button(_("Run it"), key=key, on_click=st.session_state.update, args=({agreed: seconds},))
    return False


def with_spinner(callback: Callable[..., object]) -> Callable[..., None]:
    """Wrap a widget's callback, which runs before the page and its spinner, in a spinner too."""
    label = say(WORKING)  # while the visitor's language is known

    def call(*arguments: Any) -> None:
        with st.spinner(label):
            callback(*arguments)

    return call


class Progress:
    """A progress bar over a known number of steps, which goes away when its block ends."""

    def __init__(self, steps: int, label: Text = "") -> None:
        self._steps, self._done, self._label = max(steps, 1), 0, text(label)
        self._slot, self._drawn = st.empty(), time.monotonic()

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *failure: object) -> None:
        self._slot.empty()

    def say(self, label: Text) -> None:
        """Name the work that starts now, in plain text."""
        self._label = text(label)
        self._draw()

    def step(self) -> None:
        self._done += 1
        if time.monotonic() > self._drawn + 0.1:
            self._draw()

    def _draw(self) -> None:
        self._slot.progress(min(self._done / self._steps, 1.0), self._label)
        self._drawn = time.monotonic()
