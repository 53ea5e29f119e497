import datetime
import io
import re
import zipfile
from html import escape

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from PIL import ImageFont
from pptx import Presentation

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.data.samples import PAPER_YEARS
from forecasting.data.shocks.shock import Shock
from forecasting.models.drivers.svr import DriverSvr
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Briefing, Target
from forecasting.project.dataset import Dataset
from forecasting.project.forecast_log import as_issued
from forecasting.project.project import Project, Scenario
from forecasting.reports.csv import csv_bytes
from forecasting.reports.export import export, rendered
from forecasting.reports.xlsx.briefing import forecast_table
from tests.support.briefings import ENGLISH, briefed, headline_of


def results_for(name="arrivals", start="2009", unit="", **briefing):
    y = fc.sample("bali_arrivals")["arrivals"].loc["2009":"2019"].to_numpy()
    table = pd.DataFrame({name: y}, index=pd.period_range(start, periods=len(y), freq="M"))
    project = Project.of(Dataset.of(table, f"{name}.xlsx", "BPS")).keeping(name, fc.model("theta"))
    treatment = Treatment(shocks=[Shock(first="2017-10", last="2018-01", label=name)])
    target = Target(value=7e6)
    return compute(
        briefed(project, unit, treatment=treatment, model=name, target=target, **briefing)
    )


@pytest.fixture(scope="module")
def results():
    return results_for()


