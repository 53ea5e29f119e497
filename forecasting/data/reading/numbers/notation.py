"""Numbers as people write them. Each is read under both decimal marks; the file then decides."""

import math
import re

from forecasting.data.quantity.units import SCALES

_MISSING = re.compile(
    r"[-–—−_.…:*?x ]+|: ?[a-z@]{1,3}|n[./ ]?[ad]\.?|nan|null|none|missing|n\.?p\.?|t\.?a\.?d?|"
    r"\[[a-z]{1,3}\]|#[a-z/0 ]+[!?]?|tidak (ada|tersedia)( data)?|not available|(rp|\$)\.? ?-",
    re.IGNORECASE,
)
_CURRENCY = r"(?:(?:US|A|S|NZ)?\$|[€£¥₹]|(?i:rp\.?|idr|usd|eur|gbp|aud|rm))"
_FLAG = (
    r"(?:\*+\)?|[†‡#¹²³⁰-⁹⁾]+| ?[(\[]\w{1,2}[)\]]| [bcdefinprsuvz]{1,3}| [A-FPR]|[eprEPR]| \w\))"
)
_NUMBER = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[-+−–])? ?{_CURRENCY}? ?(?P<late>[-−(])?"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)(?P<power>[eE][-+]?\d{1,3})?"
    rf"(?:-(?<=,-)|(?P<minus>-))? ?(?:%|{_CURRENCY})?(?P<close>\))?(?: ?{_FLAG})?"
)
_NOUNS = "orang kunjungan jiwa ton kg persons people visitors tonnes tons"
# "bln" is a billion in English, but a month in Indonesian.
_SCALES = {word: scale for word, scale in SCALES.items() if word.isalpha() and word != "bln"}
_SCALES |= dict.fromkeys(_NOUNS.split(), 1.0)
_WORDED = re.compile(rf"(.{{0,40}}\d) ?({'|'.join(_SCALES)})\.?", re.IGNORECASE)
_GROUPED = re.compile(
    r"-?[1-9]\d{0,2}((,\d{3}){1,9}\.|(\.\d{3}){1,9},)\d+"
)  # common, so tried first
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_SWAP = str.maketrans(".,", ",.")
_LONGEST_MARK, _LONGEST_NUMBER = 24, 59  # characters


def is_missing(text: str) -> bool:
    """Return whether a cell is a mark for "no value". It is never read as zero."""
    return len(text) <= _LONGEST_MARK and bool(_MISSING.fullmatch(text))


def parse_number(text: str) -> tuple[float, float]:
    """Return the value if the decimal mark is a point, and if it is a comma.

    NaN where it cannot be.
    """
    if _GROUPED.fullmatch(text):
        if text.rfind(",") > text.rfind("."):
            return math.nan, float(text.replace(".", "").replace(",", "."))
        return float(text.replace(",", "")), math.nan
    if text[-2:-1].isalpha() and (worded := _WORDED.fullmatch(text)):
        scale = _SCALES.get(worded[2].lower(), math.nan)
        point, comma = (value * scale for value in parse_number(worded[1]))
        return (math.nan, math.nan) if math.isinf(point) or math.isinf(comma) else (point, comma)
    found = _NUMBER.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if not found:
        return math.nan, math.nan
    bracketed = found["open"] or found["late"] == "("
    if bool(bracketed) != bool(found["close"]):
        return math.nan, math.nan
    negative = bracketed or found["late"] or found["minus"] or (found["sign"] or "+") != "+"
    digits, power = re.sub("[ '’]", "", found["digits"]), found["power"] or ""
    sign = -1.0 if negative else 1.0
    point, comma = _value(digits, power), _value(digits.translate(_SWAP), power)
    return sign * point, sign * comma


def _value(digits: str, power: str) -> float:
    if not _WITH_POINT.fullmatch(digits) or (power and "," in digits):
        return math.nan
    value = float(digits.replace(",", "") + power)
    return value if math.isfinite(value) else math.nan
