"""What each column of a panel is for: values, labels, a part of the date, or nothing."""

import re
from dataclasses import dataclass

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import DAY, MONTH, UNKNOWN, YEAR
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, TEXT, Ints, is_year
from forecasting.data.reading.report import ReadingReport, quoted
from forecasting.data.series import Array

_MOST_CODES = 60  # columns that are looked at
_NEAR = 12  # counters and parts of the date are looked for this far from either edge or the axis
_YEARS_SHARE = 0.8  # of the cells of a column of years
_YEARS_IN_STEP = 0.6  # of its steps are by one at most
_COUNTING = 0.75  # of the steps of row numbers are by one; they may start again in each section


@dataclass(frozen=True)
class ColumnRoles:
    """These are the numbers of a panel's columns, by what each column is for."""

    values: Ints
    labels: Ints
    blank: Ints
    codes: Ints  # those of the values that say they are codes; they may still name the series
    year: int | None
    day: int | None


def roles_of(axis: Axis, columns: Ints, report: ReadingReport) -> ColumnRoles:
    grid = axis.grid
    columns = columns[columns != axis.column]
    kind = grid.kind[np.ix_(axis.rows, columns)]
    numbers, texts = (kind == NUMBER).sum(axis=0), (kind == TEXT).sum(axis=0)
    numeric = (numbers > 0) & (numbers >= texts / 2)
    spent = np.zeros(len(columns), bool)
    year = day = None
    near = np.argsort(abs(columns - axis.column), kind="stable")[:_NEAR]
    places = range(len(columns))
    ends = grid.tokens.point[grid.codes[np.ix_(axis.rows[[0, -1]], columns)]]
    yearlike = np.flatnonzero(is_year(ends).all(axis=0))[:_NEAR].tolist()
    for place in dict.fromkeys([*near.tolist(), *places[:3], *places[-3:], *yearlike]):
        if not numbers[place] + texts[place]:
            continue
        column = int(columns[place])
        heading = grid.heading(axis.rows[0], column)
        if axis.needs_year and year is None and _holds_years(axis, column, heading):
            year = column
        elif not numeric[place]:
            continue
        elif axis.grain == MONTH and day is None and _holds_days(axis, column, heading):
            day = column
        elif _repeats_date(axis, column, heading):
            line = msg("Left out as parts of the date: {items}.")
            item = quoted(heading) if heading else grid.column_name(column)
            report.leave_out(grid, axis.rows, column, line, item)
        elif _counts_rows(axis, column, heading, is_alone=(numeric & ~spent).sum() == 1):
            line = msg("Left out as row numbers: {items}.")
            report.leave_out(grid, axis.rows, column, line, grid.column_name(column))
        else:
            continue
        spent[place] = True
    values = columns[numeric & ~spent]
    codes = [column for column in values[:_MOST_CODES].tolist() if _holds_codes(axis, column)]
    return ColumnRoles(
        values,
        columns[~numeric & ~spent & (texts > 0)],
        columns[numbers + texts == 0],
        np.array(codes if len(codes) < len(values) else [], np.int64),
        year,
        day,
    )


def years_at(axis: Axis, column: int) -> Ints:
    """Return the year written beside each dated row, as a number or as in ``Tahun 2019``."""
    grid = axis.grid
    stamps = grid.stamps(axis.rows, column)
    values = grid.numbers(axis.rows, column)
    years = np.where(stamps.grain == YEAR, stamps.year, np.where(is_year(values), values, UNKNOWN))
    if words.YEAR.fullmatch(grid.heading(axis.rows[0], column)):
        years = np.where(np.isin(values, range(100)), values, years)
    return years.astype(np.int64)


def _holds_years(axis: Axis, column: int, heading: str) -> bool:
    years = years_at(axis, column)
    known = years[years != UNKNOWN]
    filled = (axis.grid.kind[axis.rows, column] != EMPTY).sum()
    if not len(known) or len(known) < _YEARS_SHARE * filled:
        return False
    if words.YEAR.fullmatch(heading):
        return True
    if column > axis.column and (len(known) < len(years) or len(np.unique(known)) > len(known) / 2):
        return False
    if column == axis.column + 1 and len(known) >= 4 * len(np.unique(known)):
        return True  # a few years, compared month by month
    return len(known) < 3 or (abs(np.diff(known)) <= 1).mean() >= _YEARS_IN_STEP


