"""A sheet or file for each period: labels down, and the date only in its name or title."""

from pathlib import PurePath

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.periods import days_of, frequency_of
from forecasting.data.reading.dates.stamps import (
    DAY,
    LOOSE,
    MONTH,
    QUARTER,
    UNKNOWN,
    YEAR,
    Stamp,
    Stamps,
    parse_stamp,
)
from forecasting.data.reading.dates.years import stamp_within, year_of
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.names.marks import unlisted, without_footnotes
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import CellRole, ReadingReport

_TITLE_ROWS = 10  # that are searched for the period


def snapshot_piece(grid: Grid, options: ReadOptions, report: ReadingReport) -> Piece | None:
    """Return the sheet as one period of each labelled row.

    None if it lacks the labels or the date.
    """
    numbers, texts = grid.kind == NUMBER, grid.kind == TEXT
    rows = np.flatnonzero(numbers.any(axis=1) & texts.any(axis=1))
    labels = np.flatnonzero(texts[rows].all(axis=0))
    if not len(rows) or not len(labels):
        return None
    values = np.flatnonzero(numbers[rows].any(axis=0))
    values = values[values > labels[0]]
    names = grid.texts(rows, labels[0])
    stamp = _period(grid, [grid.text(row, 0) for row in range(min(rows[0], _TITLE_ROWS))])
    if stamp is None or not len(values) or len(set(names)) < len(names):
        return None
    names = list(map(without_footnotes, unlisted(names).labels))
    headings = [words.without_years(grid.heading(rows[0], column)) for column in values.tolist()]
    tree = [Level(grid.heading(rows[0], labels[0]), [name for name in names for _ in headings])]
    if len(values) > 1:
        tree.append(Level("", headings * len(names)))
        names = [f"{name}{words.JOINER}{heading}" for name in names for heading in headings]
    days = days_of(Stamps.of([stamp] * len(rows)), stamp.grain, options, report)
    report.note(msg("Each table holds one period, which was taken from its name or title."))
    report.claim(grid, rows, slice(labels[0] + 1), CellRole.LABEL)
    report.claim(grid, rows, values, CellRole.VALUE)
    freq = frequency_of(days, stamp.grain, options)
    return Piece(grid, rows, values, days, np.arange(len(rows)), names, (), freq, tree)


def _period(grid: Grid, titles: list[str]) -> Stamp | None:
    texts = [grid.sheet.name, *titles, PurePath(grid.sheet.file).stem]
    year = next((year for year in map(year_of, texts) if year != UNKNOWN), UNKNOWN)
    for text in texts:
        stamp = stamp_within(text)
        if stamp.grain in (MONTH, QUARTER, DAY) and stamp.year > 100 and stamp.style != LOOSE:
            return stamp._replace(grain=min(stamp.grain, MONTH), day=1)
        stamp = parse_stamp(text)
        if stamp.grain in (MONTH, QUARTER) and stamp.year == UNKNOWN and year != UNKNOWN:
            return stamp._replace(year=year)
    return Stamp(YEAR, year) if year != UNKNOWN else None
