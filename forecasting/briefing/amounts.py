"""Reading amounts as people type them: ``7 million``, ``7,5 juta``, ``US$300 billion``, ``10%``."""

import math
import re
from dataclasses import dataclass

from forecasting import i18n
from forecasting.briefing.measure import Measure
from forecasting.core.errors import InputError
from forecasting.core.messages import named
from forecasting.data.quantity import SCALES, Unit, without_currency
from forecasting.project.briefing import Spend, Target
from forecasting.project.project import Project

# "m" is missing: it is a million in English and a miliar, a thousand times more, in Indonesian.
_SCALES = SCALES | {"k": 1e3, "b": 1e9, "t": 1e12}
_PERCENT = {"%", "percent", "persen", "pct"}
_RISES, _FALLS = {"up", "grow", "growth", "naik", "tumbuh"}, {"down", "turun"}
_PEOPLE = {
    *("arrivals", "visits", "visitors", "tourists", "people", "persons", "passengers", "guests"),
    *("kunjungan", "kedatangan", "wisatawan", "wisman", "wisnus", "turis", "orang", "penumpang"),
}
_AMOUNT = re.compile(r"([^0-9+-]*)([+-]?) ?([0-9](?:[0-9., ]*[0-9])?)([^0-9]*)")
_FAR = 20  # times; a target that is so far from every year is in some other unit


@dataclass(frozen=True)
class _Typed:
    number: float
    scale: float | None
    currency: str
    words: frozenset[str]


def read_target(typed: str, project: Project, terms: Target) -> Target:
    """`terms` with the amount that was typed, in the series' unit, or with a rate of growth."""
    stated, measure = project.quantity.unit, Measure.of(project)
    language = project.briefing.language or i18n.language()
    unit, read = Unit.of(stated), _read(typed, language, stated)
    words = set(read.words)
    if words & _PERCENT and not read.currency and read.scale is None:
        moves, words = words & (_RISES | _FALLS), words - _PERCENT - _RISES - _FALLS - {"yoy"}
        if not words and measure.percent and not moves:
            return terms.but(value=read.number, growth=False)
        if not words and measure.relative:
            rate = -abs(read.number) if moves & _FALLS else read.number
            if rate <= -100:
                raise InputError("Nothing can fall by 100% or more. Type a smaller fall.")
            return terms.but(value=rate, growth=True)
        if not words:
            raise InputError(
                "This series does not change in percent, so its target cannot be a rate of growth. "
                "Type the level that it should reach."
            )
    known = set(re.findall(r"[^\W\d_]+|%", f"{stated} {project.series}".lower()))
    if not unit.currency and (known & _PEOPLE or not stated):
        known |= _PEOPLE
    if read.currency and not stated:
        raise InputError(
            "The target is in {currency}, and the series has no unit yet. Set its unit first.",
            currency=read.currency,
        )
    if words - known and not stated:
        raise _unreadable(typed)
    if read.currency not in ("", unit.currency) or words - known:
        raise InputError(
            "{typed!r:.60} is not in the series' unit ({unit}), and cannot be converted. Type it "
            "in that unit, like 7 million, or as growth, like 10%.",
            typed=typed,
            unit=named(stated),
        )
    # A bare number is in the series' own unit. With a scale or a currency, it says what it is.
    scale = (read.scale or 1.0) / unit.scale if read.scale or read.currency else 1.0
    value = float(f"{read.number * scale:.15g}")
    _check_size(typed, value, project, measure)
    return terms.but(value=value, growth=False)


def read_spend(typed: str, language: str) -> Spend:
    """``US$1,200`` or ``Rp 18 juta``."""
    read = _read(typed, language)
    amount = read.number * (read.scale or 1.0)
    if not read.currency or read.words or not 0 < amount < 1e15:
        raise InputError(
            "{typed!r:.60} is not an amount of money. Type it with its currency, like US$1200 or "
            "Rp 18 juta.",
            typed=typed,
        )
    return Spend(amount=amount, currency=read.currency)


def _read(typed: str, language: str, unit: str = "") -> _Typed:
    text = typed.lower().replace("−", "-").replace("per cent", "%").strip()
    noun = Unit.of(unit).noun.lower()
    currency, text = without_currency(text.removesuffix(noun) if noun != "%" else text)
    match = _AMOUNT.fullmatch(text.strip())
    number = _number(match[2] + match[3].replace(" ", ""), language) if match else math.nan
    if not match or not math.isfinite(number):
        raise _unreadable(typed)
    words = re.findall(r"[^\W\d_]+|[^\w\s.,]", f"{match[1]} {match[4]}")
    scales = _SCALES | {"m": 1e9 if language == "id" else 1e6}
    given = [scales[word] for word in words if word in scales]
    scale = math.prod(given) if given else None
    return _Typed(number, scale, currency, frozenset(words) - scales.keys())


def _check_size(typed: str, value: float, project: Project, measure: Measure) -> None:
    """``7`` for seven million would be met for certain, and nobody would be told why."""
    y, per_year = project.y.dropna(), project.calendar.per_year
    if not measure.relative or not y.max():
        return
    least = y.iloc[-per_year:].mean() / _FAR
    most = _FAR * y.max() * (1 if measure.average else per_year)
    if not least <= value <= most:
        raise InputError(
            "{typed!r:.60} is nowhere near the size of this series. Check its unit, and write "
            "any scale in words, like 7 million or 300 miliar.",
            typed=typed,
        )


def _unreadable(typed: str) -> InputError:
    return InputError(
        "{typed!r:.60} could not be read as a number. Type it like 7 million, 7,5 juta or 7000000.",
        typed=typed,
    )


def _number(digits: str, language: str) -> float:
    """Either style of separators. Only a lone one before three digits needs the language."""
    styles = [(",", "."), (".", ",")]
    for group, point in styles if language == "en" else styles[::-1]:
        grouped = rf"[1-9][0-9]{{0,2}}(\{group}[0-9]{{3}})+"
        if re.fullmatch(rf"[+-]?({grouped}|[0-9]+)(\{point}[0-9]+)?", digits):
            return float(digits.replace(group, "").replace(point, "."))
    return math.nan
