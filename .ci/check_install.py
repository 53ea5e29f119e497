"""Check that an installed `eigencast` serves every page with its samples, outside the checkout."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.dashboard import chromium, serve, settle

PAGES = ["Data", "Decompose", "Models", "Compare", "Forecast", "Many_series", "Learn", "Papers", ""]

environment = {"STREAMLIT_SERVER_HEADLESS": "true", "PYTHONPATH": ""}
with (
    TemporaryDirectory() as elsewhere,
    serve(command=[sys.argv[1], "--port"], env=environment, folder=Path(elsewhere)) as server,
    chromium() as browser,
):
    tab = browser.new_page()
    for name in PAGES:
        tab.goto(f"{server.url}/{name}")
        settle(tab, timeout=600)
        assert "Foreign arrivals in Bali" in tab.get_by_test_id("stSidebar").inner_text(), name
        # The packaged settings hide Streamlit's own page list.
        assert not tab.get_by_test_id("stSidebarNav").count(), name
        errors = tab.locator("[data-testid=stException], [data-testid=stAlertContentError]")
        assert not errors.count(), (name, errors.all_inner_texts())
print(f"{sys.argv[1]} serves all {len(PAGES)} pages")
