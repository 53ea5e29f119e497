import pytest
from playwright.sync_api import expect

import forecasting as fc
from tests.support.dashboard import go_to, settle, upload
from tests.support.markets import markets

pytestmark = pytest.mark.browser


def test_upload_answer_drag_a_shock_and_come_back(page, server):
    y = 0.7 * fc.sample()["arrivals"].loc["2010":"2019"]  # the sample's own would settle the mark
    lines = ["Bulan;Nilai", *(f"{month};{value / 1000:.3f}" for month, value in y.items())]
    file = {"name": "wisman.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
    page.goto(f"{server.url}/Data")
    main = page.get_by_test_id("stMain")
    upload(main, file)
    main.get_by_text("if the decimal mark is a point").wait_for()
    settle(page)
    main.get_by_role("combobox", name="Decimal mark").click()
    page.get_by_role("option", name="Comma").click()
    main.get_by_text("Read 1 monthly series, 2010-01 to 2019-12").wait_for()
    settle(page)

    plot = main.locator(".nsewdrag").first
    plot.scroll_into_view_if_needed()
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 100, steps=5)
    page.mouse.up()
    main.get_by_role("button", name="Add this shock").click()
    settle(page)

    go_to(page, "Learn")
    go_to(page, "Data")
    expect(main.get_by_text("A shock (2013-01 to 2013-12)", exact=True)).to_be_visible()
    expect(main.get_by_text("Read 1 monthly series")).to_be_visible()


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_chart_is_on_the_first_screen_after_an_upload_of_many_series(page, server, language):
    table = markets([f"Gate {number}" for number in range(40)], 60, "M")
    file = {"name": "arrivals_by_gate.csv", "mimeType": "text/csv"}
    page.goto(f"{server.url}/Data?lang={language}")
    main = page.get_by_test_id("stMain")
    upload(main, file | {"buffer": table.to_csv().encode()})
    expect(page.get_by_test_id("stSidebar")).to_contain_text(file["name"], timeout=60_000)
    settle(page)
    expect(main.locator(".nsewdrag").first).to_be_in_viewport(ratio=1)
