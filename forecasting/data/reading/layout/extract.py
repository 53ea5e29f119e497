"""Cutting one sheet into pieces: rectangles of cells whose series and dates are known."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits, words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.periods import (
    ImpossibleDateError,
    days_of,
    frequency_of,
    week_ending,
)
from forecasting.data.reading.dates.stamps import (
    DAY,
    FISCAL,
    MONTH,
    UNKNOWN,
    YEAR,
    Stamps,
    parse_stamp,
)
from forecasting.data.reading.dates.years import are_codes, row_years, years_above
from forecasting.data.reading.layout.blocks import (
    Block,
    blocks_of,
    with_captions_as_sections,
    with_continued_rows,
)
from forecasting.data.reading.layout.columns import ColumnRoles, roles_of
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, Grid, Ints, is_year
from forecasting.data.reading.layout.panels import panels
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.undated_rows import explain_undated_rows
from forecasting.data.reading.names.headings import heading_levels
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.names.row_labels import MOST_LABEL_COLUMNS, row_groups
from forecasting.data.reading.names.value_columns import ValueColumns, value_columns
from forecasting.data.reading.options import (
    FREQUENCY_NAMES,
    AmbiguousError,
    NoTableError,
    ReadOptions,
    UnclearTableError,
)
from forecasting.data.reading.report import CellRole, ReadingReport, quoted

_SPLITTERS = {"comma": msg("a comma"), "space": msg("a space")}  # separators found in numbers too
_EVENING_UTC = re.compile(r"[T ](1[1-9]|2[0-3]):[03]0(:00(\.0+)?)? ?(Z|UTC|\+00:?00)$")
_RISING = 0.6  # of the steps, where seeming years count up as days do
_SAMPLE = 20  # rows


def pieces_of(axes: list[Axis], options: ReadOptions, report: ReadingReport) -> list[Piece]:
    """Return the series on some time axes of one sheet, and claim their cells in `report`."""
    pieces: list[Piece] = []
    for axis, columns in panels(axes):
        if axis.distinct > limits.MAX_POINTS:
            limits.check_table(axis.distinct, 1)
        axis = with_continued_rows(with_captions_as_sections(_corrected(axis)), columns)
        roles = roles_of(axis, columns, report)
        if len(roles.values):
            pieces += _panel(axis, columns, roles, pieces, options, report)
    if not pieces:
        raise _no_values(axis, roles)
    axis = axes[0]
    grain = DAY if roles.day is not None else _corrected(axis).grain
    pieces = with_frequency(pieces, axis, grain, options, report)
    report.guess("layout", axis.grid.layout)
    line = msg("Dates run across {items}.") if axis.grid.across else msg("Dates run down {items}.")
    report.gather(line, [axis.grid.column_name(each.column) for each in axes])
    return pieces


def with_frequency(
    pieces: list[Piece], axis: Axis, grain: int, options: ReadOptions, report: ReadingReport
) -> list[Piece]:
    """Return the pieces of one table with the frequency that their dates keep."""
    days = np.concatenate([piece.days for piece in pieces])
    freq = frequency_of(days, grain, options)
    if freq[0] == "W" and grain == DAY:
        freq = _weeks_as_headed(axis, pieces[0], days) or freq
    with suppress(NoTableError):
        own = frequency_of(days, grain, ReadOptions())[0]
        report.guess("frequency", FREQUENCY_NAMES[own])
    _note_clock(axis, report)
    return [replace(piece, freq=freq) for piece in pieces]


def _weeks_as_headed(axis: Axis, piece: Piece, days: Ints) -> str | None:
    """Return the weekly frequency, if a heading says that the dates open or close their weeks."""
    if len(re.findall(r"\d{4}", axis.grid.text(axis.rows[0], axis.column))) > 1:
        return None  # a range, which is read as its last day
    heading = axis.grid.heading(axis.rows[0], axis.column)
    titles = [text for text in piece.titles if re.search("(?i)week|minggu|pekan", text)]
    for text in (heading, *titles):
        if words.WEEK_START.search(text):
            return week_ending(days - 1)
        if words.WEEK_END.search(text):
            return week_ending(days)
    return None


def _no_values(axis: Axis, roles: ColumnRoles) -> NoTableError:
    if len(roles.labels) and not len(roles.blank):
        cause = msg("There are dates, but no numbers beside them.")
        return UnclearTableError(cause, msg("Set separator."), "separator")
    return NoTableError(msg("There are dates, but no values beside them. Fill in the table."))


def _note_clock(axis: Axis, report: ReadingReport) -> None:
    """Warn of evening times in UTC, which may be midnight of the next day in Jakarta."""
    texts = axis.grid.texts(axis.rows[:_SAMPLE], axis.column)
    if all(_EVENING_UTC.search(text) for text in texts):
        line = msg(
            "Dates like {text} are in UTC and were read as written. If they stand for midnight "
            "further east, each is a day early: export them in local time.",
            text=quoted(texts[0]),
        )
        report.note(line, warning=True)


def _corrected(axis: Axis) -> Axis:
    """Return the axis with its dates corrected by the sheet's name or by the headings."""
    grid, stamps = axis.grid, axis.stamps.copy()
    month = parse_stamp(grid.sheet.name)
    if axis.grain == YEAR and (month.grain, month.year) == (MONTH, UNKNOWN):
        stamps.part[:] = month.part  # a sheet for each month
        return replace(axis, grain=MONTH, stamps=stamps)
    if axis.grain in (MONTH, DAY) and axis.rows[0] and 1 < axis.distinct <= 12:
        above = grid.texts(axis.rows[0] - 1, np.arange(len(grid.codes[0]))[axis.column + 1 :][:3])
        headed = sum(parse_stamp(text).grain == YEAR for text in above) > 1
        if headed and not np.ptp(stamps.year) and not np.ptp(stamps.day):
            stamps.year[:] = UNKNOWN  # dates formatted to show only the month, under years
            return replace(axis, grain=MONTH, stamps=stamps)
    short = axis.grain == MONTH and (stamps.year >= 0).all() and (stamps.year <= 31).all()
    counts_days = short and len(stamps) > 12 and (np.diff(stamps.year) == 1).mean() > _RISING
    if counts_days and (np.ptp(stamps.part) or stamps.year[0] == 1):
        raise InputError(
            "Dates like {text} seem to be days without a year. "
            "Write the year in full in each date.",
            text=quoted(grid.text(axis.rows[0], axis.column)),
        )
    return axis


