"""The first screen: the series at hand, what SSA makes of it, and where to go next."""

import streamlit as st

from forecasting.charts.overview import overview_figure
from forecasting.core.messages import msg, named
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.ssa.trend import smooth_trend
from forecasting.ui.common.shell import go_to, link
from forecasting.ui.common.widgets import chart, text

_STEPS = {
    "Data": msg("Upload a workbook as the statistics office saved it, gaps and COVID included."),
    "Decompose": msg(
        "Split the series into a trend, cycles and a remainder, and group them by eye."
    ),
    "Models": msg("Give each group a partner: a neural network, TBATS, SARIMA and more."),
    "Compare": msg("Score the models on data they never saw, beside repeating last year."),
    "Forecast": msg("Get the range, the chance of a target, and a briefing or slide deck."),
}


def home(project: Project) -> None:
    st.title("Eigencast", anchor=False)
    st.markdown(
        _(
            "Forecast tourist arrivals and exports with Singular Spectrum Analysis (SSA) and "
            "hybrid models, and find out whether they really beat repeating last year."
        )
    )
    with st.container(horizontal=True):
        if st.button(_("Forecast this series"), type="primary", icon=":material/trending_up:"):
            go_to("Forecast")
        if st.button(_("Use my own file"), icon=":material/upload:"):
            go_to("Data")
        if st.button(_("Learn how SSA works"), icon=":material/school:"):
            go_to("Learn")

    treated = project.treated(project.y)
    y = treated.series
    st.subheader(text(named(project.setup.title) or project.series), anchor=False)
    trend = y.copy()
    trend[:] = smooth_trend(y.to_numpy(), max(2, min(project.calendar.season, len(y) // 2)))
    reading = [_("The grey line is the data, and the blue one is the trend that SSA finds in it.")]
    if project.data.source:
        reading.append(_("Source: {source}.", source=named(project.data.source)))
    chart(overview_figure(project.y, treated, trend, project.unit), " ".join(reading))
    for column, (name, about) in zip(st.columns(len(_STEPS)), _STEPS.items(), strict=True):
        with column.container(border=True, height="stretch", gap=None):
            link(name)
            st.caption(say(about))
