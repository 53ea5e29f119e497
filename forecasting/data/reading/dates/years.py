"""The year of a month or quarter that is written without one."""

import re
from collections import Counter
from functools import partial
from pathlib import PurePath

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import (
    FISCAL,
    MONTH,
    QUARTER,
    UNKNOWN,
    YEAR,
    Stamp,
    gregorian,
    parse_stamp,
    year_alone,
)
from forecasting.data.reading.layout.blocks import Block
from forecasting.data.reading.layout.columns import ColumnRoles, years_at
from forecasting.data.reading.layout.grid import Ints, is_year, last_known
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.options import (
    AmbiguousError,
    NoTableError,
    ReadOptions,
    UnclearTableError,
)
from forecasting.data.reading.report import ReadingReport

COMPARISON = -2  # in place of the year of a foot line that sets the table against another year
_TITLE_WORDS = 40  # that are searched for a date
_SAMPLE = 50  # headings
_FEWEST_MOVES = 11  # between months, to tell whether they are shuffled
_ONE_WAY = 0.7  # of those moves go the same way, unless they are
_YEARS_SHARE = 0.7  # of the numbers in a row of years


def row_years(axis: Axis, roles: ColumnRoles, blocks: list[Block]) -> Ints:
    """Return each row's year from its own cell, a column of years, or years between the months.

    All UNKNOWN if the rows do not say.
    """
    years, parts = axis.stamps.year, axis.stamps.part
    if roles.year is not None:
        years = np.where(years == UNKNOWN, years_at(axis, roles.year), years)
        if (axis.grid.stamps(axis.rows, roles.year).style == FISCAL).any():
            opened = years[np.maximum(last_known(years != UNKNOWN), 0)]
            return np.where(parts < _first_of_fiscal_year(parts, years), opened + 1, opened)
    if (years == UNKNOWN).all():
        marks = _year_marks(axis, roles)
        is_titled = any(
            year_of(text) != UNKNOWN for text in (*blocks[0].titles, axis.grid.sheet.name)
        )
        if is_titled and (marks[: axis.rows[-1]] == UNKNOWN).all():
            return years  # a year under the table is that of a footer, or of a comparison
        years = _between_rows(axis, marks)
        if (years == UNKNOWN).all():
            return years
        for block in blocks:
            if block.titles and (years[block.at] == UNKNOWN).all():
                years[block.at.start] = year_of(block.titles[0])
    if (years != UNKNOWN).all():
        return years
    relabelled = _label_changes(axis, roles)
    relabelled[[block.at.start for block in blocks if block.titles]] = True
    return fill_years(years, parts, relabelled)


def _first_of_fiscal_year(parts: Ints, years: Ints) -> int:
    """Return the month or quarter with which a financial year starts."""
    known = np.flatnonzero(years != UNKNOWN)
    changes = known[1:][np.diff(years[known]) != 0]
    return int(parts[changes[0] if len(changes) else 0])


def _year_marks(axis: Axis, roles: ColumnRoles) -> Ints:
    """Return each grid row's year, if one stands in the months' column or just before it."""
    grid = axis.grid
    above = grid.texts(axis.rows[0] - 1, roles.values[:_SAMPLE]) if axis.rows[0] else []
    if (
        sum(parse_stamp(text).grain == YEAR for text in above) > 1
        and axis.years[axis.rows[0] - 1] == UNKNOWN
    ):
        return np.full_like(axis.years, UNKNOWN)  # the years head the columns
    for column in roles.blank[roles.blank < axis.column][::-1][:2].tolist():
        numbers = grid.numbers(slice(None), column)
        if (axis.years == UNKNOWN).all() and is_year(numbers).any():
            return np.where(is_year(numbers), numbers, UNKNOWN).astype(np.int64)
    return axis.years


def _between_rows(axis: Axis, marked: Ints) -> Ints:
    """A year on a row of its own heads the months below it, or totals those above it."""
    years = np.full(len(axis.rows), UNKNOWN)
    marks = np.flatnonzero(marked != UNKNOWN)
    if not len(marks):
        return years
    if marks[0] < axis.rows[0]:
        places = np.searchsorted(axis.rows, marks)
    elif marks[-1] > axis.rows[-1] and np.ptp(marked[marks[marks > axis.rows[-1]]]) == 0:
        marks = marks[::-1]
        places = np.searchsorted(axis.rows, marks) - 1
    else:
        raise InputError(
            "The year in {place} may belong to the months before it or after it. "
            "Write the year before the first month.",
            place=axis.grid.row_name(marks[0]),
        )
    inside = places < len(years)
    years[places[inside]] = marked[marks[inside]]
    return years


