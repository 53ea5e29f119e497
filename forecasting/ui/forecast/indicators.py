"""Several indicators in one note: the choice of them, and the table that opens the note."""

import streamlit as st

from forecasting.briefing.content import Section
from forecasting.briefing.document import language_of
from forecasting.briefing.latest import Latest
from forecasting.briefing.text.latest import overview
from forecasting.i18n import _, speaking
from forecasting.project.briefing import MAX_INDICATORS
from forecasting.project.indicators import indicators_of, with_indicators
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import bound


def indicator_choice(project: Project) -> None:
    """Draw the list of the project's other series that go into the note."""
    others = [name for name in project.data.names if name != project.series]
    # Another file's series are likelier indicators than this one's many parts.
    files = {column.name: column.file for column in project.data.columns}
    others.sort(key=lambda name: files[name] == files[project.series])
    chosen = [name for name in indicators_of(project) if name != project.series]
    bound(
        st.multiselect,
        _("Other series of this project"),
        chosen,
        lambda names: state.replace(with_indicators(state.current(), names)),
        "forecast:indicators",
        options=others,
        max_selections=max(MAX_INDICATORS - 1, len(chosen)),
        placeholder=_("None") if others else _("Add data to get more series"),
    )


def indicator_rows(project: Project) -> Section | None:
    """Return the section with a row for each indicator, if the note has several."""
    if len(names := indicators_of(project)) == 1:
        return None
    with speaking(language_of(project)):
        return overview([Latest.of(project.on(name)) for name in names])
