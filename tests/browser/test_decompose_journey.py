import re

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import (
    click_point,
    go_to,
    point_at,
    settle,
    type_in,
)
from tests.support.paths import ROOT

pytestmark = pytest.mark.browser

REMAINDER = "chart => [...chart.querySelectorAll('.js-line')].at(-1).getAttribute('d')"


@pytest.fixture
def decompose(page, server):
    page.goto(f"{server.url}/Decompose")
    page.wait_for_selector(".point")
    settle(page)
    return page


def selected(page):
    return [
        int(word)
        for word in page.get_by_test_id("stMultiSelect").inner_text().split()
        if word.isdigit()
    ]


def drag(page, first, last, margin):
    (x0, y0), (x1, y1) = point_at(page, first), point_at(page, last)
    page.mouse.move(x0 - margin, y0 - margin)
    page.mouse.down()
    page.mouse.move(x1 + margin, y1 + margin, steps=4)
    page.mouse.up()
    settle(page)


def press(page, name):
    page.get_by_role("button", name=re.compile(rf"\b{name}")).click()
    settle(page)


def test_a_group_is_made_by_clicking_alone(decompose):
    page = decompose
    result = page.locator(".js-plotly-plot").nth(1)
    groups = page.get_by_role("textbox", name="Groups")
    before, seasons = result.evaluate(REMAINDER), groups.input_value()
    for position in (20, 21, 22, 20):  # a second click takes it out again
        click_point(page, position)
        settle(page)
    assert selected(page) == [22, 23]
    expect(result).to_contain_text("Selected: 22-23")
    press(page, "Make group")
    expect(groups).to_have_value(f"{seasons} | 22-23")
    assert result.evaluate(REMAINDER) != before

    go_to(page, "Home")
    go_to(page, "Decompose")
    expect(groups).to_have_value(f"{seasons} | 22-23")
    page.locator(".st-key-history-undo button:visible").click()
    settle(page)
    assert result.evaluate(REMAINDER) == before


def test_no_click_is_lost_while_the_page_is_busy(decompose):
    page = decompose
    places = [point_at(page, number - 1) for number in (15, 16, 17, 18, 19, 20, 16, 22, 23)]
    for pause, (x, y) in enumerate(places):
        page.mouse.click(x, y)
        page.wait_for_timeout(30 * pause)  # so that clicks land at every stage of a redraw
    settle(page)
    assert selected(page) == [15, 17, 18, 19, 20, 22, 23]


def test_the_trend_takes_clicks_too(decompose):
    page = decompose
    page.get_by_role("tab", name="Stage 1: trend").click()
    settle(page)
    for position in (1, 2, 3, 2):
        click_point(page, position)
    expect(page.get_by_test_id("stMultiSelect")).to_have_text(re.compile(r"^\D*1\D*2\D*4\D*$"))


def test_a_zoom_outlasts_a_regrouping_and_the_charts_follow_the_window(decompose):
    page, years = decompose, "chart => chart.layout.xaxis.range"
    result = page.locator(".js-plotly-plot").nth(1)
    whole, box = result.evaluate(years), result.bounding_box()
    page.mouse.move(box["x"] + 200, box["y"] + 60)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 60, steps=4)
    page.mouse.up()
    zoomed = result.evaluate(years)
    type_in(page, "Groups", "1-2 | 3-7")
    assert result.evaluate(years) == zoomed != whole
    expect(result.locator(".textpoint").get_by_text("Remainder")).to_be_in_viewport()

    page.set_viewport_size({"width": 1700, "height": 768})
    page.wait_for_function(
        "([chart, was]) => chart.querySelector('svg').clientWidth > was + 100",
        arg=[result.element_handle(), box["width"]],
    )


def test_boxes_matrix_cells_and_pictures_select(decompose):
    page = decompose
    type_in(page, "Groups", "1-2 | 3-7")
    drag(page, 3, 6, 5)
    assert selected(page) == [4, 5, 6, 7]
    press(page, "Move")
    press(page, "Send to the remainder")
    page.get_by_role("tab", name="W-correlations").click()
    settle(page)
    expect(page.get_by_role("button", name="Make group")).to_be_in_viewport(ratio=1)
    click_point(page, 8 * 24 + 9)
    settle(page)
    drag(page, 14 * 25, 15 * 25, 3)
    page.get_by_role("tab", name="Components").click()
    settle(page)
    pictures = page.locator(".js-plotly-plot").nth(1).bounding_box()
    page.mouse.click(
        pictures["x"] + 0.45 * pictures["width"], pictures["y"] + 0.45 * pictures["height"]
    )
    settle(page)
    assert selected(page) == [5, 9, 10, 15, 16]
    press(page, "Move")
    press(page, "Add to 12-month cycle")
    expect(page.get_by_role("textbox", name="Groups")).to_have_value("1-2,5,9-10,15-16 | 3")


def test_from_all_of_bali_to_the_comparison_in_ten_clicks_without_scrolling(page, server):
    clicks = []

    def click(target, *effects):
        expect(target).to_be_in_viewport(ratio=0.9)
        box = target.bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        clicks.append(target)
        settle(page)
        for effect in effects:
            expect(effect).to_be_in_viewport(ratio=0.9)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0

    def link(name):
        return page.get_by_test_id("stSidebar").get_by_role("link", name=name)

    page.goto(f"{server.url}/Data")
    settle(page)
    with page.expect_file_chooser() as chooser:
        click(page.get_by_test_id("stMain").get_by_test_id("stFileUploaderDropzone"))
    chooser.value.set_files(ROOT / "sample_data" / "bali_arrivals.csv")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("bali_arrivals.csv", timeout=60_000)
    settle(page)
    charts, card = page.locator(".js-plotly-plot"), page.locator(".ssa-cards .wide")
    click(link("Decompose"), page.get_by_text("COVID-19"), charts.nth(1), card)
    click(charts.first.locator(".point").last, page.get_by_text("Selected: 24"))
    group = page.locator(".st-key-decompose-list button").nth(1)
    click(page.get_by_role("button", name="Make group"), group, card.filter(has_text="before"))
    click(link("Models"), card)
    click(page.get_by_role("combobox", name="Partner for Trend"))
    click(page.get_by_role("option", name="Theta"), card.filter(has_text="before"), charts.nth(3))
    mine = page.get_by_role("row").filter(has_text="your grouping")
    click(link("Compare"), mine, page.get_by_text("came closest"), charts.first)
    expect(mine).to_contain_text("less error")
    assert len(clicks) <= 10
