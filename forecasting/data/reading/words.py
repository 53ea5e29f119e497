"""The vocabulary of headings, in English and Indonesian."""

import re

from forecasting.data.reading.dates.stamps import UNKNOWN, year_alone


def _caseless(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def _whole(words: str) -> re.Pattern[str]:
    """A heading made of these words alone, as in ``Bulan / Month``."""
    return re.compile(rf"[\W_]*(?:(?:{words})(?![a-z])[\W_]*)+", re.IGNORECASE)


_UNITS = {
    "year": "years?|yr|tahun|thn|th",
    "quarter": "quarters?|qtr|q|triwulan|kuartal|tw",
    "month": "months?|mon|mo|bulan|bln",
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
SUBJECT = _whole(
    "country|negara|geo|region|wilayah|provinsi|province|origin|asal|nationality|kebangsaan|"
    "series|variable|indicator|commodity|komoditas|product|location|ref_area|unique_id|name"
)
UNIT = _caseless(r"unit|satuan|currency")
REMARK = _caseless(r"flag|status|\bnotes?\b|footnote|comment|remark|catatan|^ket\b")
CODE = _caseless(r"(?<![a-z])(code|kode|id|hs|sitc)(?![a-z])")
TOTAL = _caseless(
    r"total|jumlah|\bsum\b|annual|tahunan|average|\bmean\b|rata|growth|pertumbuhan|perubahan|change"
)
GROWTH = _caseless(
    r"[\W\d]*(?:(?:growth|rate|change|pertumbuhan|perubahan|perub|laju|yoy|mom|y-on-y|m-to-m|"
    r"persen|percent|thd|terhadap|vs|selisih|伸率)\b[\W\d]*)+|\W*%\W*"
)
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
INDONESIAN = _caseless(
    r"\b(bulan|tahun|tanggal|periode|jumlah|nilai|wis\w+|ekspor|impor|januari|mei|agustus)\b"
)

_YEAR = re.compile(r"(?<![\d.,])(?:1[89]|20)\d\d(?!\d|[.,]\d)")
_BASE_YEAR = _caseless(r"\d{4}\s*=\s*100|(constant|konstan|base|dasar|seri\b)\D{0,8}\d{4}")


def years_in(text: str) -> set[int]:
    """The years that some text mentions, apart from the base year of an index."""
    return {int(year) for year in _YEAR.findall(_BASE_YEAR.sub("", text))}


def without_years(text: str) -> str:
    """``Arrivals, 2004-2012`` as ``Arrivals``, so that the parts of one series share a name."""
    if year_alone(text) != UNKNOWN:
        return ""
    if not years_in(text):
        return text
    year = rf"{_YEAR.pattern}(?:/\d\d\b)?(?:\*+\)?)?"
    span = rf"(?:\b(?:tahun|year|in) )?{year}(?:\s*(?:-|–|/|to|s\.?d\.?)\s*{year})?"
    text = re.sub(rf"\({span}\)|{span}", "", text, flags=re.IGNORECASE)
    return " ".join(text.split()).strip(" ,-–_:/")


def is_code(text: str) -> bool:
    """Whether a label is an identifier like ``IDN`` or ``A85375``, which makes a poor name."""
    return bool(re.fullmatch(r"[A-Z]{1,4}|[\W\d]+|[A-Z]*[\d_.][A-Z\d_.]*", text))
