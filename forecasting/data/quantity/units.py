"""The words of units: what ``million USD`` means, and where a heading states it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

# These words are read in any language, whatever the visitor's, and are never shown.
SCALES = {
    word: scale
    for scale, words in {
        1e12: "trillion trillions triliun trilyun tn trn",
        1e9: "billion billions miliar milyar miliaran bn bln milliarden milliards",
        1e6: "million millions juta jutaan mn jt mio mln millones millionen 百万 ล้าน",
        1e3: "thousand thousands ribu ribuan rb ths '000 '000s 000 000s milliers tausend 千 พัน",
        1e4: "万",
        1e8: "億",
    }.items()
    for word in words.split()
}
# By ISO code: the sign that is written, and the other ways of naming it. A bare dollar comes last.
_CURRENCIES = {
    "AUD": ("A$", r"au? ?\$|australian dollars?|dolar australia"),
    "SGD": ("S$", r"s\$|singapore dollars?|dolar singapura"),
    "NZD": ("NZ$", r"nz ?\$|new zealand dollars?"),
    "HKD": ("HK$", r"hk\$|hong kong dollars?"),
    "CAD": ("C$", r"ca?\$|canadian dollars?"),
    "IDR": ("Rp", r"rp\.?|(?:indonesian )?rupiahs?"),
    "MYR": ("RM", r"rm|ringgit"),
    "EUR": ("€", r"€|euros?"),
    "GBP": ("£", r"£|pounds? sterling"),
    "JPY": ("¥", r"¥|yen|円"),
    "CNY": ("CN¥", r"yuan|rmb|renminbi"),
    "THB": ("฿", r"฿|baht|บาท"),
    "INR": ("₹", r"₹|rupees?"),
    "CHF": ("CHF ", r"swiss francs?"),
    "KRW": ("₩", r"₩|korean won"),
    "PHP": ("₱", r"₱|philippine pesos?"),
    "VND": ("₫", r"₫|vietnamese dong"),
    "XDR": ("SDR ", r"sdrs?"),
    "USD": ("US$", r"us ?\$|\$ ?us|(?:u\.?s\.? )?dollars?|doll?ar(?: as| amerika)?|\$"),
}
CURRENCY_CODES = tuple(_CURRENCIES)
PERCENT = r"%|per ?cent(?:age)?|persen(?:tase)?|pct"
PEOPLE = (
    r"persons?|people|arrivals?|visits?|visitors?|tourists?|passengers?|guests?|pax|orang|jiwa|"
    r"kunjungan|kedatangan|wisatawan|wisman|wisnus|turis|penumpang|tamu|人|คน"
)
WEIGHTS = r"tonnes?|tons?|kg|kilograms?"
MEASURES = (
    rf"{WEIGHTS}|grams?|kuintal|lbs?|(?:troy )?(?:ounces?|oz)|lit(?:re|er)s?|barrels?|barel|bbl|"
    r"teus?|[kmgt]wh|mmbtu|mmscf|(?-i:m[23²³])|km[2²]?|ha|hectares?|hektare?"
)
BASE_YEAR = r"\d{4}(?: ?[-/–] ?\d{2,4})? ?= ?100"
_LONGEST = 60  # characters of a unit


def _any_of(words: Iterable[str]) -> str:
    return "|".join(sorted(map(re.escape, words), key=len, reverse=True))


_START, _END = r"(?<![^\W\d_])", r"(?![^\W\d_])"
_CURRENCY_NAMES = {
    code: re.compile(rf"{_START}(?:{code}|{names}){_END}", re.IGNORECASE)
    for code, (_, names) in _CURRENCIES.items()
}
CURRENCY = "|".join(f"{code}|{names}" for code, (_, names) in _CURRENCIES.items())
_SCALE = rf"{_any_of(SCALES.keys() - {'bln'})}|miles de"  # alone, "bln" is Indonesian for a month
_UNSPACED_SCALE = re.compile(r"(百万|[千万億]|พัน|ล้าน)(?=\S)")
_SIGN = r"(?:us|a|s|nz)? ?\$|[€£¥]"
# One of these makes a label a unit. A currency's name or a noun alone may be the name of a series.
_TELLING = rf"{_SCALE}|{WEIGHTS}|%|per ?cent|persen|pct|{_SIGN}"
_WORD = (
    rf"(?:(?:百万|[千万億]|พัน|ล้าน)(?:[人円]|คน|บาท)|{_SCALE}|{PERCENT}|{CURRENCY}|{MEASURES}|"
    rf"persons?|people|orang|jiwa|kunjungan|visits|nights|malam|hari|days|人|คน){_END}\.?"
)
_FILLER = r"of|de|us|as|u\.s\.|fob|cif|metric|m|bln|10+|current|constant(?: \d{4})?"
_PLAIN_UNIT = rf"(?:(?:{_FILLER}) )*{_WORD}(?: ?(?:{_WORD}|(?:{_FILLER})\b))*"
_NOUN = r"[^\W\d_]+[23²³$]?"
_UNIT = rf"{_PLAIN_UNIT}(?:(?: ?/ ?| per )(?:[\d.,]+ )?{_NOUN}(?: {_NOUN})?){{0,2}}"
# Between brackets there is less doubt, so a scale or a percent sign may come with any words.
_BRACKETED = (
    rf"{_UNIT}|(?:{_SCALE})(?: of)?(?: {_NOUN}){{1,3}}(?:/{_NOUN})?|"
    rf"(?:[^()\[\]\d]{{1,20}} )?(?:%|per ?cent\b|persen\b)[^()\[\]]{{0,40}}|"
    rf"(?:ind[e]?(?:x|ks),? )?{BASE_YEAR}"
)
_IN = r"(?:in|dalam|en) "
_AFTER_NAME = re.compile(
    rf" ?[(\[](?:{_IN})?(?P<inside>{_BRACKETED})[)\]]|"
    rf"(?:[,;:] (?:{_IN})?| {_IN})(?P<last>{_UNIT})$",
    re.IGNORECASE,
)
_SCALE_LETTERS = {"k": "thousand", "m": "million", "mn": "million", "b": "billion", "bn": "billion"}
_AFTER_CODE_NAME = re.compile(
    rf"(?<=.)_(?:(?:(?P<scale>[kmb]|{_any_of(SCALES)})_?)?(?<!per_)"
    rf"(?P<currency>{'|'.join(CURRENCY_CODES)})|pct|percent|persen)(?=(?:_[a-z]{{2,3}})?$)",
    re.IGNORECASE,
)
_ALONE = re.compile(rf"(?=.*(?:{_TELLING}))(?:{_IN})?(?P<unit>{_UNIT})", re.IGNORECASE)
_WORDS_ALONE = re.compile(rf"[(\[]?(?:{_IN})?{_PLAIN_UNIT}[)\]]?", re.IGNORECASE)
_NEXT_UNIT = re.compile(rf"(?i)、|(?:[,;]| and| dan) ?(?=[^,;]*(?:{PERCENT}))")
_PERCENT = re.compile(rf"(?i)(?<!\d)(?<!\d )(?:%|{_START}(?:{PERCENT}){_END})")
_COUNTED = re.compile(rf"(?i){_START}(?:{PEOPLE}|{MEASURES}|nights|malam|number|units?|buah){_END}")
_PER = re.compile(r"(?i) ?/| per\b(?! ?cent)")
_TENS = re.compile("100?")  # before a scale, as in 100 million
_THOUSANDS = re.compile("1(?:[,.]?000)+")
_LINKS = {"of", "in", "dalam", "de"}


@dataclass(frozen=True)
class Unit:
    """The meaning of a unit's words: one value is `scale` of a currency, or of `noun`."""

    scale: float = 1.0
    currency: str = ""  # an ISO code
    noun: str = ""  # the words that are left, such as ``persons`` or ``per tonne``

    @staticmethod
    @lru_cache(maxsize=1024)
    def of(text: str) -> "Unit":
        per = _PER.search(text)
        head, tail = (text[: per.start()], text[per.start() :]) if per else (text, "")
        currency, head = without_currency(_UNSPACED_SCALE.sub(r"\1 ", head))
        words = head.split()
        # Beside a currency, "m" is a miliar of rupiah and a million of any other.
        known = SCALES | {"m": 1e9 if currency == "IDR" else 1e6} if currency else SCALES
        scales = [word for word in words if word.lower().strip("(),.") in known][:1]
        tens = [w for w in words if (_TENS if scales else _THOUSANDS).fullmatch(w)]
        if not (currency or scales or tens):
            return Unit(noun=text.strip())
        scale = known[scales[0].lower().strip("(),.")] if scales else 1.0
        if tens:
            scale, scales = scale * int(re.sub(r"\D", "", tens[0])), [*scales, tens[0]]
        rest = [w for w in words if w not in scales and w.lower() not in _LINKS and w.strip("(),.")]
        return Unit(scale, currency, (" ".join(rest) + tail).strip())

    @property
    def sign(self) -> str:
        """Return the currency as it is written before a number, such as ``US$``."""
        return _CURRENCIES.get(self.currency, (f"{self.currency} ",))[0] if self.currency else ""


