"""``eigencast report``: several projects, and the monthly round."""

import io

import openpyxl
import pytest
from pptx import Presentation

import forecasting as fc
from forecasting.cli import main
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import (
    earlier_forecasts,
    latest,
    standing,
)
from forecasting.project.project import Project
from tests.support.briefings import briefed, office_template, picture


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Two projects with data to June 2016, and the files of July and August for the first."""
    monkeypatch.chdir(tmp_path)
    for name, sample in (("bali", "bali_arrivals"), ("exports", "indonesia_exports")):
        project = Project.of(Dataset.of(fc.sample(sample).loc["2014":"2016-06"], f"{sample}.csv"))
        project = briefed(project.but(treatment=UNTREATED), model="theta")
        (tmp_path / f"{name}.json").write_bytes(save_project(project))
    for month in ("07", "08"):
        fc.sample("bali_arrivals").loc["2014" : f"2016-{month}"].to_csv(tmp_path / f"{month}.csv")
    return tmp_path


def report(words):
    return main(["report", *words.split()])


def test_the_monthly_round_is_one_command(folder):
    before = (folder / "bali.json").read_bytes()
    assert report("bali.json --data 07.csv --out a.html --save july.json") == 0
    assert (folder / "bali.json").read_bytes() == before
    july = load_project((folder / "july.json").read_bytes())
    assert july.end == "2016-07" and standing(july)
    assert report("july.json --data 08.csv --out a.html --out a.xlsx --save") == 0
    august = load_project((folder / "july.json").read_bytes())
    (kept,) = earlier_forecasts(august)[1:]
    assert kept.but(is_on_record=False, next_data="") == latest(july)
    assert "With data to July 2016, 2016 was forecast at" in (folder / "a.html").read_text("utf-8")
    assert openpyxl.load_workbook(folder / "a.xlsx")["Issued forecasts"].max_row == 1 + 18 + 17


@pytest.mark.parametrize(
    ("heading", "factor", "flags"),
    [
        ("arrivals", 1e-3, "--data-is times-1000"),
        ("wisman", 1, "--column wisman"),
        ("wisman", 1e3, "--column wisman --data-is times-0.001"),
    ],
)
def test_a_doubtful_file_is_refused_until_a_flag_says_what_it_is(
    folder, capsys, heading, factor, flags
):
    y = fc.sample("bali_arrivals")["arrivals"].loc["2014":"2016-08"]
    (y.iloc[-2:] * factor + 0.0).rename(heading).to_csv(folder / "new.csv", float_format="%.4f")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert report("bali.json --data new.csv --out a.html --save") == 2
    assert flags.split()[0] in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert report(f"bali.json --data new.csv --out a.html --save {flags}") == 0
    assert "New months: 2016-07 to 2016-08" in capsys.readouterr().err
    assert load_project((folder / "bali.json").read_bytes()).y.equals(y)


def test_arrivals_are_added_to_exports_only_as_a_new_series(folder):
    exports = load_project((folder / "exports.json").read_bytes())
    assert report("exports.json --data 08.csv --out a.html --save") == 2
    assert report("exports.json --data 08.csv --column arrivals --out a.html --save") == 2
    assert report("exports.json --data 08.csv --data-is new-series --out a.html --save") == 0
    saved = load_project((folder / "exports.json").read_bytes())
    assert saved.y.equals(exports.y) and saved.data.names == ["exports_musd", "arrivals"]


def test_several_projects_make_one_briefing(folder, capsys):
    (folder / "logo.png").write_bytes(picture())
    (folder / "office.pptx").write_bytes(office_template())
    outs = "--out a.html --out a.pptx --out a.xlsx --language id --full"
    head = "--institution BI --date 2016-09-01 --logo logo.png --template office.pptx"
    assert report(f"bali.json exports.json --data 07.csv - {outs} {head}") == 0
    assert "Add --save" in capsys.readouterr().err
    page = (folder / "a.html").read_text("utf-8")
    assert page.count("BI · Terbit 1 September 2016") == 3
    assert (
        page.index("<h1>Bali arrivals")
        < page.index("<h1>Indonesia exports")
        < page.index("Lampiran")
    )
    assert "miliar" in page and "exports_musd" not in page
    deck = Presentation(io.BytesIO((folder / "a.pptx").read_bytes()))
    (table,) = (shape.table for shape in deck.slides[0].shapes if shape.has_table)
    assert [row.cells[0].text for row in table.rows][1:] == ["Bali arrivals", "Indonesia exports"]
    names = openpyxl.load_workbook(folder / "a.xlsx").sheetnames
    assert {"Ikhtisar", "1 Prakiraan", "2 Prakiraan"} <= set(names)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("bali.json exports.json --data 07.csv --save", "one value for each project"),
        ("bali.json --data 07.csv --logo 07.csv --save", "logo could not be read"),
        ("bali.json --data 07.csv --template 07.csv --save", "template could not be read"),
        ("bali.json --data 07.csv --column other --save", "has no series"),
        ("bali.json 07.csv --save", "07.csv: This is not an Eigencast project"),
        ("bali.json --data missing.csv --save", "missing.csv"),
        ("bali.json --data 07.csv --save a.html", "same name"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(folder, capsys, words, reason):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert report(f"{words} --out a.html") == 2
    assert reason in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
