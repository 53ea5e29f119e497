"""A dashboard server on loopback and a browser to drive it, for benchmarks and browser tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Browser, BrowserType, FilePayload, Locator, Page, sync_playwright

from tests.support.paths import ROOT

_LOCAL_ONLY = [
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
]
_QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serve(
    script: Path = ROOT / "app.py",
    env: Mapping[str, str] | None = None,
    command: Sequence[str] = (),
    folder: Path = ROOT,
) -> Iterator[Server]:
    """Run a Streamlit script, or a `command` that takes the port last, until the block ends."""
    port = free_port()
    streamlit = [sys.executable, "-m", "streamlit", "run", str(script), *_LOCAL_ONLY]
    with TemporaryDirectory() as home:
        process = subprocess.Popen(
            [*(command or [*streamlit, "--server.port"]), str(port)],
            cwd=folder,
            env={**os.environ, "EIGENCAST_HOME": home, **(env or {})},
            stdout=subprocess.DEVNULL,
        )
        try:
            _wait_until_healthy(port, process)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _wait_until_healthy(port: int, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        connection = HTTPConnection("127.0.0.1", port, timeout=5)
        try:
            connection.request("GET", "/_stcore/health")
            if connection.getresponse().status == 200:
                return
        except OSError:
            pass
        finally:
            connection.close()
        time.sleep(0.05)
    raise RuntimeError("The dashboard did not start.")


def find_chromium() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


def launch(browser_type: BrowserType, flags: Sequence[str] = ()) -> Browser:
    """Start the system's Chromium, headless, with what `settle` needs in every page it opens."""
    browser = browser_type.launch(executable_path=find_chromium(), args=[*_QUIET_BROWSER, *flags])

    def watched(create: Callable[..., Any], **options: Any) -> Any:
        created = create(**options)
        created.add_init_script(path=Path(__file__).with_name("activity.js"))
        return created

    for name in ("new_context", "new_page"):
        setattr(browser, name, partial(watched, getattr(browser, name)))
    return browser


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright, closing(launch(playwright.chromium)) as browser:
        yield browser


def settle(page: Page, timeout: float = 180) -> None:
    """Wait until the server has answered all that the page has sent, and the answer is drawn."""
    page.wait_for_function("pageIsIdle()", timeout=timeout * 1000, polling=50)


def upload(within: Locator, file: Path | FilePayload) -> None:
    """Give a file to the uploader in a part of the page, once the page is at rest.

    Streamlit forgets a request to upload if a rerun begins before it has sent the answer.
    """
    settle(within.page)
    within.locator("input[type=file]").set_input_files(file)


def go_to(page: Page, name: str) -> None:
    """Follow the sidebar's link to a page, as a visitor would."""
    page.get_by_test_id("stSidebar").get_by_role("link", name=re.compile(f"{name}$")).click()
    settle(page)


def type_in(page: Page, label: str, value: str) -> None:
    """Type in a text or number box, and press Enter."""
    box = page.get_by_label(label, exact=True)
    box.fill(value)
    box.press("Enter")
    settle(page)


def choose(page: Page, label: str, option: str) -> None:
    """Pick an option of a list."""
    box = page.get_by_role("combobox", name=label, exact=True)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def point_at(page: Page, position: int) -> tuple[float, float]:
    """The middle of a marker in the page's first chart. Positions count from 0."""
    box = page.locator(".js-plotly-plot").first.locator(".point").nth(position).bounding_box()
    assert box is not None
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_point(page: Page, position: int) -> None:
    page.mouse.click(*point_at(page, position))
