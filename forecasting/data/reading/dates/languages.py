"""Months named in any language that Babel knows. A whole row or column shows which it is.

One word is not enough: listopad is October in Croatia and November in Poland.
"""

import pickle
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TypeAlias

import numpy as np

from forecasting.data.reading.dates.stamps import (
    BUDDHIST_ERA,
    DAY,
    MONTH,
    NONE,
    Stamp,
    Stamps,
    parse_stamp,
)
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid

Words: TypeAlias = tuple[str, ...]

_ENGLISH = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_FILLERS = {"de", "del", "г", "года", "год", "р", "roku", "năm", "nam", "ปี", "พ", "ศ", "เดือน"}
_EDGE = 30  # the first rows and columns are searched
_SAMPLE = 400  # different cells of each
_FEWEST_MONTHS = 3
_SHARE_OF_MONTHS = 1 / 3  # of a line's texts; the others may be titles, totals and notes
_MOST_NAMES = 30  # different words in a line of months, with its titles and totals
_LONGEST_NAME, _LONGEST_DATE = 9, 12  # words
_SHORT_BUDDHIST = 40  # Thai years from 40 on are 2540 and later


def mark_months(grid: Grid) -> bool:
    """Give stamps, in place, to the months of the sheet's language. True if any is new."""
    tokens = grid.tokens
    language = next(filter(None, map(_language_of, _lines(grid))), None)
    if language is None:
        return False
    codes = np.flatnonzero(tokens.kind == TEXT).tolist()
    found = {code: _stamp(_words(tokens.text(code)), language) for code in codes}
    found = {code: stamp for code, stamp in found.items() if stamp.grain}
    tokens.stamps[list(found)] = Stamps.of(list(found.values()))
    return True


def _lines(grid: Grid) -> Iterator[list[Words]]:
    """Return the different texts of each row or column that may be months, not all of them read."""
    for view in (grid, grid.turned()):
        for codes, kind in zip(view.codes.T[:_EDGE], view.kind.T[:_EDGE], strict=True):
            own = list(dict.fromkeys(codes[kind == TEXT].tolist()))[:_SAMPLE]
            is_worded = (kind == TEXT).sum() > (kind == NUMBER).sum()
            if (
                is_worded
                and len(own) >= _FEWEST_MONTHS
                and (grid.tokens.stamps.grain[own] == NONE).any()
            ):
                texts = [_words(grid.tokens.text(code)) for code in own]
                names = {tuple(word for word in text if not word.isdecimal()) for text in texts}
                if len(names) <= _MOST_NAMES:
                    yield texts


def _language_of(texts: list[Words]) -> str | None:
    """Return the language that reads most of some texts as months in their order."""
    votes = Counter(
        language
        for text in texts
        for language in {each for _, name in _runs(text) for each in _months().get(name, ())}
    )
    best, most = None, _FEWEST_MONTHS - 1
    for language, number in votes.most_common():
        if number <= most:
            break
        read = [stamp.part for text in texts if (stamp := _stamp(text, language)).grain]
        months = list(dict.fromkeys(read))
        steps = np.diff(months) % 12
        in_order = len(months) == 12 or 2 * np.isin(steps, (1, 3, 11)).sum() > len(steps)
        if len(read) > most and len(months) >= _FEWEST_MONTHS and in_order:
            best, most = language, len(read)
    return best if most >= _SHARE_OF_MONTHS * len(texts) else None


def _stamp(text: Words, language: str) -> Stamp:
    """Return the date that a text gives once its month is put into English."""
    for start, name in _runs(text):
        if month := _months().get(name, {}).get(language):
            words = [*text[:start], _ENGLISH[month - 1], *text[start + len(name) :]]
            stamp = parse_stamp(" ".join(word for word in words if word not in _FILLERS))
            if language == "th" and _SHORT_BUDDHIST <= stamp.year < 100:
                stamp = stamp._replace(year=stamp.year + 2500 - BUDDHIST_ERA)
            if stamp.grain in (MONTH, DAY):
                return stamp
    return Stamp()


def _runs(text: Words) -> Iterator[tuple[int, Words]]:
    """Yield each run of words that may be a month's name, longest first, with its position."""
    if len(text) <= _LONGEST_DATE:
        for size in range(min(_LONGEST_NAME, len(text)), 0, -1):
            yield from ((at, text[at : at + size]) for at in range(len(text) - size + 1))


def _words(text: str) -> Words:
    plain = re.sub(
        "[\u0300-\u036f\u200b-\u200f]", "", unicodedata.normalize("NFD", text.casefold())
    )
    words = re.findall(r"\d{1,9}|[^\d\s.,/_'’()\[\]*:–-]+", plain.replace("ı", "i"))
    return tuple(f"{int(word):02}" if word.isdecimal() else word for word in words)


@cache
def _months() -> dict[Words, dict[str, int]]:
    """Return, for each name, its month in each language that has it.

    Babel's files are opened directly, since `Locale` would keep all of each in memory, 150 MB.
    """
    from babel import localedata

    months: dict[Words, dict[str, int]] = defaultdict(dict)
    for locale in sorted(localedata.locale_identifiers()):
        data = pickle.loads(Path(localedata.resolve_locale_filename(locale)).read_bytes())
        for widths in data.get("months", {}).values():
            for names in (widths.get("wide"), widths.get("abbreviated")):
                for month, name in names.items() if isinstance(names, dict) else ():
                    if not re.fullmatch(r"M?[\d.]+|[IVX]+|\w", name):
                        months[_words(name)][locale.partition("_")[0]] = month
    return dict(months)
