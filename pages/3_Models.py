"""Models: which partner forecasts which group?"""

import streamlit as st

from forecasting.ui.common.shell import page
from forecasting.ui.common.widgets import guarded
from forecasting.ui.models.combination import combination_panel
from forecasting.ui.models.designs import any_model
from forecasting.ui.models.drivers import driver_panel
from forecasting.ui.models.groups import group_partners
from forecasting.ui.models.kept import kept_candidates
from forecasting.ui.models.search import search_panel

PANELS = {
    "Partners for your groups": group_partners,
    "Any model": any_model,
    "Search window and groups": search_panel,
    "Explanatory variables": driver_panel,
    "Combine": combination_panel,
}

with page("Models") as project:
    tabs = st.tabs(list(PANELS), key="models:tab", on_change="rerun")
    for tab, panel in zip(tabs, PANELS.values(), strict=True):
        if tab.open:
            with tab, guarded():
                panel(project)
    kept_candidates(project)
