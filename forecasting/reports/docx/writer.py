"""The shared document model as a Word file, with real styles, tables, captions and equations."""

import datetime
import io
from collections.abc import Iterable

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.shared import Cm, Inches, Pt, RGBColor
from docx.text.paragraph import Paragraph

from forecasting.briefing.content import (
    Block,
    Caption,
    Equation,
    Figure,
    Listing,
    PrintedChart,
    Section,
    Table,
)
from forecasting.reports.docx import markup
from forecasting.reports.docx.equations import omml
from forecasting.reports.docx.tables import RULED_TABLE, table_parts
from forecasting.reports.pictures import PRINT_WIDTH, picture

_PAGE = (Cm(21), Cm(29.7))
_LOCALES = {"en": "en-GB", "id": "id-ID"}
# Each style's size, and the space before and after it, in points.
_STYLES = {
    "Normal": (11, 0, 6),
    "Title": (18, 0, 4),
    "Subtitle": (11, 0, 12),
    "Heading 1": (14, 18, 6),
    "Heading 2": (12, 12, 4),
    "Caption": (10, 6, 4),
    "Table Text": (9, 1.5, 1.5),
    "Note": (8.5, 3, 10),
    "Reference": (10, 0, 4),
    "Program": (8.5, 0, 0),
}


class WordWriter:
    """A Word document in memory: `add` its content in order, and then take its `content`.

    Captions are numbered by Word's own fields, and the text refers to them by cross-references.
    So their numbers can follow when the content is pasted into a longer document.
    """

    def __init__(self, language: str, title: str, font: str = "Times New Roman") -> None:
        self.document = document = docx.Document()
        page = document.sections[0]
        page.page_width, page.page_height = _PAGE
        page.left_margin = page.right_margin = Cm((_PAGE[0].cm - Inches(PRINT_WIDTH).cm) / 2)
        page.top_margin = page.bottom_margin = Cm(2.5)
        properties = document.core_properties
        properties.title, properties.language = markup.legal(title)[:255], _LOCALES[language]
        properties.author = properties.comments = ""
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        self._style_ids = {name: self._restyle(name, font, language) for name in _STYLES}
        hanging = document.styles["Reference"].paragraph_format
        hanging.left_indent, hanging.first_line_indent = Cm(1), Cm(-1)
        document.styles.element.append(parse_xml(RULED_TABLE))
        number = page.footer.paragraphs[0]
        number.alignment = WD_ALIGN_PARAGRAPH.CENTER
        markup.append(number, markup.field("PAGE", "1"))
        self._bookmarks = 0

    def paragraph(self, text: str = "", style: str = "Normal") -> Paragraph:
        """Write a paragraph in one of the styles of `_STYLES`, and return it."""
        paragraph = self.document.add_paragraph(markup.legal(text))
        markup.set_style(paragraph, self._style_ids[style])
        return paragraph

    def add(self, blocks: Iterable[Block], level: int = 1) -> None:
        """Write some content. `level` is that of the heading of any section in it: 1 or 2."""
        for block in blocks:
            match block:
                case str():
                    self.paragraph(block)
                case Equation():
                    markup.append(self.paragraph(), omml(block.latex))
                case Listing():
                    for line in block.lines:
                        self.paragraph(line, "Program" if block.kind == "program" else "Reference")
                case Table():
                    self._table(block)
                case Figure():
                    self._figure(block)
                case Section():
                    self._section(block, level)

    def chart(self, chart: PrintedChart, description: str, height: float | None = None) -> None:
        """Draw a chart across the page, at 300 dpi.

        Args:
            chart: What to draw.
            description: Its text for a screen reader.
            height: In inches. By default, one that suits the chart.
        """
        paragraph = self.paragraph()
        paragraph.paragraph_format.keep_with_next = True
        paragraph.paragraph_format.space_after = Pt(0)
        png = io.BytesIO(picture(chart, "png", height=height))
        paragraph.add_run().add_picture(png, width=Inches(PRINT_WIDTH))
        markup.describe(paragraph, description)

    def content(self) -> bytes:
        buffer = io.BytesIO()
        self.document.save(buffer)
        return buffer.getvalue()

    def _restyle(self, name: str, font: str, language: str) -> str:
        """Put a plain black style in place of the template's own, and return its identifier."""
        styles, (size, before, after) = self.document.styles, _STYLES[name]
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        markup.reset(style, _LOCALES[language])
        style.font.name = "Courier New" if name == "Program" else font
        style.font.size, style.font.color.rgb = Pt(size), RGBColor(0, 0, 0)
        style.font.bold = name == "Title" or name.startswith("Heading") or None
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.1 if name == "Normal" else 1.0
        return style.style_id

    def _section(self, section: Section, level: int) -> None:
        self.paragraph(section.heading, f"Heading {level}")
        self.add(section.paragraphs)
        for chart in section.charts:
            self.chart(chart, chart.how_to_read)
            self.paragraph(chart.how_to_read, "Note")
        self.add(filter(None, [section.table]))
        for name, text in section.facts:
            markup.append(self.paragraph(), markup.run(f"{name}: ", is_bold=True), markup.run(text))
        self.add(section.blocks, level + 1)

    def _table(self, table: Table) -> None:
        if table.caption:
            bookmark = self._lead(table.caption)
            self._caption(table.caption, bookmark).paragraph_format.keep_with_next = True
        for xml in table_parts(table, self._style_ids["Table Text"]):
            after = self.paragraph(style="Note")
            markup.put_before(after, xml)
        after.add_run(markup.legal(table.note))

    def _figure(self, figure: Figure) -> None:
        bookmark = self._lead(figure.caption)
        self.chart(figure.chart, figure.caption.text)
        caption = self._caption(figure.caption, bookmark).paragraph_format
        if figure.note:
            caption.keep_with_next, caption.space_after = True, Pt(0)
            self.paragraph(figure.note, "Note")
        else:
            caption.space_after = Pt(12)

    def _lead(self, caption: Caption) -> int:
        """Write the sentence that refers to a caption, and return the number of its bookmark."""
        self._bookmarks += 1
        if caption.lead:
            paragraph = self.paragraph(f"{caption.lead.removesuffix('.')} (")
            paragraph.paragraph_format.keep_with_next = True
            label = f"{caption.label} {caption.number}"
            markup.append(paragraph, markup.reference(self._bookmarks, label), markup.run(")."))
        return self._bookmarks

    def _caption(self, caption: Caption, bookmark: int) -> Paragraph:
        paragraph = self.paragraph(style="Caption")
        number = markup.field(f"SEQ {caption.label} \\* ARABIC", str(caption.number))
        label = markup.bookmarked(bookmark, markup.run(f"{caption.label} ") + number)
        markup.append(paragraph, label, markup.run(f". {caption.text}"))
        return paragraph
