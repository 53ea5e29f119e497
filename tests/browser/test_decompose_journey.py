import pytest
from playwright.sync_api import expect

from tests.support.dashboard import (
    click_point,
    go_to,
    point_at,
    settle,
)

pytestmark = pytest.mark.browser

PAPER = "1 | 2-3 | 4-5 | 6-7"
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
    page.get_by_role("button", name=name).click()
    settle(page)


def test_a_group_is_made_by_clicking_alone(decompose):
    page = decompose
    result = page.locator(".js-plotly-plot").nth(1)
    groups = page.get_by_role("textbox", name="Groups")
    before = result.evaluate(REMAINDER)
    for position in (7, 8, 9, 7):  # a second click lets go
        click_point(page, position)
        settle(page)
    assert selected(page) == [9, 10]
    expect(result).to_contain_text("Selected: 9-10")
    press(page, "Make group")
    expect(groups).to_have_value(f"{PAPER} | 9-10")
    expect(result).to_contain_text("3.1-month cycle")
    assert result.evaluate(REMAINDER) != before

    go_to(page, "Home")
    go_to(page, "Decompose")
    expect(groups).to_have_value(f"{PAPER} | 9-10")
    press(page, "Undo")
    assert result.evaluate(REMAINDER) == before


def test_boxes_and_matrix_cells_select(decompose):
    page = decompose
    drag(page, 3, 6, 6)
    assert selected(page) == [4, 5, 6, 7]
    press(page, "Send to noise")
    page.get_by_role("tab", name="W-correlations").click()
    settle(page)
    click_point(page, 8 * 20 + 9)
    settle(page)
    drag(page, 14 * 21, 15 * 21, 5)
    assert selected(page) == [9, 10, 15, 16]
    press(page, "Add to")
    page.get_by_test_id("stPopoverBody").get_by_role("button", name="12-month cycle").click()
    expect(page.get_by_role("textbox", name="Groups")).to_have_value("1 | 2-3,9-10,15-16")
