import re
from html import unescape

import pytest

import forecasting as fc
from forecasting.briefing.arrangement import with_heading
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.briefing.words import Words
from forecasting.data.samples import PAPER_YEARS
from forecasting.models.drivers.svr import DriverSvr
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import save_project
from forecasting.project.forecast_log import as_issued, earlier_forecasts, latest, put_on_record
from forecasting.project.project import Project
from tests.support.adjustments import fall
from tests.support.briefings import briefed, office_template, picture


@pytest.fixture
def project():
    project = Project.of_sample(span=PAPER_YEARS)
    return project.but(model="snaive")


def shown(app):
    return unescape(" ".join(element.proto.body for element in app.main.get("html")))


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def data_box(app):
    return next(box for box in app.main.file_uploader if box.key.startswith("adding:"))


def test_the_page_opens_on_the_sample_with_every_part(open_page):
    app = open_page("Forecast")
    assert not app.error
    assert "The forecast for 2025 is 6." in shown(app)
    questions = re.findall('class="question">(.*?)<', shown(app))
    assert questions == ["The latest month", "Can we trust it?"]
    assert len(app.get("plotly_chart")) == 4
    assert latest(app.session_state["project"]).model == "Recommended combination"


def test_a_very_low_last_month_is_asked_about(open_page, bali):
    def page(y):
        return open_page("Forecast", Project.of(Dataset.of(y.to_frame(), "a.csv")))

    def headline(app):
        return re.search('class="headline">(.*?)<', shown(app))[1]

    y = bali.loc[:"2019-09"]
    partial = y.mask(y.index == "2019-09", y // 3)
    app = page(partial).button("forecast:wrong").click().run()
    assert headline(app) == headline(page(y.iloc[:-1]))
    app = page(partial).button("forecast:right").click().run()
    assert "September 2019: 197,000" in shown(app) and "down" in headline(app)
    assert not any(button.key == "forecast:right" for button in app.button)


def test_what_may_be_percentages_is_asked_about(open_page, project):
    assert not any(
        button.key == "forecast:rates" for button in open_page("Forecast", project).button
    )
    rates = Project.of(Dataset.of((project.y / 10_000).to_frame("Kab. Badung"), "a.csv"))
    app = open_page("Forecast", rates.but(model="snaive"))
    assert "An average of 52.3 is forecast" in shown(app)
    app.button("forecast:rates").click().run()
    assert "An average of 52.3% is forecast" in shown(app)
    assert not any(button.key == "forecast:rates" for button in app.button)


def test_settings_reach_the_briefing_and_the_project(open_page, project):
    app = open_page("Forecast", project)
    labelled(app.text_input, "Title").set_value("<b>Wisman</b>").run()
    labelled(app.number_input, "Months ahead").set_value(24).run()
    labelled(app.selectbox, "Target period").set_value(2021).run()
    labelled(app.text_input, "Target").set_value("6.5 million").run()
    assert app.session_state["project"].setup.target == Target(value=6.5e6, year=2021)
    assert "<h1><b>Wisman</b></h1>" in shown(app)
    assert "The target of 6.5 million arrivals for 2021" in shown(app)
    labelled(app.text_input, "Target").set_value("").run()
    assert "The target of" not in shown(app)


def test_an_unreadable_target_stays_for_mending_and_changes_nothing(open_page, project):
    app = open_page("Forecast", project)
    labelled(app.text_input, "Target").set_value("7 milion").run()
    assert "not in the series" in app.error[0].value
    assert labelled(app.text_input, "Target").value == "7 milion"
    assert app.session_state["project"].briefing == project.briefing


def download_buttons(app):
    return [button for button in app.main.button if (button.key or "").startswith("download:")]


def test_a_presenter_moves_by_screens_and_changes_the_target_and_the_market(open_page):
    total = Project.of(Dataset.of_sample("australia_arrivals").with_total())
    app = open_page("Forecast", total.but(market_model="theta"))
    labelled(app.toggle, "Present").set_value(True).run()
    assert "The latest quarter" in shown(app) and not download_buttons(app)
    app.button("present:Left").click().run().button("present:Right").click().run()
    assert "The outlook" in shown(app) and len(app.get("plotly_chart")) == 1
    app.main.selectbox[0].set_value("Japan").run()
    labelled(app.text_input, "Target").set_value("400,000").run()
    project = app.session_state["project"]
    assert "The target of 400,000" in shown(app) and project.series == total.series
    assert (project.setup_of("Japan").target.value, project.setup.target) == (400_000, None)


def test_a_presenter_turns_a_what_if_on_and_sees_its_screen(open_page, project):
    app = open_page(
        "Forecast", project.but(adjustments=[fall("Ash", "2020-03", 30, 4).but(use="off")])
    )
    labelled(app.toggle, "Present").set_value(True).run()
    assert "Under the assumption “Ash”" in shown(app.multiselect[0].set_value(["Ash"]).run())
    assert "The outlook" in shown(app.multiselect[0].set_value([]).run())


def test_sections_are_ticked_moved_and_retitled_and_a_stale_title_is_flagged(open_page, project):
    def run(widget):
        app.session_state["forecast:contents"] = True
        widget.run()

    app = open_page("Forecast", project)
    run(app)
    run(app.checkbox("contents:why").check())
    run(app.button("contents:why:up").click())
    run(app.text_input("contents:outlook:heading").set_value("A *steady* year"))
    assert re.findall('class="question">(.*?)<', shown(app))[1:] == ["Why?", "Can we trust it?"]
    assert "A *steady* year" in shown(app) and not app.warning
    labelled(app.selectbox, "Model").set_value("theta").run()
    assert "figures have changed" in app.warning[0].value
    app.button("contents:outlook:ours").click().run()
    assert not app.warning and "steady" not in shown(app)


def test_a_presenter_who_changes_the_target_does_not_show_a_headline_on_the_old_one(
    open_page, project
):
    project = project.but(target=Target(value=5e6, year=2020))
    project = with_heading(project, write(compute(project)).section("outlook"), "Above target")
    app = open_page("Forecast", project)
    labelled(app.toggle, "Present").set_value(True).run()
    assert "Above target" in shown(app.button("present:Right").click().run())
    labelled(app.text_input, "Target").set_value("9 million").run()
    assert "Above target" not in shown(app) and "The forecast for 2020 is" in shown(app)
    assert app.session_state["project"].setup.headings == project.setup.headings


def test_a_failed_fit_is_shown_as_failed_and_another_model_can_be_chosen(open_page, project):
    project = project.keeping("wide", fc.model("ssa", window=500))
    app = open_page("Forecast", project.but(model="wide"))
    assert app.error[0].value.startswith("wide failed")
    assert "The forecast for 2020 is" not in shown(app)
    labelled(app.selectbox, "Model").set_value("snaive").run()
    assert not app.error


@pytest.fixture
def outdated(project):
    """The project, having issued twice what its model gives today."""
    return project.but(log=[as_issued(project, 2 * fc.forecast(project.y, "snaive", horizon=12))])


def test_an_issued_forecast_stays_and_is_pointed_out_until_todays_is_issued(open_page, outdated):
    app = open_page("Forecast", outdated).run()
    labelled(app.text_input, "Title").set_value("For the minister").run()
    (warning,) = (warning.value.replace("\\", "") for warning in app.warning)
    assert "was 12,550,420 arrivals as issued and is 6,275,210 arrivals today" in warning
    assert latest(app.session_state["project"]) == latest(outdated)

    app.button("forecast:issue").click().run()
    assert not app.warning
    assert not any(button.key == "forecast:issue" for button in app.button)
    kept = app.session_state["project"]
    assert latest(kept).table.series("mean").sum() == 6_275_210
    assert kept.setup.title == "For the minister"
    assert earlier_forecasts(kept) == [latest(put_on_record(outdated))]


def test_a_presentation_says_that_the_forecast_differs_in_its_own_language(open_page, outdated):
    app = open_page("Forecast", outdated.but(briefing=outdated.briefing.but(language="id")))
    labelled(app.toggle, "Present").set_value(True).run()
    assert "saat diterbitkan" in shown(app.button("present:Right").click().run())


def test_another_setting_issues_another_forecast(open_page, outdated):
    app = open_page("Forecast", outdated)
    labelled(app.number_input, "Months ahead").set_value(6).run()
    assert not app.warning
    assert len(latest(app.session_state["project"]).table.index) == 6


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
    data_box(app).set_value(short).run()
    assert "nothing new" in app.warning[0].value
    data_box(app).set_value(("b.csv", table.to_csv().encode(), "text/csv")).run()
    assert app.session_state["project"].end == "2019-12"
    app.button("adding:add").click().run()
    assert app.session_state["project"].end == "2020-01"
    assert app.main.subheader[1].value.startswith("The figure for 2020 is")
    app.session_state["forecast:annex:changes"] = True
    assert "No past value was revised." in shown(app.run())


def test_the_work_goes_on_without_a_place_for_recovery(open_page, project, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path / "file"))
    app = open_page("Forecast", project).run()
    assert "No recovery copy" in app.sidebar.warning[0].value
    assert "The forecast for 2020 is" in shown(app)


