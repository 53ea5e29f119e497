"""The pieces of a slide: boxes, text, large figures and tables. Sizes are in inches and points."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Inches, Length, Pt

from forecasting.briefing.content import Figure, Table

INK, GREY, RULE, BLUE, ALERT = "#1F2937", "#4B5563", "#D9DDE3", "#0072B2", "#B45309"
_PANEL, _WHITE = "#EEF5FA", "#FFFFFF"
_CHARACTER, _LINE, _GAP = 0.48, 1.22, 0.5  # as shares of the font size, on the generous side
ROW = 0.33


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def emu(self) -> tuple[Length, ...]:
        return tuple(map(Inches, (self.left, self.top, self.width, self.height)))

    def cut(self, height: float) -> tuple[Self, Self]:
        """The top `height` of the box, and the rest."""
        rest = replace(self, top=self.top + height, height=self.height - height)
        return replace(self, height=height), rest

    def columns(self, count: int, gap: float = 0.25) -> list[Self]:
        width = (self.width - gap * (count - 1)) / count
        return [
            replace(self, left=self.left + i * (width + gap), width=width) for i in range(count)
        ]


def rgb(colour: str, opacity: float = 1.0) -> RGBColor:
    """A colour, as it looks at some opacity on white."""
    channels = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return RGBColor(*(round(255 - opacity * (255 - channel)) for channel in channels))


def printable(text: str) -> str:
    """One line, without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ufffe\uffff]", " ", text)


def height_of(paragraphs: Sequence[str], size: float, width: float) -> float:
    """The room that some text needs. PowerPoint shrinks text to fit only once it is edited."""
    per_line = width * 72 / (size * _CHARACTER)
    return sum(math.ceil(len(text) / per_line) * _LINE + _GAP for text in paragraphs) * size / 72


def size_to_fit(paragraphs: Sequence[str], box: Box, most: int) -> int:
    sizes = range(most, 8, -1)
    return next((s for s in sizes if height_of(paragraphs, s, box.width) <= box.height), 8)


def write(
    frame: Any, paragraphs: Sequence[str], size: float, colour: str = INK, bold: bool = False
) -> None:
    """Add paragraphs to a text frame."""
    frame.word_wrap = True
    for text in paragraphs:
        last = frame.paragraphs[-1]
        paragraph = frame.add_paragraph() if last.runs else last
        paragraph.alignment = PP_ALIGN.LEFT
        run = paragraph.add_run()
        run.text = printable(text)
        run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, rgb(colour)


def add_text(slide: Any, box: Box, paragraphs: Sequence[str], most: int, colour: str = INK) -> None:
    """Text at the largest size, up to `most`, at which it fits the box."""
    if not any(paragraphs):
        return
    frame, size = slide.shapes.add_textbox(*box.emu).text_frame, size_to_fit(paragraphs, box, most)
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    write(frame, paragraphs, size, colour)
    for paragraph in frame.paragraphs[:-1]:
        paragraph.space_after = Pt(size * _GAP)


def add_figures(slide: Any, box: Box, figures: Sequence[Figure]) -> None:
    """Large numbers side by side, each on a panel under its label."""
    panels = box.columns(len(figures))
    longest = max(len(figure.value) for figure in figures)
    size = min(36, int((panels[0].width - 0.4) * 72 / (0.52 * longest)))
    for panel, figure in zip(panels, figures, strict=True):
        shape = slide.shapes.add_textbox(*panel.emu)
        shape.fill.solid()
        shape.fill.fore_color.rgb = rgb(_PANEL)
        frame = shape.text_frame
        frame.auto_size = MSO_AUTO_SIZE.NONE
        frame.vertical_anchor, frame.margin_left = MSO_ANCHOR.MIDDLE, Inches(0.22)
        write(frame, [figure.label], 15, GREY)
        write(frame, [figure.value], size, bold=True)


def add_table(slide: Any, box: Box, table: Table, compact: bool = False) -> None:
    """A native table, as tall as its rows need, with its note under it."""
    rows = [table.header, *table.rows, *([table.footer] if table.footer else [])]
    roomy = not compact and len(rows) * 1.5 * ROW + ROW <= box.height
    height, size = (1.5 * ROW, 17) if roomy else (ROW, 14)
    grid, rest = box.cut(height * len(rows))
    shape = slide.shapes.add_table(len(rows), len(table.header), *grid.emu).table
    needs = [min(max(map(len, column)), 45) + 4 for column in zip(*rows, strict=True)]
    size = min(size, int(box.width * 72 / (_CHARACTER * sum(needs))))
    for column, need in zip(shape.columns, needs, strict=True):
        column.width = Inches(box.width * need / sum(needs))
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            cell = shape.cell(r, c)
            cell.fill.solid()
            cell.fill.fore_color.rgb = rgb(BLUE if r == 0 else _WHITE if r % 2 else _PANEL)
            cell.vertical_anchor, cell.margin_top, cell.margin_bottom = MSO_ANCHOR.MIDDLE, 0, 0
            strong = r == 0 or row is table.footer
            write(cell.text_frame, [text or " "], size, INK if r else _WHITE, strong)
            cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT if c else PP_ALIGN.LEFT
    add_text(slide, replace(rest, top=rest.top + 0.08, height=0.45), [table.note], 12, GREY)
