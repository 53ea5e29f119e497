"""The manual is true: its examples run, and its tables are current."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import forecasting as fc
from docs import settings
from forecasting.cli import main
from forecasting.project.file_format import save_project
from forecasting.project.project import Project
from tests.support.manual import DOCS, FENCED, PAGES
from tests.support.paths import ROOT

DEVELOPMENT = DOCS / "development.md"  # its examples change the catalogue, so they run apart


def blocks(page, language):
    return [code for kind, code in FENCED.findall(page.read_text("utf-8")) if kind == language]


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [
        shlex.split(line, comments=True)[1:] for line in lines if re.match(r"eigencast \w", line)
    ]


def pages_with(examples):
    found = [page for page in PAGES if page != DEVELOPMENT and examples(page)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    """With the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    Path("sample_data").symlink_to(ROOT / "sample_data")
    table = fc.sample("bali_arrivals").rename(index=str)
    table.to_excel("arrivals.xlsx")
    for year in ("2023", "2024"):
        table.filter(like=year, axis=0).to_excel(f"{year}.xlsx")
    Path("bali.eigencast.json").write_bytes(save_project(Project.of_sample()))


@pages_with(lambda page: blocks(page, "python"))
def test_the_python_examples_run(page, readers_folder):
    names = {"fc": fc}
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), names)


@pages_with(commands)
def test_the_commands_run(page, readers_folder, capsys):
    for arguments in commands(page):
        assert main(arguments) == 0, capsys.readouterr().err


def test_the_notebook_runs_and_gives_what_it_says(monkeypatch):
    monkeypatch.chdir(DOCS)
    names = {}
    for cell in json.loads(Path("bali.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    errors, forecast = names["one_year"].scores["mape"], names["forecast"]
    assert errors["Seasonal naive"] < round(errors["As in the paper"], 3) == 14.515
    assert len(forecast) == 12 and any("COVID" in note for note in forecast.attrs["notes"])


def test_the_model_that_is_added_passes_the_contract():
    arguments = ["-q", "-p", "no:cacheprovider", "tests/models/test_contract.py", "-k", "mean"]
    ending = f"import pytest\nraise SystemExit(pytest.main({arguments!r}))"
    program = "\n".join([*blocks(DEVELOPMENT, "python"), ending])
    run = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0 and " passed" in run.stdout, run.stdout + run.stderr


def test_the_lists_of_settings_are_current():
    assert settings.PAGE.read_text("utf-8") == settings.page(), "Run python -m docs.settings"
