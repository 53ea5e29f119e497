"""Levels of labels: each is a row of headings or a column of labels, with its text per series."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.reading import words
from forecasting.data.reading.layout.grid import Ints

_MOSTLY = 0.75
SAMPLE = 50  # labels that show what kind a level holds


@dataclass(frozen=True)
class Level:
    name: str  # such as Country; empty where the file gives none
    labels: list[str]
    is_parent: bool = False  # sections or outer indents, written in the column of the next level
    is_detached: bool = False  # a banner or title, which stands apart from the table's headings

    def at(self, places: Iterable[int]) -> Self:
        return replace(self, labels=[self.labels[place] for place in places])

    @property
    def codes(self) -> Ints:
        return pd.factorize(np.array(self.labels, object))[0]

    @property
    def varies(self) -> bool:
        return len(set(self.labels)) > 1

    @property
    def is_numbers(self) -> bool:
        """Return whether the labels are mostly numbers or list marks, which make poor names."""
        return sum(map(words.is_number, self._sample)) >= _MOSTLY * len(self._sample)

    @property
    def is_codes(self) -> bool:
        return all(map(words.is_code, self._sample))

    @property
    def _sample(self) -> list[str]:
        return list(filter(None, self.labels))[:SAMPLE]


def combined(one: Ints, other: Ints) -> Ints:
    """Number each distinct pair from 0, in the order in which they first appear."""
    return pd.factorize(one.astype(np.int64) * (int(other.max()) + 1) + other)[0]


def count(groups: Ints) -> int:
    return int(groups.max()) + 1


def names_of(tree: Sequence[Level], naming: Sequence[Level]) -> list[str]:
    """Return each series' name from the `naming` levels, or from all if it has no label there."""
    return [own or other for own, other in zip(_joined(naming), _joined(tree), strict=True)]


def _joined(levels: Sequence[Level]) -> list[str]:
    paths = zip(*(level.labels for level in levels), strict=True)
    return [words.JOINER.join(dict.fromkeys(filter(None, path))) for path in paths]


def tree_of(levels: Sequence[Level], naming: Collection[int]) -> list[Level]:
    """Return the levels at the places `naming`, and those that group their labels."""
    if not naming:
        return []
    named, inner = [levels[place] for place in naming], max(naming)
    kept = [
        at for at, level in enumerate(levels) if at in naming or _groups(level, named, at < inner)
    ]
    kept.sort(key=lambda at: not (at > inner and words.GROUP.fullmatch(levels[at].name)))
    return _without_holes([levels[at] for at in kept])


def _groups(level: Level, named: list[Level], is_outside: bool) -> bool:
    """Return whether a level gathers series, unlike a unit, a remark, a code or a translation."""
    if level.is_parent or not level.varies:
        return level.varies and is_outside
    is_attribute = words.UNIT.search(level.name) or words.REMARK.search(level.name)
    if is_attribute or level.is_codes or level.is_numbers:
        return False
    subjects = {words.subject_in(other.name) for other in named}
    if words.subject_in(level.name) not in {"", *subjects} and "" not in subjects:
        return True
    own = level.codes
    is_alias = any(count(own) == count(lv.codes) == count(combined(own, lv.codes)) for lv in named)
    return not is_alias and (is_outside or bool(words.GROUP.fullmatch(level.name)))


def _without_holes(levels: list[Level]) -> list[Level]:
    """Put each label right after its parents, so that a parent's path opens those of its parts."""
    tree: list[Level] = []
    family: list[Level] = []
    for level in levels:
        family.append(level)
        if level.is_parent and level is not levels[-1]:
            continue
        if len(family) > 1:
            paths = zip(*(member.labels for member in family), strict=True)
            moved = zip(*(sorted(path, key=lambda label: not label) for path in paths), strict=True)
            family = [Level(lv.name, list(own)) for lv, own in zip(family, moved, strict=True)]
        tree += [member for member in family if any(member.labels)]
        family = []
    return tree
