"""The briefing as a PowerPoint deck, with a slide for each section."""

import datetime
import io
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from forecasting.briefing.content import Bars, Chart, Report, Section, Table
from forecasting.briefing.text.annex import shortened
from forecasting.i18n import _, speaking
from forecasting.reports.pptx.canvas import (
    Box,
    Canvas,
    TablePlan,
    height_of,
    printable,
    size_to_fit,
)
from forecasting.reports.pptx.charts import add_chart
from forecasting.reports.pptx.template import Template
from forecasting.version import __version__

_MOST_ROWS = {"periods": 36, "review": 24, "revisions": 12}
_PROOFING = {"en": "en-GB", "id": "id-ID"}
_FOOT, _KICKER, _LOGO = 0.22, 0.3, (1.7, 0.75)
_LARGEST, _LEGIBLE = 18, 13  # points, of running text
_LEAST_TABLE, _LEAST_CHART = 11, 2.6  # points, and inches


def pptx_bytes(report: Report, logo: bytes = b"", template: bytes = b"") -> bytes:
    """Return a report as a PowerPoint file.

    Args:
        report: The briefing's content.
        logo: The content of a PNG file, or no bytes.
        template: The content of a .pptx or .potx file, or no bytes for Eigencast's own design.
    """
    deck = _Deck(Template.of(template), logo)
    with speaking(report.language):
        deck.footer = report.byline
        for overview in report.overviews:
            deck.section(overview, overview.question)
        for document in report.documents:
            deck.footer = f"{document.byline} · {document.source}"
            for section in document.sections:
                deck.section(section, f"{document.title} · {section.question}")
        for document in report.documents:
            deck.footer = document.source
            for section in document.annex:
                deck.section(section, " · ".join([_("Annex"), document.title, section.question]))
    return deck.content(report)


