"""The briefing as a PowerPoint deck, with a slide for each section."""

import datetime
import io
import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR
from pptx.util import Inches

from forecasting.briefing.content import Document, Figure, Section, Table
from forecasting.briefing.text.tables import shortened
from forecasting.i18n import _, speaking
from forecasting.reports.pptx import slides
from forecasting.reports.pptx.charts import add_chart
from forecasting.reports.pptx.slides import ALERT, BLUE, GREY, Box, add_figures, add_table, add_text
from forecasting.version import __version__

_SLIDE = Box(0, 0, 13.333, 7.5)
_TITLE, _BODY = Box(0.6, 0.35, 12.1, 0.8), Box(0.6, 1.25, 12.1, 5.6)
_FOOT = Box(0.6, 7.03, 11.3, 0.3)
_TITLE_ONLY = 5  # among the default template's layouts
_MOST_ROWS = {"growth": 36, "review": 24, "revisions": 12}
_PROOFING = {"en": "en-GB", "id": "id-ID"}


def pptx_bytes(document: Document) -> bytes:
    deck = _Deck(document)
    with speaking(document.language):
        deck.opening()
        for section in document.sections:
            deck.section(section)
        deck.record()
    return deck.content()


class _Deck:
    def __init__(self, document: Document) -> None:
        self.document, self.words = document, document.words
        self.file = Presentation()
        stretch = Inches(_SLIDE.width) / (self.file.slide_width or 1)
        self.file.slide_width, self.file.slide_height = _SLIDE.emu[2:]
        # The template is 4:3. Widening its layouts lets a user add slides that match.
        for template in (*self.file.slide_layouts, self.file.slide_master):
            for shape in template.placeholders:
                left, top, width, height = shape.left, shape.top, shape.width, shape.height
                _place(shape, (round(left * stretch), top, round(width * stretch), height))

    def opening(self) -> None:
        document = self.document
        slide = self._slide(document.title, Box(0.6, 0.95, 12.1, 1.15), 40)
        add_text(slide, Box(0.6, 0.6, 12.1, 0.5), [document.subtitle], 18, GREY)
        add_text(slide, Box(0.6, 2.3, 12.1, 1.8), [document.headline], 26)
        add_figures(slide, Box(0.6, 4.25, 12.1, 1.5), document.figures)
        add_text(slide, Box(0.6, 5.9, 12.1, 1.05), document.warnings, 16, ALERT)

    def section(self, section: Section) -> None:
        if not section.plots and not section.table:
            self.text(section.heading, section.paragraphs, section.figures)
            return
        if section.table:
            limit = _MOST_ROWS.get(section.key, len(section.table.rows))
            self._tables(section, shortened(section.table, limit))
        if section.plots:
            slide = self._slide(section.heading)
            room = _BODY if section.table else _lead(slide, section.paragraphs)
            for plot, box in zip(section.plots, room.columns(len(section.plots)), strict=True):
                picture, caption = box.cut(box.height - 0.42)
                add_chart(slide, plot, self.words, picture)
                add_text(slide, replace(caption, height=0.55), [plot.how_to_read], 13, GREY)

    def text(self, heading: str, paragraphs: Sequence[str], figures: Sequence[Figure] = ()) -> None:
        """Slides of words: as many as they need at a size that can be read from a distance."""
        slide = self._slide(heading)
        room = _under_figures(slide, figures)
        shown: list[str] = []
        for text in (part for whole in paragraphs for part in textwrap.wrap(whole, 1200)):
            if shown and slides.height_of([*shown, text], 16, room.width) > room.height:
                add_text(slide, room, shown, 22)
                slide, room, shown = self._continued(heading), _BODY, []
            shown.append(text)
        add_text(slide, room, shown, 22)

    def record(self) -> None:
        slide, room = self._slide(self.document.record_heading), _BODY
        names, texts = replace(room, width=2.4), replace(room, left=3.1, width=9.6)
        size = slides.size_to_fit([text for name, text in self.document.record], texts, 20)
        for name, text in self.document.record:
            height = slides.height_of([text], size, texts.width) + 0.001
            (left, names), (right, texts) = names.cut(height), texts.cut(height)
            add_text(slide, left, [name], size, GREY)
            add_text(slide, right, [text], size)

    def content(self) -> bytes:
        about = self.file.core_properties
        about.title = slides.printable(self.document.title)[:255]
        about.author = about.last_modified_by = about.comments = f"Eigencast {__version__}"
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        for slide in self.file.slides:
            for run in slide._element.xpath(".//a:rPr"):
                run.set("lang", _PROOFING[self.document.language])
        buffer = io.BytesIO()
        self.file.save(buffer)
        return buffer.getvalue()

    def _tables(self, section: Section, table: Table) -> None:
        slide = self._slide(section.heading)
        room = _lead(slide, section.paragraphs, _under_figures(slide, section.figures))
        rows = table.rows
        while len(rows) > (most := max(1, math.floor(room.height / slides.ROW) - 2)):
            fit = min(most, max(12, math.ceil(len(rows) / math.ceil(len(rows) / most))))
            add_table(slide, room, replace(table, rows=rows[:fit], footer=()), compact=True)
            slide, room, rows = self._continued(section.heading), _BODY, rows[fit:]
        add_table(slide, room, replace(table, rows=rows), compact=len(rows) < len(table.rows))

    def _continued(self, heading: str) -> Any:
        return self._slide(_("{heading} (continued)", heading=heading))

    def _slide(self, heading: str, box: Box = _TITLE, size: int = 30) -> Any:
        slide = self.file.slides.add_slide(self.file.slide_layouts[_TITLE_ONLY])
        title = slide.shapes.title
        _place(title, box.emu)
        title.text_frame.margin_left, title.text_frame.vertical_anchor = 0, MSO_ANCHOR.MIDDLE
        size = slides.size_to_fit([heading], box, size)
        slides.write(title.text_frame, [heading], size, BLUE, bold=True)
        label, source = self.document.record[0]
        add_text(slide, _FOOT, [textwrap.shorten(f"{label}: {source}", 160)], 11, GREY)
        add_text(
            slide, replace(_FOOT, left=12.4, width=0.4), [str(len(self.file.slides))], 11, GREY
        )
        return slide


def _under_figures(slide: Any, figures: Sequence[Figure]) -> Box:
    """Put any large figures at the top of a slide, and give the room that is left."""
    if not figures:
        return _BODY
    top, rest = _BODY.cut(1.6)
    add_figures(slide, replace(top, height=1.3, width=min(top.width, 6.05 * len(figures))), figures)
    return rest


def _lead(slide: Any, paragraphs: Sequence[str], room: Box = _BODY) -> Box:
    """Put some sentences at the top of a slide, and give the room that is left."""
    top, rest = room.cut(min(slides.height_of(paragraphs, 19, room.width) + 0.1, 1.7))
    add_text(slide, top, paragraphs, 19)
    return rest


def _place(shape: Any, position: Sequence[int]) -> None:
    shape.left, shape.top, shape.width, shape.height = position
