import pytest

import forecasting as fc
from forecasting.papers.registry import PAPERS, outcome
from forecasting.project.project import Project


def choose(app, key):
    app.button_group("papers:paper").set_value(key).run()
    assert not app.exception
    return app


@pytest.mark.parametrize("key", PAPERS)
def test_each_protocol_has_a_table_of_its_own(open_page, key):
    app = choose(open_page("Papers"), key)
    assert not app.error
    shown = [table.value["Ours"].tolist() for table in app.table]
    assert shown == [[f"{s.reproduced:,.3f}" for s in p.scores] for p in outcome(key).protocols]


def test_loading_two_set_ups_still_leads_back_to_the_readers_project(open_page):
    mine = Project.of_sample("australia_arrivals")
    app = open_page("Papers", mine)
    app.button("papers:load").click().run()
    loaded = app.session_state["project"]
    assert (loaded.start, loaded.end, loaded.test_length) == ("2009-01", "2019-12", 12)
    assert loaded.workbench.model.window == 59
    assert loaded.workbench.model.groups == ((1,), (2, 3), (4, 5), (6, 7))
    app.session_state["project"] = loaded.but(origins=3)  # as after a visit to Compare
    choose(app, "ssa-elm").button("papers:load").click().run()
    assert app.session_state["project"].test_length == 8
    app.button("papers:restore").click().run()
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
