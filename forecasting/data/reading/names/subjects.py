"""Names from outside the table, its title, sheet or file: for lone series, and for namesakes."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import combinations
from pathlib import PurePath

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.dates.stamps import parse_stamp
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.names.marks import without_footnotes
from forecasting.data.reading.report import ReadingReport
from forecasting.data.series import Array

_SERIES_COMPARED, _SUBJECTS_COMPARED = 50, 30
_CLOSE = 0.005  # two values that differ by a smaller share agree
_REVISED = 0.4  # a revised release agrees with the old one on at least this share of the periods
_ALIKE = 0.5  # the similarity of two titles of one series, from 0 to 1
_SHORTEST_TITLE, _LONGEST_NAME = 4, 100


def with_subjects(
    pieces: list[Piece], rows: list[Ints], values: list[Array], report: ReadingReport
) -> list[Piece]:
    """Put the title, sheet or file before the names, where one name serves several subjects."""
    pieces = [replace(piece, names=_distinct(piece.names)) for piece in pieces]
    if len(pieces) == 1:
        return pieces
    for describe in (
        _sheet_name,
        _title,
        _all_titles,
        _corner,
        _first_parent,
        _file_name,
        _sheet_number,
    ):
        subjects = [describe(piece) for piece in pieces]
        if len(set(subjects)) > 1 and (
            _have_other_values(pieces, subjects, rows, values)
            or (describe is _title and _are_unlike(pieces, subjects))
        ):
            if describe is _all_titles:
                common = set.intersection(*(set(text.split(words.JOINER)) for text in subjects))
                subjects = [
                    words.JOINER.join(
                        part for part in text.split(words.JOINER) if part not in common
                    )
                    for text in subjects
                ]
            report.note(
                msg("Tables with like headings but other values were kept as separate series.")
            )
            alone = len({name for piece in pieces for name in piece.names}) == 1
            pieces = [_under(*pair, alone) for pair in zip(subjects, pieces, strict=True)]
    return pieces


def _under(subject: str, piece: Piece, is_alone: bool) -> Piece:
    """Return a piece with `subject` before its names, or in place of a name that `is_alone`."""
    names = [
        words.JOINER.join(dict.fromkeys(filter(None, (subject, "" if is_alone else name))))
        for name in piece.names
    ]
    inner = [] if is_alone else piece.tree or [Level("", piece.names)]
    return replace(piece, names=names, tree=[Level("", [subject] * len(names)), *inner])


def _distinct(names: list[str]) -> list[str]:
    """Return the names, with a number after any that repeats but for capitals or spaces."""
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        key = words.key_of(name)
        seen[key] += 1
        result.append(name if seen[key] == 1 or not name else f"{name} ({seen[key]})")
    return result


def _have_other_values(
    pieces: list[Piece], subjects: list[str], rows: list[Ints], values: list[Array]
) -> bool:
    """Return whether one name has different values under two subjects, in most periods.

    A revised release agrees with the old one on many periods, and is a conflict instead.
    """
    series: dict[str, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
    for piece, subject, row, cells in zip(pieces, subjects, rows, values, strict=True):
        for place, name in enumerate(piece.names[:_SERIES_COMPARED]):
            group, column = divmod(place, cells.shape[1])
            at = (piece.groups == group) & ~np.isnan(cells[:, column])
            series[words.key_of(name)][subject].update(
                zip(row[at].tolist(), cells[at, column].tolist(), strict=True)
            )
    for by_subject in series.values():
        for one, other in combinations(list(by_subject.values())[:_SUBJECTS_COMPARED], 2):
            shared = one.keys() & other.keys()
            close = sum(abs(one[at] - other[at]) < _CLOSE * abs(one[at]) for at in shared)
            overlaps = len(shared) > max(min(len(one), len(other)) / 2, 1)
            if overlaps and close < _REVISED * len(shared):
                return True
    return False


def _are_unlike(pieces: list[Piece], titles: list[str]) -> bool:
    """Return whether tables that name no series have titles too different to be parts of one."""
    unnamed = [
        title.lower()[: 2 * _LONGEST_NAME]
        for piece, title in zip(pieces, titles, strict=True)
        if piece.names == [""]
    ]
    return all(unnamed) and any(
        SequenceMatcher(None, unnamed[0], title).ratio() < _ALIKE for title in set(unnamed)
    )


def _sheet_name(piece: Piece) -> str:
    name = piece.grid.sheet.name
    is_bare = parse_stamp(name).grain or words.ANY_SHEET.fullmatch(name)
    return "" if is_bare else words.without_years(name)


def _corner(piece: Piece) -> str:
    return without_footnotes(words.without_years(piece.corner))


def _first_parent(piece: Piece) -> str:
    """Return the label that opens a block, if the others stand under it or it totals them."""
    first = piece.paths[0][0]
    is_parent = len(piece.tree) > 1 and {path[0] for path in piece.paths} == {first}
    return first if is_parent or words.SOME_TOTAL.search(first) else ""


def _sheet_number(piece: Piece) -> str:
    return piece.grid.sheet.name if words.ANY_SHEET.fullmatch(piece.grid.sheet.name) else ""


def _file_name(piece: Piece) -> str:
    return words.without_years(PurePath(piece.grid.sheet.file).stem)


def _titles(piece: Piece) -> list[str]:
    return list(filter(None, (without_footnotes(words.without_years(t)) for t in piece.titles)))


def _title(piece: Piece) -> str:
    return next(iter(_titles(piece)), "")


def _all_titles(piece: Piece) -> str:
    return words.JOINER.join(_titles(piece))


def with_subject(name: str, piece: Piece) -> str:
    """Put the nearest title before a lone series' name, if that is a unit or a kind of data."""
    titles = (text for text in _titles(piece) if not units.is_unit(text) and ":" not in text)
    is_unit = piece.grid.across and units.is_only_unit_words(name)
    title = next(titles, "") if is_unit or words.DATA_TYPE.fullmatch(name) else ""
    return words.JOINER.join(filter(None, (title[:_LONGEST_NAME], name)))


def subject_of(piece: Piece) -> str:
    """Return a name for an unnamed series: the top title, or the sheet's or file's name."""
    titles = (
        text
        for text in _titles(piece)[::-1]
        if len(text) >= _SHORTEST_TITLE
        and not (re.fullmatch(r"(?i)tab[el]{2}[\W\d]*", text) or units.is_unit(text))
    )
    return next(titles, "")[:_LONGEST_NAME] or _sheet_name(piece) or _file_name(piece) or "value"
