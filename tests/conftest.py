import logging
import os

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import forecasting as fc
from tests.support.paths import ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Once a page is imported, each translation asks the session for its language. Streamlit would log
# every such question that a test asks outside a page.
logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True


@pytest.fixture(autouse=True)
def _private_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path_factory.getbasetemp() / "home"))


@pytest.fixture
def bali():
    """Bali's arrivals for 2009-2019: the SSA-WFTS paper's training years and its test year."""
    return fc.sample("bali_arrivals")["arrivals"].loc["2009":"2019"]


@pytest.fixture(scope="session")
def monthly():
    def series(values):
        index = pd.period_range("1900-01", periods=len(values), freq="M")
        return pd.Series(np.asarray(values, dtype=float), index, name="y")

    return series


@pytest.fixture
def open_page():
    """Run a page without a browser: ``open_page("Compare", project)`` gives its AppTest."""
    from streamlit.testing.v1 import AppTest

    from forecasting.ui.common.shell import PAGES

    def run(name, project=None):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
        if project is not None:
            app.session_state["project"] = project
        if name != "Home":
            app.switch_page(PAGES[name].script)
        app.run()
        assert not app.exception
        return app

    return run


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect

    from tests.support.dashboard import chromium, find_chromium

    if find_chromium() is None:
        reason = "Chromium is not installed (on Debian: apt-get install chromium)"
        (pytest.fail if os.environ.get("EIGENCAST_REQUIRE_BROWSER") else pytest.skip)(reason)
    expect.set_options(timeout=30_000)  # a busy machine can take longer than the usual 5 s
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    from tests.support.dashboard import serve

    with serve() as running:
        yield running


@pytest.fixture
def page(browser):
    """A new visitor's tab, at laptop size."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(90_000)
    yield context.new_page()
    context.close()
