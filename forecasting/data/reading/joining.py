"""Step 8: the pieces of all sheets and files to one table."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import combinations
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits, words
from forecasting.data.reading.dates.periods import ordinals
from forecasting.data.reading.dates.stamps import parse_stamp
from forecasting.data.reading.layout.extract import Piece
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.layout.labels import JOINER
from forecasting.data.reading.layout.sheets import blaming
from forecasting.data.reading.options import AmbiguousError, ReadOptions
from forecasting.data.reading.report import Report, quoted
from forecasting.data.series import Array

_NUMBERED = re.compile(r"(sheet|lembar|table|tabel|data) ?\d*", re.IGNORECASE)


def join(
    pieces: list[Piece], values: list[Array], options: ReadOptions, report: Report
) -> pd.DataFrame:
    """Series of one name become one column, from the first period with a value to the last."""
    freq = pieces[0].freq
    periods = [ordinals(piece.days, freq) for piece in pieces]
    held = np.concatenate(
        [p[~np.isnan(v).all(axis=1)] for p, v in zip(periods, values, strict=True)]
    )
    if not len(held):
        raise InputError("No numbers were found. A table needs dates with values beside them.")
    first, length = int(held.min()), int(np.ptp(held)) + 1
    limits.check_table(length, 1)
    index = pd.PeriodIndex.from_ordinals(np.arange(first, first + length), freq=freq, name="date")
    rows = [own - first for own in periods]
    names = _told_apart(pieces, rows, values, report)
    columns: dict[str, int] = {}
    spelled: dict[str, str] = {}
    places = []
    for own in names:
        keys = [spelled.setdefault(_key(name), name) for name in own]
        places.append(np.array([columns.setdefault(name, len(columns)) for name in keys]))
    limits.check_table(length, len(columns))
    table = np.full((len(columns), length), np.nan)
    labels = list(columns)
    for piece, row, place, cells in zip(pieces, rows, places, values, strict=True):
        known = ~np.isnan(cells)
        spots = place.reshape(-1, cells.shape[1])[piece.groups] * length + row[:, None]
        clash = _write(table.reshape(-1), spots[known], cells[known], options.duplicates, report)
        if clash:
            position, rival = clash
            i, j = np.argwhere(known)[position]
            name, period = labels[spots[i, j] // length], index[row[i]]
            cell = piece.grid.cell_name(piece.rows[i], piece.columns[j])
            with blaming(piece.grid.sheet.title):
                raise _two_values(name, period=period, one=rival, other=cells[i, j], cell=cell)
    if np.isinf(table).any():
        raise InputError("The values are too large to add up. Correct them.")
    kept = _without_repeats(table, labels, pieces, places, report)
    if "" in columns:
        name = _subject(next(p for p, own in zip(pieces, names, strict=True) if "" in own))
        labels[columns[""]] = f"{name} (unnamed)" if name in columns else name
    return pd.DataFrame(table[kept].T, index=index, columns=[labels[place] for place in kept])


def _two_values(name: str, **facts: Any) -> AmbiguousError:
    if name:
        cause = msg(
            "{period} has two values for {name}: {one:,.10g} and {other:,.10g} (cell {cell}).",
            name=quoted(name),
            **facts,
        )
    else:
        cause = msg(
            "{period} has two values: {one:,.10g} and {other:,.10g} (cell {cell}).", **facts
        )
    advice = msg("Correct the date, or set duplicates to first, last or sum.")
    return AmbiguousError(cause, advice, "duplicates", remedy=msg("Correct the date."))


def _key(name: str) -> str:
    """Sheets of different years spell one name with other capitals, spaces or footnote marks."""
    return re.sub(r"[\s*]+", "", name.casefold())


def _write(
    table: Array, spots: Ints, values: Array, duplicates: str | None, report: Report
) -> tuple[int, float] | None:
    """Put values in the flat table. Gives the position and rival of one that cannot be settled."""
    before = table[spots]
    marks = np.arange(len(spots), dtype=float)
    table[spots[::-1]] = marks[::-1]
    earliest = table[spots].astype(np.int64)  # the first of these values to claim each spot
    repeats = (earliest != marks) | ~np.isnan(before)
    table[spots] = values
    if not repeats.any():
        return None
    rival = np.where(np.isnan(before), values[earliest], before)
    if duplicates != "last":
        table[spots] = rival
    if duplicates == "sum":
        with np.errstate(over="ignore"):
            np.add.at(table, spots[repeats], values[repeats])
        report.note(msg("Values for the same period were added up."))
        return None
    differs = ~np.isclose(rival, values, rtol=1e-9, atol=0)
    if differs.any() and not duplicates:
        return int(np.argmax(differs)), float(rival[np.argmax(differs)])
    if not differs.any():
        report.note(msg("Values that appear twice for the same period were counted once."))
    elif duplicates == "first":
        report.note(msg("Where a period had two values, the first was kept."))
    else:
        report.note(msg("Where a period had two values, the last was kept."))
    return None


def _told_apart(
    pieces: list[Piece], rows: list[Ints], values: list[Array], report: Report
) -> list[list[str]]:
    """Each piece's names, led by its title, sheet or file where a name serves several subjects."""
    names = [_distinct(piece.names) for piece in pieces]
    if len(pieces) == 1:
        return names
    for describe in (_sheet_name, _title, _all_titles, _file_name, _sheet_number):
        subjects = [describe(piece) for piece in pieces]
        if len(set(subjects)) > 1 and (
            _are_rivals(pieces, subjects, rows, values)
            or (describe is _title and _are_unlike(pieces, subjects))
        ):
            if describe is _all_titles:
                common = set.intersection(*(set(text.split(JOINER)) for text in subjects))
                subjects = [
                    JOINER.join(part for part in text.split(JOINER) if part not in common)
                    for text in subjects
                ]
            report.note(
                msg("Tables with like headings but other values were kept as separate series.")
            )
            alone = len({name for own in names for name in own}) == 1
            names = [
                [JOINER.join(filter(None, (subject, "" if alone else name))) for name in own]
                for subject, own in zip(subjects, names, strict=True)
            ]
            pieces = [replace(piece, names=own) for piece, own in zip(pieces, names, strict=True)]
    return names


