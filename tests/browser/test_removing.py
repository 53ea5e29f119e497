"""A double click on Remove removes one thing, though the next row slides under the pointer."""

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.project.file_format import save_project
from forecasting.project.project import Project
from tests.support.adjustments import fall
from tests.support.dashboard import go_to, settle, upload

pytestmark = pytest.mark.browser


@pytest.fixture(params=["candidates", "adjustments"])
def buttons(request, page, server):
    """The Remove buttons of a list of three."""
    project = Project.of_sample(span=("2012-01", "2016-12"))
    for name in "ABC":
        project = project.keeping(name, fc.model("snaive"))
    events = [fall(name, "2017-03", 10) for name in "ABC"]
    project = project.but(model="snaive", adjustments=events)
    page.goto(server.url)
    settle(page)
    page.get_by_role("button", name="Open project").click()
    file = {"name": "a.json", "mimeType": "application/json", "buffer": save_project(project)}
    upload(page.get_by_test_id("stPopoverBody"), file)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("2016")
    settle(page)
    go_to(page, "Models" if request.param == "candidates" else "Forecast")
    tab = "Your candidates" if request.param == "candidates" else "Adjustments"
    page.get_by_role("tab", name=tab).click()
    settle(page)
    found = page.get_by_test_id("stMain").get_by_role("button", name="Remove")
    expect(found).to_have_count(3)
    return found


def test_a_fast_double_click_removes_one(page, buttons):
    buttons.first.dblclick()
    settle(page)
    expect(buttons).to_have_count(2)


def test_a_double_click_slower_than_the_page_removes_one_and_a_new_click_another(page, buttons):
    buttons.first.click()
    expect(buttons).to_have_count(2)
    settle(page)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    settle(page)
    expect(buttons).to_have_count(2)
    buttons.last.click()
    expect(buttons).to_have_count(1)
