"""``batch --parts`` takes its file as Excel saves it."""

import pandas as pd
import pytest

import forecasting as fc
from forecasting.cli import main

PARTS = [["Türkiye", "Éurasie"], ["Korea, Rep.", "Éurasie"]]


@pytest.fixture
def batch(tmp_path):
    table = fc.sample("australia_arrivals").iloc[-24:, :2]
    table.set_axis([part for part, total in PARTS], axis=1).to_csv(tmp_path / "a.csv")
    words = ["batch", tmp_path / "a.csv", "--out", tmp_path / "out", "--model", "snaive"]
    words += ["--horizon", 4, "--jobs", 1, "--parts"]
    return lambda parts: main([*map(str, words), str(parts)])


@pytest.mark.parametrize(
    ("encoding", "separator"),
    [("cp1252", ","), ("cp1252", ";"), ("utf-16", "\t"), ("utf-8-sig", ";")],
)
def test_any_encoding_and_separator_is_read(batch, tmp_path, encoding, separator):
    table = pd.DataFrame(PARTS, columns=["Series", "Parent"])
    table.to_csv(tmp_path / "p.csv", sep=separator, encoding=encoding, index=False)
    assert batch(tmp_path / "p.csv") == 0
    assert pd.read_csv(tmp_path / "out" / "parts.csv").to_numpy().tolist() == PARTS


@pytest.mark.parametrize("content", [b"", b"a,b\n1,2\n", b"\x00\x01\x02\x03binary"])
def test_another_file_is_refused_by_name(batch, tmp_path, capsys, content):
    (tmp_path / "p.csv").write_bytes(content)
    assert batch(tmp_path / "p.csv") == 2
    assert "p.csv" in capsys.readouterr().err
