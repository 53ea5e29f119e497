"""How the user's files were read, beside their raw cells, with an override for each guess."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from forecasting.core.messages import joined, msg, named
from forecasting.data.reading import RawSheet, Reading, ReadOptions
from forecasting.i18n import _, say
from forecasting.ui.common.grid import grid
from forecasting.ui.common.widgets import bound, show_messages, text
from forecasting.ui.data import uploads
from forecasting.ui.data.uploads import Upload

# The label of each value, for those fields of `ReadOptions` that have a fixed set.
CHOICES = {
    "layout": {"down": msg("Down a column"), "across": msg("Across a row")},
    "frequency": {
        "yearly": msg("Yearly"),
        "quarterly": msg("Quarterly"),
        "monthly": msg("Monthly"),
        "weekly": msg("Weekly"),
        "daily": msg("Daily"),
    },
    "date_order": {
        "dmy": msg("Day, month, year"),
        "mdy": msg("Month, day, year"),
        "ymd": msg("Year, month, day"),
        "ydm": msg("Year, day, month"),
    },
    "decimal": {"point": msg("Point: 1,234.5"), "comma": msg("Comma: 1.234,5")},
    "duplicates": {
        "first": msg("Keep the first"),
        "last": msg("Keep the last"),
        "sum": msg("Add them up"),
    },
    "separator": {
        "comma": msg("Comma"),
        "semicolon": msg("Semicolon"),
        "tab": msg("Tab"),
        "pipe": msg("Pipe"),
        "space": msg("Space"),
    },
}
_FOR_TEXT_FILES = ("separator", "encoding")
ReadAgain = Callable[[ReadOptions], None]


def how_it_was_read() -> None:
    """How the files behind the project were read. Nothing for a sample or a saved project."""
    upload = uploads.behind_project()
    if upload is None:
        return
    if upload.reading and not upload.reading.warnings:  # folded away, so that the chart is in view
        st.success(summary(upload.reading, upload.name), icon=":material/check:")
        details(upload, uploads.read_project_again)
        return
    with st.container(border=True):
        account(upload, uploads.read_project_again)
        if upload.problem:
            st.caption(_("Your project below is unchanged."))


def details(upload: Upload, read_again: ReadAgain) -> None:
    """A closed panel with the reader's notes, the raw cells and every override."""
    with st.expander(_("See or change how it is read"), key="data:reading-details"):
        notes, cells = st.columns([5, 6], gap="medium")
        if upload.reading:
            notes.markdown(_notes(upload.reading))
        with cells:
            _raw_cells(upload.sheets)
        _overrides(upload, read_again)


def account(upload: Upload, read_again: ReadAgain) -> None:
    """The reader's warnings or its refusal, in the open beside the raw cells."""
    asked = _asked(upload)
    words, cells = st.columns([5, 6], gap="medium") if upload.sheets else (st, st)
    with words.container():
        if reading := upload.reading:
            st.success(summary(reading, upload.name), icon=":material/check:")
            show_messages(reading.warnings)
            st.markdown(_notes(reading))
        else:
            (st.warning if asked else st.error)(text(upload.problem))
        for name in asked:
            _override(upload, name, read_again)
    if upload.sheets:
        with cells.container():
            _raw_cells(upload.sheets)
    with st.expander(_("See or change how it is read"), key="data:reading-overrides"):
        _overrides(upload, read_again)


def summary(reading: Reading, name: str) -> str:
    """The file's name and what was read from it, as Markdown."""
    return f"**{text(named(name))}**: {text(reading.notes[0])}"


def _notes(reading: Reading) -> str:
    notes = (note for note in reading.notes[1:] if note not in reading.warnings)
    return "\n".join(f"- {text(note)}" for note in notes)


def _overrides(upload: Upload, read_again: ReadAgain) -> None:
    names = [name for name in _offered(upload) if name not in _asked(upload)]
    for row in range(0, len(names), 4):
        for column, name in zip(st.columns(4), names[row : row + 4], strict=False):
            with column:
                _override(upload, name, read_again)


def _asked(upload: Upload) -> tuple[str, ...]:
    """The overrides to put forward as a question."""
    if upload.option == "start":
        return ("start", "frequency")
    return (upload.option,) if upload.option else ()


def _offered(upload: Upload) -> list[str]:
    has_sheets = len({sheet.name for sheet in upload.sheets}) > 1
    has_text = not upload.sheets or any(not sheet.name for sheet in upload.sheets)
    return [
        name
        for name in ReadOptions.model_fields
        if (name != "sheet" or has_sheets or upload.options.sheet)
        and (name not in _FOR_TEXT_FILES or has_text)
    ]


def _raw_cells(sheets: tuple[RawSheet, ...]) -> None:
    several_files = len({sheet.file for sheet in sheets}) > 1

    def title(place: int) -> str:
        sheet = sheets[place]
        if sheet.name and not several_files:
            return sheet.name
        return say(joined([named(sheet.file), sheet.name], ", "))

    place = 0
    if len(sheets) > 1:
        place = st.selectbox(_("Cells of"), range(len(sheets)), format_func=title, key="data:cells")
    grid(sheets[place].cells, height=230, row_height=26)
    if sheets[place].is_whole:
        st.caption(_("The cells, as they are in the file."))
    else:
        st.caption(_("The first cells, as they are in the file."))


def _override(upload: Upload, name: str, read_again: ReadAgain) -> None:
    """One widget for one field of `ReadOptions`. Left empty, it shows the reader's guess."""
    value, key = getattr(upload.options, name), f"data:option:{name}"
    guess = upload.reading.guesses.get(name) if upload.reading else None

    def apply(choice: Any) -> None:
        choice = choice.strip() if isinstance(choice, str) else choice
        read_again(upload.options.but(**{name: choice or None}))

    field = ReadOptions.model_fields[name]
    label, about = say(msg(field.title or name)), say(msg(field.description or name))
    choices = {choice: say(words) for choice, words in CHOICES.get(name, {}).items()}
    if name == "sheet":
        choices = {sheet.name: sheet.name for sheet in upload.sheets if sheet.name}
    how: dict[str, Any] = {"help": about}
    if choices:
        choices = {"": _unset_label(upload, name, guess)} | choices
        how |= {"options": list(choices), "format_func": lambda choice: choices.get(choice, choice)}
        bound(st.selectbox, label, value or "", apply, key, **how)
    elif name == "skip_rows":
        bound(st.number_input, label, value or 0, apply, key, min_value=0, **how)
    else:
        hint = "2019-01" if name == "start" and upload.option == "start" else _("Automatic")
        bound(st.text_input, label, value or "", apply, key, placeholder=guess or hint, **how)


def _unset_label(upload: Upload, name: str, guess: str | None) -> str:
    """What happens if no choice is made."""
    if name == upload.option:
        return _("Choose one")
    if name == "sheet":
        return _("All sheets")
    if name == "duplicates":
        return _("Ask me")
    if guess:
        return _("Automatic ({guess})", guess=say(CHOICES[name][guess]).lower())
    return _("Automatic")