def _label_changes(axis: Axis, roles: ColumnRoles) -> np.ndarray:
    changes = np.zeros(len(axis.rows), bool)
    for column in roles.labels[roles.labels < axis.column]:
        codes = axis.grid.codes[axis.rows, column]
        changes[1:] |= (codes[1:] != 0) & (codes[1:] != codes[:-1])
    return changes


def fill_years(years: Ints, parts: Ints, relabelled: np.ndarray | None = None) -> Ints:
    """Give a year written once to its whole run of months, wherever in the run it stands."""
    steps = np.diff(parts)
    moves = steps[steps != 0]
    shuffled = len(moves) >= _FEWEST_MOVES and np.bincount(moves % 12).max() < len(moves) / 2
    if shuffled and 1 - _ONE_WAY < (moves < 0).mean() < _ONE_WAY and years[0] != UNKNOWN:
        return years[last_known(years != UNKNOWN)]  # a pivot table sorts months by their names
    way = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
    starts = np.flatnonzero(steps * way < 0) + 1
    runs = np.split(years.copy(), starts)
    for run in runs:
        known = run != UNKNOWN
        run[:] = run[np.maximum(last_known(known), np.argmax(known))]
    first = next(place for place, run in enumerate(runs) if run[0] != UNKNOWN)
    for place in range(first - 1, -1, -1):
        runs[place][:] = runs[place + 1][0] - way
    for place in range(first + 1, len(runs)):
        if runs[place][0] == UNKNOWN:
            # Under a new label the same year starts again. Otherwise the next one begins.
            is_new = relabelled is not None and relabelled[starts[place - 1]]
            runs[place][:] = runs[place - 1][-1] + (0 if is_new else way)
    return np.concatenate(runs)


def year_of(text: str) -> int:
    """Return the one year that a heading names, or UNKNOWN."""
    if (year := year_alone(text)) != UNKNOWN:
        return year
    years = words.years_in(text)
    return years.pop() if len(years) == 1 else UNKNOWN


def stamp_within(text: str) -> Stamp:
    """Return the date that stands among other words: the longest, or else a lone year or month."""
    parts = re.findall(r"[^\W_]+", words.TABLE_NUMBER.sub("", text))[:_TITLE_WORDS]
    runs = (" ".join(parts[at : at + size]) for size in (3, 2, 1) for at in range(len(parts)))
    found = [stamp for stamp in map(parse_stamp, runs) if stamp.grain > YEAR]
    if whole := next((stamp for stamp in found if stamp.year > 100), None):
        return whole
    year = year_of(text)
    if year != UNKNOWN:
        return Stamp(YEAR, year)
    return next((stamp._replace(year=UNKNOWN) for stamp in found if stamp.grain == MONTH), Stamp())


def _turn_of_year(parts: Ints, heading: str) -> Ints:
    """Return 1 for the rows past December, where the months of one heading run July to June."""
    steps = np.diff(parts)
    falls = np.flatnonzero(steps < 0)
    if len(falls) != 1 or len(steps) < 3 or parts[-1] >= parts[0] or steps.max() > 3:
        return np.zeros_like(parts)
    if not re.search(r"\d{4} ?[-/–] ?\d\d", heading):
        raise InputError(
            "The months under {heading} run past December, so their years are unclear. "
            "Head a financial year with both years, as in 2018/19.",
            heading=heading,
        )
    return (np.arange(len(parts)) > falls[0]).astype(np.int64)


