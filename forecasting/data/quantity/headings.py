"""What the words of a heading say that a series measures.

A heading is a head noun with qualifiers, and only the head says what is measured. English puts it
last in its phrase (``export price``), and Indonesian puts it first (``harga ekspor``). A phrase
after a preposition counts only if those before it say nothing, and a breakdown
(``by price class``) or a valuation (``at current prices``) never does.
"""

import re
from functools import lru_cache
from typing import Literal, TypeAlias

from forecasting.data.quantity.units import BASE_YEAR, CURRENCY, CURRENCY_CODES, MEASURES, PEOPLE

# An amount is a flow and a stock is a count on one date. A share is a part of a whole, a ratio is
# a percentage that can pass 100, and a change can also be negative. A rate is any of the last four.
Sense: TypeAlias = Literal[
    "amount", "balance", "stock", "level", "signed level", "share", "ratio", "change", "rate"
]
PERCENTAGES = ("share", "ratio", "change")
ADDABLE = ("amount", "balance", "stock")

_HEAD_LAST: dict[Sense, str] = {
    "amount": (
        r"arrivals?|departures?|visits?|visitors?|tourists?|passengers?|guests?|nights?|trips?|"
        r"stays|flights?|exports?|imports?|sales|receipts?|revenues?|earnings|turnover|spending|"
        r"spend|expenditures?|consumption|production|output|throughput|traffic|cargo|freight|"
        r"shipments?|(?:in|out)?flows?|incurrence|acquisitions?|purchases|remittances?|payments?|"
        r"transactions?|gdp|gross domestic product|value added|"
        r"(?<=^ )(?:credit|debit)$|investment|formation|births|deaths|bookings?|rainfall|"
        r"precipitation|sold|traded"
    ),
    "balance": (
        r"balances?|surplus|deficit|(?:output|trade) gap|profits?|(?:current|capital|"
        r"financial) account|net lending|"
        r"errors and omissions|(?:changes?|increase) in (?:inventories|stocks|reserves)"
    ),
    "stock": (
        r"population|inhabitants|reserves|reserve assets|(?<!rolling )(?<!live )stocks?|"
        r"inventor(?:y|ies)|debt|outstanding|positions?|money supply|(?:broad|narrow|base) money|"
        r"deposits|assets|liabilities|(?:un)?employment|employees|employed|unemployed|"
        r"labou?r force|"
        r"capitali[sz]ation|establishments|bed ?places|available rooms|rooms available|subscribers|"
        r"(?:cash|account) balances"
    ),
    "level": (
        r"prices?|index|indexes|indices|[cp]pi|hicp|deflator|(?:exchange|room|daily|"
        r"freight) rates?|"
        r"fares?|tariffs?|wages?|salary|length of stay|unit values?|terms of trade|revpar|adr|"
        r"density|expectancy|pmi|[nr]eer"
    ),
    "signed level": r"temperatures?|(?:confidence|sentiment|climate) indicator|spreads?",
    "share": (
        r"shares?|proportion|occupancy|load factor|utili[sz]ation|"
        r"(?:unemployment|employment|participation|poverty|literacy|vacancy) rates?"
    ),
    "change": (
        r"growth|changes?|inflation|yields?|contributions? to|"
        r"(?:interest|policy|lending|deposit|bi|repo|discount|market|bill)[- ]rates?|rate of change"
    ),
    "rate": r"rates?|ratios?",
}
_HEAD_FIRST: dict[Sense, str] = {
    "amount": (
        r"kunjungan|kedatangan|keberangkatan|wisman|wisnus|wisatawan|turis|penumpang|tamu|"
        r"perjalanan|penerbangan|ekspor|impor|penjualan|penerimaan|pendapatan|pengeluaran|belanja|"
        r"konsumsi|produksi|devisa|transaksi|pdr?b|produk domestik|investasi|bongkar|muat|omzet|"
        r"curah hujan|luas panen|arus|aliran|pembentukan modal|realisasi"
    ),
    "balance": (
        r"neraca|saldo|defisit|laba|selisih|transaksi (?:berjalan|modal|finansial)|"
        r"perubahan (?:inventori|stok|persediaan)"
    ),
    "stock": (
        r"penduduk|populasi|cadangan|stok|persediaan|posisi|h?utang|uang (?:beredar|primer|kartal)|"
        r"simpanan|dana pihak ketiga|aset|angkatan kerja|tenaga kerja|pekerja|kapitalisasi|"
        r"baki debet|pengangguran|jumlah tempat tidur|kamar tersedia"
    ),
    "level": (
        r"harga|indeks|ihk|ihpb|ihsg|ntp|kurs|jisdor|nilai tukar|tarif|upah|gaji|kepadatan|"
        r"lama (?:menginap|tinggal)|rlmt?|garis kemiskinan|harapan hidup|indice|índice"
    ),
    "signed level": r"suhu|saldo bersih tertimbang",
    "share": (
        r"pangsa|peran(?:an)?|proporsi|porsi|distribusi|kontribusi|okupansi|(?:peng)?hunian|tpk|"
        r"tptt?|tpak|keterisian|utilisasi|tingkat (?:pemakaian|pengangguran|kemiskinan|"
        r"partisipasi)|anteil"
    ),
    "change": r"pertumbuhan|perubahan|kenaikan|[di][en]flasi|andil|suku bunga|imbal hasil",
    "rate": r"tingkat|rasio|laju|taux|tasa|taxa|quote",
}
_SENSES = [*_HEAD_FIRST, *_HEAD_LAST]
_NOUNS = [
    re.compile(rf"\b(?:{nouns})\b") for nouns in (*_HEAD_FIRST.values(), *_HEAD_LAST.values())
]
_ANY_NOUN = re.compile(rf"\b(?:{'|'.join([*_HEAD_FIRST.values(), *_HEAD_LAST.values()])})\b")
_UNSPACED: dict[Sense, re.Pattern[str]] = {
    "level": re.compile("指数|価格"),
    "change": re.compile("(伸|増減|成長)率|前[年月].*比"),
    "rate": re.compile("[率比]$|ร้อยละ|อัตรา"),
}

