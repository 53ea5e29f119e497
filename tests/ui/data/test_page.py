import gettext
import json
from typing import get_args

import pandas as pd
import pytest

import forecasting as fc
from forecasting.catalogue import CATALOGUE
from forecasting.charts.overview import overview_figure
from forecasting.core.messages import Renderer
from forecasting.data.reading import ReadOptions
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.data.reading import CHOICES
from forecasting.ui.data.series import TABS, span_between
from tests.support.paths import ROOT

MONTHS = pd.period_range("2016-01", periods=48, freq="M")


def csv(name="visits", number=lambda n: f"{100 + n}", months=MONTHS):
    return "".join([f"month;{name}\n", *(f"{m};{number(n)}\n" for n, m in enumerate(months))])


def upload(app, *files):
    uploads = [(name, text.encode(), "text/csv") for name, text in files]
    app.main.get("file_uploader")[0].set_value(uploads).run()
    assert not app.exception


def project_of(app):
    return app.session_state["project"]


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception


def open_panel(app, key="data:reading"):
    app.session_state[key] = True
    return app.run()


def figure_of(app):
    return json.loads(app.get("plotly_chart")[0].proto.spec)


def test_samples_open_with_their_credit(open_page):
    app = open_page("Data")
    assert [box.label for box in app.selectbox][1:4] == ["Series", "From", "To"]
    app.selectbox("data:sample").select("australia_arrivals").run()
    assert project_of(app).data.names == ["Japan", "NZ", "UK", "US"]
    assert any("Tourism Research Australia" in caption.value for caption in app.caption)


def test_series_span_and_test_length(open_page):
    app = open_page("Data", Project.of_sample("australia_arrivals"))
    app.selectbox("data:series").select("UK").run()
    app.selectbox("data:from").select("2000Q1").run()
    app.text_input("data:test").set_value("8").run()
    project = project_of(app)
    assert (project.series, project.start, project.test_length) == ("UK", "2000Q1", 8)
    app.selectbox("data:to").select("1990Q1").run()
    assert app.error and project_of(app) == project


def test_a_question_is_answered_and_the_answer_survives_other_pages(open_page):
    app = open_page("Data")
    before = project_of(app)
    upload(app, ("a.csv", csv("load", lambda n: f"1.{100 + n}")))
    assert "decimal mark" in app.warning[0].value and project_of(app) == before
    assert app.dataframe[0].value.loc[2, "B"] == "1.100"
    app.selectbox("data:option:decimal").select("comma").run()
    assert project_of(app).y.iloc[0] == 1100
    app.text_input("data:test").set_value("6").run()

    app.switch_page("pages/7_Learn.py").run().switch_page("pages/1_Data.py").run()
    open_panel(app)
    assert app.selectbox("data:option:decimal").value == "comma"
    app.selectbox("data:option:decimal").select("point").run()
    assert (project_of(app).y.iloc[0], project_of(app).test_length) == (1.1, 6)


def test_a_question_names_its_file_and_leaves_the_advice_to_its_control(open_page):
    app = open_page("Data")
    upload(app, ("a.csv", csv("load", lambda n: f"1.{100 + n}")))
    question = app.warning[0].value
    assert question.startswith(r"a\.csv\: ") and question.endswith(r"if it is a comma\.")


def test_every_choice_of_an_override_has_a_label():
    for name, field in ReadOptions.model_fields.items():
        assert tuple(CHOICES.get(name, ())) == get_args(get_args(field.annotation)[0])


def test_a_file_is_read_alike_in_another_language(open_page, monkeypatch):
    class Marked(gettext.NullTranslations):
        def gettext(self, message):
            return f"¡{message}"

    monkeypatch.setattr("forecasting.i18n.renderer", lambda language: Renderer(Marked()))
    app = open_page("Data")
    upload(app, ("a.csv", csv("load", lambda n: f"1.{100 + n}")))
    box = app.selectbox("data:option:decimal")
    assert all(words.startswith("¡") for words in (box.label, box.help, *box.options))
    assert "¡Set" not in app.warning[0].value and "¡“1" in app.warning[0].value
    box.select("comma").run()
    assert "¡Read 1 ¡monthly series" in app.success[0].value
    assert (project_of(app).data.name, project_of(app).y.iloc[0]) == ("a.csv", 1100)


