"""Dates written as bare numbers: 2019, 201901, 2019.25, Excel's 43466, or month 1 to 12.

A value can look like any of these, so the whole column must keep the step of a calendar.
"""

import datetime

import numpy as np
import pandas as pd

from forecasting.data.reading import words
from forecasting.data.reading.dates.periods import with_century
from forecasting.data.reading.dates.stamps import (
    BUDDHIST_ERA,
    DAY,
    LOOSE,
    MONTH,
    NONE,
    QUARTER,
    UNKNOWN,
    WEEK,
    YEAR,
    Stamps,
    is_buddhist,
)
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid, Ints, is_year
from forecasting.data.series import Array

_DATES_SHARE = 0.8  # of a column's numbers must be dates
_BY_ONE, _BY_THREE, _BY_USUAL = 0.6, 0.9, 0.7  # the shares of such steps that make a calendar
_ROUNDED = 0.07  # of a period, as 2019.08 misses February
_SERIALS = (3000, 80_000)  # Excel's day numbers, from 1908 to 2119
_SAMPLE = 1000  # of a longer column's numbers are tried first


def numeric_stamps(grid: Grid, rows: Ints, column: int, is_known: bool) -> Stamps:
    """Return the stamps of the numbers at `rows`; grain NONE for those that are no dates."""
    values = np.clip(grid.numbers(rows, column), -1, 1e9)
    heading = grid.heading(rows[0], column)
    named = is_known or bool(words.TIME.fullmatch(heading))
    for scale in (100, 10_000) if named else ():  # 256501, 25650131
        values = values - BUDDHIST_ERA * scale * is_buddhist(values // scale).all()
    stamps, day_zero = Stamps.blank(len(rows)), grid.sheet.day_zero
    is_hopeless = len(values) > _SAMPLE and not any(
        fits.mean() > 0.5 for *_, fits in _readings(values[:_SAMPLE], named, day_zero)
    )
    for grain, year, part, day, fits in () if is_hopeless else _readings(values, named, day_zero):
        if fits.mean() < _DATES_SHARE:
            continue
        per_year = {YEAR: 1, QUARTER: 4}.get(grain, 12)
        order = ((year * per_year + part) * (31 if grain == DAY else 1) + day)[fits]
        if not named and not _keeps_step(order):
            continue
        stamps.grain[fits] = grain
        stamps.year[fits], stamps.part[fits], stamps.day[fits] = year[fits], part[fits], day[fits]
        return stamps
    small = (values >= 1) & (values <= 53) & (values == np.floor(values))
    if small.mean() >= _DATES_SHARE and (grain := _counted_grain(grid, rows[small], column)):
        small &= values <= {QUARTER: 4, MONTH: 12, WEEK: 53}[grain]
        stamps.grain[small], stamps.part[small] = grain, values[small]
    return stamps


def read_numbers_among_dates(stamps: Stamps, grid: Grid, column: int) -> None:
    """Read, in place, the numbers like 202301 or 44927 that carry on a column's other dates."""
    is_dated = (stamps.grain >= MONTH) & (stamps.year != UNKNOWN)
    unread = np.flatnonzero((stamps.grain == NONE) & (grid.kind[:, column] == NUMBER))
    if not len(unread) or not (
        is_dated.sum() > 1 or words.TIME.fullmatch(grid.heading(unread[0], column))
    ):
        return
    numbers = np.clip(grid.numbers(unread, column), 0, 1e9).astype(np.int64)
    is_serial = (numbers >= _SERIALS[0]) & (numbers <= _SERIALS[1])
    dates = pd.DatetimeIndex(np.datetime64(grid.sheet.day_zero) + numbers * is_serial)
    is_month = is_year(numbers // 100)
    digits = np.where(is_month, numbers * 100 + 1, numbers)
    digits = np.where(is_serial, dates.year * 10_000 + dates.month * 100 + dates.day, digits)
    year, month, day = digits // 10_000, digits // 100 % 100, digits % 100
    fits = is_year(year) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    tried = stamps.copy()
    tried[unread[fits]] = Stamps(np.where(is_month, MONTH, DAY), year, month, day, 0 * day)[fits]
    rows = np.union1d(np.flatnonzero(is_dated), unread[fits])
    own, is_new = tried[rows], np.isin(rows, unread)
    is_loose = own.style == LOOSE
    years = with_century(np.where(is_loose, own.day, own.year))
    at_new = is_new[1:] | is_new[:-1]
    for months, days in ((own.part, own.year), (own.year, own.part)):
        order = years * 12 + np.where(is_loose, months, own.part)
        in_days = abs(np.diff(order * 31 + np.where(is_loose, days, own.day)))
        is_next = np.isin(abs(np.diff(order)), (1, 3, 12)) | np.isin(in_days, (0, 1, 7))
        if at_new.any() and is_next[at_new].mean() >= _DATES_SHARE and np.ptp(order):
            stamps[rows] = own
            return


def _readings(
    values: Array, named: bool, day_zero: datetime.date
) -> list[tuple[int, Array, Array, Array, np.ndarray]]:
    """Return each way to read the numbers: grain, year, part, day, and which numbers fit."""
    one, year = np.ones(len(values)), np.floor(values)
    whole, fraction = values == year, values - year
    readings = []
    if whole.all() or whole.mean() > _DATES_SHARE:
        readings.append((YEAR, values, one, one, is_year(values)))
    for grain, most, scale in ((QUARTER, 4, 10), (MONTH, 12, 100)):
        part = np.round(fraction * scale)  # 2019.1 or 2019.01
        fits = is_year(year) & (abs(fraction * scale - part) < 1e-6) & (part >= 1) & (part <= most)
        if fits.all():
            readings.append((grain, year, part, one, fits))
        part = values % scale  # 20191 or 201901
        fits = whole & is_year(values // scale) & (part >= 1) & (part <= most)
        if grain == MONTH or (fits.all() and part.max() == 4):
            readings.append((grain, values // scale, part, one, fits))
    for grain, most in ((QUARTER, 4), (MONTH, 12)):
        part = np.round(fraction * most)  # 2019.25, as R writes time
        fits = is_year(year) & (abs(fraction * most - part) < _ROUNDED) & (part < most)
        if fits.all() and not whole.all():
            readings.append((grain, year, part + 1, one, fits))
    month, day = values // 100 % 100, values % 100
    fits = whole & is_year(values // 1e4) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    readings.append((DAY, values // 1e4, month, day, fits))
    if _are_serials(year, named):
        dates = pd.DatetimeIndex(np.datetime64(day_zero) + year.astype("timedelta64[D]"))
        year, month, day = np.array([dates.year, dates.month, dates.day], float)
        readings.append((DAY, year, month, day, np.ones(len(values), bool)))
    # 01.2019 and 012019 come last, since the day number 42019 looks the same.
    digits = values if whole.all() else np.round(values * 1e4, 6)
    month, year = digits // 1e4, digits % 1e4
    fits = is_year(year) & (month >= 1) & (month <= 12)
    if fits.all() and np.ptp(month) and _keeps_step(year * 12 + month):
        readings.append((MONTH, year, month, one, fits))
    return readings


def _keeps_step(order: Array) -> bool:
    """Return whether most steps are alike. Values that only look like dates jump about."""
    steps = np.abs(np.diff(order))
    steps = steps[steps > 0]
    if not len(steps):
        return False
    usual = np.median(steps)
    if usual >= 7:
        return bool((abs(steps - usual) <= 3).mean() >= _BY_USUAL) and len(steps) > 2
    return bool((steps == 1).mean() >= _BY_ONE or (steps == 3).mean() >= _BY_THREE)


def _are_serials(values: Array, named: bool) -> bool:
    """Return whether numbers are Excel's day numbers.

    Days and weeks need a heading, since a count may also rise by 1 or 7.
    """
    if len(values) < 3 or values.min() < _SERIALS[0] or values.max() > _SERIALS[1]:
        return False
    steps = np.diff(np.unique(values))
    calendar = np.isin(steps, (28, 29, 30, 31, 89, 90, 91, 92, 365, 366))
    if named:
        return len(steps) > 0 and (calendar | np.isin(steps, (1, 7))).mean() >= _BY_USUAL
    return len(steps) > 3 and bool(calendar.all()) and len(np.unique(steps)) > 1


def _counted_grain(grid: Grid, rows: Ints, column: int) -> int:
    """Return the grain of small numbers that count months, quarters or weeks, or else NONE."""
    values = grid.numbers(rows, column)
    heading = grid.heading(rows[0], column)
    # Across a sheet, the heading often stands over the numbers rather than before them.
    over = grid.text(rows[0], column - 1) if grid.across and column else ""
    for grain, pattern in ((MONTH, words.MONTH), (QUARTER, words.QUARTER), (WEEK, words.WEEK)):
        if pattern.fullmatch(heading) or pattern.fullmatch(over):
            return grain if grain == WEEK or np.quantile(values, _DATES_SHARE) <= 12 else NONE
    top = int(values.max())
    grain = {4: QUARTER, 12: MONTH}.get(top, NONE)
    if not grain or words.COUNTER.fullmatch(heading) or len(values) < top:
        return NONE
    steps = np.diff(values) % top
    if not (np.isin(steps, (0, 1)).all() or np.isin(steps, (0, top - 1)).all()):
        return NONE
    before = grid.tokens.point[grid.codes[rows, max(column - 3, 0) : column]]
    for years in before.T:
        years = years[~np.isnan(years)]
        if len(years) and is_year(years).all() and len(np.unique(years)) <= len(rows) / 2:
            return grain
    if not rows[0] or (grid.kind[rows, column + 1 : column + 2] == TEXT).any():
        return NONE
    above = grid.codes[rows[0] - 1, column + 1 :]
    years = grid.tokens.point[above[grid.tokens.kind[above] == NUMBER]]
    headed = len(years) > 1 and is_year(years).all()
    return grain if headed and (top == 12 or words.TIME.fullmatch(heading)) else NONE
