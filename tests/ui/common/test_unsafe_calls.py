"""Parts of Streamlit that are safe only through our own widgets, or not at all."""

import ast

import pytest

from tests.support.paths import ROOT

SOURCES = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("forecasting/ui/**/*.py")]
# The one file that may use each, with the reason in its docstring.
WRAPPED = {"download_button": "transfer.py", "dataframe": "grid.py", "data_editor": "grid.py"}
# These carry the visitor's language.
WRAPPED |= {"plotly_chart": "widgets.py", "switch_page": "shell.py"}
# Like downloads, these tell large contents apart by samples, in a store that visitors share.
SAMPLED = ["image", "audio", "video", "pyplot", "pdf", "logo", "cache_data", "cache_resource"]


@pytest.fixture(scope="module")
def users():
    """The files that use each name, whether on `st`, on a container or by importing it."""
    found = {}
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute | ast.alias):
                name = node.attr if isinstance(node, ast.Attribute) else node.name
                found.setdefault(name, set()).add(path)
    return found


@pytest.mark.parametrize("name", WRAPPED)
def test_pages_go_through_the_shared_widget(users, name):
    assert users[name] == {ROOT / "forecasting" / "ui" / "common" / WRAPPED[name]}


@pytest.mark.parametrize("name", SAMPLED)
def test_nothing_else_is_stored_under_a_sample_of_its_content(users, name):
    assert name not in users


def test_every_expander_has_a_key_so_that_it_stays_open_in_another_language():
    without = [
        f"{path.name}:{node.lineno}"
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") == "expander"
        and "key" not in {keyword.arg for keyword in node.keywords}
    ]
    assert without == []


def test_only_live_charts_and_downloads_are_components(users):
    assert {path.name for path in users["v2"]} == {"live_chart.py", "transfer.py"}


def test_only_open_project_takes_more_than_the_reader_does(users):
    assert {path.name for path in users["file_uploader"]} == {"transfer.py", "project_file.py"}
