"""How the user's files were read, beside their raw cells, with an override for each guess."""

import re
from typing import Any, get_args

import streamlit as st

from forecasting.data.reading import RawSheet, ReadOptions
from forecasting.project.project import Project
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.data.intake import Intake, current_intake, give_up, take

_WORDS = {
    "down": "Down a column",
    "across": "Across a row",
    "dmy": "Day, month, year",
    "mdy": "Month, day, year",
    "ymd": "Year, month, day",
    "ydm": "Year, day, month",
    "point": "Point: 1,234.5",
    "first": "Keep the first",
    "last": "Keep the last",
    "sum": "Add them up",
}
_FOR_TEXT_FILES = ("separator", "encoding")


def how_it_was_read(project: Project) -> None:
    intake = current_intake(project)
    if intake is None:
        return
    asked = _asked(intake)
    with st.container(border=True):
        account, cells = st.columns([5, 6], gap="medium") if intake.sheets else (st, st)
        with account.container():
            if intake.reading:
                _account(intake.reading.notes, intake.reading.warnings, project.data.name)
            else:
                _refusal(intake, asked)
        if intake.sheets:
            with cells.container():
                _raw_cells(intake.sheets)
        with st.expander("Change how it is read"):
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


def _account(notes: tuple[str, ...], warnings: tuple[str, ...], name: str) -> None:
    summary, *rest = notes
    st.success(f"**{text(name)}**  \n{text(summary)}", icon=":material/check:")
    for warning in warnings:
        st.warning(text(warning))
    st.markdown("\n".join(f"- {text(note)}" for note in rest if note not in warnings))


def _refusal(intake: Intake, asked: tuple[str, ...]) -> None:
    if asked:  # the widgets below stand in for the message's advice on options
        cause = re.sub(
            r"(\.(?= Set )|, or(?= set )) [Ss]et [a-z_]+ (to|as well).*", ".", intake.problem
        )
        st.warning(text(cause))
    else:
        st.error(text(intake.problem))
    for name in asked:
        _override(intake, name)
    st.caption("Your analysis below is unchanged.")
    action("Dismiss", lambda: give_up(intake), "data:dismiss")


def _raw_cells(sheets: tuple[RawSheet, ...]) -> None:
    several_files = len({sheet.file for sheet in sheets}) > 1
    titles = [
        ", ".join(filter(None, (sheet.file * (several_files or not sheet.name), sheet.name)))
        for sheet in sheets
    ]
    place = 0
    if len(sheets) > 1:
        place = st.selectbox("Cells of", range(len(sheets)), format_func=titles.__getitem__)
    sheet = sheets[place]
    st.dataframe(sheet.cells, height=230, row_height=26)
    st.caption(f"The {'' if sheet.is_whole else 'first '}cells, as they are in the file.")


def _override(intake: Intake, name: str) -> None:
    """One widget for one field of `ReadOptions`. Left empty, it shows the reader's guess."""
    field, value = ReadOptions.model_fields[name], getattr(intake.options, name)
    guess = intake.reading.guesses.get(name) if intake.reading else None

    def apply(choice: Any) -> None:
        choice = choice.strip() if isinstance(choice, str) else choice
        take(intake.sources, intake.options.but(**{name: choice or None}), intake.data)

    def word(choice: str) -> str:
        if name == "sheet" and choice:
            return choice
        if not choice:
            unset = "All sheets" if name == "sheet" else "Ask me" if name == "duplicates" else ""
            guessed = f"Automatic ({word(guess).lower()})" if guess else "Automatic"
            return "Choose one" if name == intake.option else unset or guessed
        if (name, choice) == ("decimal", "comma"):
            return "Comma: 1.234,5"
        return _WORDS.get(choice, choice.capitalize())

    label, key = field.title or name, f"data:option:{name}"
    choices = get_args(get_args(field.annotation)[0])
    if name == "sheet":
        choices = tuple(dict.fromkeys(sheet.name for sheet in intake.sheets if sheet.name))
    how: dict[str, Any] = {"help": field.description}
    if choices:
        how |= {"options": ["", *choices], "format_func": word}
        bound(st.selectbox, label, value or "", apply, key, **how)
    elif name == "skip_rows":
        bound(st.number_input, label, value or 0, apply, key, min_value=0, **how)
    else:
        hint = guess or ("2019-01" if name == intake.option == "start" else "Automatic")
        bound(st.text_input, label, value or "", apply, key, placeholder=hint, **how)
