"""Months that no single cell shows to be one: ``J F M``, ``VII``, ``Febuary``, ``total_mei``."""

import re
from difflib import get_close_matches

import numpy as np

from forecasting.data.reading.dates.stamps import (
    MONTH,
    MONTHS,
    QUARTER,
    UNKNOWN,
    Stamp,
    parse_stamp,
)
from forecasting.data.reading.layout.grid import MISSING, TEXT, Grid, Ints

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
_NUMERAL = re.compile(rf"(?:(\d{{4}})\W*)?({'|'.join(_ROMAN)})\W*(\d{{4}})?")
_PREFIXED = re.compile(r"(\D+?)[_ .]+([^\W\d_]{3,9}(?:[_ ]\d{4})?|\d{4})")
_HEAD_ROWS, _HEAD_COLUMNS = 12, 400


def mark_headings(grid: Grid, grain: int) -> None:
    """Give stamps, in place, to a row of dates that follow one word: ``total_mei``, ``x_2019``."""
    for codes in grid.codes[:_HEAD_ROWS, :_HEAD_COLUMNS]:
        unread = codes[(grid.tokens.kind[codes] == TEXT) & (grid.tokens.stamps[codes, 0] == 0)]
        found = {code: _PREFIXED.fullmatch(grid.tokens.text(code)[:80]) for code in unread.tolist()}
        parsed = {code: (at[1].lower(), parse_stamp(at[2])) for code, at in found.items() if at}
        dates = {code: pair for code, pair in parsed.items() if pair[1].grain == grain}
        if len(dates) >= 4 and len({prefix for prefix, _ in dates.values()}) == 1:
            grid.tokens.stamps[list(dates)] = [stamp for _, stamp in dates.values()]


def initials(grid: Grid) -> list[list[int]]:
    """The columns, then the rows, that may spell the months as ``J F M A M J``."""
    text = np.flatnonzero(grid.tokens.kind == TEXT)
    is_j = np.isin(grid.codes, text[grid.tokens.cells[text] == "J"])
    return [np.flatnonzero(is_j.sum(axis=way) >= 3)[:20].tolist() for way in (0, 1)]


def mend_months(stamps: Ints, grid: Grid, column: int) -> None:
    """Read, in place, those cells of a column that the others show to be months."""
    _mend_footnotes(stamps)
    worded = np.isin(grid.kind[:, column], (TEXT, MISSING))  # X alone looks like a mark for a gap
    unread = np.flatnonzero((stamps[:, 0] == 0) & worded)[:3000]
    texts = dict(zip(unread.tolist(), grid.texts(unread, column), strict=True))
    letters = "".join(text if len(text) == 1 else "?" for text in texts.values())
    for run in re.finditer("JFMAMJJASOND", letters):
        stamps[unread[run.start() : run.end()]] = [Stamp(MONTH, UNKNOWN, m) for m in range(1, 13)]
    if (stamps[:, 0] == QUARTER).any():
        _mend_numerals(stamps, grid, column, texts)
    if (stamps[:, 0] == MONTH).sum() >= 6:
        _mend_misspellings(stamps, texts)


def _mend_footnotes(stamps: Ints) -> None:
    """Among months without a year, ``Mei 1`` has a footnote, and is not May 2001."""
    months = stamps[:, 0] == MONTH
    marked = months & (stamps[:, 1] >= 1) & (stamps[:, 1] <= 4)
    if (months & (stamps[:, 1] == UNKNOWN)).sum() > 2 * marked.sum():
        following = np.roll(stamps[:, 1], -1)
        heads_a_year = (stamps[marked, 2] == 1).all() and (following[marked] == UNKNOWN).all()
        if not heads_a_year:
            stamps[marked, 1] = UNKNOWN


def _mend_numerals(stamps: Ints, grid: Grid, column: int, unread: dict[int, str]) -> None:
    """I to IV are months, not quarters, where the count goes on to XII."""
    beyond = {found[2] for text in unread.values() if (found := _NUMERAL.fullmatch(text))}
    if not beyond >= set(_ROMAN[4:]):
        return
    for row in [*np.flatnonzero(stamps[:, 0] == QUARTER).tolist(), *unread]:
        if found := _NUMERAL.fullmatch(grid.text(row, column)):
            year = int(found[1] or found[3] or UNKNOWN)
            stamps[row] = Stamp(MONTH, year, _ROMAN.index(found[2]) + 1)


def _mend_misspellings(stamps: Ints, unread: dict[int, str]) -> None:
    """A word close to a month's name is that month, if it stands where that month belongs."""
    for row, text in list(unread.items())[:200]:
        word = re.match(r"[^\W\d_]{5,10}\b", text)
        close = get_close_matches(word[0].lower(), MONTHS, 1, 0.8) if word else []
        if not word or not close:
            continue
        stamp = parse_stamp(close[0] + text[word.end() :])
        beside = stamps[max(row - 1, 0) : row + 2]
        steps = (beside[beside[:, 0] == MONTH, 2] - stamp.part) % 12
        if stamp.grain == MONTH and len(steps) and np.isin(steps, (1, 11)).all():
            stamps[row] = stamp
