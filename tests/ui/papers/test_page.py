import pytest

import forecasting as fc
from forecasting.evaluation.significance import Standing
from forecasting.papers.registry import PAPERS, outcome
from forecasting.papers.ssa_tbats import search
from forecasting.project.project import Project
from forecasting.ui.common.widgets import text


def choose(app, key):
    app.button_group("papers:paper").set_value(key).run()
    assert not app.exception
    return app


def test_the_page_opens_on_one_table_of_five_verdicts(open_page):
    (table,) = open_page("Papers").table
    words = {Standing.WON: "Holds", Standing.TIED: "A tie", Standing.LOST: "Does not hold"}
    for key, cell in zip(PAPERS, table.value["Our verdict"], strict=True):
        claim = outcome(key).verdict.claim
        assert words[claim.standing] in cell and text(claim.sentence) in cell


def test_a_paper_that_fails_leaves_the_other_verdicts(open_page, monkeypatch):
    def all_but_svr(key, *rest):
        return 1 / 0 if key == "svr" else outcome(key, *rest)

    monkeypatch.setattr("forecasting.ui.papers.page.outcome", all_but_svr)
    app = open_page("Papers")
    assert len(app.error) == 1
    assert ["%" in cell for cell in app.table[0].value["Our verdict"]] == [True] * 4 + [False]


def test_the_projector_and_the_paper_are_in_the_address_beside_whatever_else_is(open_page):
    app = open_page("Papers")
    app.query_params["lang"] = "xx"
    choose(app, "svr").toggle("projector").set_value(True).run()
    assert set(app.query_params) == {"lang", "paper", "projector"}
    choose(app, "all").toggle("projector").set_value(False).run()
    assert set(app.query_params) == {"lang"}


@pytest.mark.parametrize("key", PAPERS)
def test_each_protocol_has_a_table_of_its_own(open_page, key):
    app = choose(open_page("Papers"), key)
    assert not app.error
    shown = [table.value["Ours"].tolist() for table in app.table]
    assert shown == [[f"{s.reproduced:,.3f}" for s in p.scores] for p in outcome(key).protocols]


def test_loading_two_set_ups_still_leads_back_to_the_readers_project(open_page):
    mine = Project.of_sample("australia_arrivals").but(test_length=8)
    app = choose(open_page("Papers", mine), "ssa-wfts")
    app.button("papers:load").click().run()
    loaded = app.session_state["project"]
    assert (loaded.start, loaded.end, loaded.test_length) == ("2009-01", "2019-12", 12)
    assert loaded.workbench.model.window == 59
    assert loaded.workbench.model.groups == ((1,), (2, 3), (4, 5), (6, 7))
    app.switch_page("pages/1_Data.py").run().text_input("data:test").set_value("6").run()
    edited = app.session_state["project"]
    app.switch_page("pages/8_Papers.py").run()
    choose(app, "ssa-elm").button("papers:load").click().run()
    assert app.session_state["project"].test_length == 8
    app.button("history:undo").click().run()
    assert app.session_state["project"] == edited
    app.button("project-file:replaced:0").click().run()
    assert app.session_state["project"] == mine


def test_an_upload_is_used_and_kept_and_its_names_stay_text(open_page):
    table = fc.sample("bali_arrivals").loc["2004":"2017"].rename(columns={"arrivals": "*Mars*"})
    app = choose(open_page("Papers"), "sarima-elm")
    app.file_uploader("papers:upload").set_value(
        ("a.csv", table.to_csv().encode(), "text/csv")
    ).run()
    assert not app.error
    choose(choose(app, "ssa-wfts"), "sarima-elm")
    assert any(r"\*Mars\*" in line.value for line in app.markdown)
    app.button("papers:load").click().run()
    assert app.session_state["project"].series == "*Mars*"


def test_an_unusable_upload_is_explained_and_the_total_stays(open_page):
    app = choose(open_page("Papers"), "sarima-elm")
    content = fc.sample("indonesia_exports").to_csv().encode()
    app.file_uploader("papers:upload").set_value(("a.csv", content, "text/csv")).run()
    assert "48 months before 2016" in app.error[0].value
    assert app.table


@pytest.mark.parametrize("key", PAPERS)
def test_each_paper_runs_on_the_readers_series_beside_the_default_and_naive(
    open_page, key, monkeypatch
):
    monkeypatch.setitem(search.GRIDS, "full", ((3, 6), (2, 4)))
    mine = Project.of_sample("australia_arrivals").but(start="2003Q1", test_length=2)
    app = choose(open_page("Papers", mine), key)
    app.toggle("papers:mine").set_value(True).run()
    assert not app.exception and not app.error
    ranked = set(app.dataframe[0].value["Model"])
    assert {"Recommended combination", "Seasonal naive"} < ranked and len(ranked) > 3
    assert app.session_state["project"] == mine


def test_the_page_shows_the_papers_working_from_its_study(open_page):
    app = choose(open_page("Papers"), "ssa-wfts")
    app.session_state["papers:working"] = True
    app.run().selectbox("papers:own:table").select("hybrid_scores")
    app.session_state["papers:working"] = True
    shown = app.run().dataframe[-1].value["MAPE (%)"].tolist()
    assert {
        f"{score.reproduced:.3f}" for score in outcome("ssa-wfts").protocols[0].scores[:4]
    } < set(shown)
