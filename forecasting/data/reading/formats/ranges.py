"""Ranges of cells as a spreadsheet writes them, such as ``B4:M9``."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecasting.core.errors import InputError

_CELL = r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})"
_RANGE = re.compile(rf"{_CELL}(?::{_CELL})?")
_MOST_RANGES = 100


class CellRange(NamedTuple):
    """This is a rectangle of cells, counted from 0. It includes `bottom` and `right`."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def cells(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom + 1), slice(self.left, self.right + 1)

    @property
    def rows(self) -> NDArray[np.int64]:
        return np.arange(self.top, self.bottom + 1)

    @property
    def columns(self) -> NDArray[np.int64]:
        return np.arange(self.left, self.right + 1)

    def overlaps(self, other: "CellRange") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def turned(self) -> "CellRange":
        return CellRange(self.left, self.top, self.right, self.bottom)

    def __str__(self) -> str:
        corners = (self.top, self.left), (self.bottom, self.right)
        return ":".join(dict.fromkeys(f"{column_letters(c)}{r + 1}" for r, c in corners))


def parse_ranges(text: str | None) -> list[CellRange]:
    """Return the ranges in a text such as ``B4:M9, B12:M17``."""
    ranges = []
    for part in filter(None, re.split(r"[,;\s]+", re.sub(r" *: *", ":", text or ""))):
        if not (found := _RANGE.fullmatch(part.upper())):
            raise InputError(
                "{text!r:.40} is not a range of cells. Write it like B4:M9.", text=part
            )
        top, bottom = sorted(int(row or found[2]) - 1 for row in found.group(2, 4))
        left, right = sorted(column_number(letters or found[1]) for letters in found.group(1, 3))
        ranges.append(CellRange(top, left, bottom, right))
    if len(ranges) > _MOST_RANGES:
        raise InputError("Mark at most {most} ranges of each kind.", most=_MOST_RANGES)
    return ranges


def column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column: A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_number(letters: str) -> int:
    """Return the place of a column, counted from 0, given its letters."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1