_VALUATION = re.compile(
    r"\b(?:(?:at|in) )?(?:current|constant|basic|chained|(?<=.)fob|(?<=.)cif|previous year'?s?|"
    r"(?<=at )market|"
    r"(?<=at )producers?'?)(?: \d{4})?(?: market)? prices?\b|\b(?:at|in) \d{4} prices\b|"
    r"\b(?:atas dasar harga \w+|harga (?:berlaku|konstan)|(?<=.)harga (?:pasar|fob|cif))\b|"
    r"\b\w+[- ](?:adjusted|linked|weighted)\b|\b(?:fixed|floating)[- ]rate\b|"
    r"\bbalance of payments\b|"
    r"\bneraca pembayaran\b(?= ?[:,·-]| indonesia ?[:,·-])"
)
_TIER = re.compile(
    r"\btingkat (?:nasional|prop?v?insi|kab\w*|kota|kecamatan|desa|daerah|regional|wilayah|dunia|"
    r"pusat|pendidikan|petani|eceran|grosir|produsen|konsumen|i+)\b"
)
_BREAKDOWN = re.compile(
    r"\b(?:by|menurut|berdasarkan|excluding|including|tanpa|selain)\b[^,;:·()]*"
)
_PART_END = re.compile(r"[,;:·()\[\]|]| [-–] ")
_PHRASE_END = re.compile(
    r"[&/]|\b(?:of|in|on|at|to|from|for|with|and|as|per|"
    r"dan|di|ke|dari|pada|untuk|dalam|melalui|terhadap|thd|atas|yang)\b"
)
_PERIODS = {
    "day": "day|d|hari",
    "week": "week|minggu",
    "month": "month|bulan",
    "quarter": "quarter|triwulan|kuartal",
    "year": "year|annum|tahun",
}
_DIVISOR = re.compile(
    rf"(?:\bper |/ ?)(?:(?:metric|cubic|square|fine|international|current) )*(?:{MEASURES}|"
    rf"(?i:{CURRENCY})|{PEOPLE}|[ck]apita|head|inhabitant|penduduk|"
    r"household|employee|worker|pekerja|trip|stay|night|malam|(?:available )?room|kamar|bed|seat|"
    r"unit|share|saham|hour|jam|10[0,. ]*0|thousand|ribu)(?![^\W\d_])|\bper[ck]apita\b"
)
_CHANGE = re.compile(
    r"\b(?:yoy|qoq|mtm|ctc|[ymqc][- /](?:(?:o|on|to|t)[- ])?[ymqc]|"
    r"(year|month|quarter)[- ](?:on|over|to)[- ]\1)\b|\bmom\b|(?:%|percent(?:age)?) ch(?:ange|g)\b"
)
_COMPARED = re.compile(
    r"(?:(?:%|\bpercent(?:age)?|\bpersen|\bpct|\bshare) (?:of|dari)|\bterhadap|\bthd) "
    r"(?:\w+ )?(?:(?:19|20)\d\d|gdp|gross domestic|gni|pdr?b|target|budget|anggaran|"
    r"plan|normal|pre[- ]?(?:covid|pandemic|vious)|same|last|base\w*|\w+ (?:lalu|sebelumnya))\b|"
    r"% ?(?:gdp|pdb)\b|\b(?:vs|versus|relative to|compared (?:to|with)|dibanding\w*|recovery|"
    r"pemulihan|capaian|achievement)\b"
)
_PART = re.compile(r"(?:%|\b(?:percent(?:age)?|pct) )\s*(?:of|dari)\b|\bpersentase \w")
_AVERAGE = re.compile(r"\b(?:average|avg|mean|median|rata|rerata)\b")
_ON_A_DATE = re.compile(
    r"\bend[- ]of[- ](?:the )?(?:period|month|quarter|year)|\bakhir (?:periode|bulan|tahun)\b"
)
_COUNT = re.compile(r"\b(?:number of|jumlah|banyaknya|volume|nilai(?! tukar)|value|berat)\b")
_NET = re.compile(r"\bnet\b(?! (?:weight|mass|sales))|(?<!berat )\bnett?o\b")
_DIFFERENCE = re.compile(r"\b(?:changes?|growth|perubahan|kenaikan|pertumbuhan)\b")
_CONJUNCTION = re.compile(r"&|\b(?:and|dan|serta)\b")
_POINTS = re.compile(r"\bper annum\b|\bp\.a\b|\bpoints?\b|\bpoin\b")
_VERSUS = re.compile(r"\b(?:vs|versus|compared|dibanding)")
_HEAD = 60  # characters
_CURRENCY_PAIR = re.compile(rf"(?i)\b(?:(?:{'|'.join(CURRENCY_CODES)}) ?){{2}}\b")
_INDEX = re.compile(BASE_YEAR)
_TRADE = re.compile(
    r"\b(exports?|imports?|sales|receipts|revenue|production|ekspor|impor|penjualan|devisa|"
    r"produksi)\b"
)
_VISITS = re.compile(rf"\b(?:{PEOPLE}|nights)\b")