class _Deck:
    def __init__(self, template: Template, logo: bytes) -> None:
        self.template, self.logo, self.footer = template, logo, ""
        self.heading = self.kicker = ""

    def section(self, section: Section, kicker: str) -> None:
        canvas, room = self._slide(section.heading, kicker)
        if section.speaker_notes:
            notes = map(printable, section.speaker_notes)
            canvas.slide.notes_slide.notes_text_frame.text = "\n".join(notes)
        if section.warnings:
            needed = min(height_of(section.warnings, 12, room.width, bold=True), 1.2)
            room, below = room.cut(room.height - needed - 0.1, 0.1)
            canvas.text(below, section.warnings, 12, bold=True)
        table = section.table and shortened(section.table, _MOST_ROWS.get(section.key, 1000))
        if len(section.charts) == 1:
            self._beside_chart(canvas, room, section, table)
            return
        if section.charts or table:
            lead = replace(room, height=room.height / 3)
            room = room.cut(canvas.text(lead, section.paragraphs, 16), 0.15)[1]
        elif section.paragraphs:
            self._words(canvas, room, section.paragraphs, 24)
        if section.charts:
            for chart, box in zip(section.charts, room.split(0.64), strict=True):
                self._chart(canvas, chart, box)
        if table:
            canvas, room = self._table(canvas, room, table, 14 if section.facts else 16)
        if section.facts:
            self._facts(canvas, room, section.facts)

    def content(self, report: Report) -> bytes:
        file = self.template.file
        about = file.core_properties
        about.title = printable(report.title)[:255]
        about.author = about.last_modified_by = about.comments = f"Eigencast {__version__}"
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        for slide in file.slides:
            for run in slide._element.xpath(".//a:rPr"):
                run.set("lang", _PROOFING[report.language])
        buffer = io.BytesIO()
        file.save(buffer)
        return buffer.getvalue()

    def _beside_chart(
        self, canvas: Canvas, room: Box, section: Section, table: Table | None
    ) -> None:
        """Place the chart at the left, the text at the right and the table where it fits."""
        (chart,), said = section.charts, section.paragraphs
        is_brief = not table and height_of(said, _LARGEST, 0.35 * room.width) < room.height
        picture, words = room.split(0.63 if is_brief else 0.54)
        if table and (placed := _with_table(room, said, table)):
            picture, words, place = placed
            canvas.table(place, table, TablePlan.of(table, place, 14))
            table = None
        self._chart(canvas, chart, picture)
        self._words(canvas, words, said, _LARGEST - 2 * bool(section.table))
        if table:
            self._table(*self._continued(), table, 16)

    def _chart(self, canvas: Canvas, chart: Chart, box: Box) -> None:
        if isinstance(chart, Bars) and not chart.is_upright:
            box = replace(box, height=min(box.height, 1.0 + 0.8 * len(chart.bars)))
        unit, box = box.cut(0.26)
        needed = height_of([chart.how_to_read], 11, box.width) + 0.01
        picture, caption = box.cut(box.height - needed)
        canvas.text(unit, [chart.unit], 13, "quiet")
        add_chart(canvas, chart, picture)
        if chart.how_to_read:
            canvas.text(caption, [chart.how_to_read], 11, "quiet")

    def _words(self, canvas: Canvas, room: Box, paragraphs: Sequence[str], most: int) -> None:
        """Write paragraphs on as many slides as they need, at a size legible from a distance."""
        shown: list[str] = []
        for text in (part for whole in paragraphs for part in textwrap.wrap(whole, 700)):
            if shown and height_of([*shown, text], _LEGIBLE - 1, room.width) > room.height:
                canvas.text(room, shown, most)
                (canvas, room), shown = self._continued(), []
            shown.append(text)
        canvas.text(room, shown, most)

    def _table(self, canvas: Canvas, room: Box, table: Table, most: int) -> tuple[Canvas, Box]:
        """Spread a table evenly over enough slides, and return the room left on the last."""
        while (plan := TablePlan.of(table, room, most)).height > room.height and table.rows[1:]:
            pages = int(plan.height // (room.height - 0.6)) + 1
            count = max(1, min(-(-len(table.rows) // pages), len(table.rows) - 1))
            first = Table(table.header, table.rows[:count])
            most = min(most, 14)
            canvas.table(room, first, TablePlan.of(first, room, most))
            (canvas, room), table = self._continued(), replace(table, rows=table.rows[count:])
        used = min(room.height, plan.height + 0.16 * len(plan.heights))
        canvas.table(room, table, plan)
        return canvas, room.cut(used, 0.25)[1]

    def _facts(self, canvas: Canvas, room: Box, facts: Sequence[tuple[str, str]]) -> None:
        def heights(size: int) -> list[float]:
            names, texts = room.split(0.24)
            return [
                max(
                    height_of([name], size, names.width, True), height_of([text], size, texts.width)
                )
                for name, text in facts
            ]

        fitting = (
            s for s in range(_LARGEST, 11, -1) if sum(heights(s)) + 0.14 * len(facts) <= room.height
        )
        size = next(fitting, 12)
        for (name, text), height in zip(facts, heights(size), strict=True):
            if height > room.height:
                canvas, room = self._continued()
            row, room = room.cut(min(height + 0.01, room.height), 0.12)
            left, right = row.split(0.24)
            canvas.text(left, [name], size, bold=True)
            canvas.text(right, [text], size)

    def _continued(self) -> tuple[Canvas, Box]:
        heading = self.heading
        made = self._slide(_("{heading} (continued)", heading=heading), self.kicker)
        self.heading = heading
        return made

    def _slide(self, heading: str, kicker: str) -> tuple[Canvas, Box]:
        """Add a slide with its title and footer, and return it with the room between them."""
        self.heading, self.kicker, template = heading, kicker, self.template
        slides, box, room = template.file.slides, template.title, template.body
        canvas = Canvas(slides.add_slide(template.layout), template.scale)
        title = canvas.slide.shapes.title
        for shape in list(canvas.slide.placeholders):
            if shape.shape_id != title.shape_id:
                shape.element.getparent().remove(shape.element)
        if self.logo:
            box = replace(box, width=box.width - self._logo(canvas, box) - 0.2)
            title.left, title.top, title.width, title.height = box.emu(template.scale)
        inside = Box(0, 0, box.width - 0.2, box.height - 0.1)
        title.text_frame.word_wrap = True
        canvas.write(title.text_frame, [heading], size_to_fit([heading], inside, 26, bold=True))
        if template.is_ours:
            above = replace(box, top=box.top - _KICKER + 0.04, height=_KICKER - 0.04)
        else:
            above, room = room.cut(_KICKER - 0.04, 0.08)
        canvas.text(above, [_clipped(kicker, 130)], 14, "accent", bold=True)
        room, foot = room.cut(room.height - _FOOT - 0.12, 0.12)
        source, number = foot.split(0.96, 0.1)
        canvas.text(source, [_clipped(self.footer, round(13.5 * source.width))], 10, "quiet")
        canvas.text(number, [str(len(slides))], 10, "quiet")
        return canvas, room

    def _logo(self, canvas: Canvas, title: Box) -> float:
        """Place the logo at the right of the title, and return its width."""
        picture = canvas.slide.shapes.add_picture(io.BytesIO(self.logo), 0, 0)
        ratio = picture.width / picture.height
        height = min(_LOGO[1], title.height, _LOGO[0] / ratio)
        left, top = (
            title.left + title.width - ratio * height,
            title.top + (title.height - height) / 2,
        )
        place = Box(left, top, ratio * height, height).emu(canvas.scale)
        picture.left, picture.top, picture.width, picture.height = place
        return ratio * height


def _with_table(room: Box, said: Sequence[str], table: Table) -> tuple[Box, Box, Box] | None:
    """Return boxes for a chart, text and a table, which goes beside the chart or under it."""
    for share in (0.54, 0.44):
        picture, words = room.split(share)
        for size in range(_LARGEST - 2, _LEGIBLE - 2, -1):
            text, place = words.cut(height_of(said, size, words.width) + 0.01, 0.15)
            plan = TablePlan.of(table, place, 14)
            if plan.size >= _LEAST_TABLE and plan.height <= place.height:
                return picture, text, place
    needed = max(height_of(said, _LEGIBLE - 1, room.split(0.44)[1].width) + 0.01, _LEAST_CHART)
    plan = TablePlan.of(table, room.cut(needed, 0.1)[1], 13)
    if needed + 0.1 + plan.height > room.height:
        return None
    top, place = room.cut(room.height - plan.height - 0.101, 0.1)
    return (*top.split(0.44), place)


def _clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