def test_the_cells_of_a_file_that_is_gone_are_not_shown(open_page):
    app = open_page("Data")
    upload(app, *((f"{name}.csv", csv(name)) for name in "abc"))
    open_panel(app).selectbox("data:cells").set_value(2)
    open_panel(app)
    assert app.dataframe[0].value.loc[1, "B"] == "c"
    upload(app, *((f"{name}.csv", csv(name)) for name in "de"))
    open_panel(app, "adding:reading")
    assert not app.error and app.dataframe[0].value.loc[1, "B"] == "d"


@pytest.mark.parametrize("refused", ["", "just words", "d,a\n2019,1\n2020,2\n"])
def test_a_refused_file_changes_nothing(open_page, refused):
    app = open_page("Data")
    upload(app, ("good.csv", csv()))
    before = project_of(app)
    upload(app, ("bad.csv", refused))
    assert (app.error or app.warning) and project_of(app) == before
    press(app, "Cancel")
    assert not (app.error or app.warning) and "good" in app.success[0].value


def test_files_are_joined_and_a_replacement_can_be_undone(open_page):
    app = open_page("Data")
    upload(app, ("a.csv", csv("a")), ("b.csv", csv("b")))
    upload(app, ("c.csv", csv("a", number=lambda n: f"{148 + n}", months=MONTHS + 48)))
    press(app, "Add to this project")
    joined = project_of(app)
    assert (joined.data.names, len(joined.y)) == (["a", "b"], 96)
    upload(app, ("d.csv", csv("d")))
    press(app, "Start a new project")
    assert project_of(app).data.names == ["d"]
    app.button("history:undo").click().run()
    assert project_of(app) == joined


def test_work_outlives_two_wrong_uploads(open_page):
    mine = Project.of_sample().keeping("Mine", CATALOGUE["theta"].spec)
    app = open_page("Data", mine)
    for name in "ab":
        upload(app, (f"{name}.csv", csv(name)))
        press(app, "Start a new project")
    app.button("history:undo").click().run().button("history:undo").click().run()
    assert project_of(app) == mine


def test_pasted_numbers_without_dates(open_page):
    app = open_page("Data")
    app.text_area("data:pasted").set_value("\n".join(str(50 + n % 7) for n in range(30)))
    press(app, "Read these cells")
    app.text_input("data:option:start").set_value("2015Q3").run()
    assert (str(project_of(app).y.index[0]), len(project_of(app).y)) == ("2015Q3", 30)


def test_gaps_are_listed_and_marked(open_page, bali):
    bali.iloc[[30, 31]] = None
    app = open_page("Data", Project.of(Dataset.of(bali.to_frame(), "holes")))
    assert any(r"2011\-07 to 2011\-08" in line.value for line in app.markdown)
    assert figure_of(app)["data"][1]["x"] == ["2011-07-01", "2011-08-01"]
    app.radio("data:fill").set_value("ssa").run()
    assert project_of(app).treatment.fill == "ssa"


def test_covid_is_treated_explained_and_can_be_overruled(open_page):
    app = open_page("Data", Project.of(Dataset.of(fc.sample().loc["2010":], "Bali")))
    assert any("COVID" in line.value and "below its usual" in line.value for line in app.markdown)
    assert app.selectbox("data:action:0").value == "recover"
    app.selectbox("data:action:0").set_value("keep").run()
    project = project_of(app)
    assert not project.spec("auto").fit(project.y).treated.filled["2020":].any()
    app.selectbox("data:action:0").set_value("start-after").run()
    (shock,) = project_of(app).treatment.shocks
    assert project_of(app).treated(project.train).series.index[0] == pd.Period(shock.last) + 1
    press(app, "Remove")
    assert not project_of(app).treatment.shocks


def test_a_possible_shock_is_treated_only_when_asked(open_page):
    app = open_page("Data", Project.of_sample(span=("2009-01", "2019-12")))
    assert not project_of(app).treated(project_of(app).y).filled.any()
    press(app, "Treat it")
    assert project_of(app).treated(project_of(app).y).filled["2017-12"]


def test_a_cap_is_found_for_a_rate_and_can_be_changed_or_lifted(open_page, bali):
    rate = (bali / 8000).to_frame("Occupancy (%)")
    app = open_page("Data", Project.of(Dataset.of(rate, "rate")))
    assert app.text_input("data:cap").value == "100%"
    app.text_input("data:cap").set_value("").run()
    assert project_of(app).treated(rate.iloc[:, 0]).treatment.cap is None
    app.text_input("data:cap").set_value("90").run()
    app.text_input("data:floor").set_value("95%").run()
    assert "must be below the cap" in app.error[0].value
    assert (project_of(app).treatment.floor, project_of(app).treatment.cap) == (None, 90)


