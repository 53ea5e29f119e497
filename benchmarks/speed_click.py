"""A click on Decompose, beside one on a bare Streamlit page that holds one Plotly chart.

The clock runs in the browser, from the mouse button's release to the frame in which every chart
has been drawn anew and the page is finished. On Decompose the score is drawn last, so it is
included. The two pages take turns, so that both meet the same load.
"""

from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect

from benchmarks.harness import Ratio, print_ratios
from tests.support.dashboard import chromium, point_at, serve, settle

ROUNDS = 7
_BARE = """
import plotly.graph_objects as go
import streamlit as st

def count():
    st.session_state.clicks = st.session_state.get("clicks", 0) + 1

points = go.Scatter(y=list(range(20)), mode="markers", marker_size=12)
title = f"{st.session_state.get('clicks', 0)} clicks"
st.plotly_chart(go.Figure(points, {"title": title}), on_select=count)
st.button("Make group", on_click=count)
"""
_START_CLOCK = """() => {
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')];
    const content = chart => JSON.stringify([
        chart.data.length, chart.data[0].marker, chart.layout.title, chart.data.at(-1).text]);
    const before = charts().map(content);
    const isNew = (chart, i) => chart.querySelector('.trace') && content(chart) !== before[i];
    const isDrawn = () => charts().length === before.length && charts().every(isNew)
        && document.querySelector('[data-test-script-state=notRunning]');
    window.redrawn = new Promise(done => addEventListener('mouseup', event => {
        const look = () => isDrawn()
            ? done((performance.now() - event.timeStamp) / 1000) : requestAnimationFrame(look);
        requestAnimationFrame(look);
        setTimeout(() => done(null), 60000);
    }, {once: true, capture: true}));
}"""


def _timed_click(page: Page, point: Callable[[], None]) -> float:
    """Move the mouse with `point`, click, and return the seconds until the page is drawn."""
    page.bring_to_front()
    point()
    settle(page)
    page.evaluate(_START_CLOCK)
    page.mouse.down()
    page.mouse.up()
    seconds = page.evaluate("window.redrawn")
    if seconds is None:
        raise RuntimeError("The click redrew nothing.")
    settle(page)
    return seconds


def _round(page: Page, position: int, undo: bool) -> tuple[float, float]:
    """Select a component and make a group of it: a new grouping, whose score is not cached."""
    selecting = _timed_click(page, lambda: page.mouse.move(*point_at(page, position)))
    grouping = _timed_click(page, page.get_by_role("button", name="Make group").hover)
    if undo:
        expect(page.locator(".ssa-cards .wide")).to_contain_text("before")  # the new score
        page.get_by_role("button", name="Undo").click()
        settle(page)
    return selecting, grouping


def measure() -> list[Ratio]:
    with TemporaryDirectory() as folder:
        script = Path(folder) / "bare.py"
        script.write_text(_BARE)
        with serve() as ours, serve(script) as bare, chromium() as browser:
            pages = []
            for url in (f"{ours.url}/Decompose", bare.url):
                pages.append(browser.new_page(viewport={"width": 1366, "height": 768}))
                pages[-1].goto(url)
                pages[-1].wait_for_selector(".point", timeout=120_000)
                settle(pages[-1])
            rounds = [
                (*_round(pages[0], position, True), *_round(pages[1], position, False))
                for position in range(14, 15 + ROUNDS)
            ]
    select, group, bare_select, bare_group = map(median, zip(*rounds[1:], strict=True))
    return [
        Ratio("Click a component, to the score", select, "bare page", bare_select),
        Ratio("Click Make group, to the score", group, "bare page", bare_group),
    ]


if __name__ == "__main__":
    print_ratios(measure())
