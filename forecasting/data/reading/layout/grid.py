"""A grid holds a sheet's cells, each classed as empty, missing, a number or text.

Each distinct cell is parsed once, and the grid holds only its code. Later steps are written for
dates that run down; `Grid.turned` gives them the other case.
"""

import datetime
import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.messages import Message, msg
from forecasting.data.reading.dates.stamps import (
    FIRST_YEAR,
    LAST_YEAR,
    NO_STAMP,
    NONE,
    Stamp,
    Stamps,
    parse_full_date,
    parse_stamp,
)
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.formats.ranges import column_letters
from forecasting.data.reading.layout.digit_patterns import patterns_of
from forecasting.data.reading.numbers.notation import is_missing, parse_number
from forecasting.data.series import Array

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

EMPTY, MISSING, NUMBER, TEXT = range(4)
_VALUE, _TEXT, _DATE, _OTHER = range(4)
_TYPES = {float: _VALUE, int: _VALUE, bool: _VALUE, str: _TEXT}
_TYPES |= {datetime.date: _DATE, datetime.datetime: _DATE}
_SAMPLE = 200  # numbers
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\u00ad]")


@dataclass(frozen=True)
class Tokens:
    """Tokens are the distinct cells of a sheet, each parsed once. Code 0 is the empty cell."""

    cells: NDArray[np.object_]
    written: NDArray[np.object_]  # before any tidying
    kind: NDArray[np.int8]
    point: Array  # the number, if the decimal mark is a point
    comma: Array
    stamps: Stamps  # in 16 bits, since there may be millions

    @classmethod
    def of(cls, written: NDArray[np.object_]) -> Self:
        cells = written.copy()
        point, comma = np.full((2, len(cells)), np.nan)
        kind = np.full(len(cells), NUMBER, np.int8)
        stamps = Stamps.blank(len(cells), np.int16)
        types = np.fromiter(map(_TYPES.get, map(type, cells), repeat(_OTHER)), np.int8, len(cells))
        values = cells[types == _VALUE].astype(float)
        point[types == _VALUE] = comma[types == _VALUE] = np.where(np.isinf(values), np.nan, values)
        cells[types == _DATE] = list(map(cell_text, cells[types == _DATE]))
        for pattern in patterns_of(cells, np.flatnonzero((types == _TEXT) | (types == _DATE))):
            if dates := pattern.dates():
                stamps[pattern.places] = dates
            else:
                point[pattern.places], comma[pattern.places] = pattern.numbers()
        kind[stamps.grain != NONE] = TEXT
        rest = np.flatnonzero(np.isnan(point) & np.isnan(comma) & (stamps.grain == NONE))
        cells[rest] = texts = [cell_text(cell) for cell in cells[rest]]
        kind[rest], point[rest], comma[rest], parsed = zip(*map(_parse, texts), strict=True)
        stamps[rest] = Stamps.of(parsed)
        return cls(cells, written, kind, point, comma, stamps)

    def followed_by(self, more: "Tokens") -> "Tokens":
        pairs = zip(vars(self.stamps).values(), vars(more.stamps).values(), strict=True)
        return Tokens(
            np.append(self.cells, more.cells),
            np.append(self.written, more.written),
            np.append(self.kind, more.kind),
            np.append(self.point, more.point),
            np.append(self.comma, more.comma),
            Stamps(*map(np.concatenate, pairs)),
        )

    def text(self, code: int) -> str:
        cell = self.cells[code]
        return cell.strip() if isinstance(cell, str) else cell_text(cell)

    def indent(self, code: int) -> int:
        """Return the width of the space before a label, unless the sheet pads its numbers too."""
        return 0 if self._is_padded else _leading_space(self.written[code])

    @cached_property
    def _is_padded(self) -> bool:
        numbers = self.written[self.kind == NUMBER][:_SAMPLE]
        return 2 * sum(_leading_space(cell) > 0 for cell in numbers) > len(numbers)


