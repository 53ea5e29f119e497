"""The first page of a freshly started server, beside a bare page that holds one Plotly chart."""

import compileall
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.harness import ROOT, Ratio, print_ratios
from tests.support.dashboard import chromium, serve

ROUNDS = 5
_BARE = """
import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Scatter(y=list(range(132)))))
"""


def _first_page(browser: Browser, script: Path) -> tuple[float, float]:
    """Return the seconds until the chart is drawn: from the command, and from the request."""
    with browser.new_context() as visitor:
        page = visitor.new_page()
        launched = time.perf_counter()
        with serve(script) as server:
            asked = time.perf_counter()
            page.goto(server.url, wait_until="commit")
            page.wait_for_selector(".js-plotly-plot .trace", state="attached", timeout=120_000)
            drawn = time.perf_counter()
    return drawn - launched, drawn - asked


def measure() -> list[Ratio]:
    compileall.compile_dir(ROOT / "forecasting", quiet=1)  # as an installation does
    with TemporaryDirectory() as folder, chromium() as browser:
        bare = Path(folder) / "bare.py"
        bare.write_text(_BARE)
        rounds = [
            (*_first_page(browser, ROOT / "app.py"), *_first_page(browser, bare))
            for _ in range(ROUNDS)
        ]
    whole, request, bare_whole, bare_request = map(median, zip(*rounds, strict=True))
    return [
        Ratio("First page, from the command", whole, "bare page", bare_whole),
        Ratio("First page, from the first request", request, "bare page", bare_request),
    ]


if __name__ == "__main__":
    print_ratios(measure())
