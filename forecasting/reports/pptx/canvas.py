"""Text and tables on a slide, in the template's own font and colours.

Sizes are inches and points on a slide that is `HEIGHT` high, and are scaled to the real one.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Emu, Length

from forecasting.briefing.content import Table

HEIGHT = 7.5
Ink = Literal["text", "quiet", "accent"]
_LINE, _GAP = 1.2, 0.6  # as shares of the font size
_SMALLEST = 9
# The widths of letters in a wide font, such as Verdana or DejaVu Sans, which may stand in for any.
_WIDTHS = (
    dict.fromkeys(" .,:;'ijlI|", 0.32)
    | dict.fromkeys("ftr()-", 0.41)
    | dict.fromkeys("+−", 0.84)
    | dict.fromkeys("mwMW%", 0.95)
)
_USUAL, _CAPITAL, _SQUARE, _BOLD = 0.635, 0.7, 1.0, 1.14
_PADDING = 0.07  # at each side of a cell


@dataclass(frozen=True)
class Box:
    """A rectangle on a slide."""

    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def emu(self, scale: float) -> tuple[Length, ...]:
        return tuple(
            Emu(round(scale * side)) for side in (self.left, self.top, self.width, self.height)
        )

    def cut(self, height: float, gap: float = 0.0) -> tuple[Self, Self]:
        """Return the top `height` of the box, and the rest."""
        rest = replace(self, top=self.top + height + gap, height=self.height - height - gap)
        return replace(self, height=height), rest

    def split(self, share: float, gap: float = 0.35) -> tuple[Self, Self]:
        """Return the left `share` of the box, and the rest."""
        width = share * (self.width - gap)
        rest = replace(self, left=self.left + width + gap, width=self.width - width - gap)
        return replace(self, width=width), rest


def printable(text: str) -> str:
    """Return text as one line, without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def width_of(text: str, size: float, bold: bool = False) -> float:
    """Return the estimated width of a line of text."""

    def letter(char: str) -> float:
        return _WIDTHS.get(char) or (
            _SQUARE if char >= "\u2e80" else _CAPITAL if char.isupper() else _USUAL
        )

    return sum(map(letter, text)) * size * (_BOLD if bold else 1) / 72


def height_of(paragraphs: Sequence[str], size: float, width: float, bold: bool = False) -> float:
    """Return the height that text needs. PowerPoint shrinks text to fit only once it is edited."""
    lines, space = 0, width_of(" ", size, bold)
    for paragraph in paragraphs:
        lines, used = lines + 1, -space
        for word in paragraph.split():
            length = width_of(word, size, bold)
            if used > 0 and used + space + length > width:
                lines, used = lines + 1, -space
            used += space + length
            while used > width:
                lines, used = lines + 1, used - width
    return (lines * _LINE + max(len(paragraphs) - 1, 0) * _GAP) * size / 72


def size_to_fit(paragraphs: Sequence[str], box: Box, most: int, bold: bool = False) -> int:
    """Return the largest type size, up to `most`, at which some text fits a box."""
    sizes = range(most, _SMALLEST, -1)
    fitting = (s for s in sizes if height_of(paragraphs, s, box.width, bold) <= box.height)
    return next(fitting, _SMALLEST)


@dataclass(frozen=True)
class TablePlan:
    """The type size and the column widths with which a table fits the width of a box."""

    size: int
    widths: tuple[float, ...]
    heights: tuple[float, ...]  # of each row, the header and the footer included
    note: float

    @classmethod
    def of(cls, table: Table, box: Box, most: int = 16) -> Self:
        """Return the largest plan that also fits the box's height, or else the smallest legible."""
        plans = [cls._at(table, box.width, size) for size in range(most, _SMALLEST - 1, -1)]
        across = [plan for plan, fits in plans if fits] or [plans[-1][0]]
        legible = [plan for plan in across if plan.size >= 11] or across[:1]
        return next((plan for plan in legible if plan.height <= box.height), legible[-1])

    @classmethod
    def _at(cls, table: Table, width: float, size: int) -> tuple[Self, bool]:
        rows = _rows(table)
        needs = []
        for heading, *cells in zip(*rows, strict=True):
            words = [width_of(word, size, bold=True) for word in heading.split()]
            whole = [min(width_of(c, size, bool(table.footer)), 0.35 * width) for c in cells]
            needs.append(max([*words, *whole, 0.2]) + 2 * _PADDING + 0.02)
        spare = width - sum(needs)
        widths = [
            need + spare / len(needs) if spare > 0 else need * width / sum(needs) for need in needs
        ]
        heights = [
            max(
                height_of([c], size, w - 2 * _PADDING, place == 0)
                for c, w in zip(row, widths, strict=True)
            )
            + size / 110
            for place, row in enumerate(rows)
        ]
        note = height_of([table.note], 11, width) + 0.08 if table.note else 0.0
        return cls(size, tuple(widths), tuple(heights), note), spare >= 0

    @property
    def height(self) -> float:
        return sum(self.heights) + self.note