def test_next_months_file_is_read_as_the_last_one_was(open_page, project):
    app = open_page(
        "Forecast", project.but(reading=[("start", "2009-01"), ("frequency", "monthly")])
    )
    undated = fc.sample("bali_arrivals").loc["2009":"2020-01"].to_csv(index=False).encode()
    data_box(app).set_value(("a.csv", undated, "text/csv")).run()
    app.button("adding:add").click().run()
    assert app.session_state["project"].end == "2020-01"


def test_scenarios_appear_side_by_side_for_a_model_with_drivers_inside(open_page):
    project = Project.of_sample("bali_arrivals_and_rupiah")
    svr = DriverSvr(drivers=project.data.names[1:])
    project = project.keeping("Both", fc.model("combination", members=[svr, "snaive"]))
    app = open_page("Forecast", project.but(model="Both"))
    app.session_state["forecast:side"] = "Drivers"
    app.run().text_input(key="scenario:percent").set_value("10")
    app.session_state["forecast:side"] = "Drivers"
    app.session_state["forecast:annex:what-if"] = True
    app.button(key="scenario:add").click().run()
    assert not app.error
    results = compute(app.session_state["project"])
    (scenario,) = results.alternatives
    gap = scenario.timeline.ahead.value - results.headline.value
    assert gap and f"<td>{Words.of(results.project).difference(gap)}</td>" in shown(app)
    assert "<td>IDR per USD +10%</td>" in shown(app)


