"""Data: was my file read correctly, and what is unusual in it?"""

from collections.abc import Callable

import streamlit as st

from forecasting.core.messages import Message, msg
from forecasting.i18n import _
from forecasting.ui.common.options import panels
from forecasting.ui.common.shell import link, page
from forecasting.ui.common.widgets import guarded, show_messages
from forecasting.ui.data.adding import pending_upload
from forecasting.ui.data.choosing import choose_data
from forecasting.ui.data.doubts import ask_about_values
from forecasting.ui.data.holidays import holidays_section
from forecasting.ui.data.quantity import quantity_line
from forecasting.ui.data.reading import how_it_was_read
from forecasting.ui.data.series import (
    SHOCKS_TAB,
    TABS,
    series_chart,
    series_choice,
    span_widgets,
    tests_section,
    values_section,
)
from forecasting.ui.data.shocks import gaps_and_shocks

SECTIONS: dict[Message, Callable[..., None]] = {
    SHOCKS_TAB: gaps_and_shocks,
    msg("Holidays"): holidays_section,
    msg("Statistical tests"): tests_section,
    msg("Values"): values_section,
}
# Tight, so that the chart is on the first screen after an upload too.
_STYLE = """<style>
.st-key-data-top [role=tab] {height: 2rem}
.st-key-data-top [role=tabpanel] {padding-top: .5rem}
.st-key-data-top [data-testid=stFileUploaderDropzone] {padding: .25rem .5rem; min-height: 0}
.st-key-data-top [data-testid=stAlertContainer] {padding: .45rem .8rem}
.st-key-data-top :is([data-testid=stMarkdownContainer], [data-testid=stCaptionContainer]),
.st-key-data-top :is(.stMarkdown, .stAlert) p:last-child {margin-bottom: 0}
</style>"""

with page("Data") as project:
    st.html(_STYLE)
    with st.container(gap="xsmall", key="data-top"):
        choose_data(project)
        with guarded():
            if not pending_upload("Data"):
                how_it_was_read()
        with series_choice(project), guarded():
            quantity_line(project)
        with guarded():
            ask_about_values(project, "data")
            series_chart(project)
            hierarchy, series = project.data.usable_hierarchy, project.series
            late_parts = hierarchy.estimate_warnings(sorted(hierarchy.below(series)))
            show_messages((*hierarchy.warnings_about(series), *late_parts), ())
        span_widgets(project)
    panels(SECTIONS, TABS, project)
    link("Forecast", _("Next: see the forecast"))
    link("Decompose", _("Or see what the series is made of"))
    if (count := len(project.data.columns)) > 1:
        link("Many series", _("Or forecast all {count:,} series at once", count=count))
