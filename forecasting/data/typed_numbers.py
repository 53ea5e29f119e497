"""The one parser of typed numbers, such as ``600.000``, ``1,2 juta`` or ``US$280 billion``.

Either decimal mark is accepted. The visitor's language decides only where a number can be read
both ways, as ``1.250`` can, and what the letter M stands for.
"""

import math
import re
from dataclasses import dataclass

from babel.numbers import get_decimal_symbol

from forecasting.core.errors import InputError
from forecasting.core.messages import named
from forecasting.data.quantity import SCALES, Quantity, Unit, without_currency
from forecasting.data.quantity.units import PEOPLE, PERCENT
from forecasting.data.reading.numbers.notation import parse_number

_LONGEST = 120  # characters
_SCALES = SCALES | {"k": 1e3, "b": 1e9, "t": 1e12}
_AMOUNT = re.compile(
    r"(?P<before>[^0-9+-]*?)(?P<sign>[+-]?) *"
    r"(?P<digits>[.,]?[0-9](?:[0-9., ]*[0-9])?(?:e[+-]?[0-9]+)?)(?P<after>[^0-9]*)"
)
_WORD = re.compile(r"[^\W\d_]+|[^\w\s.,]")
_PERCENT, _PEOPLE = re.compile(rf"(?<![^\W\d_])(?:{PERCENT})(?![^\W\d_])"), re.compile(PEOPLE)
_POINTS = {"point", "points", "poin", "pp"}


@dataclass(frozen=True)
class TypedNumber:
    """What a visitor typed, taken apart."""

    text: str
    number: float
    scale: float | None  # from a word such as ``million``
    currency: str  # an ISO code, or nothing
    words: frozenset[str]  # any others, in lower case, with ``%`` for each spelling of percent

    @classmethod
    def of(cls, text: str, language: str, unit: str = "") -> "TypedNumber":
        """Take `text` apart. It may end in the noun of `unit`, even one with digits."""
        noun = Unit.of(unit).noun.lower()
        tidy = " ".join(re.sub("[−–]", "-", text.lower()).split()).removesuffix(",-")
        tidy = tidy if _PERCENT.search(noun) else tidy.removesuffix(noun)
        currency, tidy = without_currency(_PERCENT.sub("%", tidy))
        found = _AMOUNT.fullmatch(tidy.strip()) if len(text) <= _LONGEST else None
        if not found:
            raise _not_a_number(text)
        words = _WORD.findall(f"{found['before']} {found['after']}")
        scales = _SCALES | {"m": 1e9 if language == "id" else 1e6}  # a miliar, or a million
        given = [scales[word] for word in words if word in scales]
        number = _value(text, found["sign"] + found["digits"], language)
        scale = math.prod(given) if given else None
        return cls(text, number, scale, currency, frozenset(words) - scales.keys())

    @property
    def value(self) -> float:
        """The number times its scale."""
        return float(f"{self.number * (self.scale or 1.0):.15g}")

    def in_unit_of(self, quantity: Quantity, name: str = "", is_fraction: bool = False) -> float:
        """Return the value in the unit of a series. A bare number is in it already.

        Args:
            name: The series' name, whose words may be typed too.
            is_fraction: Whether the series is a share that is held as 0.65, for 65%.
        """
        if self.currency and not quantity.unit:
            raise InputError(
                "{typed!r:.60} is in {currency}, and the series has no unit yet. Set its unit "
                "first.",
                typed=self.text,
                currency=self.currency,
            )
        known = set(_WORD.findall(f"{quantity.unit} {name}".lower())) - {"%"}
        if quantity.is_percent or is_fraction:
            known |= {"%", *_POINTS}
        elif not quantity.currency and (not quantity.unit or any(map(_PEOPLE.fullmatch, known))):
            known |= set(filter(_PEOPLE.fullmatch, self.words))
        if self.words - known - {"%"} and not quantity.unit:
            raise _not_a_number(self.text)
        if self.words - known or self.currency not in ("", quantity.currency):
            raise InputError(
                "{typed!r:.60} is not in the series' unit ({unit}), and cannot be converted. Type "
                "it in that unit.",
                typed=self.text,
                unit=named(quantity.unit) or name,
            )
        if is_fraction and "%" in self.words:
            return float(f"{self.value / 100:.15g}")
        divisor = quantity.scale if self.scale or self.currency else 1.0
        return float(f"{self.value / divisor:.15g}")


def read_number(text: str, language: str) -> float:
    """Return a number without a unit, such as ``0,5`` or ``600 ribu``."""
    return _read_with(text, language, set())


def read_percent(text: str, language: str) -> float:
    """Return a percentage, with or without its sign."""
    return _read_with(text, language, {"%"})


def read_numbers(text: str, language: str, whole: bool = False) -> list[float]:
    """Numbers between spaces, semicolons or commas. Among `whole` ones, every comma parts two."""
    entry = text.strip("()[], ")
    # A space before a word is no separator, as in "190 ribu".
    between = r"[,;\s]+" if whole else r"[,\s]*;\s*|,?\s+(?![^\W\d_]|\s)"
    words, numbers = list(filter(None, re.split(between, entry))), []
    for word in words:
        is_list = all(map(math.isnan, parse_number(word.split()[0])))
        if len(words) == 1 and get_decimal_symbol(language) != ",":
            is_list |= not re.search(r",0\d", word)  # 7,365 is two numbers, and 190,000 is one
        parts = word.split(",") if is_list else [word]
        numbers += [read_number(part, language) for part in parts]
    return numbers


def _read_with(text: str, language: str, allowed: set[str]) -> float:
    typed = TypedNumber.of(text, language)
    if typed.currency or typed.words - allowed:
        raise _not_a_number(text)
    return typed.value


def _value(text: str, digits: str, language: str) -> float:
    point, comma = parse_number(digits)
    own, other = (comma, point) if get_decimal_symbol(language) == "," else (point, comma)
    if math.isnan(own) and math.isnan(other):
        raise _not_a_number(text)
    if abs(own) < abs(other) and own.is_integer():  # nobody types three zeros as decimals
        raise InputError(
            "{typed!r:.60} could mean {small:.0f} or {large:.0f}. Type it without the separator.",
            typed=text,
            small=own,
            large=other,
        )
    return other if math.isnan(own) else own


def _not_a_number(text: str) -> InputError:
    return InputError(
        "{typed!r:.60} is not a number. Type it like {plain:,.1f} or {scaled:.1f} million.",
        typed=text,
        plain=1250.5,
        scaled=7.5,
    )
