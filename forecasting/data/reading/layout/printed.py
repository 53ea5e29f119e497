"""Undoing the layout of printed pages: titles that wrap, and headings repeated on each page."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.dates.stamps import FIRST_YEAR, NONE
from forecasting.data.reading.layout.grid import MISSING, NUMBER, TEXT, Grid, Ints, Tokens, is_year
from forecasting.data.reading.report import ReadingReport

_TOP = 30  # rows that may hold the titles and headings
_FULL_LINE = 4  # words of a line in capitals that has probably wrapped


def with_whole_titles(grid: Grid) -> Grid:
    """Return the grid with each title that runs over several rows in the first of them."""
    is_alone = ((grid.codes[:_TOP] != 0).sum(axis=1) == 1) & (grid.kind[:_TOP] == TEXT).any(axis=1)
    is_dated = (grid.kind[:_TOP] == NUMBER) | (grid.tokens.stamps.grain[grid.codes[:_TOP]] != NONE)
    is_alone &= np.cumsum(is_dated.sum(axis=1) > 1) == 0  # lower down they head sections
    for row in np.flatnonzero(is_alone[:-1] & is_alone[1:])[::-1].tolist():
        above, below = ((at, int(np.argmax(grid.codes[at]))) for at in (row, row + 1))
        if _wraps(grid.text(*above), grid.text(*below)):
            title = Tokens.of(np.array([f"{grid.text(*above)} {grid.text(*below)}", ""], object))
            codes, tokens = grid.codes.copy(), grid.tokens.followed_by(title)
            codes[above], codes[below] = len(grid.tokens.cells), 0
            grid = replace(grid, tokens=tokens, codes=codes, kind=tokens.kind[codes])
    return grid


def _wraps(first: str, second: str) -> bool:
    """Return whether the second line goes on with the sentence of the first."""
    if not (words.is_title(first) and words.is_title(second)) or units.is_unit(second):
        return False
    if " " not in first or first[-1] in ".:)" or ":" in second or second[0] == "(":
        return False
    joints = first.rpartition(" ")[2], second.partition(" ")[0]
    if any(map(words.CONNECTIVE.fullmatch, joints)) or first[-1] == ",":
        return True
    is_full = len(first.split()) >= _FULL_LINE
    return is_full and (second[0].islower() or (first.isupper() and second.isupper()))


def without_page_breaks(grid: Grid, report: ReadingReport) -> Grid:
    """Return the grid without the headings, titles and page numbers that interrupt one table.

    Headings that come again under a new title, or over the same labels, start another table.
    """
    starts = _repeated_heading(grid)
    if len(starts) < 2:
        return grid
    is_figures = (grid.codes != 0).sum(axis=1) > 1
    bounds = [*starts.tolist(), len(is_figures)]
    pages = [np.arange(start, stop) for start, stop in pairwise(bounds)]
    last = np.flatnonzero(is_figures)[-1]
    footers = set(map(_without_digits, _texts(grid, np.arange(last + 1, len(is_figures)))))
    titles = _texts(grid, np.arange(starts[0]))
    breaks: list[int] = []
    for before, page in pairwise(pages):
        size = min(len(before), len(page))
        is_same = (grid.codes[before[:size]] == grid.codes[page[:size]]).all(axis=1)
        depth = int(np.argmin(is_same & ~_holds_values(grid, page[:size])))
        body = [row for row in before[depth:].tolist() if _is_body(grid, row, titles)]
        between = np.arange(body[-1] + 1 if body else page[0], page[0])
        new = [text for text in _texts(grid, between) if not _is_running(text, titles, footers)]
        is_titled = not all(_has_other_year(text, titles) for text in new)
        old, own = (
            _labels(grid, rows[depth:][is_figures[rows[depth:]]]) for rows in (before, page)
        )
        if depth and not is_titled and 2 * len(old & own) < max(len(own), 1):
            breaks += [*between.tolist(), *page[:depth].tolist()]
        elif new:
            titles = _texts(grid, between)
    if not breaks:
        return grid
    line = msg("Left out as headings repeated at a page break: {items}.")
    for row in np.intersect1d(breaks, starts).tolist():
        report.gather(line, [grid.row_name(row)])
    report.leave_out(grid, np.array(breaks), slice(None))
    return grid.without(np.array(breaks))


def _repeated_heading(grid: Grid) -> Ints:
    """Return the rows that equal the first row of headings that comes again."""
    top = np.arange(min(_TOP, len(grid.codes)))
    is_heading = ((grid.codes[top] != 0).sum(axis=1) > 1) & ~_holds_values(grid, top)
    for row in top[is_heading].tolist():
        column = np.argmax(grid.codes[row])
        alike = np.flatnonzero(grid.codes[:, column] == grid.codes[row, column])
        alike = alike[(grid.codes[alike] == grid.codes[row]).all(axis=1)]
        if len(alike) > 1 and (grid.kind[row + 1 : alike[1]] == NUMBER).any():
            return alike
    return top[:0]


def _holds_values(grid: Grid, rows: Ints) -> np.ndarray:
    """Return which rows hold a mark for no value, or a number that is no year or counter."""
    kind, numbers = grid.kind[rows], abs(grid.tokens.point[grid.codes[rows]])
    counts = numbers == np.cumsum(kind == NUMBER, axis=1)
    counts &= (counts.sum(axis=1) > 2)[:, None]
    return ((kind == MISSING) | ((kind == NUMBER) & ~is_year(numbers) & ~counts)).any(axis=1)


def _is_body(grid: Grid, row: int, titles: list[str]) -> bool:
    """Return whether a row is part of the table, unlike a title or a footer in a few cells."""
    if np.count_nonzero(grid.codes[row]) < 2:
        return False
    if (grid.kind[row] == NUMBER).sum() > 2:
        return True
    texts = _texts(grid, np.array([row]))
    return not (texts and _is_running(texts[0], titles, set()))


def _texts(grid: Grid, rows: Ints) -> list[str]:
    """Return the words and years of each row that has any."""
    codes = grid.codes[rows]
    is_said = (grid.kind[rows] == TEXT) | is_year(grid.tokens.point[codes])
    said = (own[kept].tolist() for own, kept in zip(codes, is_said, strict=True) if kept.any())
    return [" ".join(map(grid.tokens.text, own)) for own in said]


def _labels(grid: Grid, rows: Ints) -> set[tuple[int, ...]]:
    """Return what tells each of some rows apart: its words, and a first cell that is no counter."""
    codes, is_label = grid.codes[rows], grid.kind[rows] == TEXT
    first = np.arange(len(rows)), np.argmax(codes != 0, axis=1)
    is_label[first] |= ~is_label.any(axis=1) | (grid.tokens.point[codes[first]] >= FIRST_YEAR)
    return {tuple(own[kept].tolist()) for own, kept in zip(codes, is_label, strict=True)}


def _is_running(text: str, titles: list[str], footers: set[str]) -> bool:
    """Return whether a text between pages is a running title or footer, and says nothing new."""
    if words.PAGE.fullmatch(text) or not words.is_title(text):
        return not words.TIME.fullmatch(text)
    bare = words.CONTINUED.sub("", text).strip()
    return any(title.startswith(bare) for title in titles) or _without_digits(text) in footers


def _has_other_year(text: str, titles: list[str]) -> bool:
    """Return whether a text such as a yearbook's name has another year and other words."""
    years, bare = words.years_in(" ".join(titles)), words.without_years(text)
    is_reworded = bare and not any(bare in title for title in titles)
    return bool(years and words.years_in(text) - years and is_reworded)


def _without_digits(text: str) -> str:
    return re.sub(r"\d+", "", text)
