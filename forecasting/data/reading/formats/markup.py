"""Reading web pages and Excel 2003 XML, which many agencies serve under the name .xls."""

import re
from html.parser import HTMLParser
from typing import Any

from forecasting.core.errors import InputError
from forecasting.data.reading import limits


def is_markup(text: str) -> bool:
    return bool(re.match(r"\s*<(!|\?xml|html|table|meta|head|body|div|style)", text, re.IGNORECASE))


def markup_tables(text: str) -> list[tuple[str, list[list[Any]]]]:
    """Return each table's name and rows. A merged cell's text goes in its top left corner."""
    parser = _TableParser()
    try:
        parser.feed(text)
    except AssertionError:  # the standard parser's way to reject a broken declaration
        parser.depth = 1
    if parser.depth or not parser.tables:
        raise InputError("It is a web page without a whole table. Download the file again.")
    return parser.tables


def _count(value: str | None, default: int) -> int:
    """Return an attribute such as ``colspan`` as a number, bounded to protect the memory."""
    return (
        min(int(value), limits.MAX_SERIES)
        if value and value.isdecimal() and len(value) < 9
        else default
    )


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[Any]]]] = []
        self.depth = 0
        self._name = ""
        self._rows: list[list[Any]] = []  # of the latest table
        self._covered: dict[int, int] = {}  # the last row that a cell from above covers, by column
        self._column: int | None = None
        self._is_number = self._in_footnote = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name.removeprefix("ss:"): value for name, value in attrs}
        if tag == "worksheet":
            self._name = attributes.get("name") or ""
        elif tag == "table":
            self._rows = []
            self.tables.append((self._name or f"Table {len(self.tables) + 1}", self._rows))
            self.depth, self._covered, self._column = self.depth + 1, {}, None
        elif tag in ("tr", "row") and self.depth:
            self._rows.append([])
            self._column = None
        elif tag in ("td", "th", "cell") and self.depth and self._rows:
            self._open_cell(attributes)
        elif tag == "br":
            self.handle_data(" ")
        self._is_number = attributes.get("type") == "Number"
        self._in_footnote = tag == "sup"

    def _open_cell(self, attributes: dict[str, str | None]) -> None:
        rows = self._rows
        column = max(len(rows[-1]), _count(attributes.get("index"), 1) - 1)
        while self._covered.get(column, 0) >= len(rows):
            column += 1
        width = max(_count(attributes.get("colspan"), 1), 1) + _count(
            attributes.get("mergeacross"), 0
        )
        limits.check_cells(len(rows), column + width)
        last = len(rows) + _count(attributes.get("rowspan"), 1) - 1
        self._covered.update(dict.fromkeys(range(column, column + width), last))
        rows[-1].extend([""] * (column + width - len(rows[-1])))
        self._column = column

    def handle_endtag(self, tag: str) -> None:
        self._in_footnote = False
        if tag in ("td", "th", "cell", "data", "table"):
            self._column = None
        if tag == "table":
            self.depth = max(self.depth - 1, 0)

    def handle_data(self, data: str) -> None:
        if self._column is None or self._in_footnote:
            return
        row = self._rows[-1]
        if self._is_number and re.fullmatch(r"-?\d+\.\d+", data):
            row[self._column] = float(data)
        else:
            row[self._column] = f"{row[self._column]}{data}"
