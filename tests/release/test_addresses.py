"""Links that have been handed out still open what they did."""

import pytest

from tests.release.pages import LESSONS, PAGES, PAPERS, visit


def chosen(app):
    """What the page's menus and switches are set to."""
    return [widget.value for widget in (*app.button_group, *app.selectbox, *app.radio)]


@pytest.mark.parametrize("address", PAGES)
def test_every_page_opens_first(address):
    assert len(list(visit(address).main)) > 5


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_link_opens_its_lesson(lesson):
    assert lesson in chosen(visit(f"/Learn?lesson={lesson}"))


@pytest.mark.parametrize("paper", PAPERS)
def test_a_link_opens_its_paper(paper):
    assert paper in chosen(visit(f"/Papers?paper={paper}"))


@pytest.mark.parametrize(("query", "is_on"), [("", False), ("&projector=on", True)])
def test_a_link_turns_on_the_projector(query, is_on):
    app = visit(f"/Learn?lesson=fuzzy{query}")
    assert [switch.value for switch in app.toggle if switch.label == "Present"] == [is_on]