@dataclass(frozen=True)
class Canvas:
    """A slide on which text and tables are placed."""

    slide: Any
    scale: float  # EMU in one of our inches

    def points(self, size: float) -> Length:
        return Emu(round(size * self.scale / 72 / 127) * 127)

    def text(
        self, box: Box, paragraphs: Sequence[str], most: int, ink: Ink = "text", bold: bool = False
    ) -> float:
        """Write text at the largest size, up to `most`, that fits the box. Return its height."""
        if not any(paragraphs):
            return 0.0
        size = size_to_fit(paragraphs, box, most, bold)
        frame = self.slide.shapes.add_textbox(*box.emu(self.scale)).text_frame
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
        for run in self.write(frame, paragraphs, size):
            run.font.bold = bold
            paint(run.font, ink)
        for paragraph in frame.paragraphs[:-1]:
            paragraph.space_after = self.points(size * _GAP)
        return height_of(paragraphs, size, box.width, bold)

    def write(self, frame: Any, paragraphs: Sequence[str], size: float) -> list[Any]:
        """Add paragraphs to a text frame, and return their runs."""
        runs = []
        for text in paragraphs:
            last = frame.paragraphs[-1]
            run = (frame.add_paragraph() if last.runs else last).add_run()
            run.text, run.font.size = printable(text), self.points(size)
            runs.append(run)
        return runs

    def table(self, box: Box, table: Table, plan: TablePlan) -> None:
        """Add a native table with its note under it. Its rows spread out if there is room."""
        rows = _rows(table)
        extra = min(max(box.height - plan.height, 0) / len(rows), 0.16)
        grid, rest = box.cut(sum(plan.heights) + extra * len(rows), 0.08)
        shape = self.slide.shapes.add_table(
            len(rows), len(table.header), *grid.emu(self.scale)
        ).table
        for column, width in zip(shape.columns, plan.widths, strict=True):
            column.width = round(width * self.scale)
        for place, (row, texts) in enumerate(zip(shape.rows, rows, strict=True)):
            row.height = round((plan.heights[place] + extra) * self.scale)
            for column, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                cell.vertical_anchor, cell.margin_top, cell.margin_bottom = MSO_ANCHOR.MIDDLE, 0, 0
                cell.margin_left = cell.margin_right = round(_PADDING * self.scale)
                (run,) = self.write(cell.text_frame, [text or " "], plan.size)
                run.font.bold = place == 0 or texts is table.footer
                cell.text_frame.paragraphs[0].alignment = (
                    PP_ALIGN.RIGHT if column else PP_ALIGN.LEFT
                )
                if place:
                    _band(cell, run, place)
        self.text(replace(rest, height=max(plan.note - 0.07, 0)), [table.note], 11, "quiet")


def paint(font: Any, ink: Ink) -> None:
    font.color.theme_color = MSO_THEME_COLOR.ACCENT_1 if ink == "accent" else MSO_THEME_COLOR.TEXT_1
    if ink == "quiet":
        font.color.brightness = 0.25


def _rows(table: Table) -> list[tuple[str, ...]]:
    return [table.header, *table.rows, *([table.footer] if table.footer else [])]


def _band(cell: Any, run: Any, place: int) -> None:
    """Give a cell a paler stripe than the table style would."""
    cell.fill.solid()
    cell.fill.fore_color.theme_color = MSO_THEME_COLOR.BACKGROUND_1
    cell.fill.fore_color.brightness = 0 if place % 2 else -0.05
    paint(run.font, "text")
