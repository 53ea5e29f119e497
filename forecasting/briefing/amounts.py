"""Reading a target as people type it: ``7 million``, ``7,5 juta``, ``7.000.000``, ``3%``."""

import math
import re

from forecasting.core.errors import InputError
from forecasting.project.briefing import Language

# Words that people type, in either language whatever the briefing's. They are read, never shown.
_SCALES = {
    1e12: ("trillion", "triliun"),
    1e9: ("billion", "miliar"),
    1e6: ("million", "juta"),
    1e3: ("thousand", "ribu"),
}
# "m" is missing: it is a million in English and a miliar, a thousand times more, in Indonesian.
_WORDS = {name: scale for scale, names in _SCALES.items() for name in names} | {
    "k": 1e3,
    "rb": 1e3,
    "mn": 1e6,
    "jt": 1e6,
    "millions": 1e6,
    "b": 1e9,
    "bn": 1e9,
    "milyar": 1e9,
    "billions": 1e9,
    "t": 1e12,
    "trilyun": 1e12,
}
_AMOUNT = re.compile(r"(?:rp\.?|us\$|usd|\$)?\s*([+-]?[0-9][0-9., ]*)([a-z]*)([^0-9]*)")


def read_amount(typed: str, language: Language, unit: str = "") -> float:
    """The number that was typed, in the series' unit: 300 billion is 300,000 million USD."""
    text = typed.lower().replace("−", "-").strip()
    match = _AMOUNT.fullmatch(text.removesuffix(unit.lower()).strip())
    value = _number(match[1].replace(" ", ""), language) if match else math.nan
    if match:
        word = match[2]
        scale = (1e9 if language == "id" else 1e6) if word == "m" else _WORDS.get(word)
        if scale:
            value = float(f"{value * scale / unit_scale(unit):.15g}")
        elif word and word not in ("percent", "persen", *unit.lower().split()):
            value = math.nan
    if not math.isfinite(value):
        raise InputError(
            "{typed!r:.60} could not be read as a number. Type it like 7 million, 7,5 juta or "
            "7000000.",
            typed=typed,
        )
    return value


def unit_scale(unit: str) -> float:
    """1,000,000 for ``million USD`` or ``juta USD``, and 1 for a unit with no such word."""
    found = re.findall(r"[a-z]+", unit.lower())
    for scale, (english, indonesian) in _SCALES.items():
        if {english, f"{english}s", indonesian, f"{indonesian}an"} & set(found):
            return scale
    return 1.0


def _number(digits: str, language: Language) -> float:
    """Either style of separators. Only a lone one before three digits needs the language."""
    styles = [(",", "."), (".", ",")]
    for group, point in styles if language == "en" else styles[::-1]:
        grouped = rf"[1-9][0-9]{{0,2}}(\{group}[0-9]{{3}})+"
        if re.fullmatch(rf"[+-]?({grouped}|[0-9]+)(\{point}[0-9]+)?", digits):
            return float(digits.replace(group, "").replace(point, "."))
    return math.nan
