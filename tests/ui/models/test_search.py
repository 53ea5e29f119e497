"""The search panel, without a browser."""

import time

import pytest
from streamlit.testing.v1 import AppTest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.project.from_search import SearchSetup
from forecasting.project.project import Project


def panel():
    from forecasting.ui.common import state
    from forecasting.ui.common.undo import undo_buttons
    from forecasting.ui.common.widgets import guarded
    from forecasting.ui.models.search import search_panel

    undo_buttons()
    with guarded():
        search_panel(state.current())


@pytest.fixture
def app():
    app = AppTest.from_function(panel, default_timeout=120).run()
    return app.selectbox("search:partner").set_value("snaive").run()


def job_of(app):
    (job,) = app.session_state["search"].jobs.values()
    return job


def cards(app):
    return " ".join(element.proto.body for element in app.get("html"))


def finish(app):
    deadline = time.monotonic() + 100
    while not job_of(app).run.finished and time.monotonic() < deadline:
        time.sleep(0.05)
    app.run()
    assert not app.exception and not app.error


def test_search_adopt_and_go_back(app):
    before = app.session_state["project"]
    finish(app.button("search:start").click().run())
    assert "Best cell" in cards(app) and "Seasonal naive" in cards(app)
    assert app.session_state["project"] == before

    app.button("search:best").click().run()
    other = next(cell for cell in job_of(app).cells if cell != app.selectbox("search:cell").value)
    app.selectbox("search:cell").set_value(other).run()
    model = app.session_state["project"].workbench.model
    assert (model.window, model.bands, model.partner) == (*other, fc.model("snaive"))

    app.button("history:undo").click().run().button("history:undo").click().run()
    assert app.session_state["project"] == before


def test_stop_and_continue(app):
    app.selectbox("search:partner").set_value("tbats").run()
    app.radio("search:full").set_value(True).run().button("search:start").click().run()
    app.button("search:stop").click().run()
    assert "of 261 cells" in app.markdown[0].value
    app.button("search:continue").click().run()
    assert job_of(app).is_active
    app.radio("search:full").set_value(False).run()
    assert job_of(app).stopped


def test_results_belong_to_the_data_that_they_came_from(app):
    finish(app.button("search:start").click().run())
    app.session_state["project"] = app.session_state["project"].but(test_length=6)
    assert not cards(app.run()) and app.button("search:start")


def test_a_search_never_sees_the_test_span():
    project = Project.of_sample(span=PAPER_YEARS).but(origins=3)
    search = SearchSetup.of(project, fc.model("tbats"), full=False)
    assert search.plan.y.index[-1] == project.plan.origins[-1]