def plain(text: str) -> str:
    """Return a heading in the form in which it is searched."""
    return " ".join(text.casefold().replace("_", " ").split())


@lru_cache(maxsize=4096)
def sense_of(heading: str, period: str = "", is_percent: bool | None = None) -> Sense | None:
    """Return what a heading says is measured, or None if it says nothing.

    Args:
        heading: A name, a title or a unit.
        period: The calendar's unit, such as "month". Barrels per day are then an average.
        is_percent: Whether the stated unit is percent, if there is one. It rules some senses out.
    """
    text = plain(heading)
    if is_percent is not False and _CHANGE.search(text):
        return "change"
    kept = _BREAKDOWN.sub(",", _TIER.sub(",", _VALUATION.sub(" ", text)))
    senses = _heads(kept, is_percent)
    head = senses[0] if senses else None
    if is_percent:
        return _percentage(text, senses)
    if head == "rate":  # a growth rate is a growth, and tingkat hunian is an occupancy
        head = senses[1] if senses[1:] and senses[1] in PERCENTAGES else "level"
    if head in PERCENTAGES:
        return "ratio" if head == "share" and _COMPARED.search(text) else head
    if _INDEX.search(text) and is_percent is None:
        return "level"
    if _AVERAGE.search(kept) or _is_divided(text, period):
        return "signed level" if head in ("balance", "signed level") else "level"
    return "stock" if head in (None, "amount") and _ON_A_DATE.search(text) else head


def abridged(label: str) -> str:
    """Cut off the end of a long description of goods, which may use any word by chance."""
    short_parts = (part for part in label[_HEAD:].split(",")[1:] if len(part.split()) <= 2)
    cut = label[:_HEAD] + re.split(r"\W", label[_HEAD:], maxsplit=1)[0]
    return ",".join([cut, *short_parts])


