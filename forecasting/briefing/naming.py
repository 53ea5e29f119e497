"""Names for a reader: titles from what files call their columns, and known shocks."""

import re
from pathlib import PurePath

from forecasting.core.messages import Text, identifier, joined, named
from forecasting.data.quantity import CURRENCY_CODES, split_unit
from forecasting.data.reading.dates.stamps import MONTHS
from forecasting.data.shocks.shock import Shock, parse_period
from forecasting.i18n import say
from forecasting.project.project import Project

_CODE_NAME = re.compile(r"(?<![\w.=])[^\W_]+(?:_[^\W_]+)+(?![\w(])")
_CAPITALS = {*CURRENCY_CODES, "BPS", "GDP", "PDB", "CPI", "IHK", "TPK", "FOB", "UK", "NZ"}
_SAYS_NOTHING = {"value", "values", "y", "total", "jumlah", "nilai", "data", "series"}
_NOT_OF_A_TITLE = re.compile(r"(?i)[\d()]+|v\d+|to|from|copy|final|new|baru|data|book\d*|sheet\d*")
_LONGEST_CODE = 4  # letters in a file's name that is probably no word
_SEVERAL_FILES = re.compile(r"\.\w+, ")
# For a series of Bali: the months in which a fall is put down to an event, and its name,
# which a replay keeps in the project.
_IN_BALI = (
    ("2002-09", "2002-12", identifier("Bombing of 2002")),
    ("2005-09", "2005-12", identifier("Bombing of 2005")),
    ("2017-09", "2017-12", identifier("Agung eruption")),
)


def readable(name: str) -> str:
    """Return ``SVR with idr_per_usd`` as ``SVR with IDR per USD``, and other text unchanged."""

    def spaced(found: re.Match[str]) -> str:
        words = found[0].split("_")
        return " ".join(word.upper() if word.upper() in _CAPITALS else word for word in words)

    return _CODE_NAME.sub(spaced, name)


def series_name(project: Project) -> str:
    """Return the open series' name in words, without its unit."""
    name = readable(split_unit(project.series)[0])
    return name[:1].upper() + name[1:] if name.islower() and name[0].isalpha() else name


def title_of(project: Project) -> Text:
    """Return the user's title, or else one made from the names of the series and the file."""
    if title := project.setup.title.strip():
        return named(title)
    name = series_name(project)
    if not isinstance(sample := named(project.data.name), str):
        return joined([sample, name], ": ")
    stem = PurePath(project.file.first_name).stem
    words = [] if _SEVERAL_FILES.search(stem) else re.split(r"[\s_-]+", stem)
    words = [w for w in words if w and not (_NOT_OF_A_TITLE.fullmatch(w) or w.lower() in MONTHS)]
    file = readable("_".join(words))
    file = file[:1].upper() + file[1:]
    if len(words) < 2:  # one word is a poor title, but it says more than "Total" does
        return file if name.lower() in _SAYS_NOTHING and len(file) > _LONGEST_CODE else name
    if name.lower() in _SAYS_NOTHING or set(name.lower().split()) < set(file.lower().split()):
        return file
    return name if project.file.has_one_series else f"{file}: {name}"


def document_title(project: Project) -> str:
    """Return the title in the current language, with the series' name if it lacks that."""
    title, name = say(title_of(project)), series_name(project)
    # The title may be that of the whole table.
    is_named = name.lower() in f"{title} {project.setup.title}".lower()
    return title if is_named or project.file.has_one_series else f"{title}: {name}"


def subject_of(project: Project) -> str:
    """Return all the titles and names that may say what the open series is about."""
    return f"{project.setup.title} {table_names(project)} {project.series}"


def table_names(project: Project) -> str:
    """Return the title and names of the open series' file, as one text to search."""
    file = project.file
    return f"{file.title} {file.first_name} {file.name}"


def shock_name(shock: Shock, subject: str) -> Text:
    """Return the user's name for a shock, or else that of its known event, or else its kind."""
    return shock.label or known_event(shock, subject) or shock.name


def known_event(shock: Shock, subject: str) -> Text:
    """Return the name of the event that caused a fall, or "" if none is known."""
    if shock.kind == "fall" and "bali" in re.findall("[a-z]+", subject.lower()):
        month = str(parse_period(shock.first).asfreq("M", "end"))
        for first, last, name in _IN_BALI:
            if first <= month <= last:
                return named(name)
    return ""
