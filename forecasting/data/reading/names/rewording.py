"""Following a series whose code stays while its description is reworded."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.report import ReadingReport, quoted
from forecasting.data.series import Array

_NEVER = -(10**9)  # a day before all others
_STEM = 3  # letters that the headings of a code and of its description share


class _Wording(NamedTuple):
    """This is one series of one piece, by their places, with the description that it has there."""

    piece: int
    series: int
    description: str


def with_latest_wording(
    pieces: list[Piece], values: list[Array], report: ReadingReport
) -> list[Piece]:
    """Give one name to series of the same code and other labels that never share a date."""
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
        days = [_days(pieces[w.piece], values[w.piece], w.series) for w in wordings]
        if len(np.unique(np.concatenate(days))) == sum(map(len, days)):
            latest = wordings[np.argmax([own.max(initial=_NEVER) for own in days])]
            for wording in wordings:
                _rename(pieces[wording.piece], wording, pieces[latest.piece], latest)
            line = msg("Followed by its code across a change of wording: {items}.")
            report.gather(line, [quoted(latest.description)])
    return pieces


def _described_codes(piece: Piece) -> Iterator[tuple[Level, Level]]:
    """Yield each level of codes with the level that puts it in words."""
    levels = [level for level in piece.described if level.name]
    texts = [level for level in levels if not (level.is_codes or _is_named_code(level))]
    for place, code in enumerate(levels):
        if not (code.is_codes or _is_named_code(code)) or not any(code.labels):
            continue
        alike = [text for text in texts if _stems(code.name) & _stems(text.name)]
        if words.BARE_CODE.fullmatch(code.name):
            beside = levels[max(place - 1, 0) : place + 2]
            alike += [text for text in beside if words.DESCRIPTION.match(text.name)]
        if alike:
            yield code, alike[0]


def _is_named_code(level: Level) -> bool:
    return bool(words.CODE_COLUMN.search(level.name) or words.BARE_CODE.fullmatch(level.name))


def _stems(heading: str) -> set[str]:
    parts = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", heading)
    return {part.lower()[:_STEM] for part in parts} - {"cod", "kod", "id", "of"}


def _days(piece: Piece, values: Array, series: int) -> Ints:
    """Return the days on which a series of a piece has a value."""
    group, column = divmod(series, values.shape[1])
    return np.unique(piece.days[(piece.groups == group) & ~np.isnan(values[:, column])])


def _copy(piece: Piece) -> Piece:
    tree = [replace(level, labels=list(level.labels)) for level in piece.tree]
    return replace(piece, names=list(piece.names), tree=tree)


def _rename(piece: Piece, old: _Wording, latest_piece: Piece, latest: _Wording) -> None:
    piece.names[old.series] = latest_piece.names[latest.series]
    for level in piece.tree:
        if level.labels[old.series] == old.description:
            level.labels[old.series] = latest.description
