"""Following a series whose code stays while its description is reworded."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.report import ReadingReport, quoted
from forecasting.data.series import Array

_STEM = 3  # letters that the headings of a code and of its description share


class _Wording(NamedTuple):
    """This is one series of one piece, by their places, with the description that it has there."""

    piece: int
    series: int
    description: str


def with_latest_wording(
    pieces: list[Piece], values: list[Array], report: ReadingReport
) -> list[Piece]:
    """Give one name to series of the same code and other labels that follow one another in time."""
    alike: dict[tuple[str, ...], list[_Wording]] = defaultdict(list)
    for at, piece in enumerate(pieces):
        for code, described in _described_codes(piece):
            others = [
                level for level in piece.tree if level.name not in (code.name, described.name)
            ]
            keys = zip(code.labels, *(level.labels for level in others), strict=True)
            for series, key in enumerate(keys):
                if key[0]:
                    alike[code.name, *key].append(_Wording(at, series, described.labels[series]))
    reworded = [each for each in alike.values() if len({one.description for one in each}) > 1]
    if reworded:
        pieces = [_copy(piece) for piece in pieces]
    for wordings in reworded:
        spans = sorted((*_span(pieces[w.piece], values[w.piece], w.series), w) for w in wordings)
        if all(one[1] < other[0] for one, other in pairwise(spans)):
            latest = spans[-1][2]
            for wording in wordings:
                _rename(pieces[wording.piece], wording, pieces[latest.piece], latest)
            line = msg("Followed by its code across a change of wording: {items}.")
            report.gather(line, [quoted(latest.description)])
    return pieces


def _described_codes(piece: Piece) -> Iterator[tuple[Level, Level]]:
    """Yield each level of codes with the level that puts it in words."""
    levels = [level for level in piece.described if level.name]
    codes = [lv for lv in levels if words.CODE.search(lv.name) or words.CODE_COLUMN.search(lv.name)]
    texts = [level for level in levels if not any(level is code for code in codes)]
    for code in codes:
        stems = _stems(code.name)
        named_alike = (text for text in texts if stems & _stems(text.name) and not text.is_codes)
        beside = (
            text
            for pair in pairwise(levels)
            if any(level is code for level in pair)
            for text in pair
            if text is not code and words.DESCRIPTION.search(text.name)
        )
        if described := next(named_alike, None) or next(beside, None):
            yield code, described


def _stems(heading: str) -> set[str]:
    parts = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", heading)
    return {part.lower()[:_STEM] for part in parts} - {"cod", "kod", "id", "of"}


def _span(piece: Piece, values: Array, series: int) -> tuple[int, int]:
    """Return the first and the last day on which a series of a piece has a value."""
    group, column = divmod(series, values.shape[1])
    days = piece.days[(piece.groups == group) & ~np.isnan(values[:, column])]
    return (days.min(), days.max()) if len(days) else (piece.days.min() - 1,) * 2


def _copy(piece: Piece) -> Piece:
    tree = [replace(level, labels=list(level.labels)) for level in piece.tree]
    return replace(piece, names=list(piece.names), tree=tree)


def _rename(piece: Piece, old: _Wording, latest_piece: Piece, latest: _Wording) -> None:
    piece.names[old.series] = latest_piece.names[latest.series]
    for level in piece.tree:
        if level.labels[old.series] == old.description:
            level.labels[old.series] = latest.description
