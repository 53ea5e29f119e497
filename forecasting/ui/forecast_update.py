"""Next month: bring in the longer file, and run the same set-up again."""

import streamlit as st

import forecasting as fc
from forecasting.briefing.results import fits_needed
from forecasting.project.analysis import Project
from forecasting.project.next_month import advanced, continuing
from forecasting.ui import state
from forecasting.ui.widgets import Progress, guarded, text

_TURN = "forecast:updates"


def next_month(project: Project) -> None:
    st.markdown(
        f"The analysis runs to {project.y.index[-1]}. Upload the same table with more "
        f"{project.calendar.unit}s in it. Every setting is kept, and you will see how the "
        "present forecast fared and which past values were revised."
    )
    turn = st.session_state.get(_TURN, 0)
    upload = st.file_uploader("The longer file", key=f"forecast:longer:{turn}")
    if upload is None:
        return
    with guarded():
        table = fc.read_table(upload)
        column = continuing(project, table) or st.selectbox(
            f"Which column continues {text(project.series)}?", list(table.columns), index=None
        )
        if column is None:
            return
        with Progress(fits_needed(project)) as progress:
            moved, note = advanced(project, table, upload.name, column, progress.step)
        state.replace(moved)
        state.notify(f"The analysis now runs to {moved.y.index[-1]}. {note}")
        st.session_state[_TURN] = turn + 1
        st.rerun()
