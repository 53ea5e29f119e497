"""How the user's files were read, with their sheets, and an override for each guess."""

from typing import Any

import streamlit as st

from forecasting.core.messages import msg, named
from forecasting.data.reading import Reading, ReadOptions
from forecasting.i18n import _, say
from forecasting.ui.common.options import lazy_section
from forecasting.ui.common.widgets import bound, show_messages, text
from forecasting.ui.data import uploads
from forecasting.ui.data.pointing import ReadAgain, marking_row, sheet_grid, table_preview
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
_BY_POINTING = ("sheet", "skip_rows", "layout")  # so they have no control, unless they are set


def how_it_was_read() -> None:
    """Show how the files behind the project were read. Nothing for a sample or a saved project."""
    upload = uploads.behind_project()
    if upload is None:
        return
    if upload.reading:
        st.success(summary(upload.reading, upload.name), icon=":material/check:")
        show_messages(upload.reading.warnings)
    else:
        refusal(upload, uploads.read_project_again)
        st.caption(_("Your project below is unchanged."))
    details(upload, uploads.read_project_again, "data:reading")


def refusal(upload: Upload, read_again: ReadAgain) -> None:
    """Show why files were refused, with the controls that would settle it."""
    asked = _asked(upload)
    words, *boxes = st.columns([3, *[1] * len(asked)], vertical_alignment="bottom")
    (words.warning if asked or upload.options.has_marks else words.error)(text(upload.problem))
    for box, name in zip(boxes, asked, strict=True):
        with box:
            _override(upload, name, read_again)


def details(upload: Upload, read_again: ReadAgain, key: str) -> None:
    """Draw a panel with the sheets, the table and the overrides. Trouble with a file opens it."""
    if not upload.sheets and not upload.options.model_dump(exclude_none=True) and not upload.option:
        return
    if st.session_state.get(f"{key}:files") is not upload.sources:
        st.session_state[f"{key}:files"] = upload.sources
        st.session_state[key] = upload.reading is None or upload.reading.has_unexplained
    panel = lazy_section(_("See or change how it is read"), key)
    if not panel.open:
        return
    with panel, st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            sheet = marking_row(upload, read_again) if upload.sheets else None
            st.space("stretch")
            with st.popover(_("More settings")), st.container(width=640):
                _overrides(upload, read_again)
        cells, table = st.columns([2, 1]) if upload.reading else (st.container(), None)
        if sheet:
            with cells:
                sheet_grid(upload, sheet)
        if upload.reading and table:
            with table:
                table_preview(upload.reading.table)
                st.caption(_("The table that was read."))
            st.caption(_notes(upload.reading))


def summary(reading: Reading, name: str) -> str:
    """Return the file's name and what was read from it, as Markdown."""
    return f"**{text(named(name))}**: {text(reading.notes[0])}"


def _notes(reading: Reading) -> str:
    return " ".join(text(note) for note in reading.notes[1:] if note not in reading.warnings)


def _overrides(upload: Upload, read_again: ReadAgain) -> None:
    names = [name for name in _offered(upload) if name not in _asked(upload)]
    for row in range(0, len(names), 3):
        for column, name in zip(st.columns(3), names[row : row + 3], strict=False):
            with column:
                _override(upload, name, read_again)


def _asked(upload: Upload) -> tuple[str, ...]:
    """Return the overrides to put forward as a question."""
    if upload.option == "start":
        return ("start", "frequency")
    return (upload.option,) if upload.option not in ("", "sheet") else ()


def _offered(upload: Upload) -> list[str]:
    has_text = not upload.sheets or any(not sheet.name for sheet in upload.sheets)
    return [
        name
        for name, value in upload.options
        if (name not in _BY_POINTING or (value and name != "sheet"))
        and (name not in _FOR_TEXT_FILES or has_text)
    ]


def _override(upload: Upload, name: str, read_again: ReadAgain) -> None:
    """Draw the widget of one field of `ReadOptions`. Left empty, it shows the reader's guess."""
    value, key = getattr(upload.options, name), f"data:option:{name}"
    guess = upload.reading.guesses.get(name) if upload.reading else None

    def apply(choice: Any) -> None:
        choice = choice.strip() if isinstance(choice, str) else choice
        read_again(upload.options.but(**{name: choice or None}))

    field = ReadOptions.model_fields[name]
    label, about = say(msg(field.title or name)), say(msg(field.description or name))
    choices = {choice: say(words) for choice, words in CHOICES.get(name, {}).items()}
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
    """Return what happens if no choice is made."""
    if name == upload.option:
        return _("Choose one")
    if name == "duplicates":
        return _("Ask me")
    if guess:
        return _("Automatic ({guess})", guess=say(CHOICES[name][guess]).lower())
    return _("Automatic")
