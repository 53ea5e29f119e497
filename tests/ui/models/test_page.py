import re

import pytest

import forecasting as fc
from forecasting.catalogue import CATALOGUE, PARTNERS
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.significance import Margin, Standing
from forecasting.i18n import say, speaking
from forecasting.project.project import GROUPING, Project
from forecasting.project.recipe import recipe
from forecasting.ui.common.rehearsal import in_words, score_card
from forecasting.ui.common.widgets import text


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
    assert (spec.partners[0], spec.remainder) == (PARTNERS["ets"].spec, PARTNERS["wfts-lee"].spec)
    assert "Mine" in project_in(app).compared
    on_tab(app, "models:tab", "Your candidates").button("remove:candidate:Mine").click().run()
    assert not project_in(app).candidates and "Mine" not in project_in(app).compared


@pytest.mark.parametrize("name", [*PARTNERS, "auto", "ssa-elm", "sarima-elm"])
def test_every_model_has_its_controls(open_page, name):
    project = Project.of_sample(span=PAPER_YEARS).but(draft=CATALOGUE[name].spec, start="2014-01")
    app = on_tab(open_page("Models", project), "models:tab", "Any model")
    assert not app.error
    app.session_state["draft:settings"] = True  # a hybrid's own settings are in a pop-up
    assert on_tab(app, "models:tab", "Any model").selectbox("draft:transform").value == "auto"


