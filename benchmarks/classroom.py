"""Thirty browser sessions on one server: ``python -m benchmarks.classroom [--visitors 30]``.

Each visitor uploads a series of their own. Half then regroup on Decompose while the others rerun
Compare, all at the same moment, and in one round another runs the full search. The browser
shares the machine with the server, so the latencies are an upper bound.
"""

import argparse
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import psutil
from playwright.sync_api import Browser, Page

import forecasting as fc
from tests.support.dashboard import chromium, go_to, serve, settle

_GROUPINGS = ["1 | 2-3", "1 | 2-3 | 4-5", "1-3 | 4-7", "1 | 2-7", "1 | 2-3 | 4-9", "1 | 2-5"]
# Presses Enter at a set time, and reports when the page is at rest with the new result on it.
_PRESS_AT = """(box, [moment, result]) => { window.latency = new Promise(done => setTimeout(() => {
    const app = document.querySelector('[data-testid=stApp]'), start = performance.now();
    const count = () => app.textContent.split(result).length, before = count();
    box.dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter', keyCode: 13, bubbles: true}));
    box.dispatchEvent(new KeyboardEvent('keypress', {key: 'Enter', charCode: 13, bubbles: true}));
    const look = () => {
        const seconds = (performance.now() - start) / 1000;
        const idle = app.dataset.testScriptState === 'notRunning';
        if (idle && count() > before) done(seconds);
        else if (seconds > 120) done(null);
        else setTimeout(look, 100);
    };
    look();
}, moment - Date.now())); }"""


@dataclass
class Visitor:
    name: str
    y: pd.Series
    page: Page
    place: str  # the page that they work on

    @classmethod
    def arrive(cls, browser: Browser, url: str, number: int) -> "Visitor":
        y = fc.sample()["arrivals"].loc["2009":"2019"]
        y = (y * np.random.default_rng(number).lognormal(0, 0.05, len(y))).round()
        name = f"visitor{number:02}"
        page = browser.new_context(viewport={"width": 1100, "height": 700}).new_page()
        page.set_default_timeout(300_000)
        page.goto(f"{url}/Data")
        content = y.rename(name).to_csv().encode()
        page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
            {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": content}
        )
        page.get_by_test_id("stSidebar").get_by_text(f"{name}.csv").wait_for()
        visitor = cls(name, y, page, "Compare" if number % 2 else "Decompose")
        go_to(page, visitor.place)
        return visitor

    def prepare(self, turn: int) -> None:
        """Type the next change. Every round asks for work that nobody has done yet."""
        if self.place == "Compare":
            self.page.get_by_label("Origins", exact=True).fill(str(turn + 2))
        else:
            groups = f"{_GROUPINGS[turn % len(_GROUPINGS)]} | {30 + turn}"
            self.page.get_by_label("Groups", exact=True).fill(groups)

    def result(self, turn: int) -> str:
        """Words that are on the page only once that change has been worked out."""
        return (
            f"refitted at {turn + 2} origins" if self.place == "Compare" else f"\u2002{30 + turn} ·"
        )

    def check(self, turn: int) -> None:
        """Stop at any error, or at a name or a score that is not this visitor's own."""
        errors = self.page.locator("[data-testid=stException], [data-testid=stAlertContentError]")
        shown = self.page.inner_text("body")
        if errors.count() or set(re.findall(r"visitor\d\d", shown)) != {self.name}:
            raise SystemExit(f"{self.name} saw an error or another's data:\n{shown}")
        if self.place == "Compare":
            own = fc.compare(self.y, ["snaive"], origins=turn + 2).scores["rmse"].iloc[0]
            self.page.get_by_role("cell", name=f"{own:,.0f}", exact=True).wait_for(timeout=60_000)


def _start_search(browser: Browser, url: str) -> None:
    page = browser.new_page()
    page.goto(f"{url}/Models")
    settle(page)
    page.get_by_role("tab", name="Search window and groups").click()
    page.get_by_text("The paper's full grid").click()
    settle(page)
    page.get_by_role("button", name=re.compile(r"^Search \(")).click()
    page.get_by_role("button", name="Stop").first.wait_for()


def _round(visitors: list[Visitor], turn: int) -> pd.Series:
    moment = visitors[0].page.evaluate("Date.now()") + 100 * len(visitors) + 500
    for visitor in visitors:
        visitor.page.locator("input:focus").evaluate(_PRESS_AT, [moment, visitor.result(turn)])
    seconds = [visitor.page.evaluate("window.latency") for visitor in visitors]
    if None in seconds:
        late = visitors[seconds.index(None)]
        raise SystemExit(
            f"{late.name} had no answer in two minutes:\n{late.page.inner_text('body')}"
        )
    for visitor in visitors:
        visitor.check(turn)
    return pd.Series(seconds, [visitor.place for visitor in visitors])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=6)
    options = parser.parse_args()
    with serve() as server, chromium() as browser:
        visitors = [Visitor.arrive(browser, server.url, n) for n in range(options.visitors)]
        process = psutil.Process(server.pid)
        print("| Round | Decompose: median, worst | Compare: median, worst | Server CPU | Memory |")
        print("| --- | --- | --- | --- | --- |")
        for turn in range(options.rounds):
            for visitor in visitors:
                visitor.prepare(turn)
            with_search = turn == options.rounds // 2
            if with_search:
                _start_search(browser, server.url)
            before = sum(process.cpu_times()[:2])
            seconds = _round(visitors, turn)
            cells = [
                f"{turn + 1}{', beside a full search' * with_search}",
                *(
                    f"{np.median(seconds[place]):.1f} s, {np.max(seconds[place]):.1f} s"
                    for place in ("Decompose", "Compare")
                ),
                f"{sum(process.cpu_times()[:2]) - before:.1f} s",
                f"{process.memory_info().rss / 1e6:,.0f} MB",
            ]
            print(f"| {' | '.join(cells)} |", flush=True)
    print("No error, and no visitor saw another's data.")


if __name__ == "__main__":
    main()
