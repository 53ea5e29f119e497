"""Cutting a panel into stacked blocks, each with its headings and titles."""

import re
from dataclasses import dataclass, replace

import numpy as np

from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import MONTHS, UNKNOWN, YEAR, parse_stamp
from forecasting.data.reading.layout.grid import (
    EMPTY,
    MISSING,
    NUMBER,
    TEXT,
    Flags,
    Ints,
    is_year,
    last_known,
)
from forecasting.data.reading.layout.summing_up import sums_up

_ALIKE = 3  # neighbouring values of one series seldom differ by a larger factor
_YEARS_SHARE = 0.7  # of the numbers in a row of years
_MOST_TITLES, _TITLE_REACH = 60, 30  # texts, and the rows and columns in which they are sought
_SAMPLE = 50  # rows that show whether a column is empty


@dataclass(frozen=True)
class Block:
    """A block is a run of dated rows, with the headings and titles above them."""

    at: slice  # of the axis's rows
    head: Ints  # the rows that name the columns
    titles: tuple[str, ...]  # nearest first
    corner: str = ""  # the text where its headings meet its dates


def with_continued_rows(axis: Axis, columns: Ints) -> Axis:
    """Give a date written once, as in a merged cell, to the labelled rows that follow it."""
    grid = axis.grid
    kind = grid.kind[:, columns]
    blank = grid.kind[:, axis.column] == EMPTY
    continues = blank & (kind == TEXT).any(axis=1) & np.isin(kind, (NUMBER, MISSING)).any(axis=1)
    spanned = continues
    if (years := _years_beside(axis, columns)) is not None:
        beside = grid.texts(np.arange(len(blank)), axis.column + 1)
        growth = np.array([bool(words.GROWTH.fullmatch(text)) for text in beside])
        spanned = continues | (blank & years)
        continues = spanned & ~growth
    position = np.full(len(continues), -1)
    position[axis.rows] = np.arange(len(axis.rows))
    leader = last_known(~spanned)
    position = np.where((leader >= 0) & (continues | ~spanned), position[leader], -1)
    rows = np.flatnonzero(position >= 0)
    if len(np.unique(position[continues & (position >= 0)])) <= len(axis.rows) / 2:
        return axis
    return replace(axis, rows=rows, stamps=axis.stamps[position[rows]])


def _years_beside(axis: Axis, columns: Ints) -> Flags | None:
    """Return the rows with a year after the months' column, if each month heads several."""
    grid, column = axis.grid, axis.column + 1
    if not axis.needs_year or column not in columns:
        return None
    years = is_year(grid.numbers(slice(None), column))
    years |= grid.tokens.stamps.grain[grid.codes[:, column]] == YEAR
    repeated = len(np.unique(grid.codes[axis.rows, column])) <= len(axis.rows) / 2
    return years if repeated and years[axis.rows].all() else None


def blocks_of(axis: Axis, columns: Ints, values: Ints) -> list[Block]:
    """Return the blocks of a panel. `values` are those of its `columns` that hold numbers."""
    grid, rows = axis.grid, axis.rows
    blocks: list[Block] = []
    starts = [0, *(np.flatnonzero(np.diff(rows) > 1) + 1).tolist()]
    for start in starts:
        between = np.arange(rows[start - 1] + 1 if start else 0, rows[start])
        between = between[(grid.kind[np.ix_(between, columns)] != EMPTY).any(axis=1)]
        figures = [row for row in between.tolist() if _holds_figures(axis, row, values, not start)]
        above = (
            between[between > figures[-1]] if figures and start else np.setdiff1d(between, figures)
        )
        head = above[(grid.kind[np.ix_(above, values)] != EMPTY).any(axis=1)]
        if start:
            head = head[[not _holds_flags(axis, row, values) for row in head.tolist()]]
        titles = _titles(axis, above, head, columns, values)
        if (
            len(head)
            and (blocks or len(head) > 1)
            and (caption := _caption(axis, head[-1], values))
        ):
            head, titles = head[:-1], (caption, *titles)
        if blocks and not len(head) and (grid.across or not titles):
            blocks[-1] = replace(blocks[-1], titles=(blocks[-1].titles + titles)[:_MOST_TITLES])
            continue
        if blocks:
            blocks[-1] = replace(blocks[-1], at=slice(blocks[-1].at.start, start))
            head = head if len(head) else blocks[-1].head
        blocks.append(Block(slice(start, len(rows)), head, titles, _corner(axis, head)))
    if grid.across:
        years, names = _labels_after(axis, blocks[0].head, values)
        blocks = [replace(b, head=np.array([*years, *b.head, *names], np.int64)) for b in blocks]
    return blocks


def _labels_after(axis: Axis, head: Ints, values: Ints) -> tuple[list[int], list[int]]:
    """Return the line after the values that has the years, and the names, if `head` lacks them."""
    grid = axis.grid

    def holds_years(row: int) -> bool:
        codes = grid.codes[row, values]
        years = is_year(grid.tokens.point[codes]) | (grid.tokens.stamps.grain[codes] == YEAR)
        return bool(years.any() and (years == (codes != 0)).all())

    def holds_names(row: int) -> bool:
        return 2 * (grid.kind[row, values] == TEXT).sum() > len(values) and not holds_years(row)

    def is_total(row: int) -> bool:
        label = grid.text(row, axis.column)
        return bool(words.TOTAL.search(label)) or sums_up(grid, row, axis.rows, values)

    below = range(axis.rows[-1] + 1, len(grid.codes))[:_TITLE_REACH]
    lacks_years = axis.needs_year and not any(map(holds_years, head.tolist()))
    years = [row for row in below if lacks_years and holds_years(row) and not is_total(row)]
    is_named = any((grid.kind[row, values] == TEXT).any() and not holds_years(row) for row in head)
    return years[:1], [row for row in below if not is_named and holds_names(row)][:1]


