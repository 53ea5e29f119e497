from html import unescape

import pytest

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.data.samples import PAPER_YEARS
from forecasting.models.drivers.svr import DriverSvr
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import save_project
from forecasting.project.next_month import issued
from forecasting.project.project import Project


@pytest.fixture
def project():
    project = Project.of_sample(span=PAPER_YEARS)
    return project.but(briefing=project.briefing.but(model="snaive"))


def shown(app):
    return unescape(" ".join(element.proto.body for element in app.main.get("html")))


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def test_the_page_opens_on_the_sample_with_every_part(open_page):
    app = open_page("Forecast")
    assert not app.error
    assert "The next 12 months (January to December 2025) are forecast to total" in shown(app)
    assert [heading.value for heading in app.main.subheader][:2] == ["The path ahead", "The target"]
    assert len(app.get("plotly_chart")) == 3
    assert app.session_state["project"].issued.model == "Recommended combination"


def test_what_may_be_percentages_is_asked_about(open_page, project):
    assert not any(
        button.key == "forecast:rates" for button in open_page("Forecast", project).button
    )
    rates = Project.of(Dataset.of((project.y / 10_000).to_frame("Kab. Badung"), "a.csv"))
    app = open_page("Forecast", rates.but(briefing=rates.briefing.but(model="snaive")))
    assert "forecast to total" in shown(app)
    app.button("forecast:rates").click().run()
    assert "forecast to average" in shown(app)
    assert not any(button.key == "forecast:rates" for button in app.button)


def test_settings_reach_the_briefing_and_the_project(open_page, project):
    app = open_page("Forecast", project)
    labelled(app.text_input, "Title").set_value("<b>Wisman</b>").run()
    labelled(app.number_input, "Months ahead").set_value(24).run()
    labelled(app.selectbox, "Language").set_value("id").run()
    labelled(app.selectbox, "Target period").set_value(2021).run()
    labelled(app.text_input, "Target").set_value("6,5 juta").run()
    assert app.session_state["project"].briefing.target == Target(value=6.5e6, year=2021)
    assert "<h1><b>Wisman</b></h1>" in shown(app)
    assert "Peluang mencapai sedikitnya 6,5 juta kunjungan pada 2021" in shown(app)
    labelled(app.text_input, "Target").set_value("").run()
    assert "Peluang mencapai" not in shown(app)


def test_an_unreadable_target_stays_for_mending_and_changes_nothing(open_page, project):
    app = open_page("Forecast", project)
    labelled(app.text_input, "Target").set_value("7 milion").run()
    assert "could not be read" in app.error[0].value
    assert labelled(app.text_input, "Target").value == "7 milion"
    assert app.session_state["project"].briefing == project.briefing


def test_presentation_mode_hides_the_controls(open_page, project):
    app = open_page("Forecast", project)
    labelled(app.toggle, "Presentation mode").set_value(True).run()
    assert not (app.main.selectbox or app.main.text_input or app.main.get("download_button"))
    assert "are forecast to total" in shown(app)


def test_a_failed_fit_is_shown_as_failed_and_another_model_can_be_chosen(open_page, project):
    project = project.keeping("wide", fc.model("ssa", window=500))
    app = open_page("Forecast", project.but(briefing=project.briefing.but(model="wide")))
    assert app.error[0].value.startswith("wide failed")
    assert "forecast to total" not in shown(app)
    labelled(app.selectbox, "Model").set_value("snaive").run()
    assert not app.error


@pytest.fixture
def outdated(project):
    """The project, having issued twice what its model gives today."""
    return project.but(issued=issued(project, 2 * fc.forecast(project.y, "snaive", horizon=12)))


