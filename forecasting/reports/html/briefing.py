"""The briefing as one HTML file that opens offline and prints on A4: in short, on one page."""

import base64
import re
from dataclasses import replace
from functools import cache, partial
from html import escape
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from forecasting.briefing.content import Bars, Chart, Report, Section
from forecasting.briefing.text.annex import shortened
from forecasting.i18n import _, speaking
from forecasting.reports.one_page import CHART_WIDTH, chart_height

_WIDTH = 672  # of the printed text, in CSS pixels
_PIXELS_PER_INCH = 96
_MOST_ROWS = {"periods": 24, "review": 12, "revisions": 6}


def html_bytes(report: Report, logo: bytes = b"") -> bytes:
    """Return a report as one HTML file. `logo` is the content of a PNG file."""
    with speaking(report.language):
        page = _templates().get_template("briefing.html")
        return page.render(
            report=report,
            logo=base64.b64encode(logo).decode(),
            annex=_("Annex"),
            short=_short,
            picture=_picture if report.is_full else partial(_on_one_page, chart_height(report)),
            is_beside=_is_beside_text,
        ).encode()


def parts() -> Any:
    """Return the macros that write a ``table`` or ``facts`` as escaped HTML."""
    return _templates().get_template("parts.html").module


def _short(section: Section) -> Section:
    if section.table and section.key in _MOST_ROWS:
        return replace(section, table=shortened(section.table, _MOST_ROWS[section.key]))
    return section


def _is_beside_text(section: Section) -> bool:
    return len(section.charts) == 1 and bool(section.paragraphs)


def _on_one_page(height: float, chart: Chart, section: Section) -> str:
    return _svg(chart, CHART_WIDTH * _PIXELS_PER_INCH, height * _PIXELS_PER_INCH)


def _picture(chart: Chart, section: Section) -> str:
    if len(section.charts) > 1:
        return _svg(chart, 240 if isinstance(chart, Bars) else 416, 200)
    return _svg(chart, 400 if _is_beside_text(section) else _WIDTH, 210)


def _svg(chart: Chart, width: float, height: float) -> str:
    """Return a chart as an element of the page. Its size is in CSS pixels."""
    from forecasting.reports.pictures import picture

    file = picture(chart, "svg", width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH).decode()
    # HTML needs none of the file's own heading but its viewBox.
    view_box, drawing = re.findall(r'(viewBox="[^"]*")[^>]*>(.*)', file, re.DOTALL)[0]
    return f'<svg {view_box} role="img" aria-label="{escape(chart.unit)}">{drawing}'


@cache
def _templates() -> Environment:
    return Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