def _context_years(
    axis: Axis,
    block: Block,
    labels: Ints,
    before: Piece | None,
    options: ReadOptions,
    report: ReadingReport,
) -> Ints:
    """Return the year of a block from its title, its sheet's name, its file's name, or the user."""
    grid, titles, parts = axis.grid, block.titles, axis.stamps.part[block.at]
    first_only = np.full(len(parts), UNKNOWN)
    if options.start:
        if not (given := re.search(r"\d{4}", options.start)):
            raise InputError(
                "start={start!r} has no year. Write it like 2019-01.", start=options.start
            )
        first_only[0] = int(given[0])
        report.guess("start", options.start)
        years = fill_years(first_only, parts)
        return years + years[0] - years.min()  # the newest may come first
    titles += (block.corner,)
    if before and _first_month(before) <= parts[0] * (3 if axis.grain == QUARTER else 1):
        titles += (
            *before.titles,
            before.corner,
        )  # the title of several blocks stands over the first
    title = next((text for text in titles if year_of(text) != UNKNOWN), "")
    sheet, file = map(_with_plain_year, (grid.sheet.name, PurePath(grid.sheet.file).stem))
    if title:
        text, note = title, msg("The year was taken from the title.")
    elif year_of(sheet) != UNKNOWN:
        text, note = sheet, msg("The year was taken from the sheet's name.")
    elif year_of(file) != UNKNOWN:
        text, note = file, msg("The year was taken from the file's name.")
    elif len(parts) < len(axis.rows) or _has_several_series(axis, labels):
        raise NoTableError(
            msg(
                "The months or quarters have no year, and there are several tables or series. "
                "Add the year to each, in its title or in a column."
            )
        )
    else:
        raise UnclearTableError(
            msg("The months or quarters have no year."),
            msg("Set start to the first period, like 2019-01."),
            "start",
        )
    year = year_of(text)
    if sheet.strip().isdecimal() and year_of(sheet) not in (year, UNKNOWN):
        raise AmbiguousError(
            msg("Its title says {year}, but its name does not.", year=year),
            msg("Correct one, or set sheet."),
            "sheet",
            remedy=msg("Correct one."),
        )
    report.note(note)
    return year + _turn_of_year(parts, text)


def _first_month(piece: Piece) -> int:
    return np.datetime64(int(piece.days[0]), "D").item().month


def _with_plain_year(name: str) -> str:
    """A sheet or file that is called 2565 holds a Buddhist year."""
    return str(gregorian(int(name))) if re.fullmatch(r" ?\d{4} ?", name) else name


def _has_several_series(axis: Axis, labels: Ints) -> bool:
    """Return whether the last run of months has other labels than the first."""
    steps = np.diff(axis.stamps.part)
    turns = np.flatnonzero(steps < 0 if (steps > 0).sum() >= (steps < 0).sum() else steps > 0) + 1
    for column in labels.tolist() if len(turns) else ():
        codes = axis.grid.codes[axis.rows, column]
        filled = codes[last_known(codes != 0)]
        if codes[0] and set(filled[: turns[0]]).isdisjoint(filled[turns[-1] :]):
            return True
    return False


def years_above(
    axis: Axis,
    block: Block,
    levels: list[list[str]],
    labels: Ints,
    before: Piece | None,
    options: ReadOptions,
    report: ReadingReport,
) -> tuple[Ints, dict[int, Ints]]:
    """Return the year that heads each column, and for each such year, the year of every row."""
    parts = axis.stamps.part[block.at]
    found = [np.array([year_of(text) for text in level]) for level in levels]
    for level, years in zip(levels, found, strict=True):
        if are_codes(level):
            years[:] = UNKNOWN
    best = max(range(len(levels)), key=lambda at: (len(set(found[at]) - {UNKNOWN}), at))
    years = found[best]
    context = partial(_context_years, axis, block, labels, before, options, report)
    if (years == UNKNOWN).all():
        own = context()
        return np.zeros_like(years), {0: own}
    headings = dict(zip(years.tolist(), levels[best], strict=True))
    headings.pop(UNKNOWN, None)
    report.note(msg("Each year was taken from the heading of its values."))
    by_year = {year: year + _turn_of_year(parts, text) for year, text in headings.items()}
    paths = list(zip(*levels, strict=True))
    is_derived = np.array([any(map(words.is_derived, path)) for path in paths])
    lacking = (years == UNKNOWN) & ~is_derived
    is_titled = any(year_of(text) != UNKNOWN for text in block.titles)
    # The year of the title may explain more of the columns than their own headings do.
    if lacking.sum() >= (years != UNKNOWN).sum() or (lacking[0] and is_titled):
        by_year[0] = context()
        bare = [words.without_years(text) for text in levels[best]]
        counts = Counter(bare)
        is_name = np.array([bool(text) and counts[text] == 1 for text in bare]) & ~is_derived
        is_growth = np.array([any(map(words.GROWTH.fullmatch, path)) for path in paths])
        years[((years == UNKNOWN) | is_name) & ~is_growth] = 0  # Expo 2020 is only a name
        is_foot = np.arange(len(years)) > np.median(np.flatnonzero(lacking))
        years[is_foot & (years > 0) & (years != by_year[0][0])] = COMPARISON
    return years, by_year


def are_codes(level: list[str]) -> bool:
    """Return whether headings are numbers of which only a few happen to look like years."""
    numbers = [text for text in level if text.isdecimal()]
    return sum(year_of(text) != UNKNOWN for text in numbers) < _YEARS_SHARE * len(numbers)
