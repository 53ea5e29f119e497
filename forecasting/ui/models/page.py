"""The Models page: a tab for each way to build a model."""

import streamlit as st

from forecasting.project.project import Project
from forecasting.ui.common.options import panels
from forecasting.ui.models import tabs
from forecasting.ui.models.designs import any_model
from forecasting.ui.models.kept import kept_candidates
from forecasting.ui.models.partners import group_partners
from forecasting.ui.models.search import search_panel

_PANELS = {
    "groups": group_partners,
    "draft": any_model,
    "search": search_panel,
    "kept": kept_candidates,
}
_STYLE = """<style>
.st-key-models [role=tabpanel] {display: none}
[class*=st-key-piece-] {padding: .35rem .6rem}
[class*=st-key-piece-] [data-testid=stBaseButton-tertiary] {min-height: 0}
[class*=st-key-ranking] label {margin-bottom: 0}
</style>"""


def models(project: Project) -> None:
    st.html(_STYLE)
    with st.container(gap="xsmall", key="models"):
        panels(
            {tabs.NAMES[tab]: draw for tab, draw in _PANELS.items()}, tabs.KEY, project, below=True
        )
