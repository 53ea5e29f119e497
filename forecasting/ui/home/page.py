"""The first screen: the three jobs, and the series at hand."""

import streamlit as st

from forecasting.charts.overview import overview_figure
from forecasting.core.messages import msg, named
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.ssa.trend import smooth_trend
from forecasting.ui.common.shell import PAGES, go_to
from forecasting.ui.common.widgets import chart, text

# For each job: its first page, its name and what it gives.
_JOBS = (
    (
        "Forecast",
        msg("Write the monthly note"),
        msg("The latest figure and the outlook, as a note, slides or a workbook."),
    ),
    (
        "Decompose",
        msg("Explore and write up a model"),
        msg("Group SSA's components by eye, compare hybrids, and download the results chapter."),
    ),
    ("Learn", msg("Teach"), msg("Lessons on SSA and its hybrids, for a projector or a class.")),
)


def home(project: Project) -> None:
    st.title("Eigencast", anchor=False)
    st.markdown(
        _(
            "Forecast tourist arrivals and exports with Singular Spectrum Analysis (SSA) and "
            "hybrid models, and find out whether they really beat repeating last year."
        )
    )
    for column, (page, name, about) in zip(st.columns(len(_JOBS)), _JOBS, strict=True):
        with column.container(border=True, height="stretch", gap="xsmall"):
            icon = f":material/{PAGES[page].icon}:"
            if st.button(say(name), f"home:{page}", type="primary", icon=icon, width="stretch"):
                go_to(page)
            st.caption(say(about))
    _series_at_hand(project)


def _series_at_hand(project: Project) -> None:
    treated = project.treated(project.y)
    y = treated.series
    with st.container(horizontal=True, vertical_alignment="center"):
        title = named(project.setup.title) or project.series
        st.subheader(text(title), anchor=False, width="stretch")
        if st.button(_("Use my own file"), icon=":material/upload:"):
            go_to("Data")
    trend = y.copy()
    trend[:] = smooth_trend(y.to_numpy(), max(2, min(project.calendar.season, len(y) // 2)))
    reading = [_("The grey line is the data, and the blue one is the trend that SSA finds in it.")]
    if project.data.source:
        reading.append(_("Source: {source}.", source=named(project.data.source)))
    chart(
        overview_figure(project.y, treated, trend, project.unit), " ".join(reading), "home:overview"
    )
