"""Every stage of every lesson, and the table of verdicts, fits one screen."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.course import LESSONS
from tests.support.dashboard import settle

pytestmark = pytest.mark.browser

PROJECTOR, LAPTOP = {"width": 1280, "height": 720}, {"width": 1366, "height": 768}
FAULTS = """smallest => {
    const faults = [], main = document.querySelector('[data-testid=stMain]');
    const all = query => [...main.querySelectorAll(query)].filter(
        each => each.checkVisibility({opacityProperty: true}) && each.getClientRects().length);
    const box = each => each.getBoundingClientRect();
    const holds = (outer, inner) => inner.left > outer.left - 2 && inner.top > outer.top - 2
        && inner.right < outer.right + 2 && inner.bottom < outer.bottom + 2;
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
    const note = (fault, each) => faults.push(`${fault}: ${each.textContent.slice(0, 50)}`);

    for (const each of [main, ...all('.st-key-screen, p, h2, td, .cells, .cells span')])
        if (each.scrollHeight > each.clientHeight + 4 || each.scrollWidth > each.clientWidth + 1)
            if (each.clientHeight) note('scrolls or is clipped', each);
    if (main.scrollHeight > main.clientHeight) note('the page scrolls', main);
    const elements = all('.stElementContainer, .stPopover');
    elements.forEach((each, place) => {
        if (!holds(box(main), box(each))) note('off the screen', each);
        if (elements.slice(place + 1).some(other => overlap(box(each), box(other))))
            note('overlaps', each);
    });
    for (const picture of all('.js-plotly-plot, .cells')) {
        const frame = box(picture.closest('.stElementContainer'));
        if (frame.height < 250) note('too flat', picture);
        for (const each of picture.querySelectorAll('.main-svg, text, span'))
            if (box(each).width && !holds(frame, box(each))) note('cut off', each);
    }
    for (const each of all('.legendtext'))
        if (!holds(box(each.closest('.legend').querySelector('.bg')), box(each)))
            note('cut off in its legend', each);
    for (const each of all('p, text, input[type=text], .cells span, .cells small'))
        if (parseFloat(getComputedStyle(each).fontSize) < smallest) note('small type', each);
    return faults;
}"""
OVERHANG = "each => each.scrollWidth - each.clientWidth"


def faults_at(page, url, smallest):
    page.goto(url)
    settle(page)
    assert page.get_by_test_id("stAlert").count() == 0
    return [f"{url} {fault}" for fault in page.evaluate(FAULTS, smallest)]


def links(slug, extreme):
    """Each stage as it opens and, if `extreme`, with all its sliders at their highest."""
    for number, stage in enumerate(LESSONS[slug].stages, 1):
        link = f"/Learn?lesson={slug}&stage={number}"
        yield link
        highest = {each.name: each.high for each in stage.controls if isinstance(each, Slider)}
        if extreme and highest:
            yield f"{link}&{urlencode(highest)}"


@pytest.mark.parametrize("slug", LESSONS)
def test_every_stage_fits_a_projector_in_large_type(server, page, slug):
    page.set_viewport_size(PROJECTOR)
    faults = []
    for link in links(slug, extreme=True):
        faults += faults_at(page, f"{server.url}{link}&projector=on", 18)
        assert page.locator(".st-key-pictures").locator(".js-plotly-plot, .cells").count()
        finding = page.locator(".st-key-findings p")
        assert finding.evaluate("p => getComputedStyle(p).fontSize") == "20px"
    assert faults == []


@pytest.mark.parametrize("slug", LESSONS)
def test_every_stage_fits_a_laptop(server, page, slug):
    page.set_viewport_size(LAPTOP)
    assert [f for link in links(slug, False) for f in faults_at(page, server.url + link, 12)] == []


@pytest.mark.parametrize(
    "query",
    ["fooling&stage=3&year=2016", "fuzzy&stage=4&intervals=3", "separability&stage=2&period=12"],
)
def test_the_longest_texts_fit_a_projector(server, page, query):
    page.set_viewport_size(PROJECTOR)
    assert faults_at(page, f"{server.url}/Learn?lesson={query}&projector=on", 18) == []


def test_a_teacher_clicks_through_every_stage_and_opens_its_equation(server, page):
    page.set_viewport_size(PROJECTOR)
    page.goto(f"{server.url}/Learn")
    settle(page)
    page.get_by_text("Present", exact=True).click()
    faults = []
    for lesson in LESSONS.values():
        for place, stage in enumerate(lesson.stages):
            if place:
                page.locator("[class*=-stage] button").nth(place).click()
            settle(page)
            faults += [f"{stage.name}: {fault}" for fault in page.evaluate(FAULTS, 18)]
            formula = page.locator(".katex-display")
            expect(formula).to_be_hidden()
            page.get_by_role("button", name="Equation").click()
            expect(formula.locator("annotation")).to_have_text(stage.equation, timeout=60_000)
            expect(formula).to_be_in_viewport(ratio=1)
            assert formula.evaluate(OVERHANG) < 5, stage.equation  # italics lean out a little
            assert formula.locator("annotation").text_content().strip() == stage.equation
            page.keyboard.press("Escape")
        if (onward := page.get_by_role("button", name="Next lesson")).count():
            onward.click()
    assert faults == [] and "lesson=steady" in page.url


def test_charts_are_laid_out_again_when_the_projector_is_switched_on(server, page):
    page.set_viewport_size({"width": 1280, "height": 600})
    page.goto(f"{server.url}/Learn?lesson=steady&stage=2")
    settle(page)
    page.get_by_text("Present", exact=True).click()
    settle(page)
    page.set_viewport_size(PROJECTOR)  # as on going to full screen
    settle(page)
    assert page.evaluate(FAULTS, 18) == []


def test_the_five_verdicts_fit_a_projector(server, page):
    page.set_viewport_size(PROJECTOR)
    assert faults_at(page, f"{server.url}/Papers?projector=on", 18) == []
    assert page.locator("tbody tr").filter(has_text="against").count() == 5


def test_a_screen_that_is_too_small_is_noticed(server, page):
    page.set_viewport_size({"width": 1280, "height": 420})
    faults = " ".join(faults_at(page, f"{server.url}/Learn?lesson=build&projector=on", 18))
    assert all(fault in faults for fault in ("the page scrolls", "off the screen", "small type"))
