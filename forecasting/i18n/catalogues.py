"""Each language's translations and number marks. The .po files are read as they are."""

import gettext
import io
from functools import cache
from pathlib import Path

from forecasting.core.messages import ENGLISH, Renderer

LOCALES = Path(__file__).with_name("locale")


@cache
def renderer(language: str) -> Renderer:
    """A text that the language's catalogue lacks stays in English."""
    if language == "en":
        return ENGLISH
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po
    from babel.numbers import get_decimal_symbol, get_group_symbol

    compiled = io.BytesIO()
    with (LOCALES / language / "eigencast.po").open("rb") as file:
        write_mo(compiled, read_po(file, language))
    compiled.seek(0)
    marks = get_decimal_symbol(language), get_group_symbol(language)
    return Renderer(gettext.GNUTranslations(compiled), *marks)
