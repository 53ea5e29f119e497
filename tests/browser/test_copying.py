"""Copy buttons on a server with no HTTPS, where a browser offers no clipboard of its own."""

import pytest

from tests.support.dashboard import launch, settle

pytestmark = pytest.mark.browser


@pytest.fixture
def classroom(browser, server):
    """A tab, and the server's address under a made-up name that leads to 127.0.0.1."""
    flags = ["--host-resolver-rules=MAP classroom.test 127.0.0.1", "--no-proxy-server"]
    other = launch(browser.browser_type, flags)
    yield other.new_page(), server.url.replace("127.0.0.1", "classroom.test")
    other.close()


@pytest.mark.parametrize(("path", "opener"), [("Learn", "Link"), ("Decompose", "Export")])
def test_the_link_and_the_python_are_copied_over_plain_http(classroom, path, opener):
    page, address = classroom
    page.goto(f"{address}/{path}")
    settle(page)
    assert page.evaluate("isSecureContext") is False
    page.get_by_role("button", name=opener).first.click()
    code = page.get_by_test_id("stPopoverBody").get_by_test_id("stCode")
    code.hover()
    code.get_by_role("button", name="Copy to clipboard").click()
    shown = code.locator("code").text_content()

    page.goto("about:blank")
    page.set_content("<textarea></textarea>")
    page.locator("textarea").press("ControlOrMeta+V")
    assert len(shown) > 20 and page.locator("textarea").input_value().strip() == shown.strip()
