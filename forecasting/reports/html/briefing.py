"""The briefing as one HTML file that opens offline and prints on two or three sheets of A4."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from forecasting.briefing.content import Document, Plot, Section
from forecasting.briefing.text.tables import shortened
from forecasting.i18n import speaking
from forecasting.reports.html.svg import legend, svg

_WIDTH = 672  # of the printed text, in CSS pixels
_MOST_ROWS = {"growth": 28, "review": 12, "revisions": 6}
_FEWER_ROWS = {"growth": 12, "review": 6, "revisions": 4}
_EXTRAS = ("scenarios", "review", "revisions")
_LONG_TEXT = 400  # characters of notes and warnings that take about as much room as an extra


def html_bytes(document: Document) -> bytes:
    with speaking(document.language):
        return _page(document).encode()


def parts() -> Any:
    """Macros that give escaped HTML for a ``table``, some ``figures`` or the ``record``."""
    return _templates().get_template("parts.html").module


def _page(document: Document) -> str:
    crowded = _is_crowded(document)
    limits = _row_limits(document)
    sections = [
        replace(section, table=shortened(section.table, limits[section.key]))
        if section.table and section.key in limits
        else section
        for section in document.sections
    ]

    def picture(plot: Plot, section: Section) -> str:
        height = (300 if section.key == "path" else 190) * (0.72 if crowded else 1)
        return svg(plot, document.words, _WIDTH // len(section.plots), round(height))

    page = _templates().get_template("briefing.html")
    return page.render(
        document=document, sections=sections, crowded=crowded, picture=picture, legend=legend
    )


def _row_limits(document: Document) -> dict[str, int]:
    """Tables give way where scenarios and a review must share the three sheets."""
    keys = {section.key for section in document.sections}
    return _FEWER_ROWS if keys >= {"scenarios", "review"} else _MOST_ROWS


def _is_crowded(document: Document) -> bool:
    """Whether it takes smaller type to stay within three sheets."""
    sections = {section.key: section for section in document.sections}
    notes = sections["notes"].paragraphs if "notes" in sections else ()
    length = sum(len(text) + 50 for text in (*notes, *document.warnings))
    return any(key in sections for key in _EXTRAS) or length > _LONG_TEXT


@cache
def _templates() -> Environment:
    return Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
