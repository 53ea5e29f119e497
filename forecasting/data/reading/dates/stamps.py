"""What one cell says about time: a whole date, or a part such as a month without its year."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

NONE, YEAR, HALF, QUARTER, MONTH, WEEK, DAY = range(7)
UNKNOWN = -1
PLAIN, LOOSE, FISCAL = range(3)
FIRST_YEAR, LAST_YEAR = 1600, 2299
BUDDHIST_ERA = 543  # 2565 is 2022
_BUDDHIST_YEARS = range(2480, 2600)
_LONGEST_DATE = 60  # characters


class Stamp(NamedTuple):
    """A stamp is the date, or part of one, in a cell. A year under 100 lacks its century.

    A LOOSE day holds its three numbers as written. A LOOSE month, like 11/12, holds its two in
    either order, with the one written first in `day`.
    """

    grain: int = NONE
    year: int = UNKNOWN
    part: int = 1  # the number of the half, quarter, month or week
    day: int = 1
    style: int = PLAIN


@dataclass(frozen=True)
class Stamps:
    """This holds a `Stamp` for each of many cells, as an array for each field.

    ``stamps.year[rows] = 2019`` sets one field in place, and ``stamps[rows] = Stamp()`` sets all.
    """

    grain: NDArray[Any]
    year: NDArray[Any]
    part: NDArray[Any]
    day: NDArray[Any]
    style: NDArray[Any]

    @classmethod
    def of(cls, stamps: Sequence[Stamp]) -> Self:
        return cls(*np.fromiter(chain(*stamps), np.int64).reshape(len(stamps), -1).T)

    @classmethod
    def blank(cls, count: int, dtype: type = np.int64) -> Self:
        return cls(*(np.full(count, default, dtype) for default in NO_STAMP))

    def copy(self) -> "Stamps":
        """Return a copy in 64 bits, which is safe for arithmetic."""
        return Stamps(*(getattr(self, name).astype(np.int64) for name in Stamp._fields))

    def __len__(self) -> int:
        return len(self.grain)

    def __getitem__(self, rows: NDArray[Any] | slice) -> "Stamps":
        return Stamps(*(getattr(self, name)[rows] for name in Stamp._fields))

    def __setitem__(self, rows: NDArray[Any] | list[int] | int, new: "Stamp | Stamps") -> None:
        for name in Stamp._fields:
            getattr(self, name)[rows] = getattr(new, name)


_NAMES = (
    "january januari djanuari janvier januar enero ene",
    "february februari pebruari febuari peb februar fevrier febrero",
    "march maret mrt mac maart marz mars marzo",
    "april avril abril abr",
    "may mei mai mayo",
    "june juni djuni juin junio",
    "july juli djuli julai juillet julio",
    "august agustus agt ags agst agust agus augustus ogos aout agosto ago",
    "september sept septembre septiembre",
    "october oktober octobre octubre",
    "november nopember novembre noviembre",
    "december desember disember dezember decembre diciembre",
)
MONTHS = {
    spelling: number
    for number, names in enumerate(_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
    if spelling != "jui"
}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_ORDINALS = {
    word: number
    for number, names in enumerate(
        ("first pertama", "second kedua", "third ketiga", "fourth keempat"), 1
    )
    for word in names.split()
}
_MARKERS = {
    word: letter
    for letter, words in {
        "q": "q qtr quarter triwulan triw trw tw kuartal kwartal kw t k trimester "
        "quartal trimestre",
        "m": "m",
        "w": "w wk week minggu pekan",
        "h": "h s semester sem half",
        "": "tahun thn th year yr bulan bln month of ke st nd rd fy cy p r e prov provisional "
        "angka sangat preliminary estimate "
        "revised est sementara ending ended monday tuesday wednesday thursday friday saturday "
        "sunday mon tue wed thu fri sat sun senin selasa rabu kamis jumat sabtu 年 月 日",
    }.items()
    for word in words.split()
}
_TIME = r"(?:[ T]\d\d?:\d\d(?::\d\d)?Z?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/](\d\d)[-/](\d\d)(?:/\d{{4}}-\d\d-\d\d)?{_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){_TIME}")
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|wib|[-+]\d\d:?\d\d)?$")
_FOOTNOTE = re.compile(
    r"\[[^\]]*\]|\(\d\)$|(?<=[a-z ])\d\)$|(?<=^\d{4})\d\)$|[¹²³⁰-⁹]|^x(?=\d{4})|"
    r"(?<=[a-z\d] )\(?[a-dx]\)$|(?<=^\d{4}) ?\(?(x{1,3}|[af])\)?$"
)
_RANGE = re.compile(r"\d{4}-\d\d-\d\d (?:-|–|to|s\.?d\.?|s/d) (\d{4}-\d\d-\d\d)")
NO_STAMP = Stamp()


def is_buddhist(year: Any) -> Any:
    """Return whether a year, or each of an array of years, is in the Buddhist era's range."""
    return (year >= _BUDDHIST_YEARS.start) & (year < _BUDDHIST_YEARS.stop)


