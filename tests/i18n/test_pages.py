"""Every word on every page comes through gettext, and no visitor gets another's language."""

import numpy as np
import pandas as pd
import pytest
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.testing.v1 import AppTest

from forecasting import i18n
from forecasting.data.shocks.shock import Shock
from forecasting.papers.registry import PAPERS
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common import widgets
from forecasting.ui.common.shell import PAGES
from forecasting.ui.data.series import DRAFT
from forecasting.ui.learn.course import LESSONS
from forecasting.ui.models.drivers import driver_panel
from tests.support.paths import ROOT
from tests.support.pseudo_language import MARKED, english_in, speak_it, texts_in

# Users' text is in Greek here, so that it cannot hide an English word. The exception is a series
# of the sample that Many series opens by itself.
USERS_WORDS = {"Japan"}
SERIES = ["Άλφα", "Βήτα", "Γάμμα"]


def sample(name):
    """A sample with its own title, unit and credit, and the user's names for its series."""
    project = Project.of_sample(name)
    columns = [c.but(name=name) for c, name in zip(project.data.columns, SERIES, strict=False)]
    return project.but(data=project.data.but(columns=columns), series=SERIES[0])


def with_drivers():
    return sample("bali_arrivals_and_rupiah")


def with_shocks():
    """Gaps, shocks that are found, and marked ones of each kind."""
    project = sample("bali_arrivals").but(start="2000-01", end="2023-12")
    shocks = [
        Shock(first="1990-01", last="1990-02", label="Σεισμός"),
        Shock(first="2002-10", last="2003-06", kind="fall", action="start-after"),
        Shock(first="2012-01", last="2012-02"),
    ]
    return project.but(treatment=project.treatment.but(shocks=shocks))


def made_up(freq):
    """One series with a gap, and one that is too short for any model."""
    values = 50 + np.random.default_rng(0).normal(size=(60, 2)).cumsum(axis=0)
    values[20, 0] = values[:-2, 1] = np.nan
    table = pd.DataFrame(values, pd.period_range("2001-01-01", periods=60, freq=freq), SERIES[:2])
    return Project.of(Dataset.of(table, "Αρχείο")).but(many_models=["snaive", "ssa"])


class Visitor:
    """One session, and all that the server has sent it, passing notices included."""

    def __init__(self, page, project, address, sent):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
        self.app.switch_page(PAGES[page].script)
        self.app.query_params.update(address)
        self.app.session_state["project"] = project
        self.texts, self._sent, self._opened = set(), sent, set()

    def draw(self, state=None):
        """Draw the page with some session state set, and give the blocks that it has."""
        for key, value in (state or {}).items():
            self.app.session_state[key] = value
        self._sent.clear()
        self.app.run()
        assert not self.app.exception
        for message in self._sent:
            self.texts |= {*texts_in(message.delta), message.page_config_changed.title}
        return [message.delta.add_block for message in self._sent]

    def explore(self, state=None):
        """Draw the page, then each tab and disclosure that is drawn only when open."""
        state = state or {}
        for switch in list(self._switches(self.draw(state))):
            if switch not in self._opened:
                self._opened.add(switch)
                self.explore(state | dict([switch]))

    def _switches(self, blocks):
        for block in blocks:
            for disclosure in (block.expandable, block.popover):
                if disclosure.id:
                    yield key_of(disclosure.id), True
        for tabs in self.app.get("tab_container"):
            if identity := tabs.proto.tab_container.id:
                yield from ((key_of(identity), tab.label) for tab in tabs.children.values())


def key_of(identity):
    return identity.split("-", 2)[2]


def untranslated(text):
    return english_in(text) - USERS_WORDS


@pytest.fixture
def check(monkeypatch):
    """Make one visit in the pseudo-language, and the same again in English."""
    sent, enqueue = [], ForwardMsgQueue.enqueue

    def record(queue, message):
        sent.append(message)
        enqueue(queue, message)

    monkeypatch.setattr(ForwardMsgQueue, "enqueue", record)

    def run(page, project, visit=Visitor.explore, **address):
        foreign, english = (Visitor(page, project, address, sent) for _ in range(2))
        with monkeypatch.context() as patch:
            speak_it(patch)
            visit(foreign)
        left = {text: untranslated(text) for text in sorted(foreign.texts)}
        lines = [f"{sorted(words)} in {text!r}" for text, words in left.items() if words]
        assert not lines, "Not translated:\n" + "\n".join(lines)
        visit(english)
        assert not list(filter(MARKED.search, english.texts)), "A translation was cached"
        assert not [text for text in english.texts if "broke down" in text]
        return english.texts

    return run


