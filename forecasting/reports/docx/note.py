"""The briefing as a note in Word. In short it is one page, with each text beside its chart."""

import io
from dataclasses import replace
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Inches, Pt, RGBColor
from PIL import Image

from forecasting.briefing.content import Report, Section
from forecasting.briefing.text.annex import shortened
from forecasting.i18n import _, speaking
from forecasting.reports.docx import markup
from forecasting.reports.docx.writer import WordWriter
from forecasting.reports.one_page import CHART_WIDTH, MARGIN, TEXT_WIDTH, chart_height
from forecasting.reports.pictures import picture

_ACCENT = RGBColor(0x00, 0x72, 0xB2)
_LOGO = (1.6, 0.55)  # its greatest width and height, in inches
_MOST_ROWS = 60
# Each style's size, and the space before and after it, in points.
_ON_ONE_PAGE = {
    "Normal": (8.5, 0, 2),
    "Title": (15, 0, 1),
    "Subtitle": (8.5, 0, 2),
    "Heading 1": (10, 6, 2),
    "Table Text": (8, 0.5, 0.5),
    "Note": (7, 1, 0),
}


def note_bytes(report: Report, logo: bytes = b"") -> bytes:
    """Return a report as a Word file. `logo` is the content of a PNG file, or no bytes."""
    with speaking(report.language):
        writer = WordWriter(report.language, report.title, "Arial")
        if not report.is_full:
            _shrink_to_one_page(writer.document)
        writer.document.styles["Title"].font.color.rgb = _ACCENT
        _letterhead(writer.document, report, logo)
        writer.add(report.overviews)
        if report.is_full:
            _in_full(writer, report)
        else:
            _in_short(writer, report)
        writer.paragraph(" · ".join(report.sources), "Note")
    return writer.content()


def _shrink_to_one_page(document: Any) -> None:
    page = document.sections[0]
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(MARGIN)
    page.footer.is_linked_to_previous = True  # no page number
    for name, (size, before, after) in _ON_ONE_PAGE.items():
        style = document.styles[name]
        style.font.size = Pt(size)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0


def _letterhead(document: Any, report: Report, logo: bytes) -> None:
    page = document.sections[0]
    width = (page.page_width - page.left_margin - page.right_margin) / Inches(1)
    words, corner = _row(document, width - _LOGO[0] - 0.2, _LOGO[0] + 0.2)
    _write(words, [(report.title, "Title"), (report.byline, "Subtitle")])
    if logo:
        across, down = Image.open(io.BytesIO(logo)).size
        paragraph = corner.paragraphs[0]
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        width = Inches(min(_LOGO[0], _LOGO[1] * across / down))
        paragraph.add_run().add_picture(io.BytesIO(logo), width=width)


def _in_short(writer: WordWriter, report: Report) -> None:
    height = chart_height(report)
    for document in report.documents:
        for section in document.sections:
            if not section.charts:
                writer.add([_with_warnings(section)])
                continue
            words, drawing = _row(writer.document, TEXT_WIDTH, CHART_WIDTH + 0.07)
            lines = [(document.title, "Note")] if report.overviews else []
            lines.append((section.heading, "Heading 1"))
            said = [" ".join(section.paragraphs), *section.warnings]
            _write(words, lines + [(text, "Normal") for text in said])
            (chart,), paragraph = section.charts, drawing.paragraphs[0]
            paragraph.paragraph_format.space_before = Pt(6)
            png = io.BytesIO(picture(chart, "png", CHART_WIDTH, height))
            paragraph.add_run().add_picture(png, width=Inches(CHART_WIDTH - 0.1))
            markup.describe(paragraph, f"{chart.unit}. {chart.how_to_read}")


def _in_full(writer: WordWriter, report: Report) -> None:
    for document in report.documents:
        if report.overviews:
            writer.paragraph(document.title, "Title").paragraph_format.page_break_before = True
        writer.add(map(_with_warnings, document.sections))
    for document in report.documents:
        title = writer.paragraph(f"{_('Annex')} · {document.title}", "Title")
        title.paragraph_format.page_break_before = True
        for section in document.annex:
            writer.add(
                [replace(section, table=section.table and shortened(section.table, _MOST_ROWS))]
            )


def _with_warnings(section: Section) -> Section:
    return replace(section, paragraphs=(*section.paragraphs, *section.warnings))


def _row(document: Any, *widths: float) -> Any:
    """Add a table of one row with no rules, and return its cells. Widths are in inches."""
    table = document.add_table(1, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = column.cells[0].width = Inches(width)
    return table.rows[0].cells


def _write(cell: Any, lines: list[tuple[str, str]]) -> None:
    """Fill a cell with paragraphs, each of which is a text and the name of its style."""
    for place, (text, style) in enumerate(lines):
        paragraph = cell.add_paragraph() if place else cell.paragraphs[0]
        paragraph.text, paragraph.style = markup.legal(text), style
