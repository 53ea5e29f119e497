"""A sheet of numbers without dates: the user gives the first period."""

import re

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits, words
from forecasting.data.reading.dates.periods import days_of, frequency_of
from forecasting.data.reading.dates.stamps import DAY, LOOSE, UNKNOWN, YEAR, Stamps, parse_stamp
from forecasting.data.reading.layout.account import TOTALS
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, TEXT, Grid
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.options import NoTableError, ReadOptions, UnclearTableError
from forecasting.data.reading.report import CellRole, ReadingReport, quoted

_ROWS_SAMPLED, _COLUMNS_SAMPLED, _LABELS_SHOWN = 400, 20, 3


def undated_piece(grid: Grid, options: ReadOptions, report: ReadingReport) -> Piece:
    numbers = grid.kind == NUMBER
    if not numbers.any():
        raise NoTableError(
            msg("No numbers were found. A table needs dates with values beside them.")
        )
    wide = numbers.any(axis=0).sum() > numbers.any(axis=1).sum()
    if options.layout == "across" or (wide and not options.layout):
        grid = grid.turned()
    if labels := _row_labels(grid):
        _check_labels(labels, options, report)
    report.guess("layout", grid.layout)
    columns = np.flatnonzero(
        (grid.kind == NUMBER).sum(axis=0) > (grid.kind == TEXT).sum(axis=0) / 2
    )
    kind = grid.kind[:, columns]
    used = np.flatnonzero((kind != EMPTY).any(axis=1) & ~(kind == TEXT).any(axis=1))
    if not len(used):
        cause = msg("No column of numbers was found.")
        raise UnclearTableError(cause, msg("Set separator."), "separator")
    rows = np.arange(used[0], used[-1] + 1)  # a blank line is a gap: closing it would shift dates
    totals = [row for row in rows[-3:].tolist() if words.TOTAL.search(grid.text(row, 0))]
    for row in totals:
        report.leave_out(grid, row, columns, TOTALS, quoted(grid.text(row, 0)))
    rows = np.setdiff1d(rows, totals)
    if not len(rows):
        raise NoTableError(
            msg("There are only totals. A table needs dates with values beside them.")
        )
    limits.check_table(len(rows), len(columns))
    if len(columns) > 1 and (np.diff(grid.numbers(rows, columns[0])) == 1).all():
        line = msg("Left out as row numbers: {items}.")
        report.leave_out(grid, rows, columns[0], line, grid.column_name(columns[0]))
        columns = columns[1:]
    names = [grid.heading(rows[0], column) for column in columns.tolist()]
    if len(set(names)) < len(names):
        names = [
            f"{n} {grid.series_name(c)}".strip()
            for n, c in zip(names, columns.tolist(), strict=True)
        ]
    index = counted_periods(len(rows), options, report)
    report.claim(grid, np.arange(rows[0])[-1:], columns, CellRole.LABEL)
    report.claim(grid, rows, columns, CellRole.VALUE)
    days = index.asfreq("D").asi8
    return Piece(grid, rows, columns, days, np.zeros_like(rows), names, (), index.freqstr)


def counted_periods(count: int, options: ReadOptions, report: ReadingReport) -> pd.PeriodIndex:
    """Return periods that are counted from the user's `start`, or ask for it."""
    if not options.start:
        advice = msg(
            "Set start to the first period (like 2019-01, 2019Q1 or 2019) and, if that does "
            "not show it, the frequency."
        )
        cause = msg("No dates are marked.") if options.has_marks else msg("No dates were found.")
        raise UnclearTableError(cause, advice, "start")
    index = pd.period_range(_first_period(options, report), periods=count)
    if index[-1].year > 9999:
        raise InputError("The dates would run past the year 9999. Check the frequency.")
    report.note(msg("The file has no dates. They were counted from {first}.", first=index[0]))
    report.guess("start", options.start)
    return index


def _row_labels(grid: Grid) -> list[str]:
    """Return the first labels that show the rows to be no periods, but countries or the like."""
    rows = np.flatnonzero((grid.kind == NUMBER).any(axis=1))[:_ROWS_SAMPLED]
    for column in np.flatnonzero((grid.kind[rows] == TEXT).any(axis=0))[:_COLUMNS_SAMPLED].tolist():
        worded = rows[grid.kind[rows, column] == TEXT]
        if (grid.kind[rows, column] == NUMBER).sum() >= len(worded):
            continue
        labels = [text for text in grid.texts(worded, column) if not words.TOTAL.search(text)]
        is_remarks = worded[0] != rows[0] or words.REMARK.search(grid.heading(rows[0], column))
        counts_up = (
            len(set(labels)) == len(labels) > len({re.sub(r"\d+", "", t) for t in labels}) == 1
        )
        if len(set(labels)) > 1 and not is_remarks and not counts_up:  # as Day 1, Day 2 would
            return [quoted(label) for label in dict.fromkeys(labels)][:_LABELS_SHOWN]
    return []


def _check_labels(labels: list[str], options: ReadOptions, report: ReadingReport) -> None:
    """Refuse or warn of rows that are labelled as different series, and so are no periods."""
    if not options.start:
        raise NoTableError(
            msg(
                "No dates were found: the values are labelled {labels}. If those are dates, mark "
                "them as dates. If they are series, this is only one period: read it together "
                "with the files of other periods, each with its date in its title or name.",
                labels=labels,
            )
        )
    line = msg("Values labelled {labels} were counted as one period after another.", labels=labels)
    report.note(line, warning=True)


def _first_period(options: ReadOptions, report: ReadingReport) -> pd.Period:
    stamp = parse_stamp(options.start or "")
    wrong = InputError(
        "start={start!r} is not a period. Write it like 2019-01, 2019Q1 or 2019-01-31.",
        start=options.start,
    )
    if not stamp.grain or stamp.year == UNKNOWN or stamp.style == LOOSE:
        raise wrong
    if stamp.grain == DAY and not options.frequency:
        raise UnclearTableError(
            msg("A day may start any calendar."), msg("Set frequency as well."), "frequency"
        )
    try:
        day = days_of(Stamps.of([stamp]), stamp.grain, ReadOptions(), report)
    except InputError:
        raise wrong from None
    freq = frequency_of(day, DAY if options.frequency else max(stamp.grain, YEAR), options)
    return pd.Period(ordinal=int(day[0]), freq="D").asfreq(freq)