def without_currency(text: str) -> tuple[str, str]:
    """Return the code of the currency that some text names, if any, and the rest of the text."""
    for code, pattern in _CURRENCY_NAMES.items():
        if pattern.search(text):
            return code, pattern.sub(" ", text)
    return "", text


def says_percent(text: str) -> bool:
    """Return whether some text speaks of percent. ``Rice, 5% broken`` does not."""
    return bool(_PERCENT.search(text))


def is_counted(unit: str) -> bool:
    """Return whether a unit is one of money, people or goods.

    An unknown word may be that of a score.
    """
    meaning = Unit.of(unit)
    return bool(meaning.currency or meaning.scale > 1 or _COUNTED.search(unit))


def split_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit. A heading that is only a unit stays whole.

    ``Exports (million USD)`` and ``Exports_musd`` both give ``Exports`` and ``million USD``.
    """
    if found := _AFTER_CODE_NAME.search(heading):
        scale = (found["scale"] or "").lower()
        money = f"{_SCALE_LETTERS.get(scale, scale)} {(found['currency'] or '').upper()}"
        return heading[: found.start()] + heading[found.end() :], money.strip() or "%"
    rest, unit = split_written(heading)
    return (rest, unit) if rest else (heading, "")


@lru_cache(maxsize=4096)
def split_written(text: str) -> tuple[str, str]:
    """Split off the unit that some text gives in brackets or at its end."""
    if (found := _AFTER_NAME.search(text)) and not _is_code(found["inside"] or found["last"]):
        rest = text[: found.start()] + text[found.end() :]
        return rest.strip(" ,"), found["inside"] or found["last"]
    return text, ""


def _is_code(word: str) -> bool:
    """Return whether a short scale word in capitals is a place's code: ``Venezuela, RB``."""
    return len(word) <= 3 and word.isupper() and word.lower() in SCALES


def named_in(text: str) -> str:
    """Return the unit that a label names or is, if any.

    A currency alone may be a series of rates.
    """
    alone = _ALONE.fullmatch(text) if len(text) <= _LONGEST else None
    return alone["unit"] if alone and not _is_code(text) else split_written(text)[1]


def is_unit(text: str) -> bool:
    """Return whether a label is a unit and nothing more."""
    return bool(named_in(text)) and split_written(text)[0] in ("", text)


def is_only_unit_words(text: str) -> bool:
    """Extend `is_unit` to ``persons`` or ``USD``, which elsewhere may name a series."""
    return len(text) <= _LONGEST and bool(_WORDS_ALONE.fullmatch(text))


def stated(text: str) -> str:
    """Return the unit in a cell that is said to hold one. A bare code number is none.

    Of several, as for values and their growth, the first is that of the values.
    """
    first, *others = _NEXT_UNIT.split(text)
    text = (others and named_in(first)) or re.sub(r"^[(\[](.*)[)\]]$", r"\1", first)
    is_worded = any(map(str.isalpha, text)) or "%" in text
    return text if is_worded and len(text) <= _LONGEST else ""
