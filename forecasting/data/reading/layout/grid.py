"""Step 2: raw cells to a grid that knows what each cell could be.

Each distinct cell is parsed once, and the grid holds only its code. Later steps are written for
dates that run down; `Grid.turned` gives them the other case.
"""

import datetime
import math
import re
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.messages import Message, msg
from forecasting.data.reading.dates.stamps import (
    NO_STAMP,
    Stamp,
    Stamps,
    parse_full_date,
    parse_stamp,
)
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.numbers.notation import is_missing, parse_number, parse_plain
from forecasting.data.series import Array

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

EMPTY, MISSING, NUMBER, TEXT = range(4)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\u00ad]")


@dataclass(frozen=True)
class Tokens:
    """The distinct cells of a sheet. Code 0 is the empty cell."""

    cells: NDArray[np.object_]
    kind: NDArray[np.int8]
    point: Array  # the number, if the decimal mark is a point
    comma: Array
    stamps: Stamps  # in 16 bits, since there may be millions

    @classmethod
    def of(cls, cells: NDArray[np.object_]) -> Self:
        point, comma = np.full((2, len(cells)), np.nan)
        types = np.fromiter(map(type, cells), object, len(cells))
        typed = np.isin(types, np.array([float, int, bool]))
        written = np.isin(types, np.array([str]))
        values = cells[typed].astype(float)
        point[typed] = comma[typed] = np.where(np.isfinite(values), values, np.nan)
        point[written], comma[written] = parse_plain(cells[written])
        kind = np.full(len(cells), NUMBER, np.int8)
        stamps = Stamps.blank(len(cells), np.int16)
        rest = np.flatnonzero(np.isnan(point) & np.isnan(comma))
        cells[rest] = texts = [cell_text(cell) for cell in cells[rest]]
        kind[rest], point[rest], comma[rest], parsed = zip(*map(_parse, texts), strict=True)
        stamps[rest] = Stamps.of(parsed)
        return cls(cells, kind, point, comma, stamps)

    def text(self, code: int) -> str:
        cell = self.cells[code]
        return cell if isinstance(cell, str) else cell_text(cell)


def _parse(text: str) -> tuple[int, float, float, Stamp]:
    if stamp := parse_full_date(text):
        return TEXT, math.nan, math.nan, stamp
    point, comma = parse_number(text)
    if not (math.isnan(point) and math.isnan(comma)):
        return NUMBER, point, comma, NO_STAMP
    if not text or is_missing(text):
        return MISSING if text else EMPTY, point, comma, NO_STAMP
    return TEXT, point, comma, parse_stamp(text)


def cell_text(cell: Any) -> str:
    """A cell as tidy text."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    text = str(cell)
    if not text.isascii():
        text = _INVISIBLE.sub("", text).translate(_FULL_WIDTH)
    if text.startswith('="') and text.endswith('"'):  # how exports keep Excel from converting
        text = text[2:-1]
    return " ".join(text.split())


@dataclass(frozen=True)
class Grid:
    """A sheet as a rectangle of codes into `tokens`."""

    sheet: Sheet
    tokens: Tokens
    codes: NDArray[np.int32]
    kind: NDArray[np.int8]
    across: bool = False

    @classmethod
    def of(cls, sheet: Sheet, skip_rows: int = 0) -> Self:
        lengths = np.fromiter(map(len, sheet.rows), int, len(sheet.rows))
        flat = np.fromiter(chain([""], *sheet.rows), object, lengths.sum() + 1)
        found, cells = pd.factorize(flat, use_na_sentinel=False)
        tokens = Tokens.of(cells)
        codes = np.zeros((len(lengths), lengths.max(initial=0)), np.int32)
        codes[np.arange(codes.shape[1]) < lengths[:, None]] = found[1:]
        codes[:skip_rows] = 0
        kind = tokens.kind[codes]
        codes[kind == EMPTY] = 0
        return cls(sheet, tokens, codes, kind)

    @property
    def layout(self) -> str:
        """The value of `ReadOptions.layout` that this view of the sheet stands for."""
        return "across" if self.across else "down"

    def turned(self) -> Self:
        return replace(self, codes=self.codes.T, kind=self.kind.T, across=not self.across)

    def text(self, row: int, column: int) -> str:
        return self.tokens.text(self.codes[row, column])

    def texts(self, rows: Ints | int, columns: Ints | int) -> list[str]:
        """The text along one row or one column."""
        return [self.tokens.text(code) for code in self.codes[rows, columns].tolist()]

    def numbers(self, rows: Ints | slice, column: int) -> Array:
        """A first reading of a column's numbers, enough to tell what the column is for."""
        codes = self.codes[rows, column]
        point = self.tokens.point[codes]
        return np.where(np.isnan(point), self.tokens.comma[codes], point)

    def stamps(self, rows: Ints | slice, column: int) -> Stamps:
        """What each cell of a column says about time, taken alone."""
        return self.tokens.stamps[self.codes[rows, column]]

    def heading(self, row: int, column: int) -> str:
        """The nearest text above a cell."""
        above = np.flatnonzero(self.kind[:row, column] == TEXT)
        return self.text(above[-1], column) if len(above) else ""

    def row_name(self, row: int) -> Message:
        """``row 5``, or ``column E`` in a turned grid: the place as a spreadsheet shows it."""
        return _column_name(row) if self.across else _row_name(row)

    def column_name(self, column: int) -> Message:
        return _row_name(column) if self.across else _column_name(column)

    def series_name(self, column: int) -> str:
        """For a series without a heading. Projects store it, so it is never translated."""
        return f"row {column + 1}" if self.across else f"column {column_letters(column)}"

    def cell_name(self, row: int, column: int) -> str:
        row, column = (column, row) if self.across else (row, column)
        return f"{column_letters(column)}{row + 1}"


def _row_name(row: int) -> Message:
    return msg("row {number}", number=row + 1)


def _column_name(column: int) -> Message:
    return msg("column {letters}", letters=column_letters(column))


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def is_year(values: Array | Ints) -> Flags:
    return (values >= 1600) & (values <= 2299) & (values == np.floor(values))


def carried(known: Flags) -> Ints:
    """For each position, the last known position up to it, or -1: the indices of a forward fill."""
    return np.maximum.accumulate(np.where(known, np.arange(len(known)), -1))
