"""The title, unit and source that a sheet states around its table."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.dates.stamps import NONE
from forecasting.data.reading.layout.grid import EMPTY, NUMBER, Grid
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.marks import without_footnotes

_MARGIN = 60  # rows above and below the table
_LONGEST = 200  # characters; more is a paragraph
_HEADING_CELLS = 3  # a row with as many different cells belongs to the table
_KEY_AND_VALUE = re.compile(r"\W*(?P<key>[^:=]{1,30}?) ?[:=] ?(?P<value>.+)")
_TABLE_NUMBER = re.compile(
    r"(?i)(table|tabel|tabla|tableau|tabelle)[ .]*[A-Z]?[\d.]+[a-z]?\b[ .:–-]*"
)


@dataclass(frozen=True)
class Captions:
    title: str
    unit: str
    source: str


def captions_of(pieces: list[Piece], labels: Container[str]) -> Captions:
    """Return the captions around one sheet's pieces. `labels` name series, and so are no title."""
    across = pieces[0].grid.across
    grid = pieces[0].grid.turned() if across else pieces[0].grid
    used = np.concatenate([(p.columns if across else p.rows)[[0, -1]] for p in pieces])
    top, bottom = int(used.min()), int(used.max())
    above = list(_lines(grid, range(min(top, _MARGIN))))
    below = list(_lines(grid, range(bottom + 1, min(bottom + _MARGIN, len(grid.codes)))))
    stated = [pair for line in above + below if (pair := _pair(line))]
    stated += [(lv.name, lv.labels[0]) for lv in pieces[0].described if not lv.varies]

    def value_of(key: re.Pattern[str]) -> str:
        return next((value for name, value in stated if value and key.fullmatch(name)), "")

    texts = [line[0] for line in above if len(line) == 1 and line[0] not in labels]
    texts = [text for text in texts if words.is_title(text) and not _is_keyed(text)]
    titles = [text for text in texts if not units.is_unit(text)]
    numbered = [text for text in titles if _TABLE_NUMBER.match(text)]
    worded = [text for text in titles if " " in text]
    candidates = (*numbered, value_of(words.TITLE), *worded, value_of(words.INDICATOR), *titles)
    title, unit = units.split_written(next(filter(None, map(_tidy, candidates)), ""))
    keyed = [value for name, value in stated if words.UNIT_NAME.fullmatch(name)][:1]
    found = (*map(units.stated, keyed), unit, *(units.named_in(_tidy(text)) for text in texts))
    source = re.sub(r"\.$", "", value_of(words.SOURCE))
    return Captions(title, next(filter(None, found), ""), source)


def _lines(grid: Grid, rows: range) -> Iterator[list[str]]:
    """Return the different texts of each row, as far as a table's headings.

    A source or unit in a corner of its own is a line of its own.
    """
    for row in rows:
        codes = list(dict.fromkeys(grid.codes[row][grid.kind[row] != EMPTY].tolist()))
        if (grid.tokens.stamps.grain[codes] != NONE).sum() > 1:
            return
        texts = [
            grid.tokens.text(c) if grid.tokens.kind[c] != NUMBER else "" for c in codes[:_MARGIN]
        ]
        apart = [
            text
            for text in texts[1:]
            if _is_keyed(text) or (units.is_unit(text) and text[0] == "(")
        ]
        line = [text for text in texts if text not in apart]
        if len(line) >= _HEADING_CELLS and rows.start == 0:
            return
        yield from ([text] for text in apart)
        if line and len(line[0]) <= _LONGEST and any(map(str.isalpha, line[0])):
            yield line


def _pair(line: list[str]) -> tuple[str, str] | None:
    """Return the key and value of a line such as ``Source: BPS``, in one cell or two."""
    if found := _KEY_AND_VALUE.fullmatch(line[0]):
        bracketed = line[0].startswith("(") and line[0].endswith(")")
        return found["key"], found["value"][:-1] if bracketed else found["value"]
    return (line[0].rstrip(" :"), line[1].lstrip(" :")) if len(line) > 1 else None


def _is_keyed(text: str) -> bool:
    pair = _pair([text[:_LONGEST]])
    keys = (words.TITLE, words.UNIT_NAME, words.SOURCE)
    return pair is not None and any(key.fullmatch(pair[0]) for key in keys)


def _tidy(title: str) -> str:
    """Return a title without its number, and without its years, which the next file outgrows."""
    number = _TABLE_NUMBER.match(title)
    return without_footnotes(words.without_years(title[number.end() if number else 0 :]))
