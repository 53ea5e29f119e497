"""Explaining the rows of a table that hold numbers but have no date on its time axis."""

import numpy as np

from forecasting.core.messages import Message, msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.periods import with_century
from forecasting.data.reading.dates.stamps import MONTH, NONE, UNKNOWN, YEAR, Stamp, parse_stamp
from forecasting.data.reading.layout.account import NOTES, TOTALS
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, Ints, is_year
from forecasting.data.reading.layout.summing_up import sums_up
from forecasting.data.reading.report import UNEXPLAINED, CellRole, ReadingReport, quoted

_MOST_ROWS, _LABEL_REACH = 2000, 30  # rows that are explained, and columns searched for a label
_UNDATED = msg("Left out for want of a readable date: {items}.", code=UNEXPLAINED)


def explain_undated_rows(
    axis: Axis, head: Ints, columns: Ints, values: Ints, last_day: int, report: ReadingReport
) -> None:
    """Claim each undated row with its reason, or else as unexplained.

    Args:
        axis: The time axis of the table.
        head: The rows that need no explanation, such as its headings.
        columns: All of the table's columns.
        values: Those of them that hold its values.
        last_day: The table's last date, in days from 1970.
        report: Collects the claims.
    """
    grid = axis.grid
    is_free = np.ones(len(grid.codes), bool)
    is_free[axis.rows] = is_free[head] = False
    free = np.flatnonzero(is_free)[:_MOST_ROWS]
    last_year = np.datetime64(last_day, "D").item().year
    for row in free[(grid.kind[np.ix_(free, values)] == NUMBER).any(axis=1)].tolist():
        label = grid.text(row, axis.column) or next(
            filter(None, grid.texts(row, columns[:_LABEL_REACH])), ""
        )
        place = msg("{place} ({label})", place=grid.row_name(row), label=quoted(label))
        if reason := _reason_by_label(axis, label, last_year):
            report.leave_out(grid, row, columns, reason, quoted(label))
        elif reason := _reason_by_numbers(axis, row, label, values):
            report.leave_out(grid, row, columns, reason, place)
        else:
            report.claim(grid, row, columns, CellRole.UNEXPLAINED, _UNDATED, place)


def _reason_by_label(axis: Axis, label: str, last_year: int) -> Message | None:
    if words.is_derived(label):
        return TOTALS
    if words.ASIDE.match(label) or words.PAGE.fullmatch(label):
        return NOTES
    if _is_other_frequency(axis, parse_stamp(label), last_year):
        return msg("Left out as totals or another frequency: {items}.")
    return None


def _is_other_frequency(axis: Axis, stamp: Stamp, last_year: int) -> bool:
    """Return whether a date is surely not the table's next period in another spelling."""
    if stamp.grain in (NONE, axis.grain) or stamp.grain > MONTH:  # a day may stand for any period
        return False
    if stamp.year == UNKNOWN:
        return YEAR < axis.grain <= MONTH
    is_later = with_century(np.array([stamp.year]))[0] > last_year
    if axis.grain > MONTH:
        return stamp.grain < MONTH and not is_later
    return stamp.grain > axis.grain or not is_later


def _reason_by_numbers(axis: Axis, row: int, label: str, values: Ints) -> Message | None:
    grid, first = axis.grid, int(axis.rows[0])
    if sums_up(grid, row, axis.rows, values):
        return TOTALS
    numbers = abs(grid.tokens.point[grid.codes[row, np.append(axis.column, values)]])
    nearest = int(axis.rows[np.argmin(abs(axis.rows - row))])
    between = grid.kind[min(row, nearest) + 1 : max(row, nearest), values]
    is_apart = bool((between == EMPTY).all(axis=1).any())
    filled = numbers[1:][grid.kind[row, values] == NUMBER]
    if is_apart and not parse_stamp(label).grain and is_year(filled).all():
        return NOTES
    if row < first and numbers[0] <= axis.column + 1 and (np.diff(numbers) > 0).all():
        return NOTES  # (1), (2), (3) number the columns of a printed table
    is_among_headings = not is_apart and (between != NUMBER).all(axis=1).any()
    is_among_headings |= is_apart and (grid.kind[row] == NUMBER).sum() == 1
    if row < first and is_among_headings and label and not any(map(str.isdigit, label)):
        return None if parse_stamp(label).grain else NOTES  # such as the count of observations
    return None
