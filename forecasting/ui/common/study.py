"""A study in the dashboard: its downloads, and any one of its tables."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting.core.messages import joined, msg
from forecasting.i18n import _, say
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.study import WRITERS
from forecasting.studies import cells
from forecasting.studies.analysis import Analysis
from forecasting.studies.working import WorkingTable
from forecasting.ui.common.grid import grid
from forecasting.ui.common.options import choice
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import text, worth_the_wait

_MEDIA_TYPES = MEDIA_TYPES | {".zip": "application/zip"}
_LABELS = {
    ".docx": msg("Chapter (Word)"),
    ".xlsx": msg("Tables (Excel)"),
    ".zip": msg("With figures and script (ZIP)"),
}


def study_panel(
    analysis: Analysis,
    key: str,
    name: str,
    opens_on: str = "scores",
    first_control: Callable[[], object] = lambda: None,
) -> None:
    """Draw a study's downloads, in the reader's language, and a table of the reader's choice.

    Args:
        analysis: The study.
        key: The start of the controls' keys.
        name: The name of the files, without a suffix.
        opens_on: The key of the table that is shown at first.
        first_control: Draws a control at the start of the row of downloads.
    """
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first_control()
        for suffix, write in WRITERS.items():
            kind = "primary" if suffix == ".docx" else "secondary"
            content, mime = partial(write, analysis), _MEDIA_TYPES[suffix]
            download(_LABELS[suffix], content, name + suffix, mime, key=key + suffix, type=kind)
    if not worth_the_wait(analysis.experiment.seconds, f"{key}:wait"):
        return
    with st.spinner(_("Setting out the working")):
        tables = analysis.tables
    chosen = st.session_state.get(f"{key}:shown")
    chosen = chosen if chosen in tables else opens_on
    choice(
        _("Table"),
        {name: joined([each.title, each.section], " · ") for name, each in tables.items()},
        chosen,
        lambda picked: st.session_state.update({f"{key}:shown": picked}),
        f"{key}:table",
        label_visibility="collapsed",
    )
    working_table(tables[chosen].table)


def working_table(table: WorkingTable) -> None:
    """Draw a table in full, rounded as in the document, with its sentence and its note."""
    frame = cells.flattened(table.frame)
    shown = cells.written(frame, table.has_unlike_rows)
    numbers = {
        say(name): st.column_config.TextColumn(alignment="right")
        for name, column in frame.items()
        if cells.holds_numbers(column)
    }
    grid(shown, hide_index=True, column_config=numbers)
    st.caption(text(joined([table.lead, table.note])))