def gregorian(year: Any) -> Any:
    return year - BUDDHIST_ERA * is_buddhist(year)


def _full_date(text: str) -> tuple[re.Match[str], int] | None:
    """Return the three numbers of the spellings that long daily files use, and their style."""
    if found := _YEAR_FIRST.fullmatch(text):
        return found, PLAIN
    return (found, LOOSE) if (found := _YEAR_LAST.fullmatch(text)) else None


def _day(first: Any, second: Any, third: Any, style: int) -> tuple[Any, ...]:
    """Return the fields of a stamp, or of many. Three numbers that end in no year may be a code."""
    year = gregorian(third)
    is_date = (style == PLAIN) | ((year >= FIRST_YEAR) & (year <= LAST_YEAR))
    return DAY * is_date, gregorian(first), second, year, style


def parse_full_date(text: str) -> Stamp | None:
    if not (full := _full_date(text)):
        return None
    first, second, third = map(int, full[0].groups())
    stamp = Stamp(*_day(first, second, third, full[1]))
    return stamp if stamp.grain else None


def full_dates(sample: str, digits: NDArray[np.uint8]) -> Stamps | None:
    """Return `parse_full_date` of texts spelled like `sample`, given a row of digits for each."""
    if not (full := _full_date(sample)):
        return None
    first, second, third = (
        digits[:, start:end] @ 10 ** np.arange(end - start)[::-1]
        for start, end in map(full[0].span, (1, 2, 3))
    )
    return Stamps(*np.broadcast_arrays(*_day(first, second, third, full[1])))


def parse_stamp(text: str) -> Stamp:
    """Return the date or part of a date that is all of `text`, or a stamp of grain NONE."""
    if stamp := parse_full_date(text):
        return stamp
    if len(text) > _LONGEST_DATE:
        return NO_STAMP
    if span := _RANGE.fullmatch(text):
        return parse_stamp(span[1])  # the last day, since any weekday but Monday closes its week
    shape, numbers = _shape(text)
    stamp = _interpret(shape, numbers, text) if shape else NO_STAMP
    most = {HALF: 2, QUARTER: 4, MONTH: 12, WEEK: 53}.get(stamp.grain)
    return NO_STAMP if most and not 1 <= stamp.part <= most else stamp


def year_alone(text: str) -> int:
    """Return the year of a heading that says nothing else, like ``2019*``, or UNKNOWN."""
    stamp = parse_stamp(text)
    fiscal = stamp.grain == MONTH and text.endswith(f"{(stamp.year + 1) % 100:02}")
    return stamp.year if stamp.grain == YEAR or (fiscal and stamp.year > 100) else UNKNOWN


def _shape(text: str) -> tuple[str, list[int]]:
    """Return the text as a letter a word, and its numbers: ``Jan-19`` gives ``Nn`` and [1, 19].

    Y is a year, n a small number, N a month's name, R a Roman numeral; q, m, w and h mark the
    number beside them as a quarter, month, week or half.
    """
    text = re.sub(r"^(\d) (\d) (\d) (\d)(?!\d)", r"\1\2\3\4", text)
    text = _FOOTNOTE.sub("", _CLOCK.sub("", text.lower()))
    if not text.isascii():
        text = re.sub("ปี|พ\\.ศ\\.?", " ", re.sub("ไตรมาส(ที่)?", "q", text))
        text = re.sub("[년월일]", " ", re.sub(r"^(\d\d?) ?[月월]$", r"m\1", text))
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    if "%" in text or "=" in text or "+" in text or "<" in text:
        return "", []
    text = re.sub(r"\b(?:[a-z] +){2,}[a-z]\b", lambda spaced: spaced[0].replace(" ", ""), text)
    text = re.sub(r"(?<=\d{4})m(\d\d)d(?=\d\d)", r"-\1-", text)
    parts: list[tuple[str, int]] = []
    for word in re.findall(r"[^\W\d_]+|\d+", text):
        if word.isdecimal() and len(word) == 4 and FIRST_YEAR <= gregorian(int(word)) <= LAST_YEAR:
            part = ("Y", gregorian(int(word)))
        elif word.isdecimal() and len(word) <= 2:
            part = ("n", int(word))
        elif word in MONTHS:
            part = ("N", MONTHS[word])
        elif word in _ROMAN:
            part = ("R", _ROMAN[word])
        elif word in _ORDINALS:
            part = ("n", _ORDINALS[word])
        elif word in _MARKERS:
            part = (_MARKERS[word], UNKNOWN)
        else:
            return "", []
        # A bilingual name says the same thing twice.
        if part[0] and (part[0] == "n" or part not in parts):
            parts.append(part)
    return "".join(letter for letter, _ in parts), [n for _, n in parts if n != UNKNOWN]


