"""One block of marked values, with the dates and the names that the marks around it give."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Self

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import DAY, NONE, UNKNOWN, YEAR, Stamp, Stamps
from forecasting.data.reading.dates.years import fill_years, stamp_within, year_of
from forecasting.data.reading.formats.ranges import CellRange
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Flags, Ints
from forecasting.data.reading.names.headings import heading_levels
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.options import UnclearTableError
from forecasting.data.reading.pointing.dates import DateParts, whole_dates
from forecasting.data.reading.pointing.marks import MarkedSheet


@dataclass(frozen=True)
class MarkedBlock:
    """This is a block of marked values, on a sheet that is turned so that its dates run down.

    Attributes:
        sheet: The marks.
        cells: The block.
        side: What the marks beside each of its rows say of the date.
        top: What the marks over each of its columns say, such as the year.
    """

    sheet: MarkedSheet
    cells: CellRange
    side: DateParts
    top: DateParts

    @classmethod
    def of(cls, sheet: MarkedSheet, cells: CellRange) -> Self:
        """Return a block, turned if the finer part of its dates runs across."""
        ways = [(sheet, cells), (sheet.turned(), cells.turned())]
        down, across = (
            DateParts.of(own.grid, block.rows, own.beside(block, own.dates)) for own, block in ways
        )
        ranks = [(DAY if it.counts else it.grain, len(it.stamps)) for it in (down, across)]
        return cls(*ways[1], across, down) if ranks[1] > ranks[0] else cls(*ways[0], down, across)

    def columns_beside(self, marks: Flags) -> Ints:
        return self.sheet.beside(self.cells, marks)

    def rows_over(self, marks: Flags) -> Ints:
        return self.sheet.turned().beside(self.cells.turned(), marks.T)

    @property
    def has_dates(self) -> bool:
        is_dated = self.side.counts or self.side.grain != NONE
        return bool(is_dated or self.sheet.apart(self.cells, self.sheet.dates))

    @cached_property
    def rows(self) -> Ints:
        """Return the block's dated rows."""
        headings = self.rows_over(self.sheet.dates | self.sheet.names)
        return np.setdiff1d(self.cells.rows[self.side.is_dated], headings)

    @cached_property
    def numeric_columns(self) -> Ints:
        """Return the block's columns that hold numbers, and neither dates nor names."""
        labels = self.columns_beside(self.sheet.dates | self.sheet.names)
        columns = np.setdiff1d(self.cells.columns, labels)
        return columns[(self.sheet.grid.kind[np.ix_(self.rows, columns)] == NUMBER).any(axis=0)]

    @cached_property
    def columns(self) -> Ints:
        """Return those of the `numeric_columns` that have every part of the date."""
        return np.intersect1d(self.numeric_columns, self.cells.columns[self.top.is_dated])

    @cached_property
    def axis(self) -> Axis:
        """Return the dates beside the rows as a time axis, which the user has vouched for."""
        grid, rows = self.sheet.grid, self.rows
        column = max(self.cells.left - 1, 0) if self.side.column is None else self.side.column
        stamps, years = self.side.stamps[rows - self.cells.top], np.full(len(grid.codes), UNKNOWN)
        return Axis(grid, column, self.side.grain, rows, stamps, years, len(rows), True, True)

    @cached_property
    def date_groups(self) -> Ints:
        """Number the `columns` by the date over them, from 1, or with 0 if there is none."""
        top = self.top
        keys = np.column_stack([top.stamps.year, top.stamps.part, top.stamps.day, *top.counts])
        groups = np.unique(keys[self.columns - self.cells.left], axis=0, return_inverse=True)[1]
        return groups.ravel() + (top.column is not None)

    @cached_property
    def head(self) -> Ints:
        """Return the rows of names. If no name is marked, that is the nearest row of words."""
        if self.sheet.names.any() or self.top.column is not None:
            return self.rows_over(self.sheet.names)
        is_text = self.sheet.grid.kind[: self.rows[0], self.columns] == TEXT
        return np.flatnonzero(is_text.any(axis=1))[-1:]

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """Return the marked names that stand for the whole block."""
        sheet, found = self.sheet, self.sheet.apart(self.cells, self.sheet.names)
        for row in self.head.tolist() if self.top.column is not None else ():
            marked = np.intersect1d(np.flatnonzero(sheet.names[row]), self.cells.columns)
            texts = list(filter(None, sheet.grid.texts(row, marked)))
            found += texts if len(texts) == 1 else []
        return tuple(text for text in found if not words.TIME.fullmatch(text))

    @property
    def levels(self) -> list[Level]:
        """Return the labels of each of the `columns`, outermost first."""
        sheet, unmarked = self.sheet, np.zeros_like(self.sheet.names)
        if sheet.names.any():
            unmarked[self.head] = ~sheet.names[self.head] & ~sheet.dates.any(axis=0)
        labels = self.columns_beside(sheet.dates | sheet.names)
        blank = np.setdiff1d(self.cells.columns, [*self.numeric_columns, *labels])
        grid = sheet.grid.without(unmarked)
        levels = heading_levels(grid, self.head, self.columns, blank, self.axis.column)
        levels = [level for level in levels if not set(level.labels) <= {"", *self.titles}]
        return [*(Level("", [title] * len(self.columns)) for title in self.titles), *levels]

    def dates_in(self, column: int, start: str | None) -> tuple[Stamps, int]:
        """Return the date of each of the `rows` in one column, and the grain, or NONE for no dates.

        A year that no mark gives comes from `start`, or from the sheet's or the file's name.
        """
        side, top, sheet = self.side, self.top, self.sheet
        down = self.rows - self.cells.top
        across = np.full(len(down), column - self.cells.left)
        titles = [stamp_within(text) for text in sheet.apart(self.cells, sheet.dates)]
        if (finest := max(side.grain, top.grain)) > YEAR or (finest and not side.counts):
            titles = [Stamp(YEAR, title.year) for title in titles]  # they add only what is lacking
        parts = [side.stamps[down], top.stamps[across]]
        counts = [(own[down], own.max()) for own in side.counts]
        stamps, grain = whole_dates(
            [*parts, *(Stamps.of([title] * len(down)) for title in titles)],
            [*counts, *((own[across], own.max()) for own in top.counts)],
        )
        if grain != NONE and (stamps.year == UNKNOWN).all():
            texts = (start or "", sheet.grid.sheet.name, PurePath(sheet.grid.sheet.file).stem)
            year = next((year for year in map(year_of, texts) if year != UNKNOWN), UNKNOWN)
            if year == UNKNOWN:
                cause = msg(
                    "The marked dates have no year. Mark a cell that holds it as a date too."
                )
                raise UnclearTableError(cause, msg("Or set start, like 2019-01."), "start")
            is_long = len(self.columns_beside(sheet.names)) > 0  # its months come again and again
            stamps.year[: None if is_long else 1] = year
            stamps.year[:] = fill_years(stamps.year, stamps.part)
        return stamps, grain
