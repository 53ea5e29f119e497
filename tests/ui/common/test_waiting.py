"""Whatever a page or a widget's callback does, it does behind a spinner."""

from contextlib import contextmanager

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest


@pytest.fixture
def spinners(monkeypatch):
    """The labels of the spinners that are open now, which the session holds as well."""
    labels = []

    @contextmanager
    def spinner(label):
        st.session_state["spinners"] = labels
        labels.append(label)
        yield
        labels.pop()

    monkeypatch.setattr(st, "spinner", spinner)
    return labels


def page_with_a_button():
    import streamlit as st

    from forecasting.i18n import speaking
    from forecasting.ui.common.widgets import action

    def note():
        st.session_state["seen"] = list(st.session_state["spinners"])

    with speaking("id"):
        action("Go", note, "go")


def test_a_callback_has_a_spinner_in_the_visitors_language(spinners):
    app = AppTest.from_function(page_with_a_button).run().button("go").click().run()
    assert app.session_state["seen"] == ["Sedang memproses…"]
    assert spinners == []


def test_a_page_is_drawn_behind_a_spinner(spinners, open_page, monkeypatch):
    seen = []
    monkeypatch.setattr("forecasting.ui.home.page.home", lambda project: seen.extend(spinners))
    open_page("Home")
    assert seen == ["Working…"]
    assert spinners == []
