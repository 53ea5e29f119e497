"""Years that look like values: Buddhist ones such as 2565, and ``2.021`` with a thousands mark."""

import re
from dataclasses import replace

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import gregorian, is_buddhist
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Flags, Grid, Tokens, is_year
from forecasting.data.reading.report import ReadingReport, quoted
from forecasting.data.series import Array

_THAI = re.compile("[\u0e00-\u0e7f]")
_GROUPED = re.compile(r"\d[ ,]\d{3}")
_MOST_LINES = 200
_IN_STEP = 0.75  # of the changes along a line of years are by one
_TEXTS = 200  # that show a sheet's script


def with_plain_years(grid: Grid, axis: Axis | None, report: ReadingReport) -> Grid | None:
    """Return the grid with its rows or columns of such years rewritten, or None if it has none.

    `axis` holds the months, if they were found.
    """
    tokens = grid.tokens
    years, is_odd = _as_years(tokens)
    if not is_odd.any():
        return None
    is_thai = any(map(_THAI.search, tokens.cells[tokens.kind == TEXT][:_TEXTS]))
    codes, chosen = grid.codes.copy(), np.zeros(grid.codes.shape, bool)
    for view, marks in ((grid, chosen), (grid.turned(), chosen.T)):
        odd, numbers = is_odd[view.codes], view.kind == NUMBER
        are_years = (~np.isnan(years)[view.codes] == numbers).all(axis=0)
        for column in np.flatnonzero(odd.any(axis=0) & are_years)[:_MOST_LINES]:
            rows = np.flatnonzero(numbers[:, column])
            own = view.codes[rows, column]
            is_named = bool(words.TIME.fullmatch(view.heading(rows[0], column)))
            is_likely = is_named or (is_thai and bool(is_buddhist(tokens.point[own]).all()))
            is_likely &= bool((tokens.point[own] > 12).any() or (tokens.point[own] % 1).any())
            if _in_step(years[own], is_likely) and not _are_values(view, column, years[own], axis):
                marks[:, column] |= odd[:, column]
    if not chosen.any():
        return None
    old, places = np.unique(codes[chosen], return_inverse=True)
    codes[chosen] = len(tokens.cells) + places
    first = grid.codes[chosen][0]
    line = msg(
        "Years such as {text} were read as {year:.0f}.",
        text=quoted(tokens.text(first)),
        year=years[first],
    )
    report.note(line)
    plain = Tokens.of(np.array([*years[old].tolist(), ""], object))
    return replace(grid, tokens=tokens.followed_by(plain), codes=codes)


def _as_years(tokens: Tokens) -> tuple[Array, Flags]:
    """Return the year that each number may be, and whether it is written otherwise."""
    point = np.clip(tokens.point, 0, 10_000)
    thousands = np.round(point * 1000, 6)
    written = np.where(is_year(gregorian(thousands)), thousands, point)
    years = np.where(is_year(gregorian(written)), gregorian(written), np.nan)
    is_odd = ~np.isnan(years)
    for code in np.flatnonzero(years == point).tolist():
        is_odd[code] = bool(_GROUPED.fullmatch(tokens.text(code)))
    return years, is_odd


def _are_values(view: Grid, column: int, years: Array, axis: Axis | None) -> bool:
    """Return whether seeming years are values.

    Years stand over the months, or repeat beside them.
    """
    if axis is None:
        return False
    if view.across != axis.grid.across:
        return column in axis.rows
    return len(np.unique(years)) > max(len(axis.rows) / 2, 1)


def _in_step(years: Array, may_be_one: bool) -> bool:
    """Return whether years follow one another, though they may start again for the next series."""
    distinct = np.unique(years)
    if len(distinct) == 1:
        return may_be_one
    changes = np.diff(years)[np.diff(years) != 0]
    restarts = abs(changes) == np.ptp(distinct)
    in_step = (abs(changes) == 1) | (restarts & (np.ptp(distinct) == len(distinct) - 1))
    return bool(in_step.mean() >= _IN_STEP or (may_be_one and np.ptp(distinct) < 2 * len(distinct)))
