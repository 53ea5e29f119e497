"""The driver panel and the scenario editor, without a browser."""

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.driver_scores import FORECAST, HINDSIGHT
from forecasting.i18n import speaking
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.forecast.scenarios import _edited
from tests.support.paths import SHARED


def panel():
    from forecasting.ui.common import state
    from forecasting.ui.models import drivers as driver_panel

    driver_panel.driver_panel(state.current())


def editor():
    from forecasting.briefing.drivers import expected_drivers
    from forecasting.evaluation.intervals.outlook import outlook
    from forecasting.models.drivers.svr import DriverSvr
    from forecasting.ui.common import state
    from forecasting.ui.forecast.scenarios import scenario_editor

    project, spec = state.current(), DriverSvr(drivers="idr_per_usd")
    scenario_editor(project, expected_drivers(outlook(spec, project.y, 6, project.data.table)))


@pytest.fixture
def project():
    return Project.of_sample("bali_arrivals_and_rupiah").but(start="2013-01", end="2019-12")


def opened(script, project, monkeypatch):
    # A lone script has no other pages to link to.
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)
    app = AppTest.from_function(script, default_timeout=120)
    app.session_state["project"] = project
    assert not app.run().exception
    return app


def test_the_panel_scores_on_training_data_until_asked_and_keeps_a_candidate(project, monkeypatch):
    app = opened(panel, project, monkeypatch)
    scores = app.dataframe[0].value
    assert list(scores.index) == [str(FORECAST), str(HINDSIGHT), "Seasonal naive"]
    assert scores.index.name == "Scored on 2015-07 to 2018-06"
    app.toggle(key="drivers:test").set_value(True).run()
    assert app.dataframe[0].value.index.name.endswith("to 2019-12")
    app.button(key="drivers:keep").click().run()
    (kept,) = app.session_state["project"].candidates
    assert (kept.name, kept.spec.drivers) == ("SVR with idr_per_usd", ("idr_per_usd",))
    app.session_state["drivers:tuning"] = app.session_state["drivers:sensitivity"] = True
    assert len(app.run().get("plotly_chart")) == 5


def test_a_lone_series_is_told_what_it_needs(monkeypatch):
    assert (
        "another column"
        in opened(panel, Project.of_sample(span=PAPER_YEARS), monkeypatch).info[0].value
    )


def test_scenarios_are_added_renamed_and_removed(project, monkeypatch):
    app = opened(editor, project, monkeypatch)
    app.button(key="scenario:add").click().run()
    app.text_input(key="scenario:percent").set_value("10%")
    app.button(key="scenario:add").click().run()
    plain, weak = app.session_state["project"].scenarios
    assert weak.name == "IDR per USD +10%" and str(plain.drivers.index[0]) == "2020-01"
    np.testing.assert_allclose(
        plain.drivers.table, project.data.series("idr_per_usd")["2019-12"], 0.05
    )
    np.testing.assert_allclose(weak.drivers.table, 1.1 * plain.drivers.table)
    app.text_input(key="scenario:1:name").set_value(plain.name).run()
    assert "name of its own" in app.error[0].value
    app.text_input(key="scenario:1:name").set_value("Weak rupiah").run()
    next(each for each in app.button if "remove:scenario:0" in str(each.key)).click().run()
    assert [s.name for s in app.session_state["project"].scenarios] == ["Weak rupiah"]


def test_an_edit_keeps_the_periods_out_of_sight(project, monkeypatch):
    app = opened(editor, project, monkeypatch)
    (scenario,) = app.button(key="scenario:add").click().run().session_state["project"].scenarios
    before = scenario.drivers.table
    with speaking("id"):
        edits = {0: {"driver 0": "15.000"}, 1: {"driver 0": None}}
        edited = _edited(project, scenario, before[:2], edits)
    expected = [15000, np.nan, *before["idr_per_usd"][2:]]
    np.testing.assert_array_equal(edited.drivers.series("idr_per_usd"), expected)


def test_the_default_follows_a_series_that_grows(monkeypatch):
    path = SHARED / "real_files" / "indonesia_arrivals_with_drivers.xlsx"
    if not path.exists():
        pytest.skip("The agencies' files are not here")
    app = opened(panel, Project.of(Dataset.of(fc.read_table(path), path.name)), monkeypatch)
    assert app.dataframe[0].value["MAPE"].iloc[0] < 20
    assert any("do not judge by it" in line.value for line in app.caption)
