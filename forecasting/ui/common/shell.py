"""The frame of every page: title, sidebar, the analysis, and a net under errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st

from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.project_file import project_file
from forecasting.ui.common.startup import freeze_imports, start_warm_up
from forecasting.ui.common.widgets import guarded, text


@dataclass(frozen=True)
class Page:
    script: str
    label: str
    icon: str
    question: str


PAGES = {
    "Home": Page("app.py", "Home", "home", ""),
    "Data": Page(
        "pages/1_Data.py",
        "1. Data",
        "table_view",
        "Was my file read correctly, and what is unusual in it?",
    ),
    "Decompose": Page(
        "pages/2_Decompose.py", "2. Decompose", "stacked_line_chart", "What is this series made of?"
    ),
    "Models": Page(
        "pages/3_Models.py", "3. Models", "tune", "Which partner forecasts which group?"
    ),
    "Compare": Page(
        "pages/4_Compare.py",
        "4. Compare",
        "leaderboard",
        "Which model would have been right, and does it beat repeating last year?",
    ),
    "Forecast": Page(
        "pages/5_Forecast.py", "5. Forecast", "trending_up", "What comes next, and how sure are we?"
    ),
    "Many series": Page(
        "pages/6_Many_series.py",
        "Many series",
        "grid_view",
        "Which model suits each country or commodity in my file?",
    ),
    "Learn": Page("pages/7_Learn.py", "Learn", "school", "How does SSA work?"),
    "Papers": Page("pages/8_Papers.py", "Papers", "article", "Do the published results hold?"),
}
_STYLE = "<style>.stMainBlockContainer {padding: 3rem 2.5rem 4rem; max-width: 1500px}</style>"


@contextmanager
def page(name: str, heading: bool = True) -> Iterator[Project]:
    """Open a page. Whatever fails inside the block is shown as a message."""
    st.set_page_config(f"{name} · Eigencast", "📈", layout="wide", initial_sidebar_state=240)
    st.html(_STYLE)
    project = state.current()
    with st.sidebar:
        _sidebar(project)
    if notice := state.take_notice():
        st.toast(text(notice), duration="long")
    if heading:
        st.header(name, anchor=False)
        st.caption(PAGES[name].question)
    with guarded():
        yield project
    start_warm_up()
    freeze_imports()


def link(name: str, label: str | None = None) -> None:
    """A link to another page."""
    target = PAGES[name]
    st.page_link(target.script, label=label or target.label, icon=f":material/{target.icon}:")


def _sidebar(project: Project) -> None:
    st.subheader("Eigencast", anchor=False)
    for name in PAGES:
        link(name)
    y = project.y
    st.caption(f"**{text(project.data.name)}**  \n{text(y.name)}, {y.index[0]} to {y.index[-1]}")
    project_file(project)