def _panel(
    axis: Axis,
    columns: Ints,
    roles: ColumnRoles,
    earlier: list[Piece],
    options: ReadOptions,
    report: ReadingReport,
) -> list[Piece]:
    """Return the pieces of one panel. The titles of `earlier` panels may hold its year."""
    grid = axis.grid
    blocks = blocks_of(axis, columns, roles.values)
    stamps, grain = axis.stamps.copy(), axis.grain
    if roles.day is not None:
        stamps.day[:] = grid.numbers(axis.rows, roles.day)
        grain = DAY
    if (stamps.style == FISCAL).any():
        report.note(msg("A financial year such as 2018/19 is dated by its first year."))
    if axis.needs_year:
        stamps.year[:] = row_years(axis, roles, blocks)
    dated = (stamps.year != UNKNOWN).all()
    days = days_at(axis, axis.rows, stamps, grain, options, report) if dated else None
    pieces: list[Piece] = []
    for block in blocks:
        rows = axis.rows[block.at]
        filled = (grid.kind[np.ix_(rows, roles.values)] == NUMBER).any(axis=0)
        if not filled.any():
            continue
        # Marks for "no value" show a series without data, not the heading of a section.
        empty = roles.blank[(grid.kind[np.ix_(rows, roles.blank)] == EMPTY).all(axis=0)]
        values = roles.values[filled]
        levels = heading_levels(grid, block.head, values, empty, axis.column)
        _check_width(grid, block, rows, values)
        block = replace(block, titles=block.titles + _constant_labels(grid, rows, roles.labels))
        years = np.zeros(len(values), np.int64)
        dates = {0: days[block.at]} if days is not None else {}
        if days is None:
            texts = [level.labels for level in levels] or [[""] * len(values)]
            years, by_year = years_above(
                axis,
                block,
                texts,
                roles.labels,
                next(iter(pieces[-1:] or earlier[-1:]), None),
                options,
                report,
            )
            levels = list(map(_without_years, levels))
            for year, own in by_year.items():
                stamps.year[block.at] = own
                dates[year] = days_at(axis, rows, stamps[block.at], grain, options, report)
        headed = value_columns(axis, block, levels, years, values, report)
        for year, own in dates.items():
            if len(at := np.flatnonzero(headed.years == year)):
                pieces.append(piece_of(axis, block, own, headed.at(at), roles, report))
    _note_blank(grid, blocks[0], roles, axis, report)
    head = np.concatenate([block.head for block in blocks])
    _claim_dates_and_labels(axis, head, columns, roles, report)
    if pieces:
        last_day = max(int(piece.days.max()) for piece in pieces)
        explain_undated_rows(axis, head, columns, roles.values, last_day, report)
    return pieces


