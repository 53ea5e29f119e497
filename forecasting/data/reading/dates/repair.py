"""Dates whose meaning shows only in the whole column."""

import re

import numpy as np

from forecasting.data.reading.dates.months import mend_months
from forecasting.data.reading.dates.stamps import (
    DAY,
    FISCAL,
    LOOSE,
    MONTH,
    QUARTER,
    UNKNOWN,
    YEAR,
    Stamp,
)
from forecasting.data.reading.layout.grid import Grid, Ints, carried, is_year

_YEAR_SO_FAR = re.compile(r"jan[a-z]* ?(-|–|s\.?d\.?|to) ?(?!de[cs])[a-z]{3}|ytd", re.IGNORECASE)


def mend(stamps: Ints, grid: Grid, column: int) -> None:
    """Correct, in place, the `Stamp` fields of every cell of a column."""
    mend_months(stamps, grid, column)
    _mend_short_months(stamps)
    _mend_fiscal_years(stamps)
    _mend_footnoted_years(stamps, grid, column)
    _drop_part_years(stamps, grid, column)
    _mend_numbered_quarters(stamps, grid, column)
    _mend_years_taken_for_days(stamps)
    _mend_mixed_spellings(stamps)


def _mend_short_months(stamps: Ints) -> None:
    """``12/18, 01/19`` are months in whichever order counts up by one, and otherwise no dates."""
    rows = np.flatnonzero((stamps[:, 0] == MONTH) & (stamps[:, 4] == LOOSE))
    first = stamps[rows, 3]
    second = stamps[rows, 1] + stamps[rows, 2] - first
    stamps[rows] = Stamp()
    for year, month in ((first, second), (second, first)) if len(rows) > 2 else ():
        steps = abs(np.diff(year * 12 + month))
        if month.min() >= 1 and month.max() <= 12 and (steps <= 1).mean() >= 0.8:
            stamps[rows, 0], stamps[rows, 1], stamps[rows, 2] = MONTH, year, month
            return


def _drop_part_years(stamps: Ints, grid: Grid, column: int) -> None:
    """A year with ``Jan-Mar`` next to it is the year so far, and no yearly total."""
    years = np.flatnonzero(stamps[:, 0] == YEAR)
    if len(years) > 500:
        return
    if not grid.across:
        after = grid.texts(years, min(column + 1, grid.codes.shape[1] - 1))
        partial = [
            r for r, text in zip(years.tolist(), after, strict=True) if _YEAR_SO_FAR.match(text)
        ]
        if len(partial) <= after.count(""):
            stamps[partial] = Stamp()
        return
    for beside in range(max(column - 1, 0), min(column + 2, grid.codes.shape[1])):
        source = carried(grid.codes[:, beside] != 0) if beside < column else np.arange(len(stamps))
        partial = [
            row
            for row in years.tolist()
            if _YEAR_SO_FAR.match(grid.text(source[row], beside)) and source[row] >= 0
        ]
        if len(partial) < len(years) or is_year(grid.numbers(slice(None), beside)).any():
            stamps[partial] = Stamp()


def _mend_fiscal_years(stamps: Ints) -> None:
    """``2010-11, 2011-12, 2012-13`` are years, though the first two could be months."""
    months = (stamps[:, 0] == MONTH) & (stamps[:, 1] > 100)
    years = stamps[months, 1]
    if len(np.unique(years)) > 1 and ((years + 1) % 100 == stamps[months, 2]).all():
        stamps[months, 0], stamps[months, 2], stamps[months, 4] = YEAR, 1, FISCAL


def _mend_footnoted_years(stamps: Ints, grid: Grid, column: int) -> None:
    """Among years, a lone ``2017 1`` has a footnote, and is not January."""
    rows = np.flatnonzero((stamps[:, 0] == MONTH) & (stamps[:, 1] > 100))
    years = stamps[stamps[:, 0] == YEAR, 1]
    if len(years) <= len(rows) or len(set(stamps[rows, 1]) - set(years)) < len(rows):
        return
    if all(re.fullmatch(r"\d{4} \d", text) for text in grid.texts(rows, column)):
        stamps[rows, 0], stamps[rows, 2] = YEAR, 1


def _mend_numbered_quarters(stamps: Ints, grid: Grid, column: int) -> None:
    """``2019:4`` is April, unless the count starts again after 4 every year."""
    rows = np.flatnonzero((stamps[:, 0] == MONTH) & (stamps[:, 1] > 100))
    if not len(rows) or not np.ptp(stamps[rows, 1]) or stamps[rows, 2].max() != 4:
        return
    if re.fullmatch(r"\d{4}\W+\d|\d\W+\d{4}", grid.text(rows[0], column)):
        stamps[rows, 0] = QUARTER


def _mend_years_taken_for_days(stamps: Ints) -> None:
    """Excel opens ``Dec-18, Jan-19`` as 18 December and 19 January of the current year."""
    days = (stamps[:, 0] == DAY) & (stamps[:, 4] != LOOSE)
    if days.sum() < 6 or np.ptp(stamps[days, 1]) or not np.ptp(stamps[days, 3]):
        return
    steps = np.diff(stamps[days, 3] * 12 + stamps[days, 2])
    # The months that Excel does not know stay as text, and leave steps of two or three.
    if np.isin(steps, (1, 2, 3)).all() or np.isin(-steps, (1, 2, 3)).all():
        stamps[days, 0], stamps[days, 1], stamps[days, 3] = MONTH, stamps[days, 3], 1


def _mend_mixed_spellings(stamps: Ints) -> None:
    """Excel turns ``Jan-19`` into a date but leaves ``Mei-19`` as text. Both are months."""
    days, months = stamps[:, 0] == DAY, (stamps[:, 0] == MONTH) & (stamps[:, 1] != UNKNOWN)
    at_edge = ((stamps[:, 3] == 1) | (stamps[:, 3] >= 28)) & (stamps[:, 4] != LOOSE)
    if months.any() and at_edge[days].all():
        stamps[days, 0], stamps[days, 3] = MONTH, 1
