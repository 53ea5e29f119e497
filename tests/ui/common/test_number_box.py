"""Boxes for numbers go by the visitor's language, on every page."""

import ast

import pytest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.project.project import Project
from tests.support.briefings import briefed
from tests.support.paths import ROOT


@pytest.fixture
def project():
    return briefed(Project.of_sample(span=PAPER_YEARS), model="snaive", language="en")


def typed(app, key, entry, language="id", tab=None):
    """Type in a box as a visitor of one language, and give the project."""
    app.query_params["lang"] = language
    for step in (lambda: None, lambda: app.text_input(key).set_value(entry)):
        step()
        app.session_state["models:tab"] = app.session_state["forecast:side"] = tab
        app.run()
    assert not app.exception
    return app.session_state["project"]


def test_a_cap_is_read_and_shown_back_in_the_visitors_language(open_page, project):
    app = open_page("Data", project)
    assert typed(app, "data:cap", "600.000").treatment.cap == 600_000
    assert typed(app, "data:floor", "250 ribu").treatment.floor == 250_000
    assert app.text_input("data:floor").value == "250.000"
    assert typed(app, "data:cap", "700.000", "en").treatment.cap == 600_000
    assert "could mean 700 or 700000" in app.error[0].value
    assert [app.text_input(f"data:{it}").value for it in ("floor", "cap")] == ["250,000", "700.000"]


def test_a_target_and_a_spend_go_by_the_visitor_and_not_the_briefing(open_page, project):
    app = open_page("Forecast", project)
    assert typed(app, "forecast:target", "6.500 ribu").setup.target.value == 6.5e6
    assert app.text_input("forecast:target").value == "6,5 juta"
    assert typed(app, "adjustment:spend", "US$1.200", tab="Penyesuaian").setup.spend.amount == 1200


@pytest.mark.parametrize(
    ("language", "tab", "entry", "shown"),
    [
        ("en", "Any model", "-190,000 110,000", "-190,000, 110,000"),
        ("id", "Model apa saja", "-190.000 110 ribu", "-190.000; 110.000"),
    ],
)
def test_a_universe_is_typed_with_thousands(open_page, project, language, tab, entry, shown):
    app = open_page("Models", project.but(draft=fc.model("wfts-chen")))
    assert typed(app, "draft:universe", entry, language, tab).draft.universe == (-190_000, 110_000)
    assert app.text_input("draft:universe").value == shown


@pytest.mark.parametrize(
    ("setting", "entry", "reason"),
    [
        ("universe", "5", "too few values"),
        ("universe", "1 2 3", "too many values"),
        ("intervals", "2.5", "a whole number"),
        ("alpha", "7", "at most 1"),
    ],
)
def test_a_setting_is_refused_in_plain_words(open_page, project, setting, entry, reason):
    project = project.but(draft=fc.model("wfts-chen"))
    app = open_page("Models", project)
    assert typed(app, f"draft:{setting}", entry, "en", "Any model") == project
    assert reason in app.error[0].value


def test_streamlits_own_box_is_kept_for_whole_numbers():
    for path in ROOT.glob("forecasting/ui/**/*.py"):
        calls = (it for it in ast.walk(ast.parse(path.read_bytes())) if isinstance(it, ast.Call))
        for call in calls:
            if any(getattr(it, "attr", "") == "number_input" for it in (call.func, *call.args)):
                values = (it.value for it in ast.walk(call) if isinstance(it, ast.Constant))
                assert not any(isinstance(value, float) for value in values), path
