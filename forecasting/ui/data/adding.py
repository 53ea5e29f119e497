"""The one door for data, on Data and on Forecast: upload, see what would change, and decide."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import joined, msg, named
from forecasting.data.reading import Source
from forecasting.i18n import _
from forecasting.project.changes import Change
from forecasting.project.new_data.addition import Addition
from forecasting.project.new_data.files import overrides_after, warnings_on_adding
from forecasting.project.new_data.questions import Question
from forecasting.project.update import with_addition
from forecasting.ui.common import state
from forecasting.ui.common.grid import grid
from forecasting.ui.common.options import choice
from forecasting.ui.common.transfer import data_uploader
from forecasting.ui.common.widgets import action, show_messages, text, with_spinner
from forecasting.ui.data import reading, uploads
from forecasting.ui.data.uploads import Upload

_ROUND, _ADDITION, _SHOWN = "adding:round", "adding:addition", "adding:shown"
_MOST_ROWS, _MOST_RADIOS = 2000, 6


def uploader(is_explained: bool = True) -> None:
    """Draw the box that takes files. What it receives is shown by `pending_upload`."""
    key = f"adding:files:{st.session_state.get(_ROUND, 0)}"

    def receive() -> None:
        if files := st.session_state[key]:
            st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1  # a new key empties it
            uploads.receive(tuple(Source(file.name, file.getvalue()) for file in files))

    data_uploader(
        _("Excel, CSV or ODS, just as you downloaded it: new data, or more for this project."),
        accept_multiple_files=True,
        key=key,
        on_change=with_spinner(receive),
        label_visibility="visible" if is_explained else "collapsed",
    )


def uploader_button() -> None:
    """Draw a button that opens the `uploader`, and closes again when it has received a file."""
    key = f"adding:panel:{st.session_state.get(_ROUND, 0)}"
    with st.popover(_("Add data"), icon=":material/update:", key=key):
        uploader()


def pending_upload(page: str = "") -> bool:
    """Show what the uploaded files would change, with the choices. False if none are waiting.

    A refusal is shown only on the `page` where it arose, and ends when the visitor leaves that.
    """
    upload = uploads.pending()
    shown, where = st.session_state.get(_SHOWN, (None, page))
    if upload and upload.problem and shown is upload and where != page:
        uploads.cancel()
        upload = None
    st.session_state[_SHOWN] = upload, page
    if upload is None:
        return False
    with st.container(border=True, gap="xsmall", key="pending-upload"):
        with st.container(gap="xsmall"):
            if upload.reading is None:
                reading.refusal(upload, uploads.read_pending_again)
                _buttons(upload, None)
            else:
                st.markdown(reading.summary(upload.reading, upload.name))
                show_messages(warnings_on_adding(upload.reading))
                _buttons(upload, None if uploads.replaces_sample(upload) else _preview(upload))
        reading.details(upload, uploads.read_pending_again, "adding:reading")
    return True


def _preview(upload: Upload) -> Addition | None:
    """Draw the questions and the changes. Gives the addition if nothing stands in its way."""
    try:
        addition = _addition(upload)
        for place, (question, key) in enumerate(addition.answered):
            _question(question, place, key)
        if addition.question:
            _question(addition.question, len(addition.answered), None)
            return None
        summary, changes = addition.summary, addition.changes
    except InputError as error:
        st.warning(text(error.message))
        return None
    words, values = st.columns([5, 6], gap="medium")
    words.markdown("\n".join(f"- {text(line)}" for line in summary))
    if len(changes):
        with values:
            _values(changes)
    return addition


def _addition(upload: Upload) -> Addition:
    """Return the files set against the project, worked out once for each state of the two."""
    assert upload.data is not None
    known, addition = st.session_state.get(_ADDITION, (None, None))
    if known is not upload or addition.project is not state.current():
        addition = Addition.of(state.current(), upload.data, upload.answers)
        st.session_state[_ADDITION] = (upload, addition)
    return addition


def _question(question: Question, place: int, key: str | None) -> None:
    (st.warning if key is None else st.caption)(text(question.reason))
    is_short = len(question.answers) <= _MOST_RADIOS
    widget = partial(st.radio) if is_short else partial(st.selectbox, placeholder=_("Choose one"))
    choice(
        _("To add it to this project, say what it is"),
        {name: text(it.words) if is_short else it.words for name, it in question.answers.items()},
        key,
        partial(uploads.answer, place),
        f"adding:answer:{place}",
        widget,
    )


def _values(changes: pd.DataFrame) -> None:
    shown, numbers = changes.head(_MOST_ROWS), [_("In the project"), _("After adding")]
    shown = shown.astype({"period": str}).set_axis([_("Series"), _("Period"), *numbers], axis=1)
    grid(
        shown,
        hide_index=True,
        row_height=26,
        height=min(170, 38 + 26 * len(shown)),
        placeholder="",
        column_config=dict.fromkeys(numbers, st.column_config.NumberColumn(format="%,.12g")),
    )
    if len(changes) > len(shown):
        st.caption(
            _("The first {most:,} of {count:,} values.", most=len(shown), count=len(changes))
        )


def _buttons(upload: Upload, addition: Addition | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if addition:
            action(_("Add to this project"), _add, "adding:add", type="primary")
        if upload.data:
            action(
                _("Start a new project with it"),
                uploads.start_project,
                "adding:start",
                help=_("This project stays under Open project."),
                type="primary" if uploads.replaces_sample(upload) else "secondary",
            )
        action(_("Cancel"), uploads.cancel, "adding:cancel")
        st.caption(_("Nothing has changed yet."))


def _add() -> None:
    if (upload := uploads.pending()) is None:  # the second of a double click
        return
    addition = _addition(upload)
    moved = with_addition(addition)
    if addition.continues_project:
        moved = moved.but(reading=overrides_after(addition.project, upload.options))
    state.replace(moved, Change(kind="data", name=upload.name))
    state.notify(joined([msg("Added {file}.", file=named(upload.name)), *addition.summary[:1]]))
    uploads.cancel()
    st.session_state.pop(_ADDITION)
