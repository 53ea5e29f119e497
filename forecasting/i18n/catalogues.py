"""Each language's translations and number marks. The .po files are read as they are."""

import gettext
import io
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from forecasting.core.messages import ENGLISH, Renderer

if TYPE_CHECKING:
    from babel.messages import Catalog

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}  # each under its own name for itself
LOCALES = Path(__file__).with_name("locale")


@cache
def renderer(language: str) -> Renderer:
    """A text that the language's catalogue lacks stays in English."""
    return ENGLISH if language == "en" else Renderer(translations(language), *marks(language))


@cache
def translations(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo

    catalogue, compiled = read_catalogue(language), io.BytesIO()
    drop_untranslated(catalogue)  # Babel would compile an empty plural as the English singular
    write_mo(compiled, catalogue)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


@cache
def marks(language: str) -> tuple[str, str]:
    """The decimal mark and the thousands mark."""
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return get_decimal_symbol(language), get_group_symbol(language)


def path_of(language: str) -> Path:
    return LOCALES / language / "eigencast.po"


def read_catalogue(language: str) -> "Catalog":
    from babel.messages.pofile import read_po

    with path_of(language).open("rb") as file:
        return read_po(file, language)


def drop_untranslated(catalogue: "Catalog") -> None:
    for entry in list(catalogue):
        forms = entry.string if isinstance(entry.string, list | tuple) else [entry.string]
        if entry.id and not all(forms):
            catalogue.delete(entry.id, entry.context)