def _corner(axis: Axis, head: Ints) -> str:
    """Return the words before a block's dates in their own line, unless they only say Date."""
    rows = head[axis.grid.kind[head, axis.column] == TEXT][::-1]
    texts = axis.grid.texts(rows, axis.column)
    known = (words.TIME, words.COUNTER, words.SUBJECT, words.UNIT_NAME)
    return next((text for text in texts if not any(each.fullmatch(text) for each in known)), "")


def _caption(axis: Axis, row: int, values: Ints) -> str:
    """A unit that stands alone, somewhere over the values, says what the whole block holds."""
    texts = [] if axis.grid.across else list(filter(None, axis.grid.texts(row, values)))
    return texts[0] if len(texts) == 1 < len(values) and units.is_unit(texts[0]) else ""


def with_captions_as_sections(axis: Axis) -> Axis:
    """Where dates run across, move a caption that has a row to itself in among the labels."""
    grid = axis.grid
    if not grid.across or not axis.rows[0] or axis.distinct < len(axis.rows):
        return axis
    is_lone = ((grid.kind != EMPTY).sum(axis=0) == 1) & (grid.kind[axis.rows] == TEXT).any(axis=0)
    columns = np.flatnonzero(is_lone & (np.arange(len(is_lone)) > axis.column))
    if not len(columns):
        return axis
    labels = np.argmax((grid.kind[: axis.rows[0]] == TEXT).sum(axis=1))
    codes = grid.codes.copy()
    captions = codes[:, columns].max(axis=0)
    codes[:, columns] = 0
    codes[labels, columns] = captions
    return replace(axis, grid=replace(grid, codes=codes, kind=grid.tokens.kind[codes]))


def _holds_figures(axis: Axis, row: int, values: Ints, on_top: bool) -> bool:
    """Return whether an undated row holds data, such as totals, rather than headings."""
    grid = axis.grid
    kind = grid.kind[row, values]
    numbers = grid.tokens.point[grid.codes[row, values]][kind == NUMBER]
    label = grid.text(row, axis.column)
    if not len(numbers):
        return not on_top and not (kind == TEXT).any() and (kind == MISSING).any()
    if words.TOTAL.search(label) or parse_stamp(label).grain or axis.years[row] != UNKNOWN:
        return True
    if words.TIME.fullmatch(label) or words.CODE.search(label):
        return False
    if is_year(numbers).mean() > _YEARS_SHARE:
        return not (axis.needs_year or on_top)
    if (label[:1].isdigit() and not grid.across) or (on_top and _is_first_value(axis, row, values)):
        return True
    first = not (grid.kind[:row, values] != EMPTY).any()
    return not (on_top and (first or grid.across or (kind == TEXT).any()))


def _is_first_value(axis: Axis, row: int, values: Ints) -> bool:
    """Return whether a row before the first dated one is data with an unreadable date."""
    grid, label = axis.grid, axis.grid.text(row, axis.column)
    if not label or words.COUNTER.fullmatch(label):
        return False
    if row + 1 != axis.rows[0]:
        return bool(words.years_in(label) or re.fullmatch(r"\D*\d\d\D*", label))
    if (grid.kind[row, values] == TEXT).any():
        return False
    if any(
        word.isdecimal() or word in MONTHS for word in re.findall(r"\d+|[^\W\d]+", label.lower())
    ):
        return True
    own, following = abs(grid.tokens.point[grid.codes[row : row + 2, values]])
    alike = (own / _ALIKE <= following) & (following / _ALIKE <= own)
    is_headed = (grid.kind[:row, values] == TEXT).any()
    return bool(is_headed and 2 * alike.sum() > np.count_nonzero(following >= 0))


def _holds_flags(axis: Axis, row: int, values: Ints) -> bool:
    """Return whether an undated row only flags the values before it, as p for provisional."""
    codes = np.unique(axis.grid.codes[row, values])
    flags = (axis.grid.tokens.text(code) for code in codes[codes != 0].tolist())
    return all(re.fullmatch(r"[a-z]{1,3}|[A-Z]|\(\w{1,3}\)|\W+", flag) for flag in flags)


def _titles(axis: Axis, above: Ints, head: Ints, columns: Ints, values: Ints) -> tuple[str, ...]:
    grid = axis.grid
    leading = columns[(columns <= axis.column) | (columns < values[0])]
    titles = []
    for row in above[::-1][:_TITLE_REACH].tolist():
        for column in leading[::-1][:_TITLE_REACH].tolist():
            # In a row of headings, only a cell over an empty column is a title.
            if row in head and (grid.kind[axis.rows[:_SAMPLE], column] != EMPTY).sum() > 1:
                continue
            text = grid.text(row, column)
            if column == axis.column and axis.years[row] != UNKNOWN:
                continue
            if grid.kind[row, column] == TEXT or words.years_in(text):
                titles.append(text)
    return tuple(text for text in titles if words.is_title(text))
