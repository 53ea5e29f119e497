"""A click on the search grid, which only a browser can make."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import choose, go_to, settle

pytestmark = pytest.mark.browser


def test_a_click_on_a_square_adopts_its_cell(page, server):
    page.goto(f"{server.url}/Models")
    page.get_by_role("tab", name="Search window and groups").click()
    choose(page, "Partner", "SSA, steadied")
    page.get_by_role("button", name=re.compile(r"^Search \(")).click()
    page.get_by_role("button", name="Use the best").wait_for()
    settle(page)
    square = page.locator(".scatterlayer .trace").first.locator("path.point").nth(3)
    window = square.evaluate("mark => mark.__data__.data[0]")
    square.scroll_into_view_if_needed()
    square.hover(force=True)  # Plotly's click reports the point that it last saw under the pointer
    expect(page.locator(".hoverlayer")).to_contain_text(f"Window {window}")
    page.mouse.down()
    page.mouse.up()
    expect(page.get_by_text("This is now your model")).to_be_visible(timeout=60_000)
    go_to(page, "Decompose")
    expect(page.get_by_label("Window", exact=True)).to_have_value(str(window))
