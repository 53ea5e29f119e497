"""No command writes over its inputs, or leaves old results beside new ones."""

import stat
from pathlib import Path

import pytest

import forecasting as fc
from forecasting.cli import main
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.project import Project
from tests.support.briefings import briefed, office_template, picture

BATCH = "--model snaive --horizon 4 --jobs 1 --no-intervals"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bali = fc.sample("bali_arrivals").loc["2014":"2016-07"]
    project = Project.of(Dataset.of(bali.iloc[:-1], "bali.csv")).but(treatment=UNTREATED)
    for name in ("a.json", "b.json", "project.html"):
        Path(name).write_bytes(save_project(briefed(project, model="theta")))
    bali.to_timestamp().to_excel("bali.xlsx")
    Path("link.xlsx").symlink_to("bali.xlsx")
    Path("logo.png").write_bytes(picture())
    Path("office.pptx").write_bytes(office_template())
    Path("own").mkdir()
    for name in ("markets.csv", "own/forecasts.csv", "own/scores.csv"):
        fc.sample("australia_arrivals").loc["2005":].to_csv(name)
    Path("own/parts.csv").write_text("series,parent\nUK,All\nUS,All\n")


def run(words):
    return main(words.split())


def files_in(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "words",
    [
        "report a.json --data bali.xlsx --out bali.xlsx",
        "report a.json --data bali.xlsx --out link.xlsx",
        "report a.json --data link.xlsx --out own/../bali.xlsx",
        "report a.json --data bali.xlsx --out a.html --save bali.xlsx",
        "report a.json --template office.pptx --out office.pptx",
        "report a.json --logo logo.png --out a.html --save logo.png",
        "report project.html --out project.html",
        "report a.json b.json --out a.html --save b.json -",
        f"batch own/forecasts.csv --out own {BATCH}",
        f"batch markets.csv own/scores.csv --out own/../own {BATCH}",
        f"batch markets.csv --parts own/scores.csv --out own {BATCH}",
        f"batch own/parts.csv --add-up --out own {BATCH}",
    ],
)
def test_a_command_that_would_replace_an_input_does_nothing(words, capsys):
    before = files_in(".")
    assert run(words) == 2
    (said,) = capsys.readouterr().err.splitlines()
    assert "would replace" in said
    assert files_in(".") == before


def test_a_project_saved_through_a_link_stays_private_and_linked():
    Path("a.json").chmod(0o600)
    Path("latest.json").symlink_to("a.json")
    assert run("report latest.json --data bali.xlsx --out a.html --save") == 0
    assert Path("latest.json").is_symlink()
    assert load_project(Path("a.json").read_bytes()).end == "2016-07"
    assert stat.S_IMODE(Path("a.json").stat().st_mode) == 0o600


def test_a_batch_deletes_the_parts_of_an_earlier_run_unless_they_were_edited():
    parts = Path("out/parts.csv")
    for edit in (b"", b"Fiji,All\r\n"):
        assert run(f"batch markets.csv --out out --total All {BATCH}") == 0
        parts.write_bytes(parts.read_bytes() + edit)
        assert run(f"batch markets.csv --out out {BATCH}") == 0
        assert parts.exists() == bool(edit)


@pytest.mark.parametrize("flags", ["", "--parts own/../own/parts.csv"])
def test_a_batch_keeps_a_parts_file_that_it_did_not_write(flags):
    before = Path("own/parts.csv").read_bytes()
    assert run(f"batch markets.csv --out own {flags} {BATCH}") == 0
    assert Path("own/parts.csv").read_bytes() == before


def test_a_workbook_that_is_open_leaves_all_the_old_results(monkeypatch):
    assert run(f"batch markets.csv --out out --total All {BATCH}") == 0
    before, replace = files_in("out"), Path.replace

    def refuse_the_workbook(draft, target):
        if target.name == "results.xlsx":
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refuse_the_workbook)
    assert run(f"batch markets.csv --out out --to 2010 {BATCH}") == 2
    assert files_in("out").items() >= before.items()
