"""Dates whose meaning shows only in the whole column."""

import re

import numpy as np

from forecasting.data.reading.dates.months import correct_months
from forecasting.data.reading.dates.periods import with_century
from forecasting.data.reading.dates.stamps import (
    DAY,
    FISCAL,
    LOOSE,
    MONTH,
    PLAIN,
    QUARTER,
    UNKNOWN,
    YEAR,
    Stamp,
    Stamps,
)
from forecasting.data.reading.layout.grid import Grid, Ints, is_year, last_known

_FIRST_YEARS = (1899, 1900, 1904, 1905, 1970)  # of spreadsheets and Unix; day 2021 is in 1905
_LONG_AFTER = 15  # years
_YEAR_SO_FAR = re.compile(r"jan[a-z]* ?(-|–|s\.?d\.?|to) ?(?!de[cs])[a-z]{3}|ytd", re.IGNORECASE)
_IN_STEP = 0.8  # of the steps between months are by one at most
_MONTHS_IN = {MONTH: 1, QUARTER: 3, YEAR: 12}
_MOST_YEARS = 500  # a longer column repeats its years, and has no year so far


def correct_stamps(stamps: Stamps, grid: Grid, column: int) -> None:
    """Correct, in place, the stamp of every cell of a column."""
    _drop_day_zero(stamps)
    correct_months(stamps, grid, column)
    if np.count_nonzero(stamps.grain) < 2 and not (stamps.style == LOOSE).any():
        return  # a lone date has no others to be judged by
    _correct_short_months(stamps)
    _correct_fiscal_years(stamps)
    _correct_footnoted_years(stamps, grid, column)
    _drop_part_years(stamps, grid, column)
    _correct_numbered_quarters(stamps, grid, column)
    _correct_years_taken_for_days(stamps)
    _correct_mixed_spellings(stamps)


def _drop_day_zero(stamps: Stamps) -> None:
    """Forget, in place, a few dates that lie where computers start counting, far from the rest."""
    dated = (stamps.grain >= MONTH) & (stamps.year != UNKNOWN)
    year = np.where(stamps.style == LOOSE, stamps.day, stamps.year)
    early = dated & np.isin(year, _FIRST_YEARS)
    others = year[dated & ~early]
    if 0 < early.sum() < len(others) and others.min() - year[early].max() >= _LONG_AFTER:
        stamps[early] = Stamp()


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
    if not 0 < len(years) <= _MOST_YEARS:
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
    """Give days the grain of the dates among them, if they carry on the same calendar.

    Excel turns ``Jan-19`` into a date but leaves ``Mei-19`` as text, and both are months. Months
    that stand for quarters are treated alike.
    """
    is_whole = stamps.year != UNKNOWN
    for fine, coarse in ((DAY, MONTH), (DAY, QUARTER), (DAY, YEAR), (MONTH, QUARTER)):
        counts = np.bincount(stamps.grain[is_whole], minlength=DAY + 1)
        if not counts[coarse] or counts[fine] < (1 if coarse == MONTH else 2):
            continue
        rows = np.flatnonzero(is_whole & np.isin(stamps.grain, (fine, coarse)))
        is_fine = stamps.grain[rows] == fine
        own, size = stamps[rows], _MONTHS_IN[coarse]
        orders = [own.part, own.year] if (own.style == LOOSE).any() else [own.part]
        periods = [_periods(own, months, size) for months in orders]
        fitting = [each for each in periods if _carry_on(own, each, is_fine)]
        fitting.sort(key=lambda each: -len(np.unique(each)))
        is_tied = len(fitting) > 1 and len(np.unique(fitting[0])) == len(np.unique(fitting[1]))
        if fitting and not (is_tied and (fitting[0] != fitting[1]).any()):
            year, part = np.divmod(fitting[0], 12 // size)
            stamps[rows] = Stamp(coarse, style=PLAIN)
            stamps.year[rows], stamps.part[rows] = year, part + 1


def _periods(stamps: Stamps, loose_months: Ints, size: int) -> Ints:
    """Number each stamp's period of `size` months. A LOOSE day's month is in `loose_months`."""
    is_loose = stamps.style == LOOSE
    years = with_century(np.where(is_loose, stamps.day, stamps.year))
    months = np.where(stamps.grain == QUARTER, 3 * stamps.part, stamps.part)
    months = np.where(is_loose, loose_months, months)
    return np.where((months >= 1) & (months <= 12), (years * 12 + months - 1) // size, UNKNOWN)


def _carry_on(stamps: Stamps, periods: Ints, is_fine: np.ndarray) -> bool:
    """Return whether each finer date has a period of its own, and most adjoin another."""
    written = np.unique((stamps.year * 10**8 + stamps.part * 10**4 + stamps.day)[is_fine])
    own = np.unique(periods[is_fine])
    if len(own) < len(written) or own[0] == UNKNOWN:
        return False
    is_shared = np.isin(own, periods[~is_fine])  # as months are with the totals of their quarters
    is_subtotal = is_shared.all() and stamps.grain[~is_fine][0] != MONTH
    return not is_subtotal and (np.isin(own - 1, periods) | np.isin(own + 1, periods)).mean() > 0.5