def _leading_space(cell: Any) -> int:
    space = cell[: len(cell) - len(cell.lstrip())] if isinstance(cell, str) else ""
    if "\n" in space:  # the layout of a web page's source, in which only hard spaces count
        return space.count("\xa0")
    return len(space) + space.count("\u3000")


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
    """Return a cell as tidy text."""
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
    """A grid is a sheet as a rectangle of codes into `tokens`."""

    sheet: Sheet
    tokens: Tokens
    codes: NDArray[np.int32]
    kind: NDArray[np.int8]
    across: bool = False

    @classmethod
    def of(cls, sheet: Sheet, skip_rows: int = 0) -> Self:
        lengths = sheet.lengths
        flat = np.fromiter(chain([""], chain.from_iterable(sheet.rows)), object, lengths.sum() + 1)
        found, cells = pd.factorize(flat)
        tokens = Tokens.of(cells)
        codes = np.zeros((len(lengths), lengths.max(initial=0)), np.int32)
        codes[np.arange(codes.shape[1]) < lengths[:, None]] = np.maximum(
            found[1:], 0
        )  # NaN gives -1
        codes[:skip_rows] = 0
        kind = tokens.kind[codes]
        codes[kind == EMPTY] = 0
        return cls(sheet, tokens, codes, kind)

    @property
    def layout(self) -> str:
        """Return the value of `ReadOptions.layout` that this view of the sheet stands for."""
        return "across" if self.across else "down"

    def turned(self) -> Self:
        return replace(self, codes=self.codes.T, kind=self.kind.T, across=not self.across)

    def without(self, cells: Ints | Flags) -> Self:
        """Return a copy in which some rows, or the cells of a mask, are empty."""
        codes, kind = self.codes.copy(), self.kind.copy()
        codes[cells], kind[cells] = 0, EMPTY
        return replace(self, codes=codes, kind=kind)

    def text(self, row: int, column: int) -> str:
        return self.tokens.text(self.codes[row, column])

    def texts(self, rows: Ints | int, columns: Ints | int) -> list[str]:
        """Return the text along one row or one column."""
        return [self.tokens.text(code) for code in self.codes[rows, columns].tolist()]

    def numbers(self, rows: Ints | slice, column: int) -> Array:
        """Return a first reading of a column's numbers, enough to tell what the column is for."""
        codes = self.codes[rows, column]
        point = self.tokens.point[codes]
        return np.where(np.isnan(point), self.tokens.comma[codes], point)

    def stamps(self, rows: Ints | slice, column: int) -> Stamps:
        """Return what each cell of a column says about time, taken alone."""
        return self.tokens.stamps[self.codes[rows, column]]

    def heading(self, row: int, column: int) -> str:
        """Return the nearest text above a cell."""
        above = np.flatnonzero(self.kind[:row, column] == TEXT)
        return self.text(above[-1], column) if len(above) else ""

    def row_name(self, row: int) -> Message:
        """Return the place as a spreadsheet shows it: ``row 5``, or ``column E`` if turned."""
        return _column_name(row) if self.across else _row_name(row)

    def column_name(self, column: int) -> Message:
        return _row_name(column) if self.across else _column_name(column)

    def series_name(self, column: int) -> str:
        """Return a name for a series without a heading. It is stored, so never translated."""
        return f"row {column + 1}" if self.across else f"column {column_letters(column)}"

    def cell_name(self, row: int, column: int) -> str:
        row, column = (column, row) if self.across else (row, column)
        return f"{column_letters(column)}{row + 1}"


def _row_name(row: int) -> Message:
    return msg("row {number}", number=row + 1)


def _column_name(column: int) -> Message:
    return msg("column {letters}", letters=column_letters(column))


def is_year(values: Array | Ints) -> Flags:
    return (values >= FIRST_YEAR) & (values <= LAST_YEAR) & (values == np.floor(values))


def distinct(values: Ints) -> Ints:
    """Return `np.unique`, many times faster for values that are nearly in order, as dates are."""
    ordered = np.sort(values, kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]


def last_known(known: Flags) -> Ints:
    """Return the last known position up to each one, or -1: the indices of a forward fill."""
    return np.maximum.accumulate(np.where(known, np.arange(len(known)), -1))
