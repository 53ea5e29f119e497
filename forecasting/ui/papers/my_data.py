"""A paper's procedure on the visitor's own series."""

import streamlit as st

from forecasting.charts.forecast import briefing_figure
from forecasting.core.messages import joined, msg
from forecasting.i18n import _
from forecasting.papers.paper import PaperOptions
from forecasting.papers.ssa_tbats import search
from forecasting.papers.studies import study_on
from forecasting.project.project import Project
from forecasting.studies.results import multi_step_chart
from forecasting.ui.common import state
from forecasting.ui.common.drivers import driver_picker
from forecasting.ui.common.study import study_panel
from forecasting.ui.common.widgets import chart, show_messages, text, worth_the_wait
from forecasting.ui.papers.progress import progress_bar

_DRIVERS = "papers:drivers"


def on_my_data(key: str) -> None:
    """Draw the verdict and the forecasts of a paper's procedure, and then its study."""
    project = state.current()
    options = _options(key, project)
    if key == "ssa-tbats":
        seconds = search.seconds(len(project.train), options.grid) / 2  # it is searched only once
        if not worth_the_wait(seconds, "papers:my-wait"):
            return
    with progress_bar() as report:
        analysis = study_on(key, project, options, report)
        report(msg("Fitting {name}", name=analysis.experiment.name), 1.0)
        summary = analysis.summary
    st.info(text(joined([analysis.subject, summary], ": ")), icon=":material/gavel:")
    show_messages(analysis.experiment.failures)
    if analysis.experiment.multi_step[analysis.experiment.name].failure:
        return
    figure = briefing_figure(multi_step_chart(analysis.experiment), height=280)
    chart(figure, msg("The models saw nothing of the shaded span."), "papers:my-forecasts")
    study_panel(analysis, "papers:my-study", key, opens_on="ranking")


def _options(key: str, project: Project) -> PaperOptions:
    if key == "ssa-tbats":
        is_small = st.toggle(_("A reduced grid, which is faster"), key="papers:my-grid")
        return PaperOptions(grid="reduced" if is_small else "full")
    if key != "svr":
        return PaperOptions()
    offered = project.data.possible_drivers(project.series)
    chosen = tuple(name for name in st.session_state.get(_DRIVERS, ()) if name in offered)
    if offered:
        driver_picker(
            project, chosen, lambda names: st.session_state.update({_DRIVERS: names}), "papers:pick"
        )
    if not chosen:
        st.caption(_("With no drivers, the SVR learns from the series' own past."))
    return PaperOptions(drivers=chosen)
