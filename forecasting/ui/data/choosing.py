"""The top of the Data page: files, pasted cells or a sample."""

import streamlit as st

from forecasting.core.messages import identifier, msg, named
from forecasting.data.reading import Source
from forecasting.data.samples import DEFAULT_SAMPLE, PAPER_YEARS, SAMPLES
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice, labelled_tabs
from forecasting.ui.common.widgets import text
from forecasting.ui.data import uploads
from forecasting.ui.data.adding import uploader

_PASTED = identifier("Pasted cells")
_WAYS_IN = (msg("Upload files"), msg("Paste cells"), msg("Use a sample"))


def choose_data(project: Project) -> None:
    upload, paste, samples = labelled_tabs(_WAYS_IN, "data:way-in")
    with upload:
        uploader(is_explained=uploads.behind_project() is None)  # which leaves room for the chart
    with paste:
        _paste_box()
    with samples:
        _sample_picker(project)
    data = project.data
    if data.source and not (uploads.pending() or uploads.behind_project()):
        about = msg(
            "Source: {source}. {caveat}", source=named(data.source), caveat=named(data.caveat)
        )
        st.caption(f"**{text(named(data.name))}.** {text(about)}")


def _paste_box() -> None:
    def receive() -> None:
        cells = st.session_state["data:pasted"]
        uploads.receive((Source(_PASTED, cells.encode(errors="replace")),))

    with st.form("data:paste", border=False):
        st.text_area(
            _("Copy the cells in your spreadsheet, with their headings, and paste them here."),
            key="data:pasted",
            placeholder=_("Month\tArrivals\nJan 2019\t456218\nFeb 2019\t437537"),
        )
        st.form_submit_button(_("Read these cells"), key="data:read", on_click=receive)


def _sample_picker(project: Project) -> None:
    def choose(name: str | None) -> None:
        if name is None:
            return
        uploads.cancel()
        in_part = name == "paper_years"
        state.start(Project.of_sample(span=PAPER_YEARS) if in_part else Project.of_sample(name))

    titles = {name: named(about.title) for name, about in SAMPLES.items()}
    showing = next((n for n, about in SAMPLES.items() if about.title == project.data.name), None)
    titles["paper_years"] = msg("{title}, 2009-2019 (as in a paper)", title=titles[DEFAULT_SAMPLE])
    if showing == DEFAULT_SAMPLE and (project.start, project.end) == PAPER_YEARS:
        showing = "paper_years"
    hint = _("Choose official statistics to try")
    choice(_("Sample"), titles, showing, choose, "data:sample", placeholder=hint)
