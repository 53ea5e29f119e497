import pytest

import forecasting as fc
from forecasting.catalogue import CATALOGUE, PARTNERS
from forecasting.preparation.treatment import Treatment
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project


def on_tab(app, key, tab):
    """Run with a tab open: the test harness does not remember it between runs."""
    app.session_state[key] = tab
    app.run()
    assert not app.exception
    return app


def project_in(app):
    return app.session_state["project"]


def test_partners_are_chosen_by_group_and_kept_under_a_name(open_page):
    app = open_page("Models")
    app.selectbox("groups:0:partner").select("ets").run()
    app.selectbox("groups:remainder:partner").select("wfts-lee").run()
    app.text_input("groups:name").input("Mine").run()
    app.button("groups:keep").click().run()
    spec = project_in(app).spec("Mine")
    assert (spec.partners[0], spec.remainder) == (fc.model("ets"), fc.model("wfts-lee"))
    assert "Mine" in project_in(app).compared
    app.button("remove:Mine").click().run()
    assert not project_in(app).candidates and "Mine" not in project_in(app).compared


@pytest.mark.parametrize("name", [*PARTNERS, "auto", "ssa-elm", "sarima-elm"])
def test_every_model_has_its_controls(open_page, name):
    project = Project.of_sample().but(draft=CATALOGUE[name].spec, start="2014-01")
    app = on_tab(open_page("Models", project), "models:tab", "Any model")
    assert not app.error
    assert app.selectbox("draft:transform").value == "auto"


def test_a_setting_shows_its_choice_takes_an_override_and_survives_a_mistake(open_page):
    project = Project.of_sample().but(draft=fc.model("elm"))
    app = on_tab(open_page("Models", project), "models:tab", "Any model")
    assert app.text_input("draft:nodes").placeholder == "automatic (30)"
    app.text_input("draft:lags").input("1, 12")
    on_tab(app, "models:tab", "Any model").text_input("draft:nodes").input("many")
    on_tab(app, "models:tab", "Any model")
    assert "not a number" in app.error[0].value
    assert project_in(app).draft == fc.model("elm", lags=[1, 12])


def test_a_blend_of_the_users_own(open_page):
    app = on_tab(open_page("Models"), "models:tab", "Combine")
    app.button("blend:keep").click()
    on_tab(app, "models:tab", "Combine")
    assert project_in(app).spec("My blend").names == ("ETS", "SSA-ELM", "Seasonal naive")


def test_compare_always_has_the_yardstick_and_shows_a_failure_as_one(open_page):
    project = Project.of_sample().but(compared=[]).keeping("Long", fc.model("elm", lags=200))
    app = open_page("Compare", project)
    table = app.table[0].value
    assert list(table["Model"]) == ["Seasonal naive", "Long"]
    assert list(table["MAPE (%)"]) == ["8.6", "–"] and table["Quality"].iloc[1] == "failed"
    assert "needs at least" in app.error[0].value


def test_compare_says_when_chosen_partners_were_not_kept(open_page):
    def reminded(project):
        return any(
            "not compared yet" in line.value for line in open_page("Compare", project).caption
        )

    plain = Project.of_sample().but(compared=[])
    chosen = plain.but(workbench=plain.workbench.but(remainder=CATALOGUE["theta"].spec))
    assert reminded(chosen) and not reminded(plain)


def test_compare_says_why_mape_is_undefined(open_page):
    app = open_page("Compare", Project.of_sample().but(end="2021-12", compared=["theta"]))
    assert set(app.table[0].value["MAPE (%)"]) == {"undefined"}
    assert "The ranking uses MASE" in app.warning[0].value


@pytest.mark.parametrize(
    ("tab", "tables"),
    [
        ("Errors month by month", 1),
        ("By horizon and origin", 1),
        ("Do the ranges hold?", 2),
        ("Horizons 1 to 48", 2),
        ("What was done", 1),
    ],
)
def test_each_view_of_a_backtest(open_page, tab, tables):
    treatment = Treatment(shocks=[{"first": "2017-10", "last": "2018-01"}])
    project = Project.of_sample().but(origins=3, compared=["ssa"], treatment=treatment)
    app = on_tab(open_page("Compare", project), "compare:tab", tab)
    assert not app.error and len(app.table) == tables


def test_minutes_of_work_wait_for_the_users_word(open_page):
    app = open_page("Compare", Project.of_sample().but(origins=90, compared=["ssa-mlp", "mlp"]))
    assert "minute" in app.info[0].value and not app.table


def test_many_series_scores_each_column_and_opens_one(open_page):
    table = fc.sample("australia_arrivals")
    app = open_page(
        "Many series", Project.of(Dataset.of(table, "a.csv")).but(many_models=["theta"])
    )
    expected = fc.compare(table["UK"], ["theta"], horizon=4).scores.loc["theta", "mape"]
    assert app.dataframe[0].value.set_index("Series").loc["UK", "Theta"] == pytest.approx(expected)
    app.button("many:open:2").click().run()
    assert project_in(app).series == "UK" and app.header[0].value == "Decompose"
