"""An upload over each kind of work, then a reload or a restart, and Undo."""

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.project.file_format import load_project, save_project
from forecasting.project.project import Project
from tests.support.briefings import briefed
from tests.support.dashboard import serve, settle, type_in, upload
from tests.support.paths import ROOT

pytestmark = pytest.mark.browser

RELEASED = ROOT / "tests" / "release" / "projects"
SAMPLE = Project.of_sample("australia_arrivals")
WORK = {
    "a title": lambda: briefed(SAMPLE, title="For the minister"),
    "notes": lambda: briefed(SAMPLE, notes="Ask BPS about 2003"),
    "a grouping": lambda: SAMPLE.editing(SAMPLE.workbench.switched()),
    "a candidate": lambda: SAMPLE.keeping("Mine", fc.model("theta")),
    "another series": lambda: briefed(SAMPLE.on("UK"), title="UK").on(SAMPLE.series),
    "forecasts on record": lambda: load_project(
        (RELEASED / "bali_three_issues_events_logo.eigencast.json").read_bytes()
    ),
}


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    settle(page)


def upload_bytes(within, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    upload(within, file)


def start_on_exports(page):
    upload_bytes(
        page.get_by_test_id("stMain"), "x.csv", fc.sample("indonesia_exports").to_csv().encode()
    )
    press(page, "Start a new project")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Undo: opening x.csv")


def saved(page):
    with page.expect_download() as started:
        page.get_by_role("button", name="Save project").click()
    return load_project(started.value.path().read_bytes())


@pytest.mark.parametrize("kind", WORK)
def test_work_outlives_an_upload_and_a_reload(page, server, kind):
    mine = WORK[kind]()
    page.goto(f"{server.url}/Data")
    settle(page)
    press(page, "Open project")
    upload_bytes(page.get_by_test_id("stPopoverBody"), "mine.json", save_project(mine))
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Undo: opening mine.json")
    settle(page)
    start_on_exports(page)
    page.reload()
    settle(page)
    press(page, "Undo")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Redo: opening x.csv")
    assert saved(page) == mine


def test_undo_and_the_replaced_projects_outlive_a_restart(page, tmp_path):
    home = {"EIGENCAST_HOME": str(tmp_path)}
    with serve(env=home) as first:
        page.goto(f"{first.url}/Data")
        settle(page)
        type_in(page, "Test length", "7")
        start_on_exports(page)
        type_in(page, "Test length", "5")
    with serve(env=home) as second:
        page.goto(f"{second.url}/Data")  # a cookie is the same for every port
        settle(page)
        press(page, "Undo")
        expect(page.get_by_label("Test length", exact=True)).to_have_value("12")
        press(page, "Redo")
        expect(page.get_by_label("Test length", exact=True)).to_have_value("5")
        press(page, "Open project")
        press(page, "Foreign arrivals in Bali")
        expect(page.get_by_label("Test length", exact=True)).to_have_value("7")
