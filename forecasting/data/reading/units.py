"""Units in headings and titles, and which of them mean that values cannot be added up."""

import re

_MEASURES = (
    r"thousands?|millions?|billions?|trillions?|ribu(an)?|juta(an)?|mil[iy]ar|triliun|mn|bn|mio|"
    r"millones|milliers|miles de|tausend|millionen|'?000s?|tonnes?|tons?|kg|kilograms?|"
    r"per ?cent|persen|pct|%|(?:us|a|s|nz)? ?\$|[€£¥]|[千万百億]+[人円]|(พัน|ล้าน)(คน|บาท)"
)
_NOUNS = (
    r"usd|eur|gbp|idr|aud|jpy|rp|rm|rupiah|dollars?|dolar|euros?|yen|baht|ringgit|"
    r"persons?|people|orang|jiwa|kunjungan|visits|nights|malam|hari|days|[人円]|คน|บาท"
)
_FILLERS = r"of|de|us|as|u\.s\.|fob|cif|metric|m|10+"
_WORD = rf"(?:{_MEASURES}|{_NOUNS})(?![^\W\d_])\.?"
_UNIT = rf"(?:(?:{_FILLERS}) )*{_WORD}(?: ?(?:{_WORD}|(?:{_FILLERS})\b))*"
_IN = r"(?:in|dalam|en) "
_AFTER_NAME = re.compile(
    rf" ?[(\[](?:{_IN})?(?P<inside>{_UNIT})[)\]]|(?:[,;:] (?:{_IN})?| {_IN})(?P<last>{_UNIT})$",
    re.IGNORECASE,
)
_ALONE = re.compile(rf"(?=.*(?:{_MEASURES}))(?:{_IN})?(?P<unit>{_UNIT})", re.IGNORECASE)
_WORDS_ALONE = re.compile(rf"[(\[]?(?:{_IN})?{_UNIT}[)\]]?", re.IGNORECASE)
_NEXT_UNIT = re.compile(r"(?i)、|(?:[,;]| and| dan) ?(?=[^,;]*(?:%|per ?cent|persen))")
_RATE = re.compile(
    r"(?<!\d)(?<!\d )%|\b(per ?cent(age)?|pct|persen(tase)?|rates?|ratios?|shares?|index|indices|"
    r"average|mean|median|growth|yoy|inflation|occupancy|per (capita|kapita|[\d,.]+)|"
    r"(?<!current )(?<!constant )(?<!market )prices?|harga(?! (berlaku|konstan))|"
    r"tingkat|rasio|pangsa|peran(an)?|andil|indeks|ihk|cpi|rata|kurs|inflasi|pertumbuhan|tpk|"
    r"okupansi|(peng)?hunian|taux|tasa|taxa|anteil|quote|indice|índice)\b|[率比]$|指数|ร้อยละ|อัตรา",
    re.IGNORECASE,
)
_LONGEST = 60  # characters of a unit, or of a label that names a measure rather than a product


def split(text: str) -> tuple[str, str]:
    """``Exports (million USD)`` as ``Exports`` and ``million USD``."""
    if found := _AFTER_NAME.search(text):
        rest = text[: found.start()] + text[found.end() :]
        return rest.strip(" ,"), found["inside"] or found["last"]
    return text, ""


def named_in(text: str) -> str:
    """The unit that a label names or is, if any. A currency alone may be a series of rates."""
    alone = _ALONE.fullmatch(text) if len(text) <= _LONGEST else None
    return alone["unit"] if alone else split(text)[1]


def is_unit(text: str) -> bool:
    return bool(named_in(text)) and split(text)[0] in ("", text)


def is_only_unit_words(text: str) -> bool:
    """Also for ``persons`` or ``USD``, which elsewhere may name a series."""
    return len(text) <= _LONGEST and bool(_WORDS_ALONE.fullmatch(text))


def stated(text: str) -> str:
    """The unit in a cell that is said to hold one. A bare code number is none.

    Of several, as for values and their growth, the first is that of the values.
    """
    first, *others = _NEXT_UNIT.split(text)
    text = (others and named_in(first)) or re.sub(r"^[(\[](.*)[)\]]$", r"\1", first)
    is_worded = any(map(str.isalpha, text)) or "%" in text
    return text if is_worded and len(text) <= _LONGEST else ""


def is_rate(text: str) -> bool:
    """Whether a label, unit or title speaks of a rate, share, price, average or index."""
    return bool(_RATE.search(text.replace("_", " ")))


def names_rate(label: str) -> bool:
    """`is_rate` for a label, in which a long description of goods may use such a word by chance."""
    return len(label) <= _LONGEST and is_rate(label)
