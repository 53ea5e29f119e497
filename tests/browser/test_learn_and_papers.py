import pytest
from playwright.sync_api import expect

import forecasting as fc
from tests.support.dashboard import go_to, settle

pytestmark = pytest.mark.browser


def test_a_teacher_follows_a_link_turns_on_the_projector_and_moves_on(server, page):
    page.goto(f"{server.url}/Learn?lesson=fuzzy")
    settle(page)
    expect(page.get_by_role("heading", name="Fuzzy time series")).to_be_visible()
    page.get_by_text("Projector", exact=True).click()
    settle(page)
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.get_by_role("button", name="Next: Fool yourself").click()
    settle(page)
    assert "lesson=fooling" in page.url and "projector=on" in page.url
    expect(page.get_by_text("Flattering MAPE")).to_be_in_viewport()


def test_a_papers_set_up_reaches_the_compare_page(server, page):
    page.goto(f"{server.url}/Papers")
    settle(page)
    page.get_by_role("button", name="Load this set-up").click()
    settle(page)
    go_to(page, "4. Compare")
    expect(page.get_by_text("Paper: SSA-WFTS Chen").first).to_be_visible()
    expect(page.get_by_text("The calculation broke down")).to_have_count(0)


def test_an_uploaded_table_replaces_the_total(server, page, tmp_path):
    total = fc.sample("bali_arrivals")["arrivals"].loc["2004":"2017"]
    total.to_frame("North").assign(South=total + 5000).to_csv(tmp_path / "two.csv")
    page.goto(f"{server.url}/Papers?paper=sarima-elm")
    settle(page)
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(tmp_path / "two.csv")
    expect(page.get_by_text("mean of 2 series")).to_be_visible(timeout=90_000)
