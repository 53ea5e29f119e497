"""Marking cells on Data, and what becomes of the marks and of refusals."""

import io
import zipfile

import pandas as pd
import pytest

from forecasting.cli import main
from forecasting.project.file_format import load_project, save_project
from forecasting.project.project import Project

MARKS = {"dates": "A2:A4", "names": "C1"}


def office_file(count):
    months = pd.period_range("2020-01", periods=count, freq="M").strftime("%B %Y")
    lines = (f"Count for {month};{n % 3};{500 + n * 7 % 40}\n" for n, month in enumerate(months))
    return ("Entry;Desk;Visitors\n" + "".join(lines)).encode()


def upload(app, content, name="gate.csv"):
    app.main.get("file_uploader")[0].set_value([(name, content, "text/csv")]).run()
    assert not app.exception


def mark(app, kind, cells):
    app.session_state["adding:reading"] = True
    app.session_state["data:selection:gate.csv:"] = {"selection": {"cells": cells}}
    app.button(f"data:mark:{kind}").click().run()
    assert not app.exception


@pytest.fixture
def marked(open_page):
    """The project that marking a refused file gives."""
    app = open_page("Data")
    upload(app, office_file(40))
    assert "No dates were found" in app.error[0].value
    mark(app, "dates", [(1, "A"), (2, "A"), (3, "A")])
    assert list(app.dataframe[1].value) == ["Desk", "Visitors"]
    mark(app, "names", [(0, "C")])
    app.button("adding:start").click().run()
    return app.session_state["project"]


def test_marks_are_saved_and_read_next_months_file(marked, open_page):
    assert dict(marked.reading) == MARKS and marked.data.names == ["Visitors"]
    app = open_page("Data", load_project(save_project(marked)))
    upload(app, b"month,Visitors\n2023-05,500\n", "typed.csv")
    app.button("adding:add").click().run()
    upload(app, office_file(42))
    app.button("adding:add").click().run()
    assert len(app.session_state["project"].y) == 42


def test_the_command_line_uses_the_saved_marks(marked, tmp_path):
    (project := tmp_path / "p.json").write_bytes(save_project(marked))
    (data := tmp_path / "next.csv").write_bytes(office_file(41))
    assert not main(
        ["report", str(project), "--data", str(data), "--save", "--out", str(tmp_path / "a.html")]
    )
    assert len(load_project(project.read_bytes()).y) == 41


def test_a_button_without_a_selection_says_what_to_do(open_page):
    app = open_page("Data")
    upload(app, office_file(40))
    mark(app, "values", [])
    assert any("First drag" in error.value for error in app.error)


def test_a_refusal_ends_with_the_next_change_or_page(open_page):
    app = open_page("Data")
    upload(app, b"just words")
    assert app.error
    assert not app.text_input("data:test").set_value("6").run().error
    upload(app, b"just words")
    assert not app.switch_page("pages/5_Forecast.py").run().error


def test_a_project_file_opens_and_an_archive_names_its_tables(open_page):
    app, saved = open_page("Data"), Project.of_sample("indonesia_exports")
    upload(app, save_project(saved), "mine.eigencast.json")
    assert app.session_state["project"] == saved
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("download/arrivals.csv", "d,a\n2019,1\n")
    upload(app, file.getvalue(), "download.zip")
    assert "Unpack" in app.error[0].value and "arrivals" in app.error[0].value
