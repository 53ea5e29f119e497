"""Next month: bring in the longer file, and run the same set-up again."""

from typing import get_args

import streamlit as st

from forecasting.briefing.results import fits_needed
from forecasting.data.reading import ReadOptions, Source, read_sources
from forecasting.project.next_month import continuing, with_new_data
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import Progress, guarded, text
from forecasting.ui.data.intake import current_intake

_TURN = "forecast:updates"


def remember_reading(project: Project) -> None:
    """Keep any overrides from the Data page in the project, for reading next month's file."""
    intake = current_intake(project)
    if intake and not intake.problem and _overrides(intake.options) != project.reading:
        state.replace(project.but(reading=_overrides(intake.options)))


def next_month(project: Project) -> None:
    # New keys after each success empty the uploader and close its panel.
    key = f"forecast:longer:{st.session_state.get(_TURN, 0)}"
    label = f"Next {project.calendar.unit}: add new data"
    with st.popover(label, icon=":material/update:", key=f"{key}:panel"):
        _panel(project, key)


def _panel(project: Project, key: str) -> None:
    st.markdown(
        f"The analysis runs to {project.y.index[-1]}. Upload the same table with more "
        f"{project.calendar.unit}s in it. Every setting is kept, and you will see how the "
        "present forecast fared and which past values were revised."
    )
    upload = st.file_uploader("The longer file", key=key)
    if upload is None:
        return
    outcome = st.container()
    with st.expander("Change how it is read"):
        overrides = _override_form(dict(project.reading), key)
    with outcome, guarded():
        _take(project, Source(upload.name, upload.getvalue()), ReadOptions.build(**overrides))


def _take(project: Project, source: Source, options: ReadOptions) -> None:
    reading = read_sources([source], options)
    column = continuing(project, reading.table) or st.selectbox(
        f"Which column continues {text(project.series)}?", list(reading.table.columns), index=None
    )
    if column is None:
        return
    with Progress(fits_needed(project)) as progress:
        moved, note = with_new_data(project, reading.table, source.name, column, progress.step)
    state.replace(moved.but(reading=_overrides(options)))
    state.notify(
        " ".join([f"The analysis now runs to {moved.y.index[-1]}.", note, *reading.warnings])
    )
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
    st.rerun()


def _override_form(saved: dict[str, str | int], key: str) -> dict[str, str | None]:
    """A widget for each of the reader's guesses, starting from how the last file was read."""
    chosen, columns = {}, st.columns(2)
    for place, (name, field) in enumerate(ReadOptions.model_fields.items()):
        column, label, value = columns[place % 2], field.title or name, str(saved.get(name, ""))
        if choices := get_args(get_args(field.annotation)[0]):
            at = choices.index(value) if value in choices else None
            answer = column.selectbox(
                label,
                choices,
                at,
                key=f"{key}:{name}",
                placeholder="Automatic",
                help=field.description,
            )
        else:
            answer = column.text_input(
                label, value, key=f"{key}:{name}", placeholder="Automatic", help=field.description
            )
        chosen[name] = answer or None
    return chosen


def _overrides(options: ReadOptions) -> tuple[tuple[str, str | int], ...]:
    return tuple(options.model_dump(exclude_none=True).items())