def test_a_setting_shows_its_choice_takes_an_override_and_survives_a_mistake(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(draft=fc.model("elm"))
    app = on_tab(open_page("Models", project), "models:tab", "Any model")
    assert app.text_input("draft:nodes").placeholder == "automatic (30)"
    app.text_input("draft:lags").input("1, 12")
    on_tab(app, "models:tab", "Any model").text_input("draft:nodes").input("many")
    on_tab(app, "models:tab", "Any model")
    assert "not a number" in app.error[0].value
    assert project_in(app).draft == fc.model("elm", lags=[1, 12])


def test_a_combination_of_the_users_own(open_page):
    app = on_tab(open_page("Models"), "models:tab", "Any model")
    app.selectbox("draft:start").set_value("combination")
    on_tab(app, "models:tab", "Any model").button("combination:keep").click()
    on_tab(app, "models:tab", "Any model")
    assert project_in(app).spec("My combination").names == ("Two-stage SSA", "Theta", "SARIMA")
    rehearsal = project_in(app).rehearsed(project_in(app).spec("My combination"))
    assert rehearsal.test.score < rehearsal.naive.score


def test_the_model_being_edited_is_on_compare_with_its_origins_in_view_marked(open_page):
    app = open_page("Models")
    app.selectbox("groups:all").select("elm").run()
    app.switch_page("pages/4_Compare.py").run()
    table = app.table[0].value.set_index("Model")
    mine, named = (table.filter(regex=name, axis=0).iloc[0] for name in ("grouping", "ELM$"))
    assert mine.equals(named) and mine.name.endswith("†") and "Last test MAPE" in table
    assert "outcome of 5 origins in view" in " ".join(line.value for line in app.caption)


def test_every_partner_is_ranked_for_one_group_and_a_click_chooses_it(open_page):
    app = open_page("Models", Project.of_sample(span=("2014-01", "2017-06")))
    assert len(app.get("plotly_chart")) == 4
    ranked = app.button("groups:trend:try").click().run().radio("groups:ranked")
    scores = [
        float(re.search(r"([0-9]+\\.[0-9])", label)[1].replace("\\", ""))
        for label in ranked.options
    ]
    assert len(scores) == 14 and scores[1:] == sorted(scores[1:]) and ranked.value == "recurrent"
    assert "steadied" in ranked.options[0] and "recommended" in ranked.options[0]
    ranked.set_value("theta").run()
    model = project_in(app).workbench.model
    assert (model.trend_partner.kind, model.partner.kind) == ("theta", "recurrence")


@pytest.mark.parametrize(
    ("spec", "tab"),
    [
        (fc.model("ssa-elm", nodes=7), "Partners for your groups"),
        (fc.model("theta", theta=3), "Any model"),
        (
            fc.model("combination", members=["theta", "ssa"], names=["Theta", "Two-stage SSA"]),
            "Any model",
        ),
    ],
)
def test_a_candidate_shows_its_recipe_and_score_and_can_be_edited(open_page, spec, tab):
    project = Project.of_sample(span=PAPER_YEARS).keeping("Mine", spec)
    app = on_tab(open_page("Models", project), "models:tab", "Your candidates")
    shown = [line.value for line in app.markdown]
    test = project.rehearsed(spec).test
    assert text(recipe(spec)) in shown and text(test.plan.show(test.score)) in shown
    app.button("edit:Mine").click().run()
    assert app.session_state["models:tab"] == tab
    next(button for button in app.button if button.label == "Update Mine").click()
    (kept,) = project_in(on_tab(app, "models:tab", tab)).candidates
    assert project.rehearsed(kept.spec).test.score == pytest.approx(test.score)


LONG_WINDOW = fc.model("ssa", window=72, groups="1-5")


def test_candidates_are_scored_at_the_origins_that_all_of_them_have(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(test_length=18)
    project = project.keeping("Long", LONG_WINDOW).keeping("Naive", fc.model("snaive"))
    long, naive = (project.rehearsed(each.spec).test for each in project.candidates)
    shared = naive.by_origin[long.plan.origins]
    assert 1 < len(shared) < len(naive.plan.cuts)
    app = on_tab(open_page("Models", project), "models:tab", "Your candidates")
    shown = [line.value for line in app.markdown]
    assert text(long.plan.show(shared.mean())) in shown
    assert text(long.plan.show(naive.score)) not in shown
    assert f"{len(shared)} forecasts" in app.main.caption[-1].value


def test_a_change_is_judged_at_the_origins_that_both_models_have():
    project = Project.of_sample(span=PAPER_YEARS).but(test_length=18)
    now, before = project.rehearsed(LONG_WINDOW), project.rehearsed(fc.model("snaive")).test
    was = before.by_origin[now.test.plan.origins].mean()
    said = f"At the same origins: {now.test.score:.1f}%, against {was:.1f}% before"
    assert str(score_card(now, before).details[-1]) == said


def test_a_win_without_a_count_of_tests_gives_none_in_indonesian():
    with speaking("id"):
        assert say(in_words(Margin(Standing.WON), "ETS")) == "Lebih baik daripada ETS"


def test_a_used_name_overwrites_nothing_until_the_user_asks_for_the_update(open_page):
    project = Project.of_sample(span=PAPER_YEARS).keeping("Mine", fc.model("theta"))
    app = open_page("Models", project)
    app.text_input("groups:name").input(" Mine ")
    app.button("groups:keep").click().run()
    assert app.error and project_in(app) == project
    app.button("groups:update").click().run()
    assert [(c.name, c.spec.kind) for c in project_in(app).candidates] == [
        ("Mine", "two-stage-ssa")
    ]


def test_keeping_one_model_twice_makes_one_candidate(open_page):
    app = open_page("Models", Project.of_sample(span=PAPER_YEARS))
    app.button("groups:keep").click().run().button("groups:keep").click().run()
    assert len(project_in(app).candidates) == 1


@pytest.mark.parametrize(
    ("page", "button", "groups"),
    [
        ("pages/2_Decompose.py", "update", [2, 1]),
        ("pages/3_Models.py", "update", [2, 1]),
        ("pages/3_Models.py", "keep", [1, 1, 2]),
    ],
)
def test_a_candidate_regrouped_on_decompose_is_updated_or_kept_anew(
    open_page, page, button, groups
):
    spec = fc.model("ssa", window=24, groups="1")
    project = Project.of_sample(span=PAPER_YEARS).keeping("One", spec).keeping("Two", spec)
    app = on_tab(open_page("Models", project), "models:tab", "Your candidates")
    app.button("edit:One").click().run().switch_page("pages/2_Decompose.py").run()
    app.text_input("decompose:groups").set_value("1 | 2-3").run()
    app.switch_page(page).run().button(f"groups:{button}").click().run()
    assert [len(each.spec.groups) for each in project_in(app).candidates] == groups


def test_forecast_offers_the_users_grouping_and_candidate_and_changes_nothing_unasked(open_page):
    def offers():
        return [each for each in app.button if str(each.key).startswith("forecast:use:")]

    project = Project.of_sample(span=("2012-01", "2016-12"))
    app = open_page("Forecast", project.but(model="snaive"))
    assert not offers()
    app.switch_page("pages/2_Decompose.py").run()
    app.text_input("decompose:groups").set_value("1-2 | 3-4").run()
    app.switch_page("pages/3_Models.py").run().text_input("groups:name").input("*Mine*")
    app.button("groups:keep").click().run().switch_page("pages/5_Forecast.py").run()
    assert project_in(app).model == "snaive"
    for place, model in enumerate([GROUPING, "*Mine*"]):
        offers()[place].click().run()
        assert project_in(app).model == model and not offers()
        app.button("history:undo").click().run()