def shows(texts, words):
    return any(words in text for text in texts)


@pytest.mark.parametrize("page", PAGES)
def test_a_page_with_all_its_tabs(check, page):
    check(page, with_drivers())


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_with_all_its_stages(check, lesson):
    for number, stage in enumerate(LESSONS[lesson].stages, 1):
        texts = check("Learn", with_drivers(), lesson=lesson, stage=str(number))
        assert shows(texts, stage.equation)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_and_loading_its_set_up(check, paper):
    def visit(visitor):
        visitor.draw({"papers:small": True})
        visitor.app.button("papers:load").click()
        visitor.draw()
        loaded = visitor.app.session_state["project"]
        visitor.texts |= {candidate.name for candidate in loaded.candidates}
        # The sample's own series has an English name, which is in the sidebar.
        name = f"\n{widgets.text(loaded.series)}"
        visitor.texts = {text.replace(name, "") for text in visitor.texts} - {*loaded.data.names}

    assert shows(check("Papers", with_drivers(), visit, paper=paper), "What we find")


@pytest.mark.parametrize("page", ["Home", "Data", "Many series"])
@pytest.mark.parametrize("freq", ["Y", "Q", "W", "D"])
def test_other_calendars_with_gaps_and_failures(check, page, freq):
    check(page, made_up(freq))


def test_marking_shocks(check):
    draft = (pd.Period("2015-01"), pd.Period("2015-03"))
    texts = check("Data", with_shocks(), lambda visitor: visitor.explore({DRAFT: draft}))
    for words in ("Add this shock", "Treated", "lies outside", "Not used", "Number of months"):
        assert shows(texts, words)


def test_opening_a_series_of_the_sample_that_stands_in(check):
    def visit(visitor):
        visitor.draw()
        visitor.app.selectbox("many:open").select("Japan")
        visitor.draw()

    project = sample("bali_arrivals").but(many_models=["ssa"])
    assert shows(check("Many series", project, visit), "Open this sample?")


@pytest.mark.parametrize("name", ["bali_arrivals", "bali_arrivals_and_rupiah"])
def test_the_panel_of_drivers_with_and_without_any(check, monkeypatch, name):
    monkeypatch.setattr("forecasting.ui.home.page.home", driver_panel)
    check("Home", sample(name))


def test_english_is_found_wherever_it_can_be_read(check, monkeypatch):
    def draw(project):
        import plotly.graph_objects as go
        import streamlit as st

        st.markdown(i18n._("Source: {source}.", source="fact"))
        st.markdown(i18n._("unextracted"))
        st.selectbox("label", ["option"], help="help")
        st.table(pd.DataFrame({"heading": ["cell"]}, index=["row"]))
        st.dataframe({"A": [1]}, column_config={"A": st.column_config.Column(help="column")})
        st.plotly_chart(
            go.Figure(go.Bar(x=["category"], hovertemplate="hover %{x}"), {"title": "title"})
        )
        st.progress(0.5, "passing").empty()
        if st.tabs(["A", "tab"], key="tabs", on_change="rerun")[1].open:
            st.caption("hidden")

    monkeypatch.setattr("forecasting.ui.home.page.home", draw)
    with pytest.raises(AssertionError, match="Not translated") as failure:
        check("Home", with_drivers())
    words = "fact unextracted label option help heading cell row column category hover title"
    for word in (*words.split(), "passing", "tab", "hidden"):
        assert f"[{word!r}]" in str(failure.value)


@pytest.mark.parametrize("editor", ["combination", "drivers"])
def test_the_editors_under_any_model(check, editor):
    def visit(visitor):
        visitor.draw({"models:editor": editor})
        visitor.explore({"models:tab": visitor.app.tabs[1].label})

    check("Models", with_drivers(), visit)
