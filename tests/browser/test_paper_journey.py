import re

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.project.project import GROUPING
from tests.support.dashboard import choose, go_to, settle, type_in, upload
from tests.support.paths import ROOT

pytestmark = pytest.mark.browser

BALI = ROOT / "sample_data" / "bali_arrivals.csv"


def mape_of(page, model):
    return page.get_by_role("row").filter(has_text=model).last.get_by_role("cell").nth(2)


def test_from_an_upload_to_the_papers_figures_on_compare(server, page, bali):
    page.goto(f"{server.url}/Data")
    upload(page.get_by_test_id("stMain"), BALI)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("1982-01 to 2024-12", timeout=60_000)
    settle(page)
    choose(page, "From", "2009-01")
    choose(page, "To", "2019-12")
    go_to(page, "Decompose")
    page.get_by_text("As in the papers").click()
    settle(page)
    type_in(page, "Window", "59")
    type_in(page, "Groups", "1 | 2,3")
    type_in(page, "Groups", "1 | 2,3 | 4,5 | 6,7")

    go_to(page, "Models")
    choose(page, "Partner for Remainder", "WFTS Yu")
    type_in(page, "Candidate name", "**Mine** <b>")
    page.get_by_role("button", name="Keep as candidate").click()
    settle(page)

    choose(page, "Partner for Remainder", "None: it is left out")

    go_to(page, "Compare")
    type_in(page, "Origins", "1")
    expect(mape_of(page, GROUPING)).to_have_text("14.5")
    expect(mape_of(page, re.compile("Seasonal naive"))).to_have_text("8.6")
    mine = fc.model("ssa", window=59, groups="1 | 2,3 | 4,5 | 6,7", remainder="wfts-yu")
    expected = fc.compare(bali, [mine]).scores["mape"].iloc[0]
    expect(mape_of(page, "**Mine** <b>")).to_have_text(f"{expected:.1f}")

    go_to(page, "Decompose")
    expect(page.get_by_label("Window", exact=True)).to_have_value("59")
