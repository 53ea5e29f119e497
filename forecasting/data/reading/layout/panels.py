"""Which columns belong to each time axis. Another table or a footer ends them."""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis, column_stamps, share_rows
from forecasting.data.reading.dates.stamps import NONE, UNKNOWN, YEAR
from forecasting.data.reading.layout.grid import EMPTY, MISSING, NUMBER, TEXT, Grid, Ints, is_year

_MOST_STARTS, _SAMPLE = 300, 400  # columns that are tried as the start of a table, and their rows
_HEADING_LINES = 3  # at the start of a table
_LONGEST_FLAG = 3  # letters
_FEWEST_DATES = 3
_ONE_WAY = 0.7  # the net share of steps in one direction, along a line of dates


def panels(axes: list[Axis]) -> list[tuple[Axis, Ints]]:
    """Return each axis with the columns of its table: its values, and the labels before it."""
    grid = axes[0].grid
    starts, stops = [0] * len(axes), [grid.codes.shape[1]] * len(axes)
    for place, axis in enumerate(axes):
        following = (n for n in range(place + 1, len(axes)) if share_rows(axis, axes[n]))
        if (neighbour := next(following, None)) is None:
            continue
        edge = axes[neighbour].column
        while edge - 1 > axis.column + 1 and not _holds_values(axis, edge - 1):
            edge -= 1
        stops[place] = starts[neighbour] = edge
    owned = map(_own_columns, axes, map(np.arange, starts, stops))
    return [(_without_other_rows(axis, own), own) for axis, own in zip(axes, owned, strict=True)]


def _holds_values(axis: Axis, column: int) -> bool:
    kind = axis.grid.kind[axis.rows, column]
    values = axis.grid.numbers(axis.rows, column)[kind == NUMBER]
    if len(values) <= (kind == TEXT).sum():
        return False
    steps = np.diff(values)
    counts = len(values) > 2 and values[0] == 1 and (steps == 1).all()
    are_years = axis.needs_year and is_year(values).all() and np.isin(steps, (0, 1)).all()
    return not (counts or are_years)


def _own_columns(axis: Axis, columns: Ints) -> Ints:
    """Return the columns without any other table before or after them, and without a footer."""
    kind = axis.grid.kind[:, columns[0] : columns[-1] + 1][axis.rows]
    numbers, texts = ((kind == each).sum(axis=0) for each in (NUMBER, TEXT))
    is_empty = (kind == EMPTY).all(axis=0) | (axis.grid.across & (numbers == 0) & (texts == 1))
    is_after = columns > axis.column
    follows_values = np.roll(np.cumsum(numbers * is_after) > 0, 1) & is_after
    follows_gap = np.roll(is_empty, 1)
    is_start = follows_values & ~is_empty & (follows_gap | (axis.grid.across & (texts > 1)))
    stop = len(columns)
    for place in np.flatnonzero(is_start)[:_MOST_STARTS].tolist():
        if numbers[place:].any() and _starts_table(axis, columns[place:], follows_gap[place]):
            stop = place
            break
    gaps = np.flatnonzero(is_empty & ~is_after)
    before = columns[: gaps[-1]] if len(gaps) and numbers[is_after].any() else columns[:0]
    held = before[numbers[: len(before)] > 0]
    is_table = len(held) and (axis.grid.across or _starts_table(axis, before, True))
    start = held[-1] + 1 - columns[0] if is_table and _holds_values(axis, held[-1]) else 0
    footers = np.flatnonzero(numbers[:stop] * follows_values[:stop] * axis.grid.across)[::-1]
    for place in takewhile(lambda at: _may_be_footer(axis, columns[at]), footers.tolist()):
        if follows_gap[place] or _is_footer(axis, columns[place]):
            stop = place
    return columns[start:stop]


