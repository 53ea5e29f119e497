"""The tree within one column of labels: indents, list marks, and headings without values."""

from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import TypeAlias

from forecasting.data.reading import words

Depth: TypeAlias = tuple[int, int, int]  # by indent, by kind of list mark, as a heading

_DEEPEST = 8  # parents of one label


@dataclass(frozen=True)
class OutlineLabel:
    label: str
    indent: int = 0
    mark: str = ""  # the kind of its list mark
    opens: bool = False  # it is the first under a new label of an outer column
    is_empty: bool = False  # it has no values, so it may head a section
    stands_alone: bool = True  # no further label follows in its row


def parents_of(entries: list[OutlineLabel]) -> list[list[str]]:
    """Return each label's parent at each depth, outermost first, or an empty text.

    A row without values may be a heading or a series without data. It heads the rows that follow
    if the table is laid out in sections, or if they would otherwise have the same names.
    """
    depths = _depths(entries)
    paths = _nested(entries, depths)
    sectioned = _with_sections(entries, depths)
    if sectioned != depths:
        rival = _nested(entries, sectioned)
        if _is_in_sections(entries, sectioned) or _count_distinct(entries, rival) > _count_distinct(
            entries, paths
        ):
            paths = rival
    return [list(level) for level in zip_longest(*paths, fillvalue="")]


def _depths(entries: list[OutlineLabel]) -> list[Depth]:
    """Return each label's depth. List marks nest in the order in which they first appear."""
    last_marked = max((at for at, entry in enumerate(entries) if entry.mark), default=0)
    marks = [entry.mark for entry in entries[: last_marked + 1] if not _is_total(entry)]
    ranks = {mark: rank for rank, mark in enumerate(dict.fromkeys(marks))}
    indents = [entry.indent for entry in entries]
    if sum(indents) - len(indents) * min(indents, default=0) == 1:  # one slip of the space bar
        indents = [0] * len(entries)
    return [
        (indent, 0 if last_marked and _is_total(entry) else ranks.get(entry.mark, 0), 0)
        for indent, entry in zip(indents, entries, strict=True)
    ]


def _is_total(entry: OutlineLabel) -> bool:
    return not entry.mark and bool(words.EVERYTHING.fullmatch(entry.label))


def _with_sections(entries: list[OutlineLabel], depths: list[Depth]) -> list[Depth]:
    """Set each empty entry just outside the next one, and a lone last total outside all."""
    result = list(depths)
    for at in reversed(range(len(entries) - 1)):
        indent, rank, heading = result[at + 1]
        if entries[at].is_empty and depths[at] >= depths[at + 1] and not entries[at + 1].opens:
            result[at] = (indent, rank, heading - 1)
    if result != depths and _is_total(entries[-1]) and sum(map(_is_total, entries)) == 1:
        result[-1] = min(result)
    return result


def _is_in_sections(entries: list[OutlineLabel], depths: list[Depth]) -> bool:
    """Return whether the table opens with a heading, and every heading has something under it."""
    kept = [(e, depth) for e, depth in zip(entries, depths, strict=True) if not _is_total(e)]
    runs = [len(list(run)) for is_empty, run in groupby(e.is_empty for e, _ in kept) if is_empty]
    alone = all(entry.stands_alone for entry, _ in kept if entry.is_empty)
    return len(runs) > 1 and kept[0][0].is_empty and max(runs) == runs[0] and alone


def _nested(entries: list[OutlineLabel], depths: list[Depth]) -> list[tuple[str, ...]]:
    paths = []
    above: list[tuple[Depth, str]] = []
    for entry, depth in zip(entries, depths, strict=True):
        while above and (entry.opens or above[-1][0] >= depth):
            above.pop()
        paths.append(tuple(label for _, label in above[-_DEEPEST:]))
        above.append((depth, entry.label))
    return paths


def _count_distinct(entries: list[OutlineLabel], paths: list[tuple[str, ...]]) -> int:
    return len({(*path, e.label) for e, path in zip(entries, paths, strict=True) if not e.is_empty})
