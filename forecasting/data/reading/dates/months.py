"""Months that no single cell shows to be one: ``J F M``, ``VII``, ``Febuary``, ``total_mei``."""

import re
from difflib import get_close_matches

import numpy as np

from forecasting.data.reading.dates.stamps import (
    MONTH,
    MONTHS,
    NONE,
    QUARTER,
    UNKNOWN,
    Stamp,
    Stamps,
    parse_stamp,
)
from forecasting.data.reading.layout.grid import MISSING, TEXT, Grid

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
_NUMERAL = re.compile(
    rf"(?:(?P<before>\d{{4}})\W*)?(?P<month>{'|'.join(_ROMAN)})\W*(?P<after>\d{{4}})?"
)
_PREFIXED = re.compile(r"(?P<prefix>\D+?)[_ .]+(?P<date>[^\W\d_]{3,9}(?:[_ ]\d{4})?|\d{4})")
_HEAD_ROWS, _HEAD_COLUMNS = 12, 400
_LONGEST_HEADING = 80  # characters
_FEWEST_PREFIXED = 4  # dates after one word
_MOST_LINES, _MOST_UNREAD, _MOST_MISSPELLED = 20, 3000, 200  # that are looked at
_FEWEST_SPELLED = 6  # months that must be read before others count as misspelled
_LIKENESS = 0.8  # of a misspelled month to its name, from 0 to 1


def mark_headings(grid: Grid, grain: int) -> None:
    """Give stamps, in place, to a row of dates that follow one word: ``total_mei``, ``x_2019``."""
    tokens = grid.tokens
    for codes in grid.codes[:_HEAD_ROWS, :_HEAD_COLUMNS]:
        unread = codes[(tokens.kind[codes] == TEXT) & (tokens.stamps.grain[codes] == NONE)]
        dates, prefixes = {}, set()
        for code in unread.tolist():
            found = _PREFIXED.fullmatch(tokens.text(code)[:_LONGEST_HEADING])
            if found and (stamp := parse_stamp(found["date"])).grain == grain:
                dates[code] = stamp
                prefixes.add(found["prefix"].lower())
        if len(dates) >= _FEWEST_PREFIXED and len(prefixes) == 1:
            tokens.stamps[list(dates)] = Stamps.of(list(dates.values()))


def initials(grid: Grid) -> list[list[int]]:
    """Return the columns, then the rows, that may spell the months as ``J F M A M J``."""
    text = np.flatnonzero((grid.tokens.kind == TEXT) & (grid.tokens.stamps.grain == NONE))
    if not len(js := text[grid.tokens.cells[text] == "J"]):
        return [[], []]
    is_j = np.isin(grid.codes, js)
    return [np.flatnonzero(is_j.sum(axis=way) >= 3)[:_MOST_LINES].tolist() for way in (0, 1)]


def correct_months(stamps: Stamps, grid: Grid, column: int) -> None:
    """Read, in place, those cells of a column that the others show to be months."""
    _correct_footnotes(stamps)
    worded = np.isin(grid.kind[:, column], (TEXT, MISSING))  # X alone looks like a mark for a gap
    unread = np.flatnonzero((stamps.grain == NONE) & worded)[:_MOST_UNREAD]
    texts = dict(zip(unread.tolist(), grid.texts(unread, column), strict=True))
    letters = "".join(text if len(text) == 1 else "?" for text in texts.values())
    for run in re.finditer("JFMAMJJASOND", letters):
        for month, row in enumerate(unread[run.start() : run.end()], 1):
            stamps[row] = Stamp(MONTH, UNKNOWN, month)
    if (stamps.grain == QUARTER).any():
        _correct_numerals(stamps, grid, column, texts)
    if (stamps.grain == MONTH).sum() >= _FEWEST_SPELLED:
        _correct_misspellings(stamps, texts)


def _correct_footnotes(stamps: Stamps) -> None:
    """Among months without a year, ``Mei 1`` has a footnote, and is not May 2001."""
    months = stamps.grain == MONTH
    marked = months & (stamps.year >= 1) & (stamps.year <= 4)
    if (months & (stamps.year == UNKNOWN)).sum() > 2 * marked.sum():
        following = np.roll(stamps.year, -1)
        heads_a_year = (stamps.part[marked] == 1).all() and (following[marked] == UNKNOWN).all()
        if not heads_a_year:
            stamps.year[marked] = UNKNOWN


def _correct_numerals(stamps: Stamps, grid: Grid, column: int, unread: dict[int, str]) -> None:
    """I to IV are months, not quarters, where the count goes on to XII."""
    beyond = {found["month"] for text in unread.values() if (found := _NUMERAL.fullmatch(text))}
    if not beyond >= set(_ROMAN[4:]):
        return
    for row in [*np.flatnonzero(stamps.grain == QUARTER).tolist(), *unread]:
        if found := _NUMERAL.fullmatch(grid.text(row, column)):
            year = int(found["before"] or found["after"] or UNKNOWN)
            stamps[row] = Stamp(MONTH, year, _ROMAN.index(found["month"]) + 1)


def _correct_misspellings(stamps: Stamps, unread: dict[int, str]) -> None:
    """A word close to a month's name is that month, if it stands where that month belongs."""
    for row, text in list(unread.items())[:_MOST_MISSPELLED]:
        word = re.match(r"[^\W\d_]{5,10}\b", text)
        close = get_close_matches(word[0].lower(), MONTHS, 1, _LIKENESS) if word else []
        if not word or not close:
            continue
        stamp = parse_stamp(close[0] + text[word.end() :])
        beside = stamps[max(row - 1, 0) : row + 2]
        steps = (beside.part[beside.grain == MONTH] - stamp.part) % 12
        if stamp.grain == MONTH and len(steps) and np.isin(steps, (1, 11)).all():
            stamps[row] = stamp
