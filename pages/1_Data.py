"""Data: was my file read correctly, and what is unusual in it?"""

import streamlit as st

from forecasting.ui.common.shell import link, page
from forecasting.ui.common.widgets import guarded
from forecasting.ui.data.intake import choose_data
from forecasting.ui.data.reading import how_it_was_read
from forecasting.ui.data.series import series_chart, span_widgets, tests_section, values_section
from forecasting.ui.data.shocks import gaps_and_shocks

SECTIONS = {
    "Gaps and shocks": gaps_and_shocks,
    "Statistical tests": tests_section,
    "Values": values_section,
}

with page("Data") as project:
    choose_data(project)
    with guarded():
        how_it_was_read(project)
    span_widgets(project)
    with guarded():
        series_chart(project)
    tabs = st.tabs(list(SECTIONS), key="data:section", on_change="rerun")
    for tab, section in zip(tabs, SECTIONS.values(), strict=True):
        if tab.open:
            with tab, guarded():
                section(project)
    link("Decompose", "Next: see what the series is made of")
    if (count := len(project.data.columns)) > 1:
        link("Many series", f"Or forecast all {count:,} series at once")
