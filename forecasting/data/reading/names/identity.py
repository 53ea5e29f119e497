"""Which series of different sheets or files are one and the same."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.names.marks import without_footnotes, without_list_mark
from forecasting.data.reading.report import ReadingReport, quoted

_MOSTLY_UNIQUE = 2 / 3  # of the series have a label of their own, unless the levels are crossed


def with_one_name_each(pieces: list[Piece], report: ReadingReport) -> list[Piece]:
    """Give one name to a series that gains a mark or another heading in a later sheet.

    It is known by its own label, where that is unique in its sheet, and else by its whole path.
    """
    if len({id(piece.grid.sheet) for piece in pieces}) == 1:
        return pieces
    renamed = [list(piece.names) for piece in pieces]
    labels = _own_labels(pieces)
    places: dict[object, list[tuple[int, int]]] = defaultdict(list)
    shared = {label for own in labels for label, n in Counter(own).items() if n > 1}
    by_date = sorted(range(len(pieces)), key=lambda at: pieces[at].days.min())
    for at in by_date:
        is_nested = _is_nested(labels[at], shared)
        for place, (label, path) in enumerate(zip(labels[at], pieces[at].paths, strict=True)):
            if is_nested and label and label not in shared:
                places[label].append((at, place))
            elif any(path):
                places[tuple(map(words.key_of, filter(None, path)))].append((at, place))
    spans = [(piece.days.min(), piece.days.max()) for piece in pieces]
    for identity, spots in places.items():
        names = [pieces[at].names[place] for at, place in spots]
        in_turn = all(
            spans[one][0] < spans[other][0] and spans[one][1] < spans[other][1]
            for (one, _), (other, _) in pairwise(spots)
        )
        if in_turn and len(set(map(words.key_of, names))) > 1:
            name = _plainest(names) if isinstance(identity, str) else max(names, key=len)
            for at, place in spots:
                renamed[at][place] = name
            line = msg("Followed across a change of heading or footnote: {items}.")
            report.gather(line, [quoted(name)])
    return [replace(piece, names=names) for piece, names in zip(pieces, renamed, strict=True)]


def _plainest(names: list[str]) -> str:
    """Return the name with the fewest headings and marks, and of those the latest."""
    return min(reversed(names), key=lambda name: (name.count(words.JOINER), name != _bare(name)))


def _bare(label: str) -> str:
    return re.sub(r"(?<=[^\W\d]) ?\d$", "", without_footnotes(without_list_mark(label)))


def _own_labels(pieces: list[Piece]) -> list[list[str]]:
    """Return each series' innermost label.

    A final digit is a footnote if the label also comes without.
    """
    labels = [[next(filter(None, path[::-1]), "") for path in piece.paths] for piece in pieces]
    keys = {
        label: words.key_of(without_footnotes(without_list_mark(label)))
        for own in labels
        for label in own
    }
    known = set(keys.values())
    for label in keys:
        if words.GENERIC.search(label):
            keys[label] = ""
        elif (bare := words.key_of(_bare(label))) in known:
            keys[label] = bare
    return [[keys[label] for label in own] for own in labels]


def _is_nested(labels: list[str], shared: set[str]) -> bool:
    """Return whether levels nest, as countries in regions do and countries by ports do not."""
    telling = list(filter(None, labels))
    return sum(label not in shared for label in telling) >= _MOSTLY_UNIQUE * len(telling)