@pytest.mark.parametrize(
    ("name", "file", "is_offered"),
    [
        ("Japan", "ekspor_ton.csv", False),
        ("arrivals", "exports_and_more.csv", True),
        ("Japan", "a.csv", True),
    ],
)
def test_a_spend_per_visitor_is_not_asked_of_exports(open_page, project, name, file, is_offered):
    data = Dataset.of(project.y.to_frame(name), file)
    app = open_page("Forecast", Project.of(data).but(briefing=project.briefing))
    app.session_state["forecast:side"] = "Adjustments"
    app.run()
    assert any(box.label == "Spend per visitor" for box in app.text_input) == is_offered


def test_a_forecast_put_on_record_is_what_the_next_is_compared_with(open_page, project):
    app = open_page("Forecast", project)
    app.button("forecast:keep").click().run()
    labelled(app.selectbox, "Model").set_value("theta").run()
    assert "The move has one cause: changed settings." in shown(app)
    next(each for each in app.button if "remove:record:0" in str(each.key)).click().run()
    assert "What changed" not in shown(app)


def test_a_bad_logo_or_template_is_refused_and_a_good_one_kept(open_page, project):
    app = open_page("Forecast", project)
    for label, good in (
        ("Logo (PNG or JPEG)", picture()),
        ("PowerPoint template (.pptx or .potx)", office_template()),
    ):
        labelled(app.file_uploader, label).set_value(("a", b"junk", "text/plain")).run()
        assert "could not be read" in app.error[0].value
        labelled(app.file_uploader, label).set_value(("b", good, "text/plain")).run()
        assert not app.error
    letterhead = app.session_state["project"].briefing.letterhead
    assert letterhead.logo_png and letterhead.template_name == "b"
    assert f'src="data:image/png;base64,{letterhead.logo_png}"' in shown(app)

    app = open_page("Forecast", briefed(project, letterhead=letterhead.but(template="AAAA")))
    assert "Replace or remove it" in app.error[0].value
    assert [button.disabled for button in download_buttons(app)] == [
        False,
        True,
        False,
        False,
        False,
    ]


def test_a_total_has_its_markets(open_page):
    table = fc.sample("australia_arrivals").loc["2006":"2011"]
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    app = open_page("Forecast", briefed(project.but(market_model="theta"), model="theta"))
    assert "The 4 parts add up to the forecast for 2012" in shown(app)
