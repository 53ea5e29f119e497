"""The Data page with a table of many series: listing them, and summing over a label."""

import pytest

from forecasting.catalogue import CATALOGUE
from forecasting.project.file_format import save_project

COUNTRIES = [f"Land {letter}" for letter in "ABCDEFGHIJKLMNOPQRST"]
MONTHS = [f"2024-{month:02}" for month in range(1, 13)]
EXPORTS = "Exports (US$)\nCountry,Port,Month,Value\n" + "".join(
    f"{country},{port},{month},{100 * size + base}\n"
    for size, country in enumerate(COUNTRIES, 1)
    for port, base, months in (
        ("Alfa", 1, MONTHS),
        ("Beta", 2, MONTHS[::3]),
        ("Gama", 3, MONTHS[:1]),
    )
    for month in months
)


def upload(app, text):
    app.main.get("file_uploader")[0].set_value([("exports.csv", text.encode(), "text/csv")]).run()
    assert not app.exception


def project_of(app):
    return app.session_state["project"]


def captions(app):
    return " ".join(line.value for line in app.caption).replace("\\", "")


@pytest.fixture
def app(open_page):
    app = open_page("Data")
    upload(app, EXPORTS)
    return app


def add_up(app, level):
    app.radio(f"data:sum:{len(project_of(app).data.sums)}:level").set_value(level)
    app.button("data:add-up").click().run()
    assert not app.exception and not app.error


def test_it_opens_on_the_largest_series_with_the_files_title(app):
    project = project_of(app)
    assert (project.series, project.setup.title, project.unit) == (
        "Land T · Alfa",
        "Exports: Land T · Alfa",
        "US$",
    )
    assert len(app.selectbox("data:series").options) == 40


def test_there_is_one_list_of_series_with_the_largest_first(app):
    assert app.selectbox("data:series").options[:2] == ["Land T · Alfa", "Land S · Alfa"]
    assert not app.sidebar.selectbox
    app.switch_page("pages/7_Learn.py").run()
    assert len(app.selectbox("sidebar:series").options) == 40


def test_a_sum_says_what_it_did_and_can_be_undone(app):
    app.text_input("data:test").set_value("2").run()
    mine = project_of(app)
    add_up(app, 1)
    assert project_of(app).data.names == COUNTRIES and project_of(app).y.iloc[0] == 6006
    assert (
        "Summed over Port: 60 series became 20. 380 blank cells were counted as zero"
        in captions(app)
    )
    assert "Read 60 monthly series" in app.success[0].value
    add_up(app, 0)
    assert project_of(app).data.names == ["Total"]
    app.button("history:undo").click().run().button("history:undo").click().run()
    assert project_of(app) == mine


def test_a_sum_keeps_the_models_and_the_text(app, open_page):
    mine = project_of(app).keeping("Mine", CATALOGUE["snaive"].spec)
    app = open_page("Data", mine.but(notes="Draft"))
    add_up(app, 1)
    assert project_of(app).data.names == COUNTRIES
    assert (project_of(app).candidates, project_of(app).setup.notes) == (
        mine.candidates,
        "Draft",
    )


def test_a_sum_outlives_an_override_and_a_saved_one_can_be_undone(app, open_page):
    add_up(app, 1)
    app.session_state["data:reading"] = True
    app.run().selectbox("data:option:decimal").select("point").run()
    assert project_of(app).data.names == COUNTRIES
    reopened, file = open_page("Data"), ("a.json", save_project(project_of(app)), "text/json")
    reopened.file_uploader("project-file:upload:0").set_value(file).run()
    assert project_of(reopened) == project_of(app)
    reopened.button("history:undo").click().run()
    assert len(project_of(reopened).data.names) == 60


def test_rates_are_not_offered_for_summing(open_page):
    app = open_page("Data")
    upload(app, EXPORTS.replace("Exports (US$)", "Room prices"))
    assert "data:add-up" not in [button.key for button in app.button]


def test_one_month_of_many_countries_is_refused_as_that(open_page):
    app = open_page("Data")
    upload(app, "Country,Month,n\nChad,2024-03,5\nFiji,2024-03,6\n")
    assert "only one month" in app.error[0].value