def _claim_dates_and_labels(
    axis: Axis, head: Ints, columns: Ints, roles: ColumnRoles, report: ReadingReport
) -> None:
    grid = axis.grid
    inner = columns[(columns >= axis.column) & (columns <= roles.values[-1])]
    report.claim(grid, head, np.union1d(inner, [*roles.values, *roles.labels]), CellRole.LABEL)
    report.claim(grid, axis.rows, roles.labels, CellRole.LABEL)
    parts = [column for column in (axis.column, roles.year, roles.day) if column is not None]
    report.claim(grid, axis.rows, np.sort(parts), CellRole.DATE)
    if axis.needs_year:
        report.claim(grid, np.flatnonzero(axis.years != UNKNOWN), axis.column, CellRole.DATE)
        for row in head.tolist():
            codes = grid.codes[row, roles.values]
            years = is_year(grid.tokens.point[codes]) | (grid.tokens.stamps.grain[codes] == YEAR)
            report.claim(grid, row, roles.values[years], CellRole.DATE)


def days_at(
    axis: Axis, rows: Ints, stamps: Stamps, grain: int, options: ReadOptions, report: ReadingReport
) -> Ints:
    """Return the day of each stamp, or refuse one that is no date, naming its row."""
    try:
        return days_of(stamps, grain, options, report)
    except ImpossibleDateError as error:
        row = rows[error.position]
        cause = msg(
            "{text} in {place} is not a real date in the order of the others.",
            text=quoted(axis.grid.text(row, axis.column)),
            place=axis.grid.row_name(row),
        )
        advice, remedy = msg("Correct it, or set date_order."), msg("Correct it.")
        raise AmbiguousError(cause, advice, "date_order", remedy) from None


def _without_years(level: Level) -> Level:
    if are_codes(level.labels):
        return level
    return replace(level, labels=list(map(words.without_years, level.labels)))


