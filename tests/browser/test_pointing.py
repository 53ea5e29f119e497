import re

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.data.reading.formats.ranges import parse_ranges
from tests.support.dashboard import go_to, settle, upload

pytestmark = pytest.mark.browser


def office_file(last):
    """A table whose dates stand among other words, with a column that is no series."""
    y = fc.sample()["arrivals"].loc["2014":last]
    lines = ["Gate report;;", "Entry;Desk;Visitors"]
    lines += [f"Count for {p.strftime('%B %Y')};{p.month % 3};{v:.0f}" for p, v in y.items()]
    return {"name": f"gate {last}.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def mark(page, kind, cells):
    """Select some cells of one column with the keyboard, and press the button of their kind."""
    ((row, column, last, _),) = parse_ranges(cells)
    panel = page.get_by_test_id("stExpander").first
    panel.locator(".dvn-scroller").first.click(position={"x": 90, "y": 48})
    expect(panel.get_by_text("Mark A1 as")).to_be_visible(timeout=60_000)  # now it takes keys
    settle(page)
    keys = ["ArrowDown"] * row + ["ArrowRight"] * column + ["Shift+ArrowDown"] * (last - row)
    for key in keys:
        page.keyboard.press(key, delay=60)
    prompt = re.compile(f"Mark {cells.replace(':', ':.?')} as")  # a colon is made inert
    expect(panel.get_by_text(prompt)).to_be_visible(timeout=60_000)
    settle(page)
    panel.get_by_role("button", name=kind).click()
    settle(page)


def test_from_a_refused_file_through_pointing_to_a_forecast_and_next_month(page, server):
    page.goto(f"{server.url}/Data")
    main = page.get_by_test_id("stMain")
    upload(main, office_file("2019-05"))
    expect(main.get_by_text("No dates were found")).to_be_visible(timeout=60_000)
    settle(page)

    mark(page, "Dates", "A3:A5")
    expect(main.get_by_text("Read 2 monthly series, 2014-01 to 2019-05")).to_be_visible()
    mark(page, "Names", "C2")
    expect(main.get_by_text("Read 1 monthly series, 2014-01 to 2019-05")).to_be_visible()
    main.get_by_role("button", name="Start a new project with it").click()
    settle(page)

    go_to(page, "Forecast")
    expect(main.locator(".js-plotly-plot").first).to_be_visible(timeout=90_000)
    main.get_by_role("button", name="Add data").click()
    upload(page.get_by_test_id("stPopoverBody"), office_file("2019-06"))
    main.get_by_role("button", name="Add to this project").click()
    sidebar = page.get_by_test_id("stSidebar")
    expect(sidebar).to_contain_text("Visitors, 2014-01 to 2019-06", timeout=90_000)
