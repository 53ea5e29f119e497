"""The frame of every page: title, sidebar, the project, and a net under errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st

from forecasting.core.messages import Message, Text, msg
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.project_file import project_file
from forecasting.ui.common.startup import freeze_imports, start_pruning, start_warm_up
from forecasting.ui.common.widgets import guarded, text


@dataclass(frozen=True)
class Page:
    script: str
    title: Message
    icon: str
    question: Text = ""
    step: int | None = None  # its place in the path from data to a forecast

    @property
    def label(self) -> Message:
        """What a link to it says."""
        return msg("{step}. {title}", step=self.step, title=self.title) if self.step else self.title


# The keys are identifiers, and are never shown.
PAGES = {
    "Home": Page("app.py", msg("Home"), "home"),
    "Data": Page(
        "pages/1_Data.py",
        msg("Data"),
        "table_view",
        msg("Was my file read correctly, and what is unusual in it?"),
        step=1,
    ),
    "Decompose": Page(
        "pages/2_Decompose.py",
        msg("Decompose"),
        "stacked_line_chart",
        msg("What is this series made of?"),
        step=2,
    ),
    "Models": Page(
        "pages/3_Models.py",
        msg("Models"),
        "tune",
        msg("Which partner forecasts which group?"),
        step=3,
    ),
    "Compare": Page(
        "pages/4_Compare.py",
        msg("Compare"),
        "leaderboard",
        msg("Which model would have been right, and does it beat repeating last year?"),
        step=4,
    ),
    "Forecast": Page(
        "pages/5_Forecast.py",
        msg("Forecast"),
        "trending_up",
        msg("What comes next, and how sure are we?"),
        step=5,
    ),
    "Many series": Page(
        "pages/6_Many_series.py",
        msg("Many series"),
        "grid_view",
        msg("Which model suits each country or commodity in my file?"),
    ),
    "Learn": Page("pages/7_Learn.py", msg("Learn"), "school", msg("How does SSA work?")),
    "Papers": Page(
        "pages/8_Papers.py", msg("Papers"), "article", msg("Do the published results hold?")
    ),
}
_STYLE = "<style>.stMainBlockContainer {padding: 3rem 2.5rem 4rem; max-width: 1500px}</style>"


@contextmanager
def page(name: str, heading: bool = True) -> Iterator[Project]:
    """Open a page. Whatever fails inside the block is shown as a message."""
    title = say(PAGES[name].title)
    st.set_page_config(f"{title} · Eigencast", "📈", layout="wide", initial_sidebar_state=240)
    st.html(_STYLE)
    start_pruning()
    project = state.current()
    with st.sidebar:
        _sidebar(project)
    if notice := state.take_notice():
        st.toast(text(notice), duration="long")
    if heading:
        st.header(title, anchor=False)
        st.caption(say(PAGES[name].question))
    with guarded():
        yield project
    start_warm_up()
    freeze_imports()


def link(name: str, label: Text | None = None) -> None:
    """A link to another page."""
    target = PAGES[name]
    st.page_link(target.script, label=say(label or target.label), icon=f":material/{target.icon}:")


def _sidebar(project: Project) -> None:
    st.subheader("Eigencast", anchor=False)
    for name in PAGES:
        link(name)
    y = project.y
    span = _("{series}, {first} to {last}", series=text(y.name), first=y.index[0], last=y.index[-1])
    st.caption(f"**{text(project.data.name)}**  \n{span}")
    project_file(project)
