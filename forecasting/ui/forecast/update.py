"""Next month: bring in the longer file, and run the same set-up again."""

from typing import Any

import streamlit as st

from forecasting.briefing.results import fits_needed
from forecasting.core.messages import joined, msg
from forecasting.data.reading import ReadOptions, Source, read_sources
from forecasting.i18n import _, say
from forecasting.project.next_month import continuing, with_new_data
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.transfer import data_uploader
from forecasting.ui.common.widgets import Progress, guarded, text
from forecasting.ui.data.intake import current_intake
from forecasting.ui.data.reading import choice_labels, label_and_help

_TURN = "forecast:updates"


def remember_reading(project: Project) -> None:
    """Keep any overrides from the Data page in the project, for reading next month's file."""
    intake = current_intake(project)
    if intake and not intake.problem and _overrides(intake.options) != project.reading:
        state.replace(project.but(reading=_overrides(intake.options)))


def next_month(project: Project) -> None:
    # New keys after each success empty the uploader and close its panel.
    key = f"forecast:longer:{st.session_state.get(_TURN, 0)}"
    label = _("Next {period}: add new data", period=project.calendar.noun)
    with st.popover(label, icon=":material/update:", key=f"{key}:panel"):
        _panel(project, key)


def _panel(project: Project, key: str) -> None:
    st.markdown(
        _(
            "The project runs to {last}. Upload the same table with more {periods} in it. Every "
            "setting is kept, and you will see how the present forecast fared and which past "
            "values were revised.",
            last=project.y.index[-1],
            periods=project.calendar.nouns,
        )
    )
    upload = data_uploader(_("The longer file"), key=key)
    if upload is None:
        return
    outcome = st.container()
    with st.expander(_("Change how it is read")):
        overrides = _override_form(dict(project.reading), key)
    with outcome, guarded():
        source = Source(upload.name, upload.getvalue())
        _take(project, source, ReadOptions.build(**overrides), f"{key}:{upload.file_id}")


def _take(project: Project, source: Source, options: ReadOptions, key: str) -> None:
    reading = read_sources([source], options)
    column = continuing(project, reading.table) or st.selectbox(
        _("Which column continues {series}?", series=text(project.series)),
        list(project.data.summed_alike(reading.table).columns),
        index=None,
        key=key,
    )
    if column is None:
        return
    with Progress(fits_needed(project)) as progress:
        moved = with_new_data(project, reading.table, source.name, column, progress.step)
    state.replace(moved.but(reading=_overrides(options)))
    done = msg("The project now runs to {last}.", last=moved.y.index[-1])
    state.notify(say(joined([done, *reading.warnings])))
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
    st.rerun()


def _override_form(saved: dict[str, str | int], key: str) -> dict[str, str | None]:
    """A widget for each of the reader's guesses, starting from how the last file was read."""
    chosen, columns = {}, st.columns(2)
    for place, name in enumerate(ReadOptions.model_fields):
        column, value = columns[place % 2], str(saved.get(name, ""))
        label, about = label_and_help(name)
        how: dict[str, Any] = {"key": f"{key}:{name}", "placeholder": _("Automatic"), "help": about}
        if choices := choice_labels(name):
            at = list(choices).index(value) if value in choices else None
            answer = column.selectbox(label, list(choices), at, choices.__getitem__, **how)
        else:
            answer = column.text_input(label, value, **how)
        chosen[name] = answer or None
    return chosen


def _overrides(options: ReadOptions) -> tuple[tuple[str, str | int], ...]:
    return tuple(options.model_dump(exclude_none=True).items())