def test_an_issued_forecast_stays_and_is_pointed_out_until_todays_is_issued(open_page, outdated):
    app = open_page("Forecast", outdated).run()
    labelled(app.text_input, "Title").set_value("For the minister").run()
    (warning,) = (warning.value.replace("\\", "") for warning in app.warning)
    assert "was 12,550,420 arrivals as issued and is 6,275,210 arrivals today" in warning
    assert app.session_state["project"].issued == outdated.issued

    app.button("forecast:issue").click().run()
    assert not app.warning
    assert not any(button.key == "forecast:issue" for button in app.button)
    kept = app.session_state["project"]
    assert kept.issued.table.series("mean").sum() == 6_275_210
    assert kept.briefing.title == "For the minister"


def test_a_presentation_says_that_the_forecast_differs_in_its_own_language(open_page, outdated):
    app = open_page("Forecast", outdated.but(briefing=outdated.briefing.but(language="id")))
    labelled(app.toggle, "Presentation mode").set_value(True).run()
    assert "saat diterbitkan" in app.warning[0].value
    assert not app.main.button


def test_another_setting_issues_another_forecast(open_page, outdated):
    app = open_page("Forecast", outdated)
    labelled(app.number_input, "Months ahead").set_value(6).run()
    assert not app.warning
    assert len(app.session_state["project"].issued.table.index) == 6


def test_a_damaged_project_file_leaves_the_work_alone(open_page, project):
    app = open_page("Forecast", project)
    before, other = app.session_state["project"], save_project(project.but(end="2017-12"))
    app.sidebar.file_uploader[0].set_value(("a.json", other[:-99], "application/json")).run()
    assert "damaged" in app.sidebar.error[0].value
    assert app.session_state["project"] == before
    app.sidebar.file_uploader[0].set_value(("a.json", other, "application/json")).run()
    assert app.session_state["project"].end == "2017-12"


def test_next_months_file(open_page, project):
    app = open_page("Forecast", project)
    table = fc.sample("bali_arrivals").loc["2009":"2020-01"]
    short = ("a.csv", table.loc[:"2018"].to_csv().encode(), "text/csv")
    app.main.file_uploader[0].set_value(short).run()
    assert "Choose the longer file" in app.error[0].value
    assert app.session_state["project"].end == "2019-12"
    app.main.file_uploader[0].set_value(("b.csv", table.to_csv().encode(), "text/csv")).run()
    assert app.session_state["project"].end == "2020-01"
    assert app.main.subheader[0].value == "How the last forecast fared"
    assert "No past value was revised." in shown(app)


def test_the_work_goes_on_without_a_place_for_recovery(open_page, project, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path / "file"))
    app = open_page("Forecast", project).run()
    assert "No recovery copy" in app.sidebar.warning[0].value
    assert "are forecast to total" in shown(app)


def test_next_months_file_is_read_as_the_last_one_was(open_page, project):
    app = open_page(
        "Forecast", project.but(reading=[("start", "2009-01"), ("frequency", "monthly")])
    )
    undated = fc.sample("bali_arrivals").loc["2009":"2020-01"].to_csv(index=False).encode()
    app.main.file_uploader[0].set_value(("a.csv", undated, "text/csv")).run()
    assert app.session_state["project"].end == "2020-01"


def test_scenarios_appear_side_by_side_for_a_model_with_drivers_inside(open_page):
    project = Project.of_sample("bali_arrivals_and_rupiah")
    svr = DriverSvr(drivers=project.data.names[1:])
    project = project.keeping("Both", fc.model("combination", members=[svr, "snaive"]))
    app = open_page("Forecast", project.but(briefing=project.briefing.but(model="Both")))
    app.number_input(key="scenario:percent").set_value(10.0)
    app.button(key="scenario:add").click().run()
    assert not app.error
    results = compute(app.session_state["project"])
    (scenario,) = results.scenarios
    totals = [total.value for total in (results.headline, scenario.timeline.headline())]
    assert totals[0] != totals[1]
    assert f"<td>Main forecast</td><td>{totals[0]:,.0f}</td>" in shown(app)
    assert f"<td>{scenario.name}</td><td>{totals[1]:,.0f}</td>" in shown(app)
