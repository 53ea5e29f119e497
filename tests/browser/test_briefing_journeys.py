import re

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.project.file_format import load_project
from forecasting.reports.export import export
from tests.support.dashboard import go_to, serve, settle, type_in, upload
from tests.support.paths import ROOT

pytestmark = pytest.mark.browser

NAME = "**<script>x**"
FIXTURE = ROOT / "tests" / "project" / "fixtures" / "version_1.eigencast.json"


def visit(page, url):
    page.goto(url)
    settle(page)
    return page


def upload_in(page, panel, path):
    page.get_by_role("button", name=panel).click()
    upload(page.get_by_test_id("stPopoverBody"), path)
    settle(page)


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).last.click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def arrivals(folder, last):
    table = fc.sample("bali_arrivals").loc["2011":last].set_axis([NAME], axis=1)
    table.to_csv(path := folder / f"to-{last}.csv")
    return path


def target_of(page):
    return page.get_by_label("Target", exact=True)


def printed_pages(page):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))


def test_from_upload_to_a_downloaded_briefing_and_on_to_next_month(server, page, tmp_path):
    visit(page, f"{server.url}/Data")
    upload(page.get_by_test_id("stMain"), arrivals(tmp_path, "2019-09"))
    expect(page.get_by_test_id("stSidebar")).to_contain_text("2019-09")
    go_to(page, "Forecast")
    expect(page.locator(".briefing h1")).to_have_text(NAME)
    type_in(page, "Target", "7 million")
    expect(page.get_by_text("The target of 7 million for 2019 is").first).to_be_visible()
    headline = page.locator(".headline").inner_text()
    briefing = download(page, "Web page", tmp_path)
    for label in ("Note (Word)", "Slides (PowerPoint)", "Workbook (Excel)"):
        assert download(page, label, tmp_path).read_bytes().startswith(b"PK")

    upload_in(page, "Add other indicators", FIXTURE)
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="With 1 other indicator")).to_be_visible()
    assert "Wisman Bali" in download(page, "Web page", tmp_path).read_text("utf-8")

    upload_in(page, "Add data", arrivals(tmp_path, "2019-12"))
    page.get_by_role("button", name="Add to this project").click()
    expect(page.get_by_text("With data to September 2019, 2019 was forecast").first).to_be_visible()
    expect(page.locator(".headline")).to_contain_text("The forecast for 2020")

    page.context.set_offline(True)
    page.goto(briefing.as_uri())
    expect(page.locator("h1")).to_have_text(NAME)
    expect(page.locator("h2").nth(1)).to_have_text(headline)
    assert printed_pages(page) == 1


def test_each_screen_of_a_presentation_fits_and_the_arrow_keys_move_it(server, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server.url}/Forecast?projector=on")
    for place in range(1, 5):
        expect(page.get_by_text(f"{place} / 4")).to_be_in_viewport(ratio=1)
        expect(page.locator(".js-plotly-plot")).to_be_in_viewport(ratio=1)
        page.keyboard.press("ArrowRight")
        settle(page)
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_text("3 / 4")).to_be_visible()


def test_save_restart_open(page, tmp_path):
    with serve() as first:
        visit(page, f"{first.url}/Forecast")
        page.get_by_role("button", name="Period and target").click()
        type_in(page, "Months ahead", "24")
        page.keyboard.press("Escape")
        type_in(page, "Target", "6.9 million")
        page.get_by_role("button", name="Title and notes").click()
        page.get_by_label("Notes", exact=True).fill("For the minister")
        page.get_by_role("heading", name="Forecast", exact=True).click()
        expect(page.locator(".briefing").get_by_text("For the minister")).to_be_visible()
        settle(page)
        before = page.locator(".briefing").all_inner_texts()
        saved = download(page, "Save project", tmp_path)
    with serve() as second:
        visit(page, f"{second.url}/Forecast")
        expect(target_of(page)).to_have_value("")
        upload_in(page, "Open project", saved)
        page.locator(".briefing").get_by_text("For the minister").wait_for(timeout=60_000)
        expect(target_of(page)).to_have_value("6.9 million")
        settle(page)
        assert page.locator(".briefing").all_inner_texts() == before


def test_a_refresh_keeps_each_tabs_work_and_a_shared_address_shows_none(server, browser, page):
    visit(page, f"{server.url}/Forecast")
    type_in(page, "Target", "7 million")
    other_tab = visit(page.context.new_page(), page.url)
    type_in(other_tab, "Target", "8 million")

    go_to(page, "Home")
    page.reload()
    settle(page)
    go_to(page, "Forecast")
    expect(target_of(page)).to_have_value("7 million")
    other_tab.reload()
    settle(other_tab)
    expect(target_of(other_tab)).to_have_value("8 million")

    with browser.new_context() as stranger:
        expect(target_of(visit(stranger.new_page(), page.url))).to_have_value("")


def test_open_tabs_get_their_work_back_when_the_server_does(page, tmp_path, monkeypatch):
    home = {"EIGENCAST_HOME": str(tmp_path)}
    with serve(env=home) as first:
        visit(page, f"{first.url}/Forecast")
        type_in(page, "Target", "7 million")
        other_tab = visit(page.context.new_page(), page.url)
        type_in(other_tab, "Target", "8 million")
        tokens = {
            tab: tab.evaluate("sessionStorage.eigencast_recovery") for tab in (page, other_tab)
        }
    monkeypatch.setattr("tests.support.dashboard.free_port", lambda: int(first.url.split(":")[-1]))
    with serve(env=home):
        for tab, target in ((page, "7 million"), (other_tab, "8 million")):
            tab.wait_for_function(
                "old => sessionStorage.eigencast_recovery != old", arg=tokens[tab]
            )
            settle(tab)
            expect(target_of(tab)).to_have_value(target)


@pytest.mark.parametrize("language", ["en", "id"])
def test_a_briefing_with_notes_and_changes_prints_on_one_page(page, language):
    project = load_project(FIXTURE.read_bytes())
    project = project.but(model="With the rupiah", briefing=project.briefing.but(horizon=36))
    page.set_content(export(project, ".html", language).decode())
    assert page.locator("section").count() == 6 and printed_pages(page) == 1
    page.set_content(export(project, ".html", language, full=True).decode())
    assert page.locator(".what-if, .changes, .review, .notes, .track").count() == 5
    assert printed_pages(page) <= 8


@pytest.mark.parametrize(("width", "last"), [(1366, ".js-plotly-plot"), (390, ".lead")])
def test_the_first_screen_holds_the_answer(server, page, width, last):
    page.set_viewport_size({"width": width, "height": 768})
    visit(page, f"{server.url}/Forecast")
    expect(page.locator(".headline")).to_be_in_viewport(ratio=1)
    expect(page.locator(last).first).to_be_in_viewport(ratio=1)
