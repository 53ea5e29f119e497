"""Two visitors in two languages on one server, and one who changes language in mid-work."""

import re
import sys

import pytest
from playwright.sync_api import expect

from forecasting.ui.learn.course import LESSONS
from tests.browser.test_projector import FAULTS, PROJECTOR
from tests.support.dashboard import choose, go_to, serve, settle, type_in
from tests.support.paths import ROOT

pytestmark = pytest.mark.browser

# The dashboard, with a dot written to a file for each model that it fits.
COUNTING = """
import os, sys, threading
from forecasting.cli import main
from forecasting.models.base import Spec

def counted(self, *arguments, fit=Spec.fit, **options):
    if not isinstance(threading.current_thread(), threading.Timer):  # the warm-up
        with open(os.environ["FITS"], "a") as tally:
            tally.write(".")
    return fit(self, *arguments, **options)

Spec.fit = counted
main(["--port", sys.argv[1]])
"""
POINT_AT_AUGUST = """() => {
    const chart = document.querySelector('.js-plotly-plot');
    const area = chart.querySelector('.nsewdrag');
    const box = area.getBoundingClientRect(), clientY = box.y + box.height / 2;
    const clientX = box.x + chart._fullLayout.xaxis.d2p('2018-08-01');
    area.dispatchEvent(new MouseEvent('mousemove', {bubbles: true, clientX, clientY}));
}"""


def switch_to(page, code):
    page.get_by_test_id("stSidebar").get_by_text(code, exact=True).click()
    settle(page)


def words(page):
    return page.get_by_test_id("stMain").inner_text()


def test_two_visitors_share_results_and_not_their_language(browser, page, tmp_path):
    (tally := tmp_path / "fits").touch()
    (script := tmp_path / "counting.py").write_text(COUNTING)
    indonesian = browser.new_context(locale="id-ID")
    env = {"FITS": str(tally), "PYTHONPATH": str(ROOT), "STREAMLIT_SERVER_HEADLESS": "true"}
    with indonesian, serve(command=[sys.executable, script], env=env) as server:
        other = indonesian.new_page()
        other.goto(f"{server.url}/Papers?paper=ssa-wfts")
        settle(other)
        fits = len(tally.read_text())
        page.goto(f"{server.url}/Papers?paper=ssa-wfts")
        settle(page)
        assert len(tally.read_text()) == fits > 0
        english, local = words(page), words(other)
        score = re.search(r"has a MAPE of (\d+)\.(\d+)%", english)
        assert f"memiliki MAPE {score[1]},{score[2]}%" in local
        assert "Temuan kami" in local and "What we find" not in local
        assert "What we find" in english and "makalah" not in english
        for tab, month in ((other, "Agu 2018"), (page, "Aug 2018")):
            tab.evaluate(POINT_AT_AUGUST)
            expect(tab.locator(".hoverlayer")).to_contain_text(month)
        assert "500.000" in other.locator(".ytick").all_text_contents()
        assert "500,000" in page.locator(".ytick").all_text_contents()
        other.reload()
        settle(other)
        assert words(other) == local


def test_a_change_of_language_keeps_the_work_the_tab_and_the_choices(server, page):
    page.goto(f"{server.url}/Decompose")
    settle(page)
    type_in(page, "Window", "36")
    page.get_by_role("tab", name="Suggestions").click()
    choose(page, "Group by", "Frequency bands")
    switch_to(page, "ID")
    assert page.url.endswith("/Decompose?lang=id")
    assert page.locator("html").get_attribute("lang") == "id"
    expect(page.get_by_label("Jendela", exact=True)).to_have_value("36")
    expect(page.get_by_role("tab", name="Saran")).to_have_attribute("aria-selected", "true")
    method = page.get_by_role("combobox", name="Kelompokkan menurut")
    expect(method).to_have_value("Pita frekuensi")
    type_in(page, "Jendela", "48")  # this redraws a fragment, and not the page's frame
    expect(method).to_have_value("Pita frekuensi")
    assert "Keterpisahan" in words(page) and "Separation" not in words(page)
    go_to(page, "Data")
    assert page.url.endswith("/Data?lang=id")
    page.get_by_role("tab", name="Uji statistik").click()
    page.get_by_text("Pengaturan uji").click()
    page.get_by_role("tab", name="Tempel sel").click()
    page.locator("textarea").fill("Jan 2019")
    switch_to(page, "EN")
    expect(page.get_by_label("Past values in Tsay's test", exact=True)).to_be_visible()
    expect(page.locator("textarea")).to_be_visible()
    expect(page.locator("textarea")).to_have_value("Jan 2019")
    assert not page.get_by_test_id("stAlertContentError").count()
    go_to(page, "Decompose")
    expect(page.get_by_label("Window", exact=True)).to_have_value("48")


def test_every_stage_fits_a_projector_in_indonesian(server, page):
    page.set_viewport_size(PROJECTOR)
    page.goto(f"{server.url}/Learn?lang=id&projector=on")
    faults = []
    for lesson in LESSONS.values():
        for place, stage in enumerate(lesson.stages):
            if place:
                page.locator("[class*=-stage] button").nth(place).click()
            settle(page)
            faults += [f"{stage.name}: {fault}" for fault in page.evaluate(FAULTS, 18)]
        page.get_by_text("Berikutnya:").click()
    expect(page.locator("tbody tr").filter(has_text="berbanding")).to_have_count(5, timeout=90_000)
    settle(page)
    assert faults + page.evaluate(FAULTS, 18) == []
