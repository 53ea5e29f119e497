"""Finding the time axis: the column or row with the finest regular part of the dates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.data.reading import words
from forecasting.data.reading.dates.months import initials, mark_headings
from forecasting.data.reading.dates.numeric import numeric_stamps, read_numbers_among_dates
from forecasting.data.reading.dates.repair import correct_stamps
from forecasting.data.reading.dates.stamps import (
    DAY,
    HALF,
    LOOSE,
    MONTH,
    NONE,
    QUARTER,
    UNKNOWN,
    WEEK,
    YEAR,
    Stamps,
)
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid, Ints, distinct, is_year
from forecasting.data.reading.limits import MAX_SERIES
from forecasting.data.reading.options import FREQUENCIES, ReadOptions

GRAINS = {"Y": YEAR, "Q": QUARTER, "M": MONTH, "W": WEEK, "D": DAY}
_MOST_TRIED = 40
_MOST_PANELS = MAX_SERIES + 1
_LIKELIEST, _MOST_COUNTED, _LEADING = 20, 8, 3  # columns of each kind that are tried first
_DATES_SHARE = 0.8  # of the numbers in a column of dates
_COVERS = 1 / 4  # an axis dates at least this share of the numbers that the widest does
_SPELLED = 1 / 8  # beside this share of written dates, a column is not read as bare numbers
_LONGEST_HEADING = 24  # characters; a longer text is a title
_MANY_STEPS = 11  # so many full dates are a calendar, however they are spaced
_UNEVEN, _LONGEST_STEP = 1.2, 380  # the usual step over the shortest, and days


@dataclass(frozen=True)
class Axis:
    """A time axis is the cells of one column that name periods of one grain, such as months."""

    grid: Grid
    column: int
    grain: int
    rows: Ints
    stamps: Stamps  # one for each of `rows`
    years: Ints  # for every row of the grid, the year that stands alone in this column
    distinct: int
    regular: bool
    spelled: bool  # written as dates, rather than as bare numbers

    @property
    def needs_year(self) -> bool:
        return bool((self.stamps.year == UNKNOWN).any())

    @property
    def dates_the_records(self) -> bool:
        """Return whether its heading says that it holds when each row was entered or changed."""
        text = self.grid.text(self.rows[0] - 1, self.column) if self.rows[0] else ""
        is_heading = len(text) <= _LONGEST_HEADING and not self.grid.across
        return is_heading and bool(words.ABOUT_THE_RECORD.search(text))


def axis_choices(grid: Grid, options: ReadOptions) -> Iterator[list[Axis]]:
    """Yield each possible axis, likeliest first, together with those of any tables beside it."""
    mark_headings(grid, MONTH)
    views = {"down": grid, "across": grid.turned()}
    if options.layout:
        views = {options.layout: views[options.layout]}
    candidates = _candidates(grid)
    found: list[tuple[Axis, int]] = []  # each with its reach: how many numbers it would date
    for layout, view in views.items():
        numbers = (view.kind == NUMBER).sum(axis=1)
        for column in candidates[layout][:_MOST_TRIED]:
            if axis := _axis(view, column, options):
                own = (view.kind[axis.rows, column] == NUMBER).sum()
                found.append((axis, int(numbers[axis.rows].sum() - own)))
    # Dates without values are kept only to say so, rather than that there are no dates.
    bare = [(axis, 1) for axis, _ in found if axis.regular and not options.start]
    half = (grid.kind == NUMBER).sum() / 2
    found = [(a, reach) for a, reach in found if reach and (a.regular or reach >= half)] or bare
    _, most = max(((axis.regular, reach) for axis, reach in found), default=(False, 0))
    found.sort(key=lambda pair: _rank(pair[0], pair[1] >= _COVERS * most), reverse=True)
    for axis, _ in found:
        yield _with_neighbours(axis, candidates[axis.grid.layout], options)


def _rank(axis: Axis, covers_table: bool) -> tuple[object, ...]:
    """Return a key that ranks axes. Finer beats coarser: years beside months are only a part."""
    return (
        covers_table,
        axis.regular,
        axis.distinct > 1,
        not axis.dates_the_records,
        axis.grain > YEAR and not axis.needs_year,
        axis.grain,
        axis.spelled,
        not axis.needs_year,
        axis.distinct,
        not axis.grid.across,
        -axis.column,
    )


def _candidates(grid: Grid) -> dict[str, list[int]]:
    """Return each layout's columns or rows that may hold dates, likeliest first."""
    values = np.clip(np.nan_to_num(grid.tokens.point), 0, 1e9).astype(np.int64)
    dated = is_year(values) | is_year(values // 10_000)
    dated |= (is_year(values // 100) & (values % 100 <= 12)) | (
        is_year(values // 10) & (values % 10 <= 4)
    )
    small = (values >= 1) & (values <= 53) & (values == grid.tokens.point)
    masks = [mask[grid.codes] for mask in (grid.tokens.stamps.grain != NONE, dated, small)]
    masks.append(grid.kind == NUMBER)
    candidates = {}
    for way, (layout, lettered) in enumerate(zip(("down", "across"), initials(grid), strict=True)):
        counts = [np.count_nonzero(mask, axis=way) for mask in masks]
        candidates[layout] = list(dict.fromkeys(lettered + _ranked(*counts)))
    return candidates


def _ranked(spelled: Ints, dated: Ints, small: Ints, numbers: Ints) -> list[int]:
    score = spelled + np.where(dated >= _DATES_SHARE * numbers, dated, 0)
    ranked = np.argsort(-score, kind="stable")[: np.count_nonzero(score)][:_MOST_PANELS].tolist()
    counted = np.flatnonzero((small >= _DATES_SHARE * numbers) & (small > 1))[
        :_MOST_COUNTED
    ].tolist()
    leading = np.flatnonzero(numbers > 1)[:_LEADING].tolist()
    return list(dict.fromkeys(ranked[:_LIKELIEST] + leading + counted + ranked[_LIKELIEST:]))


def column_stamps(grid: Grid, column: int, is_known: bool = False) -> Stamps:
    """Return the date of each cell, in the light of its whole column.

    If the column `is_known` to hold dates, bare numbers need not prove it by their steps.
    """
    stamps = grid.stamps(slice(None), column).copy()
    numeric = np.flatnonzero(grid.kind[:, column] == NUMBER)
    if (stamps.grain > YEAR).sum() > _SPELLED * len(numeric):
        alone = numeric[is_year(grid.numbers(numeric, column))]
        stamps.grain[alone], stamps.year[alone] = YEAR, grid.numbers(alone, column)
    elif len(numeric):
        stamps[numeric] = numeric_stamps(grid, numeric, column, is_known)
    read_numbers_among_dates(stamps, grid, column)
    correct_stamps(stamps, grid, column)
    return stamps


def _axis(grid: Grid, column: int, options: ReadOptions) -> Axis | None:
    stamps = column_stamps(grid, column)
    spelled = grid.stamps(slice(None), column).grain != NONE
    counts = np.bincount(stamps.grain, minlength=DAY + 1)
    grain = max((DAY, WEEK, MONTH, QUARTER, HALF, YEAR), key=lambda grain: counts[grain])
    if not counts[grain]:
        return None
    if options.frequency and counts[wanted := GRAINS[FREQUENCIES[options.frequency]]] > 1:
        grain = wanted
    rows = np.flatnonzero(stamps.grain == grain)
    if grain == DAY and rows[0] and _dates_the_file(grid.text(rows[0] - 1, column)):
        return None
    keys = distinct(_order(stamps[rows], grain))
    if (stamps.year[rows] == UNKNOWN).all() and _are_labels(grid, rows, column, len(keys)):
        return None
    steps = np.diff(keys)
    regular = len(keys) > 1 and (
        _days_look_regular(steps, stamps[rows])
        if grain == DAY
        else np.isin(steps, (1, 3, 12) if grain == MONTH else 1).mean() >= 0.5
    )
    if (
        not regular
        and not spelled[rows].any()
        and not words.TIME.fullmatch(grid.heading(rows[0], column))
    ):
        return None
    years = np.where(stamps.grain == YEAR, stamps.year, UNKNOWN)
    return Axis(
        grid,
        column,
        grain,
        rows,
        stamps[rows],
        years,
        len(keys),
        bool(regular),
        bool(spelled[rows].any()),
    )


def _are_labels(grid: Grid, rows: Ints, column: int, periods: int) -> bool:
    """Return whether seeming months or quarters are names, like M1, or section numbers."""
    first, heading = grid.text(rows[0], column), grid.heading(rows[0], column)
    if rows[-1] + 1 < len(grid.codes) and grid.text(rows[-1] + 1, column) in ("Q5", "V"):
        return True
    if words.TIME.fullmatch(heading):
        return False
    coded = periods <= 4 and re.fullmatch(r"I|[A-Z]{3}", first) and first != "JAN"
    if coded and not grid.across and words.SUBJECT.fullmatch(heading):
        return True  # MAR is Morocco
    if re.fullmatch(r"[IV]+\." if grid.across else r"[IV]+\.?", first) and len(rows) == periods:
        return bool((grid.kind[rows, column + 1 : column + 2] == TEXT).all())
    most_names = 4 if first.startswith("M") else 3
    return bool(re.fullmatch(r"[MSHWTK] ?\d", first)) and periods <= most_names


def _dates_the_file(heading: str) -> bool:
    return len(heading) <= _LONGEST_HEADING and bool(
        words.ABOUT_THE_FILE.search(heading.replace("_", " "))
    )


def _order(stamps: Stamps, grain: int) -> Ints:
    per_year = {YEAR: 1, HALF: 2, QUARTER: 4, MONTH: 12, WEEK: 53, DAY: 12}[grain]
    order = stamps.year * per_year + stamps.part
    if grain == DAY:
        return np.where(stamps.style == LOOSE, order * 3000, order * 31) + stamps.day
    return order


def _days_look_regular(steps: Ints, stamps: Stamps) -> bool:
    """Return whether days are evenly spaced, as a time axis is and a column of releases is not."""
    if len(steps) >= _MANY_STEPS or (stamps.style == LOOSE).any():
        return len(steps) > 1
    return bool(np.median(steps) <= _UNEVEN * steps.min() + 3 and steps.min() < _LONGEST_STEP)


def _with_neighbours(best: Axis, candidates: list[int], options: ReadOptions) -> list[Axis]:
    """Add the axes of the same kind that head tables of their own."""
    grid, axes = best.grid, [best]
    for column in candidates:
        heading = grid.heading(best.rows[0], column)
        if column == best.column:
            continue
        spelled = (grid.tokens.stamps.grain[grid.codes[:, column]] != NONE).any()
        if spelled != best.spelled and best.grain > YEAR:
            continue
        axis = _axis(grid, column, options)
        if not axis or (axis.grain, axis.needs_year) != (best.grain, best.needs_year):
            continue
        if axis.regular or (axis.spelled and heading == grid.heading(best.rows[0], best.column)):
            axes.append(axis)
    axes.sort(key=lambda axis: axis.column)
    kept: list[Axis] = []
    for axis in axes:
        if kept and share_rows(kept[-1], axis):
            between = grid.kind[kept[-1].rows, kept[-1].column + 1 : axis.column]
            after = grid.kind[axis.rows, axis.column + 1 :]
            if not (between == NUMBER).any() or not (after == NUMBER).any():
                kept[-1] = best if axis is best else kept[-1]
                continue  # the start and the end of one period, or the date said twice
        kept.append(axis)
    return kept


def share_rows(one: Axis, other: Axis) -> bool:
    return bool(np.isin(one.rows, other.rows).any())
