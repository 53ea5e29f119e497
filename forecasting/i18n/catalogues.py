"""Each language's translations and number marks. The .po files are read as they are."""

import gettext
import io
import string
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from forecasting.core.messages import ENGLISH, Renderer
from forecasting.i18n.facts import LocalRenderer

if TYPE_CHECKING:
    from babel.messages import Catalog
    from babel.messages import Message as Entry

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}  # each under its own name for itself
LOCALES = Path(__file__).with_name("locale")


@cache
def renderer(language: str) -> Renderer:
    """Return a language's renderer. A text that its catalogue lacks stays in English."""
    if language == "en":
        return ENGLISH
    return LocalRenderer(language, translations(language), *marks(language))


@cache
def translations(language: str) -> gettext.NullTranslations:
    """Return every usable entry of the catalogue. A slip in one costs only that entry."""
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages import Catalog
    from babel.messages.mofile import write_mo

    usable, compiled = Catalog(language, fuzzy=False), io.BytesIO()
    for entry in entries(read_file(file_of(language))):
        if not fault_of(entry):
            usable[entry.id] = entry
    write_mo(compiled, usable)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


@cache
def marks(language: str) -> tuple[str, str]:
    """Return the decimal mark and the thousands mark."""
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return get_decimal_symbol(language), get_group_symbol(language)


def file_of(language: str) -> Path:
    return LOCALES / f"{language}.po"


def read_file(path: Path) -> "Catalog":
    from babel.messages.pofile import read_po

    # Notepad may put a byte-order mark first.
    return read_po(io.StringIO(path.read_text(encoding="utf-8-sig")), path.stem)


def entries(catalogue: "Catalog") -> list["Entry"]:
    """Return every entry but the header."""
    return [entry for entry in catalogue if entry.id]


def forms(text: object) -> list[str]:
    """Return the forms of a template or translation: several, if it depends on a number."""
    return list(text) if isinstance(text, list | tuple) else [str(text or "")]


def fault_of(entry: "Entry") -> str:
    """Return why an entry's translation cannot be used, or nothing if it can."""
    if not all(forms(entry.string)):
        return "not translated"
    if entry.fuzzy:
        return "the English was reworded: correct the translation, and delete '#, fuzzy'"
    try:
        given = _placeholders(entry.string)
    except ValueError:
        return "a brace has no partner"
    wanted = _placeholders(entry.id)
    # A language may have no need of a period's name: "the same months" is "periode yang sama".
    if wrong := (given - wanted) | (wanted - given - {"{periods}"}):
        return f"the placeholders differ from the English: {' '.join(sorted(wrong))}"
    return ""


def _placeholders(text: object) -> set[str]:
    """Return the placeholders without ``!c``, which only one of two languages may need."""
    found = set()
    for form in forms(text):
        for _words, name, spec, conversion in string.Formatter().parse(form):
            if name is not None:
                converted = "" if conversion in (None, "c") else f"!{conversion}"
                found.add(f"{{{name}{converted}{f':{spec}' if spec else ''}}}")
    return found
