"""Files that leave the dashboard, and come back to it."""

import csv
import json
import os
import re

import docx
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import forecasting as fc
from tests.support.dashboard import go_to, serve, settle, upload

pytestmark = pytest.mark.browser


def with_data(page, server, name, content):
    page.goto(f"{server.url}/Data")
    file = {"name": name, "mimeType": "text/csv", "buffer": content.encode()}
    upload(page.get_by_test_id("stMain"), file)
    expect(page.get_by_test_id("stSidebar")).to_contain_text(name, timeout=90_000)
    settle(page)
    return page


def download(page, button):
    with page.expect_download() as started:
        button.click()
    return started.value


def save(page):
    return download(page, page.get_by_role("button", name="Save project"))


def test_two_visitors_whose_large_projects_differ_in_one_cell_each_save_their_own(
    server, browser, page
):
    values = np.random.default_rng(0).integers(100_000, 999_999, (240, 700))
    months = pd.period_range("2000-01", periods=240, freq="M", name="date")
    table = pd.DataFrame(values, months).add_prefix("Market ")
    with browser.new_context() as other:
        visitors = {111_111: page, 222_222: other.new_page()}
        for secret, tab in visitors.items():
            table.iloc[100, 175] = secret
            with_data(tab, server, "markets.csv", table.to_csv())
        for secret, tab in visitors.items():
            saved = save(tab)
            content = saved.path().read_bytes()
            assert len(content) > 2**20
            assert json.loads(content)["project"]["data"]["columns"][175]["values"][100] == secret
            assert saved.suggested_filename == "markets.eigencast.json"


def test_a_small_sparse_file_gives_a_project_over_50_mb_that_opens_again(server, browser, page):
    days = pd.period_range("2000-01-01", periods=6000, freq="D")
    rows = [f"{day},Shop 0,{number % 7 + 1}" for number, day in enumerate(days)]
    rows += [f"{day},Shop {shop},{shop % 9}" for shop in range(1, 1900) for day in days[-3:]]
    with_data(page, server, "sparse.csv", "\n".join(["date,shop,sales", *rows]))
    saved = save(page).path()
    assert saved.stat().st_size > 50 * 2**20
    with browser.new_context() as other:
        tab = other.new_page()
        tab.goto(f"{server.url}/Learn")
        tab.get_by_role("button", name="Open project").click(timeout=90_000)
        named = saved.rename(saved.with_suffix(".json"))
        upload(tab.get_by_test_id("stPopoverBody"), named)
        expect(tab.get_by_test_id("stSidebar")).to_contain_text("sparse.csv", timeout=90_000)


def test_a_data_file_over_50_mb_is_refused_with_that_limit(server, page, tmp_path):
    (path := tmp_path / "large.csv").write_bytes(b"2019-01,1\n" * 5_300_000)
    page.goto(f"{server.url}/Data")
    upload(page.get_by_test_id("stMain"), path)
    expect(page.get_by_test_id("stMain")).to_contain_text(
        re.compile(r"limit of 50 MB|must be 50\.0MB or smaller"), timeout=90_000
    )


def test_a_tables_own_csv_holds_no_formula_and_other_downloads_keep_their_names(server, page):
    # Without a dialog for saving, which a test cannot answer, the table gives a plain download.
    page.add_init_script("window.showSaveFilePicker = () => Promise.reject(new Error())")
    months = pd.period_range("2015-01", periods=48, freq="M", name="date")
    values = np.random.default_rng(0).integers(100, 200, (48, 2))
    with_data(page, server, "two.csv", pd.DataFrame(values, months, ["=A1+B1", "@x"]).to_csv())
    go_to(page, "Many series")
    page.get_by_test_id("stDataFrame").first.hover()
    exported = download(page, page.get_by_role("button", name="Download as CSV").first)
    with exported.path().open(encoding="utf-8-sig", newline="") as file:
        assert sorted([row[0] for row in csv.reader(file)][1:]) == ["\u2060=A1+B1", "\u2060@x"]
    workbook = download(page, page.get_by_role("button", name="Download the workbook"))
    assert workbook.suggested_filename == "x-markets.xlsx"


def test_the_first_visit_deletes_expired_recovery_copies_though_it_writes_none(page, tmp_path):
    (folder := tmp_path / "recovery").mkdir()
    for name in ("expired", "recent"):
        (folder / f"{name}.json").write_text("{}")
    os.utime(folder / "expired.json", (0, 0))
    with serve(env={"EIGENCAST_HOME": str(tmp_path)}) as fresh:
        page.goto(f"{fresh.url}/Learn")
        settle(page)
    assert [path.name for path in folder.iterdir()] == ["recent.json"]


def test_from_an_upload_to_the_word_file_in_three_clicks_and_a_chart_for_print(page, server):
    y = fc.sample("australia_arrivals")["Japan"].iloc[-28:]
    go_to(with_data(page, server, "japan.csv", y.to_csv()), "Compare")
    chart = page.locator(".js-plotly-plot").first
    chart.hover()
    with page.expect_download() as started:
        chart.locator(".modebar-btn").first.click()
    assert started.value.suggested_filename == "compare-forecasts.png"
    assert Image.open(started.value.path()).width == 2400
    page.get_by_role("tab", name="Write up").click()
    with page.expect_download(timeout=120_000) as started:
        page.get_by_role("button", name="Chapter (Word)").click()
    assert "Japan" in docx.Document(str(started.value.path())).paragraphs[0].text
