"""How the user's files were read, beside their raw cells, with an override for each guess."""

from typing import Any

import streamlit as st

from forecasting.core.messages import joined, msg, named
from forecasting.data.reading import RawSheet, Reading, ReadOptions
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.ui.common.grid import grid
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.data.intake import Intake, current_intake, give_up, take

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


def how_it_was_read(project: Project) -> None:
    intake = current_intake(project)
    if intake is None:
        return
    asked = _asked(intake)
    reading = intake.reading
    is_plain = reading is not None and not reading.warnings
    if reading and is_plain:  # the details are folded away, so that the chart is in view
        st.success(_summary(reading, project.data.name, ": "), icon=":material/check:")
    label = _("See or change how it is read")
    with st.expander(label) if is_plain else st.container(border=True):
        account, cells = st.columns([5, 6], gap="medium") if intake.sheets else (st, st)
        with account.container():
            if reading:
                _account(reading, project.data.name)
            else:
                _refusal(intake, asked)
        if intake.sheets:
            with cells.container():
                _raw_cells(intake.sheets)
        with st.container() if is_plain else st.expander(label):
            names = [name for name in _offered(intake) if name not in asked]
            for row in range(0, len(names), 4):
                for column, name in zip(st.columns(4), names[row : row + 4], strict=False):
                    with column:
                        _override(intake, name)


def _asked(intake: Intake) -> tuple[str, ...]:
    """The overrides to put forward as a question."""
    if intake.option == "start":
        return ("start", "frequency")
    return (intake.option,) if intake.option else ()


def _offered(intake: Intake) -> list[str]:
    has_sheets = len({sheet.name for sheet in intake.sheets}) > 1
    has_text = not intake.sheets or any(not sheet.name for sheet in intake.sheets)
    return [
        name
        for name in ReadOptions.model_fields
        if (name != "sheet" or has_sheets or intake.options.sheet)
        and (name not in _FOR_TEXT_FILES or has_text)
    ]


def _summary(reading: Reading, name: str, between: str) -> str:
    return f"**{text(named(name))}**{between}{text(reading.notes[0])}"


def _account(reading: Reading, name: str) -> None:
    notes = reading.notes[1:]
    if reading.warnings:
        st.success(_summary(reading, name, "  \n"), icon=":material/check:")
    for warning in reading.warnings:
        st.warning(text(warning))
    st.markdown("\n".join(f"- {text(note)}" for note in notes if note not in reading.warnings))


def _refusal(intake: Intake, asked: tuple[str, ...]) -> None:
    show = st.warning if asked else st.error
    show(text(intake.problem))
    for name in asked:
        _override(intake, name)
    st.caption(_("Your project below is unchanged."))
    action(_("Dismiss"), lambda: give_up(intake), "data:dismiss")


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


def label_and_help(name: str) -> tuple[str, str]:
    """The words for a field of `ReadOptions`, in the reader's language."""
    field = ReadOptions.model_fields[name]
    return say(msg(field.title or name)), say(msg(field.description or ""))


def choice_labels(name: str) -> dict[str, str]:
    return {choice: say(label) for choice, label in CHOICES.get(name, {}).items()}


def _override(intake: Intake, name: str) -> None:
    """One widget for one field of `ReadOptions`. Left empty, it shows the reader's guess."""
    value, key = getattr(intake.options, name), f"data:option:{name}"
    guess = intake.reading.guesses.get(name) if intake.reading else None

    def apply(choice: Any) -> None:
        choice = choice.strip() if isinstance(choice, str) else choice
        take(intake.sources, intake.options.but(**{name: choice or None}), intake.data)

    label, about = label_and_help(name)
    choices = choice_labels(name)
    if name == "sheet":
        choices = {sheet.name: sheet.name for sheet in intake.sheets if sheet.name}
    how: dict[str, Any] = {"help": about}
    if choices:
        choices = {"": _unset_label(intake, name, guess)} | choices
        how |= {"options": list(choices), "format_func": lambda choice: choices.get(choice, choice)}
        bound(st.selectbox, label, value or "", apply, key, **how)
    elif name == "skip_rows":
        bound(st.number_input, label, value or 0, apply, key, min_value=0, **how)
    else:
        hint = "2019-01" if name == "start" and intake.option == "start" else _("Automatic")
        bound(st.text_input, label, value or "", apply, key, placeholder=guess or hint, **how)


def _unset_label(intake: Intake, name: str, guess: str | None) -> str:
    """What happens if no choice is made."""
    if name == intake.option:
        return _("Choose one")
    if name == "sheet":
        return _("All sheets")
    if name == "duplicates":
        return _("Ask me")
    if guess:
        return _("Automatic ({guess})", guess=say(CHOICES[name][guess]).lower())
    return _("Automatic")
