"""The vocabulary of headings: English, Indonesian, and the commonest words of some others."""

import re
import unicodedata

from forecasting.data.reading.dates.stamps import UNKNOWN, gregorian, year_alone

JOINER = " · "  # between the labels of a name


def _caseless(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def _whole(words: str) -> re.Pattern[str]:
    """Return a pattern for a heading made of these words alone, as ``Bulan / Month`` is."""
    return re.compile(rf"[\W_]*(?:(?:{words})(?![a-z])[\W_]*)+", re.IGNORECASE)


_UNITS = {
    "year": "years?|yr|tahun|thn|th|años?|année|annee|jahr|anno|ano|jaar|rok|yıl|năm|год|年|연도|"
    r"ปี|พ\.ศ",
    "quarter": "quarters?|qtr|q|triwulan|kuartal|tw",
    "month": "months?|mon|mo|bulan|bln|mes|mês|mois|monat|mese|maand|tháng|месяц|月|월|เดือน",
    "week": "weeks?|wk|minggu|pekan",
    "day": "days?|dy|hari|tanggal|tgl",
}
_DECOR = "ke|no|num|number|of|id|kode|code"
YEAR, QUARTER, MONTH, WEEK, DAY = (
    re.compile(rf"(?=.*(?:{unit})){_whole(f'{unit}|{_DECOR}').pattern}", re.IGNORECASE)
    for unit in _UNITS.values()
)
TIME = _whole("|".join(_UNITS.values()) + "|dates?|time|periode?|waktu|observation|ref|ds|dan|and")
COUNTER = _whole(r"no|nr|nomor|nomer|urut|n|t|i|id|idx|row|rownames|obs|unnamed: \d+")
VALUE = _whole("obs_value|observation value|values?|nilai")
_SUBJECTS = {
    "place": "country|negara|geo|origin|asal|nationality|kebangsaan|location|ref_area|partner|"
    "destination|tujuan|market",
    "region": "region|wilayah|provinsi|province",
    "port": "port|pelabuhan|pintu|masuk|gate",
    "product": "commodity|komoditas|product",
    "": "series|variable|indicator|unique_id|name|of",
}
SUBJECT = _whole("|".join(_SUBJECTS.values()))
GROUP = _whole("region|wilayah|kawasan|continent|benua|group|kelompok")
UNIT = _caseless(r"unit|satuan|currency")
UNIT_NAME = _whole("units?(?: of measure(?:ment)?)?|satuan|currency|unité|unidad|einheit|単位|หน่วย")
SOURCE = _whole("(?:data )?sources?|sumber(?: data)?|quelle|fuente|fonte|bron|出典|出所|資料|ที่มา")
TITLE = _whole("title|judul|dataset")
INDICATOR = _whole("(?:indicator|series|variable)(?: name)?|indikator|measure")
REMARK = _caseless(r"flag|status|\bnotes?\b|footnote|comment|remark|catatan|^ket\b")
CODE = _caseless(r"(?<![a-z])(code|kode|id|hs|sitc)(?![a-z])")
CODE_COLUMN = re.compile(r"(?i:(code|kode|[ _]id)$|^(code|kode)\b)|[a-z]I[dD]$")
_TOTALS = (
    "totals?|totale?s?|totaal|totalt|totaux|jumlah|(?:ins)?gesamt|summe|ensemble|razem|"
    "ogółem|celkem|toplam|yhteensä|összesen|итого|всего|σύνολο|tổng(?: số| cộng)?|รวม(?:ทั้งหมด)?|"
    "[合総总總][計计数]|[합총]계"
)
EVERYTHING = _whole(
    f"(?:grand |sub-? ?)?(?:{_TOTALS})|all|world|dunia|semua|seluruh(?:nya)?|keseluruhan|計"
)
SOME_TOTAL = _caseless(rf"(?<![^\W\d_])(?:sub)?(?:{_TOTALS})(?![^\W\d_])|^(all|seluruh|semua) |計$")
SO_FAR = _caseless(
    r"\bytd\b|year.to.date|[ck]umul|acumul|\bs[./] ?d\b|累[計计]|누계|สะสม|"
    r"\bjan[a-z]*\.? ?(-|–|to|s\.?d\.?) ?[a-z]{3}"
)
TOTAL = _caseless(
    rf"total|jumlah|{SOME_TOTAL.pattern}|{SO_FAR.pattern}|\bsum\b|annual|tahunan|average|\bmean\b|"
    r"rata|growth|pertumbuhan|perubahan|change"
)
REST = _caseless(r"(?<![^\W_])(?:others?|rest|lain(?:nya)?)(?![^\W_])|その他")
GENERIC = _caseless(rf"{SOME_TOTAL.pattern}|^(others?|rest|lain(nya|-lain)?|その他)$")
GROWTH = _caseless(
    r"[\W\d]*(?:(?:growth|rate|change|pertumbuhan|perubahan|perub|laju|yoy|mom|y-on-y|m-to-m|"
    r"persen|percent|thd|terhadap|vs|selisih|伸率)\b[\W\d]*)+|\W*%\W*"
)
_SHARE = _caseless(
    r"\b(shares?|peran(an)?|pangsa|porsi|kontribusi|rank|peringkat|min|max|maks)\b|%"
)
_CONTINUED = r"\W*\b(continued|cont'?d|cont|lanjutan|sambungan|suite|fortsetzung)\b\W*"
CONTINUED = _caseless(_CONTINUED)
PAGE = _caseless(rf"\W*(page|hal(aman)?|hlm|seite|página)[\W\d]*((of|dari)[\W\d]*)?|{_CONTINUED}")
CONNECTIVE = _caseless(
    "a[tn]|and|by|for|from|in|of|on|per|the|through|to|via|who|with|&|"
    "dan|dari|di|ke|melalui|menurut|pada|untuk|yang|dalam|berdasarkan|de|des|du|et|par|por|und|nach"
)
WEEK_START = _caseless(
    r"(weeks?|wk)[\W_]*(start|begin|commenc|of\b)|(start|beginning)[\W_]+(of|date)|^(start|from)$|"
    r"^w/?[cb]\b|mulai|awal (minggu|pekan)"
)
WEEK_END = _caseless(
    r"(weeks?|wk)[\W_]*end|end[\W_]+(of|date)|^w/e\b|berakhir|akhir (minggu|pekan)"
)
DATA_TYPE = _whole(
    "(?:raw|original|actual|observed|trend|(?:not |non-?)?(?:seasonally )?(?:un)?adjusted|n?sa)"
    "(?: (?:figures?|data|series|values?))?|(?:angka|data) asli|原数値"
)
EXPORTS = _caseless(r"(?<!re-)(?<!re)e(x|ks)por|ausfuhr|輸出|出口|(^|· )X\b")
OTHER_FLOWS = _caseless(
    r"impor|einfuhr|輸入|进口|(^|· )R?M\b|balance|neraca|surplus|total trade|"
    r"total perdagangan"
)
WORTH = _caseless(
    rf"{EXPORTS.pattern}|val(ue|or|eur)|nilai|wert|fob|cif|usd|\$|€|\beur|\b(rp|idr|rupiah)\b|金額"
)
WEIGHT = _caseless(
    r"weight|wgt|berat|bobot|volume|quantit|qty|kuantitas|menge|数量|\b(kg|kilo\w*|ton(ne)?s?)\b"
)
TABLE_NUMBER = _caseless(r"\b(tab[el]{2}|report|laporan|no)\W*\d\d?(\.\d+)*\b(?![-/])")
FISCAL_YEAR = _caseless(r"\bFY\b|year|tahun")
METADATA = _caseless(r"freq|frekuensi|source|sumber|publisher|query|saved|updated|decimals")
DESCRIPTION = _whole(
    "description|desc|label|name|uraian|deskripsi|nama|commodity|komoditas|product"
)
BARE_CODE = _whole(r"code|kode|id|hs|sitc|\d+|digit")
ABOUT_THE_FILE = _caseless(
    r"series (start|end)|release|updated?\b|diperbarui|rilis|extracted|published|vintage"
)
ABOUT_THE_RECORD = _caseless(
    r"created|modified|updated|inserted|entered|upload|input|dibuat|diubah"
)
ASIDE = _caseless(
    r"\W*(source|sumber|note|catatan|keterangan|(last )?update|diperbarui|release|download|"
    r"diunduh|diakses|extracted|data extracted|copyright)"
)
BANNER = _caseless(
    r"^\W*(https?://|www\.|©)|all rights reserved|\b(downloaded|diunduh|téléchargé|descargado)\b|"
    r"\b(generated|exported|extracted|retrieved|printed|accessed|created|dicetak|diakses|dibuat)"
    r"(:| (on|at|by|from|with|pada|dari|oleh)\b| \d).*(\d[-/.:]\d|\d \w+ \d{4}|\w\.[a-z]{2})"
)
ANY_SHEET = _caseless(
    r"((work)?sheet|lembar|table|tabel|data|hoja|feuil(le)?|tabelle|planilha|foglio|blad|лист|"
    r"シート|工作表|untitled|download|report|results?)[ _]?\(?\d*\)?"
)
CONTENTS = _whole(
    "(?:table of )?contents?|toc|daftar (?:isi|tabel)|inhalt|sommaire|contenido|"
    "目次|read ?me|metadata"
)
FRONT_MATTER = _whole("index|indeks|overview|cover|sampul|notes?|catatan|info|about")
INDONESIAN = _caseless(
    r"\b(bulan|tahun|tanggal|periode|jumlah|nilai|wis\w+|ekspor|impor|januari|mei|agustus)\b"
)

_YEAR = re.compile(r"(?<![\d.,])(?:1[89]|20)\d\d(?!\d|[.,]\d)")
_ANY_ERA = re.compile(r"(?<![\d.,])(?:1[89]|20|25)\d\d(?!\d|[.,]\d)")
_BUDDHIST = re.compile(r"[\u0e00-\u0e7f]|\bB\.?E\b")
_BASE_YEAR = _caseless(r"\d{4}\s*=\s*100|(constant|konstan|base|dasar|seri\b)\D{0,8}\d{4}")


_MARK_OR_POWER = re.compile(r"\(?([A-Za-z]|[IVX]+)[.)]|[\d.]+E[-+]\d+")
_IDENTIFIER = r"[A-Z]{1,4}|[\W\d]+|[A-Z]*-?[\d_.][A-Z\d_.-]*|(?=.*_)(?=.*\d)[A-Za-z\d_.]+"


def _year_pattern(text: str) -> re.Pattern[str]:
    return _ANY_ERA if _BUDDHIST.search(text) else _YEAR


def years_in(text: str) -> set[int]:
    """Return the years that some text mentions, apart from the base year of an index."""
    return {gregorian(int(year)) for year in _year_pattern(text).findall(_BASE_YEAR.sub("", text))}


def without_years(text: str) -> str:
    """Return ``Arrivals, 2004-2012`` as ``Arrivals``, so that a series' parts share a name."""
    if year_alone(text) != UNKNOWN:
        return ""
    if not years_in(text):
        return text
    year = rf"{_year_pattern(text).pattern}(?:/\d\d\b)?(?:\*+\)?|年|년)?"
    lead = r"(?:\b(?:tahun|year|in) |(?:ปี|พ\.ศ\.| )+(?=25))?"
    span = rf"{lead}{year}(?:\s*(?:-|–|/|to|s\.?d\.?)\s*{year})?"
    text = re.sub(rf"\({span}\)|{span}", "", text, flags=re.IGNORECASE)
    return " ".join(text.split()).strip(" ,-–_:/")


def subject_in(heading: str) -> str:
    """Return what a column of labels lists: a place, region, port or product."""
    found = (kind for kind, own in _SUBJECTS.items() if re.search(rf"(?i)\b({own})\b", heading))
    return next(found, "") if SUBJECT.fullmatch(heading) else ""


def is_title(text: str) -> bool:
    """Return whether a text over a table may say what it holds, unlike a note or a banner."""
    return not (ASIDE.match(text) or BANNER.search(text) or TIME.fullmatch(text) or text[0] in "*※")


def is_derived(label: str) -> bool:
    """Return whether a label names a figure worked out from others: a total, share or growth."""
    return bool(TOTAL.search(label) or GROWTH.fullmatch(label) or _SHARE.search(label))


def is_number(text: str) -> bool:
    """Return whether a label is a number, or only marks a place in a list."""
    return not any(map(str.isalpha, text)) or bool(_MARK_OR_POWER.fullmatch(text))


def key_of(name: str) -> str:
    """Return a key that ignores a name's capitals, spaces, stars and final stop."""
    return re.sub(r"[\s*]+|\.$", "", unicodedata.normalize("NFC", name.casefold()))


def is_code(text: str) -> bool:
    """Return whether a label is an identifier like ``IDN``, which makes a poor name."""
    return bool(re.fullmatch(_IDENTIFIER, text))