def _holds_days(axis: Axis, column: int, heading: str) -> bool:
    """Return whether a column holds days of the month, which tell apart the rows of one month."""
    days = axis.grid.numbers(axis.rows, column)
    repeated = (np.diff(axis.stamps.part) == 0).mean() > 0.5 if len(days) > 1 else False
    return bool(words.DAY.fullmatch(heading) and repeated and np.isin(days, range(1, 32)).all())


def _repeats_date(axis: Axis, column: int, heading: str) -> bool:
    """Return whether a column only says the date again, or lists years without a heading."""
    values, stamps = axis.grid.numbers(axis.rows, column), axis.stamps
    if words.DAY.fullmatch(heading) and axis.grain != DAY:
        return bool((values == 1).all())
    if words.TIME.fullmatch(heading):
        return True
    if re.search("month|bulan", heading, re.IGNORECASE) and (values == stamps.part).all():
        return True
    if len(values) > 2 and axis.grain in (MONTH, DAY) and _are_same_months(axis, values):
        return True
    is_fiscal = (abs(values - stamps.year) <= 1).all() and len(set(values)) <= len(values) / 4
    if is_fiscal and axis.grain > YEAR and is_year(values).all():
        return len(values) > 12 or words.FISCAL_YEAR.search(heading) is not None
    if (values == stamps.year).all():
        return len(values) > (12 if axis.grain > YEAR else 2)
    is_unnamed = not heading and not axis.needs_year and (axis.grid.across or axis.distinct < 3)
    known = values[~np.isnan(values)]
    return is_unnamed and bool(is_year(known).all() and (abs(np.diff(known)) <= 1).all())


def _are_same_months(axis: Axis, values: Array) -> bool:
    """Return whether numbers like 202301, 20230131 or 44927 lie in the months of their rows."""
    stamps = axis.stamps
    written = stamps.year * 100 + stamps.part
    if (values == written).all() or (values // 100 == written).all():
        return True
    days = np.nan_to_num(np.clip(values, 0, 1e6)).astype("timedelta64[D]")
    months = (np.datetime64(axis.grid.sheet.day_zero) + days).astype("datetime64[M]").astype(int)
    return bool((months == (stamps.year - 1970) * 12 + stamps.part - 1).all() and np.ptp(months))


def _holds_codes(axis: Axis, column: int) -> bool:
    """Return whether a column holds codes: whole numbers under a heading such as Unit Code."""
    if not words.CODE_COLUMN.search(axis.grid.heading(axis.rows[0], column)):
        return False
    values = axis.grid.numbers(axis.rows, column)
    values = values[~np.isnan(values)]
    repeated = len(np.unique(values)) <= len(values) / 2
    return not (values % 1).any() and (repeated or column < axis.column or axis.distinct == 1)


def _counts_rows(axis: Axis, column: int, heading: str, is_alone: bool) -> bool:
    """Return whether a column numbers the rows. If it `is_alone`, only a clear sign counts."""
    values = axis.grid.numbers(axis.rows, column)
    values = abs(values[~np.isnan(values)])  # (1), (2), (3) read as negative numbers
    steps = np.diff(values)
    if not len(steps) or (abs(steps) == 1).mean() < _COUNTING:
        return False
    is_named = bool(words.COUNTER.fullmatch(heading)) or heading in ("#", "index")
    if is_alone:
        is_first = column < axis.column and axis.column + 1 < axis.grid.codes.shape[1]
        return (is_named and len(heading) > 1) or (is_first and values[0] <= 1)
    if is_named:
        return True
    if axis.grid.text(axis.rows[0], column).startswith("("):
        return True
    line = axis.grid.numbers(slice(None), column)[axis.grid.kind[:, column] != EMPTY]
    if axis.grid.across and len(line) > len(values) and (line == np.arange(len(line)) + 1).all():
        return True  # printed tables number every column, those of the labels too
    return column < axis.column and values.min() <= 3
