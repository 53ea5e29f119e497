"""Word tables in the style of a journal, with three rules.

Their XML is written whole, since python-docx is slow to fill a table cell by cell.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from forecasting.briefing.content import Table
from forecasting.reports.docx.markup import NAMESPACE, run
from forecasting.reports.pictures import PRINT_WIDTH

_WIDTH = round(1440 * PRINT_WIDTH)  # in twentieths of a point, as are the next three
_CHARACTER, _PADDING, _INDENT = 90, 190, 110
_BOLD = 1.15  # how much wider a heading is
_WRAPPED = 14  # the characters that a column of words needs, if it may wrap
_MOST_STRETCH = 1.7  # a narrow table is not spread over the page
_LONGEST_UNBROKEN = 26  # rows that are kept on one page
_RULE = 'w:val="single" w:sz="6" w:space="0" w:color="000000"'

RULED_TABLE = f"""
<w:style {NAMESPACE} w:type="table" w:customStyle="1" w:styleId="RuledTable">
  <w:name w:val="Ruled Table"/>
  <w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders><w:top {_RULE}/><w:bottom {_RULE}/></w:tblBorders>
    <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>"""


class TableColumn(NamedTuple):
    """A column's heading and cells, and whether they are words."""

    cells: Sequence[str]
    is_text: bool

    @property
    def least_width(self) -> int:
        """The width at which no word and no number is broken."""
        heading, *body = self.cells
        longest = max(map(len, body), default=0)
        if self.is_text:
            longest = max(min(longest, _WRAPPED), *map(len, " ".join(body).split(" ")))
        count = max(longest, *(math.ceil(_BOLD * len(word)) for word in heading.split(" ")))
        return _PADDING + _INDENT * self.is_text + _CHARACTER * count

    @property
    def full_width(self) -> int:
        """The width at which nothing wraps."""
        return (
            _PADDING
            + _INDENT * self.is_text
            + _CHARACTER * math.ceil(1 + _BOLD * max(map(len, self.cells)))
        )


def table_parts(table: Table, text_style: str) -> Iterator[str]:
    """Yield the XML of a table, in several parts if it is too wide. Each has the first column."""
    rows = [table.header, *table.rows, *filter(None, [table.footer])]
    columns = [
        TableColumn(cells, place in table.text_columns)
        for place, cells in enumerate(zip(*rows, strict=True))
    ]
    least, others = np.array([each.least_width for each in columns]), np.arange(1, len(columns))
    parts = [others]
    while len(parts) < len(others) and any(least[[0, *each]].sum() > _WIDTH for each in parts):
        parts = np.array_split(others, len(parts) + 1)
    for part in parts:
        yield _table([columns[place] for place in (0, *part)], bool(table.footer), text_style)


def _widths(columns: Sequence[TableColumn]) -> list[int]:
    """Return the widths of some columns. What is spare goes first to those that would wrap."""
    least, full = np.transpose([(each.least_width, each.full_width) for each in columns])
    share = np.clip((_WIDTH - least.sum()) / (full - least).sum(), 0, 1)
    widths = least + share * (full - least)
    return [int(width) for width in widths * min(_WIDTH / widths.sum(), _MOST_STRETCH)]


def _table(columns: Sequence[TableColumn], has_footer: bool, text_style: str) -> str:
    widths, count = _widths(columns), len(columns[0].cells)
    # Words that follow a column of numbers are set in, or they would touch them.
    alignments = [
        f'<w:ind w:left="{_INDENT * bool(place)}"/>' if each.is_text else '<w:jc w:val="right"/>'
        for place, each in enumerate(columns)
    ]

    def row(place: int) -> str:
        is_header, is_last = place == 0, place == count - 1
        keep = "<w:keepNext/>" if count <= _LONGEST_UNBROKEN or is_header or is_last else ""
        rule = f'<w:tcBorders><w:bottom {_RULE}/></w:tcBorders><w:vAlign w:val="bottom"/>'
        cells = (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{rule * is_header}</w:tcPr>'
            f'<w:p><w:pPr><w:pStyle w:val="{text_style}"/>{keep}'
            f"{alignment}</w:pPr>"
            f"{run(column.cells[place], is_header or (is_last and has_footer))}</w:p></w:tc>"
            for column, width, alignment in zip(columns, widths, alignments, strict=True)
        )
        repeated = "<w:tblHeader/>" if is_header else ""
        return f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{''.join(cells)}</w:tr>"

    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl {NAMESPACE}><w:tblPr><w:tblStyle w:val="RuledTable"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(map(row, range(count)))}</w:tbl>"
    )
