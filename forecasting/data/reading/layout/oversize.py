"""Refuse a sheet with too many series or periods from a thin strip, before all cells are parsed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.reading import limits
from forecasting.data.reading.dates.axis import axis_choices
from forecasting.data.reading.dates.stamps import DAY
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.layout.grid import Grid
from forecasting.data.reading.layout.rivals import tables_of
from forecasting.data.reading.options import ReadOptions

_CORNER = 60  # rows and columns that show where the dates are
_QUICK = 25  # a sheet with this many cells for each series allowed is soon read in full
_DATES = 4  # kept in the strip


def check_size(sheet: Sheet, options: ReadOptions) -> None:
    """Refuse a sheet that is past the limits, judging by a part, which never has more."""
    rows = list(sheet.rows[options.skip_rows or 0 :])
    height, width = len(rows), int(sheet.lengths.max(initial=0))
    if max(height, width) <= limits.MAX_SERIES + 1 or height * width <= _QUICK * limits.MAX_SERIES:
        return
    corner = _grid(sheet, [row[:_CORNER] for row in rows[:_CORNER]])
    axes = next(axis_choices(corner, options), [])
    if len(axes) != 1 or not (axes[0].spelled or axes[0].regular):
        return
    axis = axes[0]
    if axis.grid.across:
        end = int(axis.rows[:_DATES][-1]) + 1
        strip = [row[:end] for row in rows]
    else:
        top = int(axis.rows[0])
        dates = [row[axis.column] if len(row) > axis.column else "" for row in rows[top:]]
        distinct = list(dict.fromkeys(dates))
        _check_days(sheet, distinct)
        first = set(distinct[:_DATES])
        strip = rows[:top] + [r for r, date in zip(rows[top:], dates, strict=True) if date in first]
        each = (len(strip) - top) / len(first)  # rows for each date
        if each * (len(rows[top]) - (2 if each > 1 else 1)) <= limits.MAX_SERIES:
            return  # with the date and a label set aside, too few cells remain
    _check_series(sheet, strip, options.model_copy(update={"layout": axis.grid.layout}))


def _grid(sheet: Sheet, rows: list[Sequence[Any]]) -> Grid:
    return Grid.of(replace(sheet, rows=rows))


def _check_days(sheet: Sheet, dates: list[Any]) -> None:
    if len(dates) > limits.MAX_POINTS:
        stamps = _grid(sheet, [dates]).tokens.stamps
        days = stamps[stamps.grain == DAY].copy()
        limits.check_table(len(np.unique(days.year * 10**8 + days.part * 10**4 + days.day)), 1)


def _check_series(sheet: Sheet, strip: list[Sequence[Any]], options: ReadOptions) -> None:
    if sum(map(len, strip)) > sheet.lengths.sum() / 3:
        return  # too little would be saved
    try:
        tables_of(_grid(sheet, strip), options)
    except limits.TooManySeriesError:
        raise
    except InputError:
        return  # the fault may be the strip's own, so it is left to the full reading
