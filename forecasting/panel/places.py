"""The countries that a heading names, such as the members of ASEAN for ``Wisman ASEAN``."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from babel import Locale

# A number is a region of the UN's M49 standard, whose names Babel has, as it has the countries'.
_MEMBERS = {
    "035|ASEAN|South East Asia": "BN ID KH LA MM MY PH SG TH TL VN",
    "030|North East Asia|Northeast Asia": "CN HK JP KP KR MN MO TW",
    "Greater China": "CN HK MO TW",
    "034|SAARC": "AF BD BT IN LK MV NP PK",
    "143": "KG KZ TJ TM UZ",
    "GCC|Gulf": "AE BH KW OM QA SA",
    "145|Middle East|Timur Tengah": "GCC AM AZ CY EG GE IL IQ IR JO LB PS SY TR YE",
    "142": "035 030 034 143 145",
    "Nordic|Nordics|Nordik|Scandinavia|Skandinavia": "DK FI IS NO SE",
    "Benelux": "BE LU NL",
    "EZ|Euro area": "Benelux AT BG CY DE EE ES FI FR GR HR IE IT LT LV MT PT SI SK",
    "EU|UE": "EZ CZ DK HU PL RO SE",
    "154": "Nordic EE GB IE LT LV",
    "039": "AL BA CY ES GR HR IT ME MK MT PT RS SI",
    "155|West Europe": "Benelux Nordic AT CH DE ES FR GB GR IE IT LI PT",
    "151|East Europe": "AL BA BG BY CZ EE HR HU LT LV MD ME MK PL RO RS RU SI SK UA",
    "150": "154 039 155 151 143 AD AM AZ GE IL MC SM TR XK",
    "003|021|NAFTA|USMCA": "CA MX US",
    "005|Mercosur": "AR BO BR CL CO EC GY PE PY SR UY VE",
    "419": "005 BB BS BZ CR CU DO GT HN HT JM MX NI PA PR SV TT",
    "019|America": "003 419",
    "009|Australasia|Pacific|Pasifik": "AU FJ FM GU KI MH MP NC NR NZ PF PG PW SB TO TV VU WS",
    "002": (
        "AO BF BI BJ BW CD CF CG CI CM CV DJ DZ EG ER ET GA GH GM GN GQ GW KE KM LR LS LY MA MG ML "
        "MR MU MW MZ NA NE NG RW SC SD SL SN SO SS ST SZ TD TG TN TZ UG ZA ZM ZW"
    ),
    "G7": "CA DE FR GB IT JP US",
    "BRICS": "AE BR CN EG ET ID IN IR RU ZA",
    "G20": "G7 EU AR AU BR CN ID IN KR MX RU SA TR ZA",
    "OECD": "G7 EU Nordic AU CH CL CO CR IL KR MX NZ TR",
    "RCEP": "035 AU CN JP KR NZ",
    "APEC": "RCEP 003 CL HK PE PG RU TW",
    "GB|UK|Britain|Inggris": "GB",
    "US|USA|AS|United States of America": "US",
    "KR|Korea": "KR",
    "CN|China|Cina": "CN",
    "HK|Hong Kong|Hongkong": "HK",
    "GR|EL": "GR",
    "TR|Turkey": "TR",
    "VN|Viet Nam": "VN",
    "MM|Myanmar": "MM",
    "AE|UAE|UEA": "AE",
}
_WORD = re.compile(r"G7|G20|[^\W\d_]+")
_LONGEST = 4  # words in a name
EXCEPT = re.compile(
    r"(?i)\b(?:non|extra|ex|excl\w*|except|without|outside|bukan|luar|selain|tanpa|kecuali)\b"
)


def countries_in(heading: str) -> frozenset[str]:
    """Return the ISO codes of the countries that a heading names, less any that it excepts."""
    named, *excepted = map(_named_in, EXCEPT.split(heading.replace("_", " ")))
    return named.difference(*excepted)


def _named_in(text: str) -> frozenset[str]:
    """The longest name counts, so that South Africa is not Africa. Two letters must be capitals."""
    words, found = _WORD.findall(text), frozenset[str]()
    while words:
        names = (" ".join(words[:count]) for count in range(_LONGEST, 0, -1))
        name = next((name for name in map(_key, names) if name in _places()), "")
        found, words = found | _places().get(name, set()), words[name.count(" ") + 1 :]
    return found


def _key(name: str) -> str:
    return name.casefold() if len(name) > 2 else name


@cache
def _places() -> dict[str, frozenset[str]]:
    named: list[Mapping[Any, str]] = [Locale(language).territories for language in ("en", "id")]
    places = {code: frozenset([code]) for code in named[0] if code.isalpha()}
    for names, members in _MEMBERS.items():
        countries = frozenset().union(*map(places.__getitem__, members.split()))
        places |= dict.fromkeys(names.split("|"), countries)
    by_name = {name: places[code] for it in named for code, name in it.items() if code in places}
    by_name |= {name: it for name, it in places.items() if not name.isdigit()}
    return {_key(" ".join(_WORD.findall(name))): it for name, it in by_name.items()}
