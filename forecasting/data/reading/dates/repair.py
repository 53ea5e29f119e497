"""Dates whose meaning shows only in the whole column."""

import re

import numpy as np

from forecasting.data.reading.dates.months import correct_months
from forecasting.data.reading.dates.stamps import (
    DAY,
    FISCAL,
    LOOSE,
    MONTH,
    QUARTER,
    UNKNOWN,
    YEAR,
    Stamp,
    Stamps,
)
from forecasting.data.reading.layout.grid import Grid, is_year, last_known

_FIRST_YEARS = (1899, 1900, 1904, 1905, 1970)  # of spreadsheets and Unix; day 2021 is in 1905
_LONG_AFTER = 15  # years
_YEAR_SO_FAR = re.compile(r"jan[a-z]* ?(-|–|s\.?d\.?|to) ?(?!de[cs])[a-z]{3}|ytd", re.IGNORECASE)
_IN_STEP = 0.8  # of the steps between months are by one at most
_MOST_YEARS = 500  # a longer column repeats its years, and has no year so far


def correct_stamps(stamps: Stamps, grid: Grid, column: int) -> None:
    """Correct, in place, the stamp of every cell of a column."""
    correct_months(stamps, grid, column)
    _correct_short_months(stamps)
    _correct_fiscal_years(stamps)
    _correct_footnoted_years(stamps, grid, column)
    _drop_part_years(stamps, grid, column)
    _correct_numbered_quarters(stamps, grid, column)
    _correct_years_taken_for_days(stamps)
    _correct_mixed_spellings(stamps)


def drop_day_zero(stamps: Stamps) -> bool:
    """Forget, in place, a few dates that lie where computers start counting, far from the rest."""
    dated = (stamps.grain >= MONTH) & (stamps.year != UNKNOWN)
    year = np.where(stamps.style == LOOSE, stamps.day, stamps.year)
    early = dated & np.isin(year, _FIRST_YEARS)
    others = year[dated & ~early]
    if not 0 < early.sum() < len(others) or others.min() - year[early].max() < _LONG_AFTER:
        return False
    stamps[early] = Stamp()
    return True


def _correct_short_months(stamps: Stamps) -> None:
    """``12/18, 01/19`` are months in whichever order counts up by one, and otherwise no dates."""
    rows = np.flatnonzero((stamps.grain == MONTH) & (stamps.style == LOOSE))
    first = stamps.day[rows]
    second = stamps.year[rows] + stamps.part[rows] - first
    stamps[rows] = Stamp()
    if len(rows) < 3:
        return
    for year, month in ((first, second), (second, first)):
        steps = abs(np.diff(year * 12 + month))
        if month.min() >= 1 and month.max() <= 12 and (steps <= 1).mean() >= _IN_STEP:
            stamps.grain[rows], stamps.year[rows], stamps.part[rows] = MONTH, year, month
            return


def _drop_part_years(stamps: Stamps, grid: Grid, column: int) -> None:
    """A year with ``Jan-Mar`` next to it is the year so far, and no yearly total."""
    years = np.flatnonzero(stamps.grain == YEAR)
    if len(years) > _MOST_YEARS:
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
        source = (
            last_known(grid.codes[:, beside] != 0) if beside < column else np.arange(len(stamps))
        )
        partial = [
            row
            for row in years.tolist()
            if _YEAR_SO_FAR.match(grid.text(source[row], beside)) and source[row] >= 0
        ]
        if len(partial) < len(years) or is_year(grid.numbers(slice(None), beside)).any():
            stamps[partial] = Stamp()


def _correct_fiscal_years(stamps: Stamps) -> None:
    """``2010-11, 2011-12, 2012-13`` are years, though the first two could be months."""
    months = (stamps.grain == MONTH) & (stamps.year > 100)
    years = stamps.year[months]
    if len(np.unique(years)) > 1 and ((years + 1) % 100 == stamps.part[months]).all():
        stamps.grain[months], stamps.part[months], stamps.style[months] = YEAR, 1, FISCAL


def _correct_footnoted_years(stamps: Stamps, grid: Grid, column: int) -> None:
    """Among years, a lone ``2017 1`` has a footnote, and is not January."""
    rows = np.flatnonzero((stamps.grain == MONTH) & (stamps.year > 100))
    years = stamps.year[stamps.grain == YEAR]
    if len(years) <= len(rows) or len(set(stamps.year[rows]) - set(years)) < len(rows):
        return
    if all(re.fullmatch(r"\d{4} \d", text) for text in grid.texts(rows, column)):
        stamps.grain[rows], stamps.part[rows] = YEAR, 1


def _correct_numbered_quarters(stamps: Stamps, grid: Grid, column: int) -> None:
    """``2019:4`` is April, unless the count starts again after 4 every year."""
    rows = np.flatnonzero((stamps.grain == MONTH) & (stamps.year > 100))
    if not len(rows) or not np.ptp(stamps.year[rows]) or stamps.part[rows].max() != 4:
        return
    if re.fullmatch(r"\d{4}\W+\d|\d\W+\d{4}", grid.text(rows[0], column)):
        stamps.grain[rows] = QUARTER


def _correct_years_taken_for_days(stamps: Stamps) -> None:
    """Excel opens ``Dec-18, Jan-19`` as 18 December and 19 January of the current year."""
    days = (stamps.grain == DAY) & (stamps.style != LOOSE)
    if days.sum() < 6 or np.ptp(stamps.year[days]) or not np.ptp(stamps.day[days]):
        return
    steps = np.diff(stamps.day[days] * 12 + stamps.part[days])
    # The months that Excel does not know stay as text, and leave steps of two or three.
    if np.isin(steps, (1, 2, 3)).all() or np.isin(-steps, (1, 2, 3)).all():
        stamps.grain[days], stamps.year[days], stamps.day[days] = MONTH, stamps.day[days], 1


def _correct_mixed_spellings(stamps: Stamps) -> None:
    """Excel turns ``Jan-19`` into a date but leaves ``Mei-19`` as text. Both are months."""
    days, months = stamps.grain == DAY, (stamps.grain == MONTH) & (stamps.year != UNKNOWN)
    at_edge = ((stamps.day == 1) | (stamps.day >= 28)) & (stamps.style != LOOSE)
    if months.any() and at_edge[days].all():
        stamps.grain[days], stamps.day[days] = MONTH, 1
