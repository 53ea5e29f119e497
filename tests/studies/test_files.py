"""A study as a Word file, a workbook and a ZIP, from Python and from the command line."""

import io
import re
import runpy
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import docx
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import forecasting as fc
from forecasting.cli import main
from forecasting.i18n import speaking
from forecasting.i18n.catalogues import file_of, read_file, translations
from forecasting.reports.docx.equations import omml
from forecasting.reports.pictures import picture
from forecasting.reports.xlsx.study import study_workbook
from forecasting.studies import cells, figures
from forecasting.studies.analysis import Analysis
from forecasting.studies.chapter import chapter_of
from forecasting.studies.experiment import Experiment
from forecasting.studies.working import P_VALUE
from tests.support.paths import ROOT

NAME = '=<b>$x$ & "y"\x0b'
Y = fc.sample("bali_arrivals")["arrivals"].loc["2015":"2019"].rename(NAME)


@pytest.fixture(scope="module")
def study():
    return fc.study(Y, "sarima-elm", "10%", rivals=["theta"])


@pytest.fixture(scope="module")
def archive(study, tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.zip"
    study.save(path, "id")
    return zipfile.ZipFile(path)


def document_of(archive):
    return docx.Document(io.BytesIO(archive.read("study.docx")))


def test_every_table_and_figure_is_numbered_in_order_and_referred_to(archive):
    document = document_of(archive)
    captions = [p.text for p in document.paragraphs if p.style.name == "Caption"]
    text = " ".join(p.text for p in document.paragraphs if p.style.name == "Normal")
    for word, count in (("Tabel", len(document.tables)), ("Gambar", len(document.inline_shapes))):
        labels = [f"{word} {number}" for number in range(1, count + 1)]
        assert [each.split(".")[0] for each in captions if each.startswith(word)] == labels
        assert all(f"({label})" in text for label in labels)


def test_the_document_has_equations_references_and_the_workbooks_numbers(archive, study):
    document = document_of(archive)
    assert len(document.element.xpath("//m:oMath")) > 5
    assert any(p.text.startswith("Huang, G.-B.") for p in document.paragraphs)
    assert document.paragraphs[0].text.startswith('=<b>$x$ & "y"')
    scores = next(t for t in document.tables if t.cell(0, 0).text == "Jenis skor")
    shown = [row.cells[3].text for row in scores.rows[1:]]
    assert shown == [f"{each:.3f}".replace(".", ",") for each in study.tables["scores"]["MAPE (%)"]]


def test_the_workbook_has_every_table_in_full(archive, study):
    sheets = pd.read_excel(
        io.BytesIO(archive.read("study.xlsx")), sheet_name=None, engine="openpyxl"
    )
    contents = sheets.pop("Daftar isi").set_index("Nama di Python")["Lembar"]
    assert set(contents.index) == set(study.tables)
    for key, table in study.tables.items():
        cells = sheets[contents[key]].iloc[:, table.index.nlevels :]
        is_float = (table.dtypes == "float64").to_numpy()
        assert cells.loc[:, is_float].to_numpy(dtype=float) == pytest.approx(
            table.loc[:, is_float].to_numpy(), nan_ok=True
        )


def test_each_figure_comes_for_print_as_png_and_svg(archive):
    names = [name for name in archive.namelist() if name.endswith(".png")]
    assert len(names) == len(document_of(archive).inline_shapes)
    for name in names:
        image = Image.open(io.BytesIO(archive.read(name)))
        assert image.width > 1800 and image.info["dpi"] == pytest.approx((300, 300), abs=0.1)
        ElementTree.fromstring(archive.read(name.replace(".png", ".svg")))


def test_the_script_makes_the_same_tables(archive, study, tmp_path, monkeypatch):
    archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(type(study), "save", lambda *_, **__: None)
    again = runpy.run_path("study.py")["study"].tables
    assert list(again) == list(study.tables)
    for key, table in study.tables.items():
        pd.testing.assert_frame_equal(again[key], table)


def test_an_equation_is_words_own_markup():
    tags = re.findall(r"<m:(\w+)>", omml(r"\hat{y}_t^2 = \frac{\sum_{i}{(a_i)}}{\sqrt{n}}"))
    structure = [tag for tag in tags if tag in ("sSubSup", "acc", "f", "nary", "d", "sSub", "rad")]
    assert structure == ["sSubSup", "acc", "f", "nary", "d", "sSub", "rad"]


@pytest.mark.parametrize(
    ("name", "language", "words"), [("a.pdf", "en", ".docx"), ("a.xlsx", "fr", "'fr'")]
)
def test_an_unknown_format_or_language_is_refused(study, tmp_path, name, language, words):
    with pytest.raises(fc.InputError, match=words):
        study.save(tmp_path / name, language)
    assert not list(tmp_path.iterdir())


def test_the_command_writes_each_file_and_never_over_its_input(tmp_path, capsys):
    data, out = tmp_path / "bali.xlsx", tmp_path / "chapter.docx"
    Y.rename("arrivals").set_axis(Y.index.astype(str)).to_excel(data)
    content, words = data.read_bytes(), ["study", str(data), "--model", "theta", "--test", "20%"]
    assert main([*words, "--out", str(data)]) == 2 and data.read_bytes() == content
    assert main([*words, "--out", str(out)]) == 0
    assert "Multi-step,Theta,12," in capsys.readouterr().out
    assert docx.Document(out).paragraphs[0].text == "Arrivals: forecasting with Theta"


def test_the_tables_need_neither_matplotlib_nor_word():
    code = (
        "import sys, forecasting as fc; fc.study(fc.sample().iloc[:30, 0], 'snaive', 1); "
        "assert not {'matplotlib', 'docx'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


def test_a_small_coefficient_keeps_its_digits_beside_a_large_constant():
    spec = fc.model(
        "sarima", order=(0, 1, 1), seasonal_order=(0, 0, 0), constant=True, transform="none"
    )
    analysis = Analysis(Experiment.of(Y, {"Mine": spec}, 1, 1, "arrivals"), "Bali")
    table = analysis.tables["sarima_parameters"].table
    shown = cells.written(cells.flattened(table.frame), table.has_unlike_rows)["Estimate"]
    theta, constant = table.frame.iloc[:, 0]
    assert abs(constant) > 1000 and shown[0] == f"{theta:.4f}".replace("-", "−")


def test_numbers_are_rounded_by_their_column():
    frame = pd.DataFrame(
        {"a": [396720.4, -12.6], "b": [14.5153, np.nan], "c": [3.7e14, 2.0], P_VALUE: [0.0002, 0.5]}
    )
    assert cells.written(frame, False).to_numpy().tolist() == [
        ["396,720", "14.515", "3.700\u00a0×\u00a010¹⁴", "< 0.001"],
        ["−13", "–", "2.000\u00a0×\u00a010⁰", "0.500"],
    ]


def test_a_forecast_that_explodes_leaves_the_chart_readable():
    actual = Y.iloc[-12:]
    wild = pd.Series(10.0 ** np.arange(5, 125, 10), actual.index)
    plot = figures.over_time("arrivals", [("Actual", "actual", actual), ("Wild", "model", wild)])
    assert np.nanmax(plot.traces[1].values) == 1e5
    assert picture(plot, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["auto", "tbats", "ssa-wfts-yu", "ssa-mlp", "svr"])
def test_every_sentence_of_a_chapter_has_a_translation(name, monkeypatch):
    analysis = Analysis(Experiment.of(Y, {"Mine": fc.model(name)}, 2, 1, "arrivals"), "Bali")
    asked, catalogue = set(), translations("id")
    monkeypatch.setattr(catalogue, "gettext", lambda text: asked.add(text) or text)
    with speaking("id"):
        chapter_of(analysis), study_workbook(analysis)
    known = {entry.id for entry in read_file(file_of("id"))}
    worded = {text for text in asked if re.search("[a-z]", re.sub(r"\{[^}]*\}", "", text))}
    assert len(worded) > 100 and worded <= known