def says_count(heading: str) -> bool:
    """Return whether a heading calls itself a number or a value of something, not a rate."""
    return bool(_COUNT.search(plain(heading)))


def names_several(title: str) -> bool:
    """Return whether a title joins an amount with another thing: ``Prices and production``."""
    return any(sense_of(part) in ADDABLE for part in _CONJUNCTION.split(plain(title))[1:])


def is_about_trade(heading: str) -> bool | None:
    """Return True for a heading of goods or money, False for one of visitors, or else None."""
    text = plain(heading)
    return False if _VISITS.search(text) else True if _TRADE.search(text) else None


def counted_thing(heading: str) -> str:
    """Return the amount that a heading names, such as ``export``, or else an empty text.

    Every word for people who come gives ``people``.
    """
    nouns = _longest_nouns(plain(abridged(heading)))
    amounts = (noun[0] for noun in nouns if _SENSES[_NOUNS.index(noun.re)] == "amount")
    things = {"people" if re.fullmatch(PEOPLE, it) else it.removesuffix("s") for it in amounts}
    return min(things - {"people"} or things, default="")  # "guest nights" are nights


def _heads(text: str, is_percent: bool | None) -> list[Sense]:
    """Return the senses of a heading's nouns, from its head noun to its last qualifier.

    Commas and brackets set parts side by side, as in ``Exports, price index``. There a price or a
    rate prevails, and otherwise the last part, which is the narrowest.
    """
    parts = list(filter(None, map(_senses_in, _PART_END.split(text)[::-1])))
    parts.sort(key=lambda senses: senses[0] in ADDABLE)
    senses: list[Sense] = [sense for part in parts for sense in part]
    if _NET.search(text):
        senses = ["balance" if sense == "amount" else sense for sense in senses or ["amount"]]
    if is_percent is False and senses:
        # A change in dollars is a flow of either sign, unless it is that of a price.
        if senses[0] == "change" and _DIFFERENCE.search(text):
            return ["signed level" if "level" in senses else "balance"]
        return [sense for sense in senses if sense not in PERCENTAGES]
    return senses


@lru_cache(maxsize=4096)
def _senses_in(part: str) -> tuple[Sense, ...]:
    nouns = _longest_nouns(part)
    if not nouns:
        return tuple(sense for sense, pattern in _UNSPACED.items() if pattern.search(part))
    ends = [end.start() for end in _PHRASE_END.finditer(part)]

    def rank(noun: re.Match[str]) -> tuple[int, bool, int]:
        start, is_first = noun.start(), _NOUNS.index(noun.re) < len(_HEAD_FIRST)
        return sum(end < start for end in ends), not is_first, start if is_first else -start

    return tuple(_SENSES[_NOUNS.index(noun.re)] for noun in sorted(nouns, key=rank))


def _longest_nouns(text: str) -> list[re.Match[str]]:
    """Return the nouns of a text. ``Exchange rate`` is one noun, and holds no ``rate``."""
    nouns, place = [], 0
    while first := _ANY_NOUN.search(text, place):
        matches = filter(None, (pattern.match(text, first.start()) for pattern in _NOUNS))
        nouns.append(max(matches, key=re.Match.end))
        place = nouns[-1].end()
    return nouns


def _is_divided(text: str, period: str) -> bool:
    """Return whether a ``per`` divides, as in ``per tonne``, unlike ``per port``."""
    if "per" not in text and "/" not in text:
        return bool(_CURRENCY_PAIR.search(text))
    shorter = list(_PERIODS)[: list(_PERIODS).index(period)] if period else []
    words = "|".join(_PERIODS[unit] for unit in shorter)
    is_a_pace = bool(words and re.search(rf"(?:\bper |/ ?)(?:{words})\b", text))
    return is_a_pace or bool(_DIVISOR.search(text))


def _percentage(text: str, senses: list[Sense]) -> Sense | None:
    """Return which percentage a heading means, when its values are known to be in percent."""
    named = next((sense for sense in senses if sense in PERCENTAGES), None)
    if named == "change" or _POINTS.search(text):
        return "change"
    if _COMPARED.search(text):
        return "change" if "balance" in senses or _VERSUS.search(text) else "ratio"
    if named or _PART.search(text):
        return "share"
    if not senses:
        return None
    # Exports in percent may be their growth or their share, so neither bound is safe.
    return "ratio" if senses[0] == "rate" else "change"
