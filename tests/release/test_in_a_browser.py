"""`eigencast --port N` serves the released addresses."""

import sys

import pytest

from tests.support.paths import ROOT

pytestmark = pytest.mark.browser


def test_the_command_serves_links_into_the_dashboard(entry_point, page, tmp_path):
    # Imported here, so that the rest of the folder runs where Playwright is not installed.
    from tests.support.dashboard import serve, settle

    script = f"import pkgutil, sys; sys.exit(pkgutil.resolve_name({entry_point!r})())"
    environment = {"STREAMLIT_SERVER_HEADLESS": "true", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", script, "--port"]
    with serve(command=command, env=environment, folder=tmp_path) as server:
        for address, title, words in (
            ("/Learn?lesson=fuzzy&projector=on", "Learn", "Fuzzy time series"),
            ("/Papers?paper=ssa-elm", "Papers", "Fajar"),
            ("/Many_series", "Many series", "series"),
        ):
            page.goto(server.url + address)
            settle(page)
            assert page.url == server.url + address and title in page.title()
            assert words in page.get_by_test_id("stMain").inner_text()
