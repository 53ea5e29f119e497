"""What the names of series say about their place: totals, and labels such as product and market."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from forecasting.data.quantity import units
from forecasting.data.quantity.headings import counted_thing, sense_of
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.panel import places

_WORD = re.compile(r"[^\W_]+")
_SEPARATOR = re.compile(r"\s*[·|/:;,_>–—-]+\s*|\s+")
# Descriptions of goods use some of these words too: "parts thereof", "cloth of which the warp is".
_OF_WHICH = re.compile(
    r"(?i)(?:\b(?:of (?:which|whom)(?! the)|o/w|di ?antaranya|darunter|waarvan|de los cuales|"
    r"di cui|dos quais|в том числе|trong đó)\b|うち|其中|"
    r"^\W*(?:thereof|davon|dont|incl(?:uding)?|termasuk|antara lain|di ?mana|"
    r"dari jumlah (?:itu|tersebut))\b).{0,60}$"
)
_CODE = re.compile(r"(?:HS|SITC)?\W*(\d\d+)\b")
_OPPOSITES = re.compile(
    r"(?i)\b(?:(?P<inward>imports?|impor|arrivals?|kedatangan|datang|inbound|inflows?|(?:pe)?masuk"
    r"(?:an)?|bongkar)|(?P<outward>exports?|ekspor|departures?|keberangkatan|berangkat|outbound|"
    r"outflows?|keluar|pengeluaran|muat)|(?P<plan>target|forecast|rencana|anggaran))\b"
)
_CROSSED = 0.8  # the share of the names whose two halves must both recur


def says_total(name: str) -> bool:
    plain = units.split_written(name)[0].replace("_", " ")
    is_worded = words.SOME_TOTAL.search(plain) or words.EVERYTHING.fullmatch(plain)
    return bool(is_worded) and not says_of_which(name)


def says_everything(name: str) -> bool:
    return bool(words.EVERYTHING.fullmatch(units.split_written(name)[0]))


def says_of_which(name: str) -> bool:
    """Return whether a heading marks a part of the series before it, as ``of which Tokyo`` does."""
    return bool(_OF_WHICH.search(name.replace("_", " ")))


def measure_of(name: str) -> str:
    """Return what a heading says is counted, such as ``export``, or else an empty text."""
    found = _OPPOSITES.search(name.replace("_", " "))
    if sense_of(name) == "balance":
        return "balance"
    return counted_thing(name) or (found and found.lastgroup) or ""


def are_opposite(one: str, other: str) -> bool:
    """Return whether two headings name opposite flows, as exports and imports are."""
    flows = (
        {it.lastgroup for it in _OPPOSITES.finditer(n.replace("_", " "))} for n in (one, other)
    )
    return list(flows) in ([{"inward"}, {"outward"}], [{"outward"}, {"inward"}])


def may_include(names: Sequence[str], about: About) -> list[list[int]]:
    """Return, for each series, those that its heading covers, as ASEAN covers Malaysia.

    Headings of different places are judged by their countries. Any other covers those that repeat
    its words, as ``Japan (by air)`` does, or extend its code, as ``2701 Coal`` does ``27 Fuels``.
    """
    countries, marks = list(map(places.countries_in, names)), [_marks(n, about) for n in names]
    codes = [found[1] if (found := _CODE.match(name)) else "" for name in names]
    is_excepting = [bool(places.EXCEPT.search(name)) for name in names]

    def covers(one: int, other: int) -> bool:
        if countries[one] and countries[other] and countries[one] != countries[other]:
            return countries[one] > countries[other] and not words.REST.search(names[one])
        if marks[one] and marks[one] <= marks[other]:
            return one != other and is_excepting[one] == is_excepting[other]
        return bool(codes[one]) and codes[other][:-2].startswith(codes[one])

    positions = range(len(names))
    return [[other for other in positions if covers(one, other)] for one in positions]


def named_under(names: Sequence[str], about: About) -> list[list[int]]:
    """Return, for each series, those whose headings say all that its own does and more.

    So ``HS84 total`` stands over ``HS84 Japan``, and a region over the countries indented below.
    """
    marks = [_marks(name, about) for name in names]
    having = defaultdict(set)
    for place, own in enumerate(marks):
        for mark in own:
            having[mark].add(place)
    under = []
    for own in marks:
        rarest = min((having[mark] for mark in own), key=len, default=set())
        under.append(sorted(other for other in rarest if own < marks[other]))
    return under


def _marks(name: str, about: About) -> frozenset[tuple[int, str]]:
    path = about.paths.get(name, ())
    if len(path) > 1:
        last = max((level for level, label in enumerate(path) if label), default=0)
        labels = list(enumerate(path[: last + 1]))
    else:
        labels = [(-1, word) for word in _WORD.findall(units.split_written(name)[0].casefold())]
    return frozenset(mark for mark in labels if not words.EVERYTHING.fullmatch(mark[1]))


def labels_of(names: Sequence[str], about: About) -> list[tuple[str, dict[str, str]]]:
    """Return each way to classify these series: its name, if any, and each series' label."""
    if len(about.levels) > 1:
        paths = {name: about.paths[name] for name in names if name in about.paths}
        return [
            (title, {name: path[level] for name, path in paths.items()})
            for level, title in enumerate(about.levels)
        ]
    halves = _halves(names)
    return [("", {name: pair[side] for name, pair in halves.items()}) for side in (0, 1) if halves]


def _halves(names: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Split ``HS84 Viet Nam`` into ``HS84`` and ``Viet Nam``, if the names form such a grid."""
    splits = {
        name: [
            (name[: found.start()], name[found.end() :])
            for found in _SEPARATOR.finditer(name)
            if found.start() and found.end() < len(name)
        ]
        for name in names
    }
    firsts, seconds = (
        Counter(pair[side] for pairs in splits.values() for pair in pairs) for side in (0, 1)
    )

    def recurrence(pair: tuple[str, str]) -> tuple[bool, int]:
        counts = firsts[pair[0]], seconds[pair[1]]
        return min(counts) > 1, counts[0] * counts[1]

    best = {name: max(pairs, key=recurrence) for name, pairs in splits.items() if pairs}
    recurring = sum(recurrence(pair)[0] for pair in best.values())
    return best if recurring >= max(_CROSSED * len(names), 4) else {}