def _without_other_rows(axis: Axis, columns: Ints) -> Axis:
    """Return the axis on a grid without any table above or below that runs the other way."""
    grid, first, last = axis.grid, int(axis.rows[0]), int(axis.rows[-1])
    turned, is_other = grid.turned(), np.zeros(len(grid.codes), bool)
    around = np.r_[max(first - _SAMPLE, 0) : first, last + 1 : min(last + _SAMPLE, len(is_other))]
    kind = grid.kind[np.ix_(around, columns)]
    empty, numbered = around[~kind.any(axis=1)], around[(kind == NUMBER).any(axis=1)]
    opening = np.intersect1d(empty + 1, around[kind.any(axis=1)])
    # Years straight after months that lack them are theirs, and open no table.
    for start in np.union1d(opening, [0] if axis.needs_year else [0, last + 1]).tolist():
        end = next(iter(empty[empty > start]), len(is_other))
        lines = range(start, min(start + _HEADING_LINES, end - 1))
        is_apart = end < first - 1 or start > last
        if is_apart and end - 1 in numbered:
            dated = [row for row in lines if is_line_of_dates(turned, columns[:_SAMPLE], row)]
            is_other[dated[0] if dated else end : end if start < first else None] |= bool(dated)
    return replace(axis, grid=grid.without(is_other)) if is_other.any() else axis


def _starts_table(axis: Axis, columns: Ints, follows_gap: bool) -> bool:
    """Return whether some columns open with dates or labels of their own."""
    grid, rows, first = axis.grid, axis.rows[:_SAMPLE], int(columns[0])
    if not follows_gap:
        return is_line_of_dates(grid, rows, first)
    if any(is_line_of_dates(grid, rows, column) for column in columns[:_HEADING_LINES].tolist()):
        return True
    above = range(max(rows[0] - _HEADING_LINES, 0), rows[0]) if not axis.needs_year else ()
    if any(is_line_of_dates(grid.turned(), columns[:_SAMPLE], row) for row in above):
        return True
    filled = rows[grid.kind[rows, first] != EMPTY]
    labels = grid.texts(filled, first)
    is_worded = (grid.kind[filled, first] == TEXT).all() and len(set(labels)) == len(labels) > 1
    if not is_worded or max(map(len, labels)) <= _LONGEST_FLAG:
        return False
    if words.REMARK.search(grid.heading(rows[0], first)):
        return False
    later = grid.kind[axis.rows[len(axis.rows) // 2 :], first : columns[-1] + 1]
    return grid.across or not later.any()


def is_line_of_dates(grid: Grid, rows: Ints, column: int) -> bool:
    """Return whether some cells of a column are mostly dates, or else years one after another."""
    rows = rows[grid.kind[rows, column] != EMPTY]
    if len(rows) < 2:
        return False
    grains = grid.stamps(rows, column).grain
    numbers = grid.numbers(rows[grid.kind[rows, column] == NUMBER], column)
    steps = np.diff(numbers)
    is_ordered = abs(np.sign(steps).sum()) > _ONE_WAY * len(steps)
    if is_ordered and 2 * len(numbers) > len(rows):
        as_numbers = column_stamps(grid, column)[rows]
        is_whole = (as_numbers.grain > YEAR) & (as_numbers.year != UNKNOWN)
        grains = np.where(is_whole, as_numbers.grain, grains)
    dates = np.unique(grid.codes[rows[grains != NONE], column])
    if len(dates) >= _FEWEST_DATES and 2 * np.count_nonzero(grains >= YEAR) > len(rows):
        return True
    in_step = np.isin(steps, (0, 1)).all() or np.isin(steps, (0, -1)).all()
    is_long = len(numbers) >= _FEWEST_DATES or not grid.across
    return bool(is_long and steps.any() and in_step and is_year(numbers).all())


def _may_be_footer(axis: Axis, column: int) -> bool:
    """Return whether a line under a table holds only a year, or a number that has no name."""
    kind, labels = axis.grid.kind[axis.rows, column], _labels(axis, column)
    numbers = axis.grid.numbers(axis.rows[kind == NUMBER], column)
    is_sparse = len(numbers) <= 2 and 2 * len(numbers) < len(kind) and MISSING not in kind
    return is_sparse and bool(is_year(numbers).all() or not labels or _is_footer(axis, column))


def _is_footer(axis: Axis, column: int) -> bool:
    """Return whether such a line is labelled as a note or a page, or is a year without a label."""
    if labels := _labels(axis, column):
        return any(words.ASIDE.match(text) or words.PAGE.fullmatch(text) for text in labels)
    return bool(is_year(axis.grid.numbers(axis.rows, column)).any())


def _labels(axis: Axis, column: int) -> list[str]:
    rows = np.setdiff1d(np.flatnonzero(axis.grid.codes[:, column]), axis.rows)
    return axis.grid.texts(rows, column)
