import pytest
from playwright.sync_api import expect

import forecasting as fc
from tests.support.dashboard import go_to, settle, upload

pytestmark = pytest.mark.browser


def test_a_teacher_follows_a_link_turns_on_the_projector_and_moves_on(server, page):
    page.goto(f"{server.url}/Learn?lesson=fuzzy&stage=5")
    settle(page)
    expect(page.get_by_role("heading", name="Fuzzy time series")).to_be_visible()
    page.get_by_text("Present", exact=True).click()
    settle(page)
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    page.get_by_role("button", name="Next lesson: Fool yourself").click()
    settle(page)
    assert "lesson=fooling" in page.url and "projector=on" in page.url
    expect(page.get_by_text("With the mistake").first).to_be_in_viewport()


def test_the_link_that_a_teacher_hands_out_repeats_the_example(server, page):
    page.goto(f"{server.url}/Learn?lesson=window&other=kept")
    settle(page)
    page.get_by_role("radio", name="Why pairs").click()
    settle(page)
    page.get_by_role("slider", name="Window (months)").press("ArrowRight")
    settle(page)
    said = page.locator(".st-key-findings").inner_text()
    page.get_by_role("button", name="Link").click()
    link = page.get_by_test_id("stCode").inner_text().strip()
    assert link == page.url == f"{server.url}/Learn?lesson=window&other=kept&stage=2&window=19"
    student = page.context.new_page()
    student.goto(link)
    settle(student)
    assert student.locator(".st-key-findings").inner_text() == said


@pytest.mark.parametrize(("stage", "slider"), [(1, "Stop at column"), (4, "Stop at time")])
def test_an_animation_plays_until_its_slider_stops_it(server, page, stage, slider):
    page.goto(f"{server.url}/Learn?lesson=steps&stage={stage}")
    settle(page)
    row = page.locator(".cells .appear")
    shown = (
        "[...document.querySelectorAll('.cells .appear span')]"
        ".filter(cell => getComputedStyle(cell).opacity == 1).length"
    )
    height = 4 if stage == 1 else 1
    for columns in (3, 4):
        page.wait_for_function(f"{shown} == {columns * height}")
    page.get_by_role("slider", name=slider).press("ArrowRight")
    settle(page)
    assert page.locator(".cells").evaluate("cells => cells.getAnimations().length") == 0
    assert "play=off" in page.url and page.evaluate(shown) == 2 * height
    second = row.locator("span").nth(1).bounding_box()
    assert row.locator(".frame").bounding_box()["x"] == pytest.approx(second["x"], abs=4)


def test_the_last_lesson_leads_to_the_papers_with_the_projector_still_on(server, page):
    page.goto(f"{server.url}/Learn?lesson=steady&stage=4&year=2005&projector=on")
    settle(page)
    page.get_by_role("link", name="Next: do the published results hold?").click()
    expect(page.get_by_text("Our verdict")).to_be_visible(timeout=90_000)
    assert page.url == f"{server.url}/Papers?projector=on"
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()


def test_a_papers_set_up_reaches_the_compare_page(server, page):
    page.goto(f"{server.url}/Papers?paper=ssa-wfts")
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
    upload(page.get_by_test_id("stMain"), tmp_path / "two.csv")
    expect(page.get_by_text("mean of 2 series").first).to_be_visible(timeout=90_000)