def piece_of(
    axis: Axis,
    block: Block,
    days: Ints,
    headed: ValueColumns,
    roles: ColumnRoles,
    report: ReadingReport,
) -> Piece:
    """Return a block as a piece, in which each group of rows under each heading is a series."""
    grid, rows = axis.grid, axis.rows[block.at]
    groups = row_groups(axis, rows, days, roles, headed.columns)
    report.claim(grid, rows, np.setdiff1d(headed.columns, groups.values), CellRole.LABEL)
    headed = headed.at(np.flatnonzero(np.isin(headed.columns, groups.values)))
    if len(headed.names) == 1 < len(groups.names) and (
        not grid.across or words.VALUE.fullmatch(headed.names[0])
    ):
        headed = replace(headed, names=[""], tree=[])  # the one heading tells nothing apart
    is_code = np.isin(headed.columns, roles.codes)
    if is_code.any() and not is_code.all():
        codes = [quoted(grid.heading(axis.rows[0], column)) for column in headed.columns[is_code]]
        report.gather(msg("Left out as codes: {items}."), codes)
        report.leave_out(grid, rows, headed.columns[is_code])
        headed = headed.at(np.flatnonzero(~is_code))
    report.claim(grid, rows, headed.columns, CellRole.VALUE)
    limits.check_table(1, len(groups.names) * len(headed.names))
    outer, inner = np.indices((len(groups.names), len(headed.names))).reshape(2, -1).tolist()
    names = [
        words.JOINER.join(filter(None, (row, own))) for row in groups.names for own in headed.names
    ]
    # A unit beside a row may be that of only one of its values.
    described = [
        lv for lv in groups.described if len(headed.names) == 1 or not words.UNIT.search(lv.name)
    ]
    return Piece(
        grid,
        rows,
        headed.columns,
        days,
        groups.of_row,
        names,
        block.titles,
        tree=[lv.at(outer) for lv in groups.tree] + [lv.at(inner) for lv in headed.tree],
        described=[lv.at(outer) for lv in described] + [lv.at(inner) for lv in headed.described],
        axis=axis.column,
        corner=block.corner,
    )


def _constant_labels(grid: Grid, rows: Ints, labels: Ints) -> tuple[str, ...]:
    """Return the labels that are the same on every row. They describe a block as a title does."""
    found = []
    for column in labels[:MOST_LABEL_COLUMNS].tolist():
        codes = pd.unique(grid.codes[rows, column])
        codes = codes[codes != 0]
        if len(codes) == 1 and not words.REMARK.search(grid.heading(rows[0], column)):
            found.append(grid.tokens.text(codes[0]))
    return tuple(text for text in found if parse_stamp(text).grain <= YEAR)


def _check_width(grid: Grid, block: Block, rows: Ints, values: Ints) -> None:
    """Refuse lines with more cells than the heading: an unquoted comma has split a number."""
    if grid.sheet.separator not in _SPLITTERS:
        return
    lines = grid.sheet.rows
    if grid.across or not len(block.head):
        return
    width = max(len(lines[row]) for row in block.head.tolist())
    if values[-1] >= width:
        row = rows[np.argmax(grid.kind[rows, values[-1]] == NUMBER)]
        cause = msg(
            "Line {line} has more cells than the heading, so a number may have been split at "
            "{separator}.",
            line=row + 1,
            separator=_SPLITTERS[grid.sheet.separator],
        )
        advice = msg("Put such numbers in quotes, or set separator.")
        raise AmbiguousError(cause, advice, "separator", remedy=msg("Put such numbers in quotes."))


def _note_blank(
    grid: Grid, block: Block, roles: ColumnRoles, axis: Axis, report: ReadingReport
) -> None:
    if grid.across or not len(block.head):
        return
    blank = [
        text for text in grid.texts(block.head[-1], roles.blank) if not re.fullmatch(r"\d*", text)
    ]
    report.gather(msg("Left out as empty: {items}."), map(quoted, blank))
    for column in roles.labels[:MOST_LABEL_COLUMNS].tolist():
        digits = sum(text[:1].isdigit() for text in set(grid.texts(axis.rows[:_SAMPLE], column)))
        heading = grid.heading(axis.rows[0], column)
        dates = grid.tokens.stamps.grain[grid.codes[axis.rows[0], column]]
        if digits > len(axis.rows[:_SAMPLE]) / 2 and not dates and not words.CODE.search(heading):
            line = msg("Read as text, not as numbers: {items}.")
            report.gather(line, [quoted(heading)], warning=True)
