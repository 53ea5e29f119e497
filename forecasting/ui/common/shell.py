"""The frame of every page: title, sidebar, the project, and a net under errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.core.messages import Message, Text, msg, named
from forecasting.i18n import _, say, speaking
from forecasting.project.project import Project
from forecasting.ui.common import cards, language, removal, state
from forecasting.ui.common.clipboard import enable_copying
from forecasting.ui.common.project_file import project_file
from forecasting.ui.common.series_switch import series_box
from forecasting.ui.common.startup import limit_blas_threads, start_pruning, start_warm_up
from forecasting.ui.common.transfer import delivering_downloads
from forecasting.ui.common.undo import undo_buttons
from forecasting.ui.common.widgets import WORKING, finish_changes, guarded, text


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
        msg("What makes up the total, and what is driving it?"),
    ),
    "Learn": Page("pages/7_Learn.py", msg("Learn"), "school", msg("How does SSA work?")),
    "Papers": Page(
        "pages/8_Papers.py", msg("Papers"), "article", msg("Do the published results hold?")
    ),
}
_STYLE = """<style>
.stMainBlockContainer {padding: 2.6rem 2.2rem 4rem; max-width: 1500px}
[data-testid=stHeader] {height: 2.4rem; min-height: 0}
.stElementContainer:has(> .stHtml > :is(style, script):only-child) {display: none}
.stMainBlockContainer > .stVerticalBlock > :first-child:has(> .stSpinner) {
  position: fixed; top: .5rem; z-index: 999991}
.st-key-heading h2 {padding: 0; font-size: 1.75rem}
.st-key-heading [data-testid=stMarkdownContainer] {margin-bottom: 0}
.st-key-heading [data-testid=stCaptionContainer], .st-key-heading p {margin-bottom: 0}
[data-testid=stToastContainer] {top: auto; bottom: 1rem}
.st-key-brand {flex-wrap: nowrap}
.st-key-brand [data-testid=stMarkdownContainer] {margin-bottom: 0}
.st-key-brand h3 {padding: .25rem 0}
.st-key-brand button {padding-inline: .6rem}
[data-testid=stSidebarHeader] {height: 2rem; margin-bottom: 0}
.st-key-history button {padding-inline: .3rem}
.st-key-history [data-testid=stCaptionContainer] p {line-height: 1.3}
</style>"""


@contextmanager
def page(name: str, heading: bool = True) -> Iterator[Project]:
    """Open a page. Whatever fails inside the block is shown as a message.

    Once the block has taken half a second, a spinner shows above the page.
    """
    with speaking(language.resolve()), st.spinner(say(WORKING)):
        finish_changes()
        project = _frame(name, heading)
        with delivering_downloads(name), guarded():
            yield project
    start_warm_up()


def _frame(name: str, heading: bool) -> Project:
    title = say(PAGES[name].title)
    st.set_page_config(f"{title} · Eigencast", "📈", layout="wide", initial_sidebar_state=240)
    st.html(_STYLE + cards.STYLE)
    removal.guard_double_clicks()
    enable_copying()
    limit_blas_threads()
    start_pruning()
    project = state.current()
    with st.sidebar:
        _sidebar(project, name)
    if notice := state.take_notice():
        st.toast(text(notice), duration="long")
    if heading:
        heading_row(name)
    return project


def heading_row(name: str) -> DeltaGenerator:
    """Draw a page's title and question on one line, which may take controls at the right."""
    row = st.container(horizontal=True, vertical_alignment="center", key="heading")
    row.header(say(PAGES[name].title), anchor=False, width="content")
    row.caption(say(PAGES[name].question), width="stretch")
    return row


def link(name: str, label: Text | None = None) -> None:
    """Draw a link to another page."""
    target = PAGES[name]
    st.page_link(
        target.script,
        label=say(label or target.label),
        icon=f":material/{target.icon}:",
        query_params=language.link_parameters(),
    )


def go_to(name: str) -> None:
    """Leave for another page."""
    st.switch_page(PAGES[name].script, query_params=language.link_parameters())


def _sidebar(project: Project, page_name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap=None, key="brand"):
        st.subheader("Eigencast", anchor=False, width="stretch")
        language.switch()
    for name in PAGES:
        link(name)
    y = project.y
    span = _("{series}, {first} to {last}", series=text(y.name), first=y.index[0], last=y.index[-1])
    st.caption(f"**{text(named(project.file.name))}**  \n{span}")
    if len(project.data.columns) > 1 and page_name != "Data":  # which has the list itself
        label = _("Switch to another series")
        series_box(project, label, "sidebar:series", label_visibility="collapsed")
    project_file(project)
    undo_buttons()  # last, since its caption changes in height
