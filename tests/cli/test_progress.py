"""A command shows its progress on a terminal, and nowhere else."""

import sys

import pytest

import forecasting as fc
from forecasting.cli import main
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import save_project
from forecasting.project.project import Project
from tests.support.briefings import briefed


@pytest.mark.parametrize(
    "command",
    [
        "forecast bali.csv --model theta",
        "compare bali.csv --models theta",
        "report bali.json --out note.xlsx",
    ],
)
def test_a_bar_is_drawn_only_on_a_terminal_and_changes_no_table(
    command, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    bali = fc.sample("bali_arrivals").loc["2014":"2017"]
    bali.to_csv("bali.csv")
    project = briefed(Project.of(Dataset.of(bali, "bali.csv")), model="theta")
    (tmp_path / "bali.json").write_bytes(save_project(project))
    assert main(command.split()) == 0
    piped = capsys.readouterr()

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert main(command.split()) == 0
    seen = capsys.readouterr()
    assert seen.out == piped.out
    assert "0:00:0" in seen.err
    assert "0:00:0" not in piped.err
    assert all(line in seen.err for line in piped.err.splitlines())