def _distinct(names: list[str]) -> list[str]:
    """Names that differ only in capitals or spaces stay apart within one piece."""
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        key = _key(name)
        seen[key] += 1
        result.append(name if seen[key] == 1 or not name else f"{name} ({seen[key]})")
    return result


def _are_rivals(
    pieces: list[Piece], subjects: list[str], rows: list[Ints], values: list[Array]
) -> bool:
    """Whether one name, under two subjects, has different values for most of the same periods.

    A revised release agrees with the old one on many periods, and is a conflict instead.
    """
    series: dict[str, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
    for piece, subject, row, cells in zip(pieces, subjects, rows, values, strict=True):
        for place, name in enumerate(piece.names[:50]):
            group, column = divmod(place, cells.shape[1])
            at = (piece.groups == group) & ~np.isnan(cells[:, column])
            series[_key(name)][subject].update(
                zip(row[at].tolist(), cells[at, column].tolist(), strict=True)
            )
    for by_subject in series.values():
        for one, other in combinations(list(by_subject.values())[:30], 2):
            shared = one.keys() & other.keys()
            close = sum(abs(one[at] - other[at]) < 0.005 * abs(one[at]) for at in shared)
            if len(shared) > max(min(len(one), len(other)) / 2, 1) and close < 0.4 * len(shared):
                return True
    return False


def _are_unlike(pieces: list[Piece], titles: list[str]) -> bool:
    """Whether tables that name no series have titles too different to be parts of one."""
    unnamed = [
        title.lower() for piece, title in zip(pieces, titles, strict=True) if piece.names == [""]
    ]
    return all(unnamed) and any(
        SequenceMatcher(None, unnamed[0][:200], title[:200]).ratio() < 0.5 for title in set(unnamed)
    )


def _sheet_name(piece: Piece) -> str:
    name = piece.grid.sheet.name
    return "" if parse_stamp(name).grain or _NUMBERED.fullmatch(name) else words.without_years(name)


def _sheet_number(piece: Piece) -> str:
    return piece.grid.sheet.name if _NUMBERED.fullmatch(piece.grid.sheet.name) else ""


def _file_name(piece: Piece) -> str:
    return words.without_years(PurePath(piece.grid.sheet.file).stem)


def _title(piece: Piece) -> str:
    return next(filter(None, map(words.without_years, piece.titles)), "")


def _all_titles(piece: Piece) -> str:
    return JOINER.join(filter(None, map(words.without_years, piece.titles)))


def _subject(piece: Piece) -> str:
    """A name for a series that has none: the top title, or else the sheet's or the file's name."""
    titles = [text for text in map(words.without_years, piece.titles[::-1]) if len(text) > 3]
    title = next((text for text in titles if not re.fullmatch(r"(?i)tab[el]{2}[\W\d]*", text)), "")
    return title[:100] or _sheet_name(piece) or _file_name(piece) or "value"


def _without_repeats(
    table: Array, labels: list[str], pieces: list[Piece], places: list[Ints], report: Report
) -> list[int]:
    """The columns with values, less any that another sheet holds again without a name."""
    kept = np.flatnonzero(~np.isnan(table).all(axis=1)).tolist()
    if "" not in labels or len(kept) > 200:
        return kept
    unnamed = labels.index("")
    home = {
        int(at): piece.grid.sheet for piece, own in zip(pieces, places, strict=True) for at in own
    }
    for other in kept:
        if home[other] is home[unnamed]:
            continue
        earlier, later = sorted((other, unnamed))
        for copy, whole in ((later, earlier), (earlier, later)):
            known = ~np.isnan(table[copy])
            if known.sum() > 5 and np.array_equal(table[copy, known], table[whole, known]):
                report.gather(
                    msg("Left out as a repeat of other data: {items}."), [home[copy].title]
                )
                return [place for place in kept if place != copy]
    return kept