def sheets_of(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def slides_of(content):
    return Presentation(io.BytesIO(content)).slides


def texts_of(slides):
    return [node.text for slide in slides for node in slide._element.xpath(".//a:t")]


def charts_of(slides):
    return [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]


def test_every_export_has_the_same_headline_and_the_record(results):
    book = sheets_of(rendered(results, ".xlsx"))
    for text in (
        rendered(results, ".html", full=True).decode(),
        "\n".join(texts_of(slides_of(rendered(results, ".pptx", full=True)))),
        "\n".join(str(row[1]) for row in book["Summary"].values),
    ):
        assert headline_of(write(results)) in text
        assert "BPS: arrivals.xlsx" in text
        assert "January 2009 to December 2019" in text
        assert "arrivals (Theta)" in text
        assert "(October 2017 to January 2018) was replaced" in text
        assert f"Eigencast {fc.__version__}" in text


def test_every_export_says_that_todays_forecast_is_not_the_issued_one(results):
    project, table = results.project, 2 * results.outlook.table
    outdated = compute(project.but(log=[as_issued(project, table)]))
    today, book = results.headline.value, sheets_of(rendered(outdated, ".xlsx"))
    for text in (
        rendered(outdated, ".html", full=True).decode(),
        "\n".join(texts_of(slides_of(rendered(outdated, ".pptx", full=True)))),
        "\n".join(str(row[1]) for row in book["Summary"].values),
    ):
        assert f"the total was {2 * today:,.0f} as issued and is {today:,.0f} today" in text
    columns = forecast_table(outdated)
    assert columns["Forecast (as issued)"].tolist() == table["mean"].tolist()
    assert columns["Upper 95% (as issued)"].tolist() == table["upper_95"].tolist()
    assert len(columns.columns) == len(forecast_table(results).columns) + 5


def test_the_user_can_name_the_source():
    assert b"Bank Indonesia: arrivals.xlsx" in rendered(
        results_for(source="Bank Indonesia"), ".html"
    )


def test_the_html_needs_nothing_outside_itself(results):
    page = rendered(results, ".html", "id", full=True).decode()
    assert '<html lang="id">' in page
    assert page.count('role="img"') == 9
    assert not re.search(r"https?:|src=|href=(?!.#)|url\((?!#)|@import|<script", page)


def test_the_decks_charts_are_native_and_hold_the_forecast(results):
    slides = slides_of(rendered(results, ".pptx", "id", full=True))
    assert not any(slide._element.xpath(".//p:pic") for slide in slides)
    fan = charts_of(slides)[2]
    areas, shocks, lines = fan.plots
    assert [series.values.count(None) for series in shocks.series] == [len(lines.categories) - 4]
    drawn = {series.name: series.values[-12:] for series in lines.series}
    table = results.outlook.table
    assert drawn["Prakiraan"] == pytest.approx(table["mean"].tolist())
    edges = pd.DataFrame([series.values[-12:] for series in areas.series]).cumsum()
    bounds = table[["lower_95", "lower_80", "upper_80", "upper_95"]]
    assert edges.T.to_numpy() == pytest.approx(bounds.to_numpy())
    # What "Edit data" opens must be what is drawn.
    sheet = sheets_of(fan.part.chart_workbook.xlsx_part.blob)["Sheet1"]
    (forecast,) = (series for series in lines.series if series.name == "Prakiraan")
    (cells,) = forecast._element.xpath("c:val//c:f/text()")
    column = [cell.value for (cell,) in sheet[cells.split("!")[1].replace("$", "")]]
    assert column[-12:] == pytest.approx(table["mean"].tolist())


def test_long_notes_and_tables_run_on_to_more_slides_and_stay_on_them():
    notes = "\n".join(f"Note {number}. " + "word " * 60 for number in range(20))
    deck = Presentation(
        io.BytesIO(rendered(results_for(notes=notes, horizon=60), ".pptx", full=True))
    )
    said = " ".join(texts_of(deck.slides))
    assert all(f"Note {number}." in said for number in range(20))
    assert "The first 36 of 60 rows" in said
    for shape in (shape for slide in deck.slides for shape in slide.shapes):
        assert shape.top + shape.height <= deck.slide_height
        assert shape.left + shape.width <= deck.slide_width


def test_dates_before_excels_calendar_and_control_characters_do_no_harm():
    results = results_for(start="1850", title="a\x00b\x0bc", unit="d\x07")
    assert "a b c · The outlook" in texts_of(slides_of(rendered(results, ".pptx", full=True)))
    assert sheets_of(rendered(results, ".xlsx"))["Data"]["A2"].value == "1850-01"


def test_the_workbook_has_real_dates_and_numbers(results):
    book = sheets_of(rendered(results, ".xlsx"))
    dated = ("Data", "Components", "Forecasts", "Intervals")
    assert {*dated, "Scores", "Settings"} <= set(book.sheetnames)
    for name in dated:
        for row in list(book[name].values)[1:]:
            assert isinstance(row[0], datetime.datetime)
            assert all(isinstance(cell, int | float) for cell in row[1:])
    intervals = pd.DataFrame(list(book["Intervals"].values)[1:]).set_index(0)
    assert intervals.to_numpy() == pytest.approx(results.outlook.table.to_numpy())
    assert intervals.index[0] == datetime.datetime(2020, 1, 1)
    assert ("model.treatment.shocks.1.first", "2017-10") in list(book["Settings"].values)


def test_the_workbooks_scores_follow_from_its_past_forecasts(results):
    book = pd.read_excel(io.BytesIO(rendered(results, ".xlsx")), None, engine="openpyxl")
    past = book["Past forecasts"]
    for model, mape in book["Scores"][["Model", "MAPE (%)"]].to_numpy():
        assert 100 * (past[model] / past["Actual"] - 1).abs().mean() == pytest.approx(mape)
    assert (past["Actual"] == results.project.y[past["Date"].dt.to_period("M")].to_numpy()).all()


@pytest.mark.parametrize("name", ["<script>", "=1+1", "**x**", "{0} {{x}} &amp;"])
def test_a_users_text_stays_text_everywhere(name):
    results = results_for(name, title=name, unit=name, notes=name)
    page = rendered(results, ".html", full=True).decode()
    assert f"<h1>{escape(name)}</h1>" in page
    assert f">{escape(name)} per month</text>" in page
    assert "<script" not in page

    slides = slides_of(rendered(results, ".pptx", full=True))
    assert {f"{name} · The latest month", f"{name} per month"} <= set(texts_of([slides[0]]))

    note = docx.Document(io.BytesIO(rendered(results, ".docx")))
    assert note.tables[0].cell(0, 0).paragraphs[0].text == name == note.paragraphs[-2].text

    content = rendered(results, ".xlsx")
    assert sheets_of(content)["Data"]["B1"].value == name
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert not any(b"<f>" in archive.read(part) for part in archive.namelist())

    header = csv_bytes(forecast_table(results)).decode("utf-8-sig").split(",")[1]
    assert header == ("'=1+1" if name == "=1+1" else name)


def test_export_follows_the_projects_language_unless_told_otherwise(results):
    project = results.project.but(briefing=results.project.briefing.but(language="id"))
    assert b"Seberapa andal" in export(project, ".HTML", full=True)
    assert b"Can we trust it?" in export(project, ".html", "en", full=True)


@pytest.mark.parametrize(("suffix", "language"), [(".pdf", None), ("", None), (".html", "fr")])
def test_an_unknown_format_or_language_is_refused(results, suffix, language):
    with pytest.raises(fc.InputError, match=r"\.pptx|en or id"):
        export(results.project, suffix, language)


def test_scenarios_are_exported_with_their_failures_and_their_names_as_text():
    project = Project.of_sample("bali_arrivals_and_rupiah")
    driver = project.data.names[1]

    def scenario(name, freq):
        table = pd.DataFrame({driver: 90_000.0}, pd.period_range("2020", periods=12, freq=freq))
        return Scenario(name=name, drivers=Dataset.of(table, name))

    project = project.keeping("SVR, rupiah", DriverSvr(drivers=[driver])).but(
        scenarios=[scenario("=1+1", "M"), scenario("Kuartal", "Q")],
        model="SVR, rupiah",
        briefing=Briefing(language="id"),
    )
    results = compute(project)
    slides = slides_of(rendered(results, ".pptx", full=True))
    said = " ".join(texts_of(slides))
    assert "Asumsi “Kuartal”. Asumsi ini tidak dapat dihitung." in said
    assert "Asumsi “=1+1”. IDR per USD berada jauh" in said
    sheets = (sheets_of(c.part.chart_workbook.xlsx_part.blob)["Sheet1"] for c in charts_of(slides))
    assert [cell.data_type for sheet in sheets for cell in sheet[1] if cell.value == "=1+1"] == [
        "s",
        "s",
    ]
    assert sheets_of(rendered(results, ".xlsx"))["Skenario"]["C1"].value == "=1+1"


def test_the_workbook_is_in_the_briefings_language(results):
    book = sheets_of(rendered(results, ".xlsx", "id"))
    headings = [cell.value for sheet in book for cell in sheet[1]]
    summary = [text for row in book["Ringkasan"].values for text in row]
    assert not ENGLISH.findall(" ".join([*book.sheetnames, *headings, *summary]))
    assert "Perubahan y-on-y (%)" in headings


@pytest.mark.parametrize("language", ["en", "id"])
def test_text_fits_its_box_on_every_slide_even_in_a_wide_font(results, language):
    try:
        fonts = {
            bold: ImageFont.truetype(f"DejaVuSans{'-Bold' * bold}.ttf", 100)
            for bold in (False, True)
        }
    except OSError:
        pytest.skip("DejaVu Sans is not installed")
    slides = slides_of(rendered(results, ".pptx", language, full=True))
    for shape in (shape for slide in slides for shape in slide.shapes if shape.has_text_frame):
        height = 0
        for (run,) in (paragraph.runs for paragraph in shape.text_frame.paragraphs):
            font, lines = fonts[run.font.bold is not False], [""]
            for word in run.text.split():
                longer = f"{lines[-1]} {word}".strip()
                fits = font.getlength(longer) * run.font.size / 100 <= shape.width
                lines[-1:] = [longer] if fits else [lines[-1], word]
            height += 1.17 * run.font.size * len(lines)
        assert height <= shape.height, shape.text_frame.text


@pytest.mark.parametrize(
    ("scale", "words", "back"), [("sqrt", "square root", np.square), ("log", "log", np.exp)]
)
def test_model_parts_say_their_scale_and_make_up_the_forecast(scale, words, back):
    project = Project.of_sample(span=PAPER_YEARS).keeping(
        "Mine", fc.model("ssa-elm", transform=scale)
    )
    content = export(project.but(model="Mine"), ".xlsx")
    sheet = pd.read_excel(io.BytesIO(content), "Model parts", index_col=0, engine="openpyxl")
    *parts, together, calendar, forecast = (column for _, column in sheet.items())
    assert all(f"({words} of arrivals)" in column.name for column in (*parts, together))
    assert forecast.name == "Forecast (arrivals)"
    np.testing.assert_allclose(sum(parts), together)
    np.testing.assert_allclose(back(together) + calendar, forecast)
