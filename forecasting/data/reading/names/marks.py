"""What stands around a label and is no part of it: list numbers, bullets and footnote marks."""

import re
from collections import defaultdict
from dataclasses import dataclass

_ORDINAL = r"\(?(?:\d{1,3}(?:\.\d{1,2})*|[A-Za-z]|[IVX]{2,5}|[ivx]{2,5})"
_BULLET = r"[-–—•·>]"
_ALONE = re.compile(rf"{_ORDINAL}[.)]?|{_BULLET}")
_LEADING = re.compile(
    rf"(?P<mark>{_ORDINAL}[.)] |\d{{1,3}}(?:\.\d{{1,2}})*[.)]|"
    rf"\d{{1,2}}(?:\.\d{{1,2}})+ |{_BULLET} ?|\.{{2,}} ?)"
    r"(?=[^\W\d_]|[\[(])"
)
_FOOTNOTE = re.compile(
    r"(?:(?<![\d*]) ?\*+\)?| \*+\)?| ?[†‡※]\d?|(?<!\bm)(?<!\bkm) ?⁽?[¹²³⁰-⁹]+⁾?| ?\[[\da-z]\]|"
    r" ?\([1-9a-epr]\)| ?\[note \d+\]| [1-9]/|(?:(?: |(?<=[^\W\d]))\d\d?| [a-z])(?:, ?\d)*\))$"
)
_MOST_FOOTNOTES = 3  # on one label


@dataclass(frozen=True)
class UnmarkedLabels:
    """These are labels without their list marks, and the kind of mark that each had, if any."""

    labels: list[str]
    kinds: list[str]


def without_footnotes(label: str) -> str:
    """Return a label without its footnote marks: ``All goods 2)`` gives ``All goods``."""
    for _ in range(_MOST_FOOTNOTES):
        found = None if label[-1:].isalpha() else _FOOTNOTE.search(label)
        rest = label[: found.start()].rstrip() if found else ""
        closes_a_pair = rest.count("(") > rest.count(")") or (rest[:1] == label[-1:] == "*")
        if closes_a_pair or not any(map(str.isalpha, rest)):
            break
        label = rest
    return label


def without_list_mark(label: str) -> str:
    return label[found.end() :] if (found := _LEADING.match(label)) else label


def lone_marks(cells: list[str]) -> list[str]:
    """Return, for each cell that holds only a list mark, its kind; an empty text for all others."""
    return _lists([cell if _ALONE.fullmatch(cell) else "" for cell in cells])


def unlisted(labels: list[str]) -> UnmarkedLabels:
    """Strip the list marks, as from ``1. Norland``, if the labels really are a list."""
    found = list(map(_LEADING.match, labels))
    if not any(found):
        return UnmarkedLabels(labels, [""] * len(labels))
    kinds = _lists([match["mark"].strip() if match else "" for match in found])
    # A few letters among plain labels may be initials, as in A. Yani.
    lettered = 2 * sum(map(bool, kinds)) > len(labels) or any("1" in kind for kind in kinds)
    kinds = [kind if lettered or not any(map(str.isalpha, kind)) else "" for kind in kinds]
    bare = [
        label[match.end() :] if kind and match else label
        for label, kind, match in zip(labels, kinds, found, strict=True)
    ]
    if len(set(bare)) == 1 < len(set(labels)):  # 1. quintile, 2. quintile
        return UnmarkedLabels(labels, [""] * len(labels))
    return UnmarkedLabels(bare, kinds)


def _lists(marks: list[str]) -> list[str]:
    """Return each mark's kind, written as the first of its list: ``1.1`` for 2.3.

    Only the kinds that begin with that first mark and go on make a list.
    """
    kinds, letter = [], ""
    members: dict[str, list[str]] = defaultdict(list)
    for mark in marks:
        kind = re.sub(r"\d+", "1", mark)
        if word := re.search("[A-Za-z]+", mark):
            follows = len(word[0]) == 1 and letter == chr(ord(word[0]) - 1)
            first = "I" if re.fullmatch("(?i)[IVX]+", word[0]) and not follows else "A"
            kind = mark.replace(word[0], first if word[0].isupper() else first.lower())
            letter = word[0] if first == "A" else letter
        kinds.append(kind)
        members[kind].append(mark)
    opened = {kind for kind, own in members.items() if kind and _opens(own[0], kind)}
    goes_on = any(len(members[kind]) > 1 or not re.search(r"\w", kind) for kind in opened)
    return [kind if goes_on and kind in opened else "" for kind in kinds]


def _opens(mark: str, kind: str) -> bool:
    return re.sub(r"\d+(?=\.\d)", "1", mark) == kind
