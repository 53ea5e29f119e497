"""Models: which partner forecasts which group?"""

import streamlit as st

from forecasting.ui.builder.blend import blend
from forecasting.ui.builder.designs import any_model
from forecasting.ui.builder.groups import group_partners
from forecasting.ui.builder.kept import kept_candidates
from forecasting.ui.driver_panel import driver_panel
from forecasting.ui.search_panel import search_panel
from forecasting.ui.shell import page
from forecasting.ui.widgets import guarded

PANELS = {
    "Partners for your groups": group_partners,
    "Any model": any_model,
    "Search window and groups": search_panel,
    "Explanatory variables": driver_panel,
    "Combine": blend,
}

with page("Models") as project:
    tabs = st.tabs(list(PANELS), key="models:tab", on_change="rerun")
    for tab, panel in zip(tabs, PANELS.values(), strict=True):
        if tab.open:
            with tab, guarded():
                panel(project)
    kept_candidates(project)