def test_holidays_are_shown_with_their_sizes_and_can_be_removed_and_added(open_page):
    app = open_page("Data", Project.of_sample("indonesia_exports"))

    def run(widget):
        app.session_state[TABS] = "Holidays"
        widget.run()

    def in_use():
        project = project_of(app)
        return set(project.spec("auto").fit(project.y).prepared.treatment.required)

    run(app)
    assert any("Lebaran" in e.value and r"lowers 2023\-04 by" in e.value for e in app.markdown)
    run(app.button("remove:holiday:lebaran").click())
    assert "lebaran" not in in_use()
    run(app.selectbox("data:add-holiday").set_value("lebaran"))
    app.text_input("data:event-name").set_value("*Fair*")
    app.text_area("data:event-dates").set_value("2018-10\nsoon")
    run(app.button("data:event-save").click())
    assert "not a date" in app.error[0].value
    app.text_area("data:event-dates").set_value("2018-10\n2023-10")
    run(app.button("data:event-save").click())
    assert {"lebaran", "event:*Fair*"} <= in_use()
    assert any(r"\*Fair\*" in line.value for line in app.markdown)


def test_a_repeating_event_is_found_and_can_be_removed(open_page):
    table = fc.read_table(ROOT / "tests/models/cases/fair_every_other_october.csv")
    app = open_page("Data", Project.of(Dataset.of(table, "fair.csv")))

    def is_listed(element):
        app.session_state[TABS] = "Holidays"
        element.run()
        return any("The event of" in line.value and "Found" in line.value for line in app.markdown)

    assert is_listed(app)
    assert not is_listed(app.button("remove:holiday:event:2011-10, 2013-10").click())


def test_a_shock_that_would_leave_no_training_data_is_refused(open_page):
    app = open_page("Data", Project.of_sample(span=("2009-01", "2019-12")))
    press(app, "Mark a span")
    app.selectbox("data:first").select("2018-06").run()
    app.text_input("data:shock-name").set_value("<b>Ash</b>")
    press(app, "Add this shock")
    assert "&lt;b&gt;Ash&lt;/b&gt;" in [
        note["text"] for note in figure_of(app)["layout"]["annotations"]
    ]
    app.selectbox("data:action:0").set_value("start-after").run()
    assert app.error and project_of(app).treatment.shocks[0].action == "bridge"


@pytest.mark.parametrize("section", ["Statistical tests", "Values"])
def test_the_other_sections_are_drawn_only_when_opened(open_page, section):
    app = open_page("Data")
    tab = next(tab for tab in app.tabs if tab.label == section)
    assert not tab.children
    app.session_state["data:section"] = section
    app.run()
    assert next(tab for tab in app.tabs if tab.label == section).children
    assert not app.error and not app.exception


def test_a_drag_takes_the_points_inside_it():
    assert span_between(["2016-05-20 10:00", "2016-02-11"], MONTHS) == (MONTHS[2], MONTHS[4])
    assert span_between(["2001-01-01", "2031-01-01"], MONTHS) == (MONTHS[0], MONTHS[-1])


def test_an_event_that_cannot_be_measured_is_not_said_to_be_allowed_for(open_page):
    project = Project.of_sample("indonesia_exports")
    events = [{"name": "Fair", "dates": ["2023-10"]}]
    app = open_page("Data", project.but(treatment=project.treatment.but(events=events)))
    [summary] = (line.value for line in app.markdown if "allow for" in line.value)
    assert "Lebaran" in summary and "Fair" not in summary


def test_home_draws_the_published_collapse_and_no_trend_through_it():
    project = Project.of_sample()
    treated = project.treated(project.y)
    data, trend = overview_figure(project.y, treated, treated.series, "").data
    april = project.y.index.get_loc("2021-04")
    assert data.y[april] == project.y["2021-04"] < 1000
    assert pd.isna(trend.y[april])


def test_naming_a_finding_leaves_it_a_finding_and_a_marked_span_gets_a_kind(open_page):
    app = open_page("Data", Project.of(Dataset.of(fc.sample().loc["2010":], "Bali")))
    app.text_input("data:name:0").set_value("Outlier").run()
    assert any(line.value.startswith("**Outlier") for line in app.markdown)
    assert not project_of(app).treatment.shocks
    press(app, "Mark a span")
    press(app, "Add this shock")
    assert [shock.kind for shock in project_of(app).treatment.shocks] == ["outlier"]
    app.selectbox("data:kind:0").set_value("event").run()
    assert [shock.kind for shock in project_of(app).treatment.shocks] == ["event"]
