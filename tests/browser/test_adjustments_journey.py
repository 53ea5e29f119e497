"""A new route to one gate is made official and issued, and then next month's file comes in."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from docx import Document
from playwright.sync_api import expect
from pptx import Presentation

from forecasting.cli import main
from forecasting.project.dataset import Dataset
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from tests.browser.test_briefing_journeys import download, upload_in, visit
from tests.support.briefings import stands_for
from tests.support.dashboard import choose, go_to, settle, type_in, upload
from tests.support.markets import GATES, markets, with_totals

pytestmark = pytest.mark.browser

ROUTE = 4000


def gates(months, route=0):
    """The data to some month of 2010. The route opens in July."""
    table = markets(GATES, 67, "M", noise=0.01)[: 60 + months]
    table.loc["2010-07":, "Sea"] += route
    return with_totals(table, {"Total": GATES})


def file_of(table, folder):
    table.to_csv(path := folder / f"to-{table.index[-1]}.csv")
    return path


def workbook(path):
    return pd.read_excel(io.BytesIO(path.read_bytes()), None, index_col=0, engine="openpyxl")


def test_a_route_is_counted_once_and_every_page_and_export_agrees(server, page, tmp_path):
    visit(page, f"{server.url}/Data")
    upload(page.get_by_test_id("stMain"), file_of(gates(6), tmp_path))
    settle(page)
    go_to(page, "Forecast")
    headline = page.locator(".headline")
    by_the_model = headline.inner_text()
    page.get_by_role("tab", name="Adjustments").click()
    settle(page)
    choose(page, "Applies to", "Sea")
    type_in(page, "Size", str(ROUTE))
    type_in(page, "Name", "New ferry")
    page.get_by_role("button", name=re.compile("Add$")).click()
    expect(page.get_by_text(re.compile(r"Effect on 2010.{1,3}\+24,000"))).to_be_visible()
    settle(page)
    expect(headline).to_have_text(by_the_model)

    choose(page, "Counts as", "Official")
    expect(headline).not_to_have_text(by_the_model)
    page.get_by_text("Forecasts on record").click()
    page.get_by_role("button", name="Put the present forecast on record now").click()
    settle(page)
    issued = workbook(download(page, "Workbook (Excel)", tmp_path))["Markets"]
    gaps = issued["Forecast, 2010"] - issued["Model alone"]
    assert gaps.dropna().to_dict() == pytest.approx({"Total": 6 * ROUTE, "Sea": 6 * ROUTE})

    upload_in(page, "Add data", file_of(gates(7, ROUTE), tmp_path))
    page.get_by_role("button", name="Add to this project").click()
    expect(page.get_by_text("our judgement has beaten the model").first).to_be_visible()
    settle(page)
    said, sheets = headline.inner_text(), workbook(download(page, "Workbook (Excel)", tmp_path))
    by_gate = sheets["Markets"]["Forecast, 2010"]
    figure = re.search(r"is ([\d,]+\d)", said)[1]
    assert stands_for(figure, by_gate["Total"])
    assert by_gate[GATES].sum() == pytest.approx(by_gate["Total"])
    assert sheets["Totals"].loc["Headline", "Total"] == pytest.approx(by_gate["Total"])

    # It is what the data without the route would give, and the route once in each month.
    saved = download(page, "Save project", tmp_path)
    plain = Project.of(Dataset.of(gates(7), "a.csv"))
    for name, route in (("Total", ROUTE), ("Sea", ROUTE), ("Air", 0)):
        official = sheets["Forecasts" if name == "Total" else "Forecasts by market"][name]
        np.testing.assert_allclose(official, Forecasts(plain).outlook(name).mean + route, rtol=1e-6)

    html = download(page, "Web page", tmp_path).read_text("utf-8")
    note = Document(download(page, "Note (Word)", tmp_path))
    deck = Presentation(download(page, "Slides (PowerPoint)", tmp_path))
    shapes = [shape for slide in deck.slides for shape in slide.shapes if shape.has_text_frame]
    assert main(["report", str(saved), "--out", str(tmp_path / "command.html")]) == 0
    for text in (
        html,
        " ".join(note.element.itertext()),
        " ".join(shape.text_frame.text for shape in shapes),
        (tmp_path / "command.html").read_text("utf-8"),
    ):
        assert said in text and "Without our adjustments, the model gives" in text
    go_to(page, "Many series")
    expect(page.locator(".ssa-cards b").first).to_contain_text(figure)
