"""The released page addresses, and a way to visit one without a browser."""

from urllib.parse import parse_qsl, urlsplit

from streamlit.testing.v1 import AppTest

from tests.support.paths import ROOT

PAGES = ["/", "/Data", "/Decompose", "/Models", "/Compare", "/Forecast", "/Many_series"]
PAGES += ["/Learn", "/Papers"]
LESSONS = ["steps", "build", "window", "recurrence", "fuzzy", "fooling"]
PAPERS = ["ssa-wfts", "ssa-elm", "ssa-tbats", "sarima-elm", "svr"]


def visit(address, app=None):
    """Draw the page at an address, for a new visitor or in the session of `app`."""
    app = app or AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    parts = urlsplit(address)
    # Streamlit serves pages/2_Decompose.py at /Decompose.
    scripts = {f"/{path.stem.lstrip('0123456789_')}": path for path in ROOT.glob("pages/*.py")}
    script = ROOT / "app.py" if parts.path == "/" else scripts[parts.path]
    app.switch_page(str(script.relative_to(ROOT)))
    app.query_params = dict(parse_qsl(parts.query))
    return drawn(app)


def drawn(app):
    app.run()
    assert [element.value for element in (*app.exception, *app.error)] == []
    return app
