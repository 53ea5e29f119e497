"""Putting together the date of each marked value from the marked cells beside it and over it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import column_stamps
from forecasting.data.reading.dates.stamps import (
    DAY,
    MONTH,
    NONE,
    QUARTER,
    UNKNOWN,
    WEEK,
    YEAR,
    Stamps,
)
from forecasting.data.reading.dates.years import fill_years, stamp_within
from forecasting.data.reading.layout.grid import EMPTY, TEXT, Grid, Ints, is_year, last_known

_MOST_SEARCHED = 5000  # texts in which a date is sought among other words


def line_stamps(grid: Grid, column: int, top: int) -> Stamps:
    """Return the dates of a column that the user has marked from the row `top` on.

    The mark vouches for them, so a date may stand among other words, and a small number counts.
    Such a number gets the grain DAY and no year, until `DateParts` learns what it counts.
    """
    codes = grid.codes[:, [column]]
    own = Grid(grid.sheet, grid.tokens, codes, grid.tokens.kind[codes], grid.across)
    is_heading = np.arange(len(codes)) < top
    own = own.without(
        is_heading & ((own.kind[:, 0] != TEXT) | (own.stamps(slice(None), 0).grain > 0))
    )
    stamps = column_stamps(own, 0, is_known=True)
    unread = np.flatnonzero((stamps.grain == NONE) & ~is_heading & (own.kind[:, 0] == TEXT))
    for row in unread[:_MOST_SEARCHED].tolist():
        if not words.is_derived(text := own.text(row, 0)) and not words.ASIDE.match(text):
            stamps[row] = stamp_within(text)
    numbers = own.numbers(slice(None), 0)
    years = (stamps.grain == NONE) & is_year(numbers)
    stamps.grain[years], stamps.year[years] = YEAR, numbers[years]
    counts = (stamps.grain == NONE) & np.isin(numbers, range(1, 54))
    if counts.sum() > (stamps.grain > YEAR).sum():
        stamps.grain[counts], stamps.day[counts] = DAY, numbers[counts]
    return stamps


@dataclass(frozen=True)
class DateParts:
    """This is what the marked columns beside some rows say of each row's date.

    Attributes:
        stamps: The finest of the columns, with any year from the others. Its grain is NONE in the
            rows that have no date.
        counts: Each column of small numbers, which may be days, months or the like; 0 for none.
        column: The finest column.
    """

    stamps: Stamps
    counts: list[Ints]
    column: int | None

    @classmethod
    def of(cls, grid: Grid, rows: Ints, columns: Ints) -> Self:
        """Read the marked `columns` beside some `rows`."""
        finest, counts, chosen = Stamps.blank(len(rows)), [], None
        years = np.full(len(rows), UNKNOWN)
        for column in columns.tolist():
            stamps = line_stamps(grid, column, int(rows[0]))[rows]
            is_count = (stamps.grain == DAY) & (stamps.year == UNKNOWN)
            years = np.where(stamps.grain == YEAR, stamps.year, years)
            is_blank = grid.kind[rows, column] == EMPTY
            source = np.maximum(last_known(~is_blank), 0)  # a merged cell holds until the next
            if is_count.any():
                counts.append(np.where(is_count, stamps.day, 0)[source])
                chosen = column if chosen is None else chosen
                continue
            grain = np.bincount(stamps.grain[stamps.grain != NONE], minlength=1).argmax()
            stamps.grain[stamps.grain != grain] = NONE
            if grain > finest.grain.max():
                finest, chosen = stamps[source], column
        lacks_year = finest.year == UNKNOWN
        if finest.grain.max() > YEAR and lacks_year.any():
            dated = finest.grain != NONE
            years = np.where(lacks_year, years, finest.year)
            if (years != UNKNOWN).any():
                # A year on a row of its own heads the months below it.
                heads = ~dated & (years != UNKNOWN)
                known = np.where(np.roll(heads, 1) & (years == UNKNOWN), np.roll(years, 1), years)
                if (known[dated] != UNKNOWN).any():
                    finest.year[dated] = fill_years(known[dated], finest.part[dated])
        return cls(finest, counts, chosen)

    @property
    def grain(self) -> int:
        return int(self.stamps.grain.max(initial=NONE))

    @property
    def is_dated(self) -> np.ndarray:
        """Return which rows have every part that the others have."""
        known = [each > 0 for each in self.counts]
        if self.grain != NONE:
            known.append(self.stamps.grain != NONE)
        return np.logical_and.reduce([np.ones(len(self.stamps), bool), *known])


def whole_dates(parts: list[Stamps], counts: list[tuple[Ints, int]]) -> tuple[Stamps, int]:
    """Return the dates that some parts make together, and their grain. The year may be UNKNOWN.

    Args:
        parts: Years, months and the like, each with an item for every date.
        counts: Small numbers for every date, each with the largest of its line. That tells whether
            they count quarters, months, weeks or days.
    """
    parts = sorted(parts, key=lambda each: -each.grain.max())
    stamps, grain = parts[0].copy(), int(parts[0].grain.max())
    for coarser in parts[1:]:
        lacks_year = (stamps.year == UNKNOWN) & (coarser.grain != NONE)
        stamps.year[lacks_year] = coarser.year[lacks_year]
    for numbers, most in sorted(counts, key=lambda pair: pair[1]):
        if grain == MONTH:
            stamps.day[:], grain = numbers, DAY
        elif grain <= YEAR:
            is_quarter = most == 4 and len(counts) == 1
            stamps.part[:], grain = (
                numbers,
                QUARTER if is_quarter else MONTH if most <= 12 else WEEK,
            )
    return stamps, grain
