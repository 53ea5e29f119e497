"""Every click on a download gives one file, with all that was typed before it."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from playwright.sync_api import expect

from benchmarks.classroom.client import Client
from tests.support.dashboard import go_to, serve, settle

pytestmark = pytest.mark.browser

# A page whose file is built only once the test has made the file "go".
SLOW_PAGE = """
import time
from pathlib import Path

import streamlit as st

from forecasting.ui.common.transfer import delivering_downloads, download

HERE = Path(__file__).parent


def make():
    with (HERE / "builds").open("a") as file:
        file.write("1")
    while not (HERE / "go").exists():
        time.sleep(0.05)
    return bytes(range(256)) * 40_000


with delivering_downloads("only"):
    if st.checkbox("Hide the button"):
        st.text("Hidden")
    else:
        download("Fetch", make, "slow.bin", "application/octet-stream")
    st.text(f"Files held: {len(st.session_state['downloads'].files)}")
"""


@pytest.fixture
def downloads(page):
    """Every download that the tab has started."""
    started = []
    page.on("download", lambda download: started.append(download))
    return started


def fetched(page, act):
    with page.expect_download() as started:
        act()
    return started.value.path().read_bytes()


def visit(page, address):
    page.goto(address)
    settle(page)


def saved_straight_after_typing(page, label, words, hold=0):
    """The saved setup, after no Enter and no pause. The button is held for `hold` ms."""
    opener = page.get_by_role("button", name="Title and notes")
    if opener.get_attribute("aria-expanded") != "true":
        opener.click()
    page.get_by_label(label, exact=True).fill(words)
    save = page.get_by_role("button", name="Save project")
    content = fetched(page, lambda: save.click(delay=hold))
    return json.loads(content)["project"]["setups"][0]


@pytest.mark.parametrize(("label", "field"), [("Title", "title"), ("Notes", "notes")])
def test_save_straight_after_typing(server, page, downloads, label, field):
    visit(page, f"{server.url}/Forecast")
    holds = (600, 0, 0, 2, 5, 10, 20, 40, 100)
    for number, hold in enumerate(holds):
        assert saved_straight_after_typing(page, label, f"Try {number}", hold)[field] == (
            f"Try {number}"
        )
    settle(page)
    assert len(downloads) == len(holds)


def test_thirty_saves_beside_four_active_visitors(server, page, downloads):
    done = threading.Event()

    def keep_busy():
        runs = 0
        with closing(Client(server)) as client:
            while not done.is_set():
                client.open("Learn")
                runs += 1
        return runs

    visit(page, f"{server.url}/Forecast")
    with ThreadPoolExecutor(4) as pool:
        visitors = [pool.submit(keep_busy) for _ in range(4)]
        try:
            saved = [saved_straight_after_typing(page, "Notes", f"Save {n}") for n in range(30)]
        finally:
            done.set()
    settle(page)
    assert [each["notes"] for each in saved] == [f"Save {n}" for n in range(30)]
    assert len(downloads) == 30
    assert all(visitor.result() >= 30 for visitor in visitors)


def test_each_download_by_keyboard_twice_running(server, page, downloads):
    visit(page, f"{server.url}/Forecast")
    starts = {
        "Save project": b"{",
        "Web page": b"<!",
        "Slides (PowerPoint)": b"PK",
        "Workbook (Excel)": b"PK",
        "CSV": b"\xef\xbb\xbf",
    }
    for label, start in starts.items():
        page.get_by_role("button", name=label).first.focus()
        for key in ("Enter", "Space"):
            assert fetched(page, lambda key=key: page.keyboard.press(key)).startswith(start)
    settle(page)
    assert len(downloads) == 2 * len(starts)


def test_a_download_in_a_pop_up_arrives_with_the_sidebar_shut(server, page, downloads):
    visit(page, f"{server.url}/Learn")
    go_to(page, "Decompose")
    page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    page.get_by_role("button", name="Export").click()
    panel = page.get_by_test_id("stPopoverBody")
    assert fetched(page, panel.get_by_role("button", name="Excel").click).startswith(b"PK")
    assert b"Trend" in fetched(page, panel.get_by_role("button", name="CSV").click)
    settle(page)
    assert len(downloads) == 2


def test_a_build_outlives_reruns_and_its_button_and_is_then_freed(page, downloads, tmp_path):
    (script := tmp_path / "slow.py").write_text(SLOW_PAGE)
    with serve(script) as server:
        visit(page, server.url)
        page.get_by_role("button", name="Fetch").click()
        expect(page.get_by_text("Files held: 1")).to_be_visible()
        page.get_by_text("Hide the button").click()
        expect(page.get_by_text("Hidden")).to_be_visible()
        assert fetched(page, (tmp_path / "go").touch) == bytes(range(256)) * 40_000
        settle(page)
        # The last receipt waits, or it could swallow the visitor's next click.
        assert page.locator("[class*=st-key-piece]").count() == 1
        expect(page.locator("[class*=st-key-piece]")).to_have_count(0)
        page.get_by_text("Hide the button").click()
        expect(page.get_by_text("Files held: 0")).to_be_visible()
    assert (len(downloads), (tmp_path / "builds").read_text()) == (1, "1")