def _interpret(shape: str, numbers: list[int], text: str) -> Stamp:
    first, last = (numbers[0], numbers[-1]) if numbers else (0, 0)
    if marked := re.search("[qmwh]", shape):
        return _marked(shape, numbers, marked[0])
    match shape:
        case "Y":
            return Stamp(YEAR, first)
        case "YY" | "Yn" if (last - first) % 100 == 1 and (last > 12 or shape == "YY"):
            return Stamp(YEAR, first, style=FISCAL)
        case "N":
            return Stamp(MONTH, UNKNOWN, first)
        case "R":
            return Stamp(QUARTER, UNKNOWN, first)
        case "YR" | "RY":
            return Stamp(QUARTER, max(numbers), min(numbers))
        case "Yn" | "YN" | "nY" | "NY":
            return Stamp(MONTH, max(numbers), min(numbers))
        case "nN" if first == last and re.match(r"\d+(\. ?| |\) ?|_)[^\W\d]", text):
            return Stamp(MONTH, UNKNOWN, last)  # a numbered list: 1. Januari
        case "nn" if re.fullmatch(r"\d\d[-/]\d\d", text) and 1 <= min(numbers) <= 12:
            return Stamp(MONTH, max(numbers), min(numbers), first, LOOSE)
        case "nn" if re.fullmatch(r"\d\d[-/]\d\d", text) and max(numbers) <= 12:  # the year 00
            return Stamp(MONTH, 0, max(numbers), first, LOOSE)
        case "Nn":
            return Stamp(MONTH, last, first)
        case "nN":
            return Stamp(MONTH, first, last)
        case "NN" | "NNY" | "YNN":
            start, end = numbers[1:] if shape == "YNN" else numbers[:2]
            year = max(numbers) if "Y" in shape else UNKNOWN
            return Stamp(QUARTER, year, end // 3) if (end - start, end % 3) == (2, 0) else NO_STAMP
        case "Ynn" | "YNn":
            return Stamp(DAY, *numbers)
        case "nNY" | "nNn":
            return Stamp(DAY, *numbers[::-1])
        case "NnY" | "Nnn":
            return Stamp(DAY, last, first, numbers[1])
        case "nnn" if re.search(r"\d-\d+\.\d|\d\.\d+-\d", text):
            return NO_STAMP  # a code, such as 4-7.41
        case "nnY" | "nnn":
            return Stamp(DAY, first, numbers[1], last, LOOSE)
    return NO_STAMP


def _marked(shape: str, numbers: list[int], marker: str) -> Stamp:
    """Return the stamp of a date with a marker, such as ``2019M01``, ``Triwulan I`` or ``1Q19``."""
    grain = {"q": QUARTER, "m": MONTH, "w": WEEK, "h": HALF}[marker]
    match shape.replace(marker, "*").replace("R", "n"):
        case "*n" | "n*":
            return Stamp(grain, UNKNOWN, numbers[0])
        case "Y*n" | "Yn*":
            return Stamp(grain, numbers[0], numbers[1])
        case "*nNN" | "*nNNY" if grain == QUARTER and numbers[2] == 3 * numbers[0]:
            return Stamp(grain, numbers[3] if "Y" in shape else UNKNOWN, numbers[0])  # Q1 (Jan-Mar)
        case "*nY" | "n*Y" | "*nn":
            return Stamp(grain, numbers[1], numbers[0])
        case "n*n":
            return Stamp(grain, max(numbers), min(numbers)) if grain == QUARTER else NO_STAMP
        case "N*Y" if grain == QUARTER:  # March quarter 2019
            return Stamp(MONTH, numbers[1], numbers[0])
    return NO_STAMP
