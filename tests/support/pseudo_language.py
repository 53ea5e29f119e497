"""A language that shows what went through gettext, and the words that a page sends a browser.

It writes each template in full-width letters, and leaves the facts alone. So any ordinary letters
on a page were not translated, even if they are a fact inside a sentence that was.
"""

import gettext
import json
import re
import string
from collections.abc import Iterator
from functools import cache
from typing import Any

import pyarrow as pa
import pytest
from google.protobuf.message import Message as Proto

from forecasting import i18n
from forecasting.core.messages import Renderer
from forecasting.i18n import catalogues, facts, formats, update

_WIDE = {ord(letter): ord(letter) + 0xFEE0 for letter in string.ascii_letters}
MARKED = re.compile("[Ａ-Ｚａ-ｚ]")

# The same in any language. So is a word in capitals, such as SSA or MAPE.
NAMES = {
    *("Eigencast", "Theta", "AICc", "Chen", "Yu", "Cheng", "Lee"),
    *("Phillips", "Perron", "Qu", "Tsay", "Ljung", "Box"),
    *("English", "Bahasa", "Indonesia", "Python"),
}
_MARKUP = re.compile(
    r"""<(style|script)>.*?</\1> | </?[a-z][^>]*> | &\#?\w+;  # HTML
    | :material/\w+: | :[a-z-]+\[ | \]\{[^}]*\}  # icons and colours
    | \]\([^)]*\)  # a link's address
    | %\{[^}]*\}  # Plotly's placeholders
    """,
    re.DOTALL | re.VERBOSE,
)
# Fields of Streamlit's elements that nobody reads, or that hold a program.
# Any other that holds text is checked.
_UNSEEN = {
    *("id", "form_id", "icon", "type", "tag", "anchor", "format", "theme", "config", "url"),
    *("page", "page_script_hash", "favicon", "deferred_file_id", "content_icon", "selection_state"),
    *("query_param_key", "fragment_id", "uuid", "styles", "code_text", "language"),
    *("component_name", "js_content"),
}
# The properties of a Plotly figure, and of a table's columns, that may hold words.
_WORDED = {
    *("text", "name", "hovertext", "hovertemplate", "texttemplate", "ticktext", "customdata"),
    *("x", "y", "ticksuffix", "tickprefix", "label", "labels", "help", "options"),
}


@cache
def extracted() -> frozenset[str]:
    """Every text that a translator would be given."""
    entries = catalogues.entries(update.extracted(update.sources()))
    return frozenset(text for entry in entries for text in catalogues.forms(entry.id))


class PseudoTranslations(gettext.NullTranslations):
    """Like a real catalogue, it has only the texts that can be extracted from the source."""

    def gettext(self, message: str) -> str:
        if message not in extracted():
            return message
        pieces = []
        for words, field, spec, conversion in string.Formatter().parse(message):
            pieces.append(words.translate(_WIDE).replace("{", "{{").replace("}", "}}"))
            if field is not None:
                suffix = f"!{conversion}" if conversion else ""
                pieces.append(f"{{{field}{suffix}:{spec}}}")
        return "".join(pieces)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self.gettext(msgid1 if n == 1 else msgid2)

    def pgettext(self, context: str, message: str) -> str:
        return self.gettext(message)


def speak_it(patch: pytest.MonkeyPatch) -> None:
    """Put the pseudo-language in place of every language, on every thread."""
    translations = PseudoTranslations()
    short = facts.month_names("en", True)
    months = {number: name.translate(_WIDE) for number, name in short.items()}
    patch.setattr(i18n, "translations", lambda _: translations)
    patch.setattr(formats, "translations", lambda _: translations)
    patch.setattr(i18n, "renderer", lambda _: Renderer(translations, ",", "."))
    patch.setattr(formats, "month_names", lambda *_: months)


def english_in(text: str) -> set[str]:
    if text.startswith("$$"):  # a formula: its commands are not words, but any others are
        text = re.sub(r"\\[A-Za-z]+", " ", text)
    words = re.findall("[A-Za-z]{2,}", _MARKUP.sub(" ", text))
    return {word for word in words if not word.isupper()} - NAMES


def texts_in(proto: Proto) -> Iterator[str]:
    """Everything that can be read in one of Streamlit's messages to the browser."""
    for field, content in proto.ListFields():
        if field.name in _UNSEEN:
            continue
        single = isinstance(content, Proto | str | bytes | int | float)
        for value in [content] if single else content:
            if isinstance(value, Proto):
                yield from texts_in(value)
            elif isinstance(value, bytes):
                yield from _cells(value) if field.name != "bytes" else ()  # plotly.js
            elif field.name in ("spec", "columns") and isinstance(value, str):
                yield from _worded(json.loads(value))
            elif field.name == "json" and isinstance(value, str):
                data = json.loads(value)
                yield from (*_worded(json.loads(data["figure"])), data["fullScreen"])
            elif isinstance(value, str):
                yield value


def _cells(arrow: bytes) -> Iterator[str]:
    table = pa.ipc.open_stream(arrow).read_all().to_pandas()
    cells = [*table.index.names, *table.index, *table.columns, *table.to_numpy().ravel()]
    yield from (cell for cell in cells if isinstance(cell, str))


def _worded(value: Any, name: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            if key != "template":  # Plotly's theme
                yield from _worded(inner, key)
    elif isinstance(value, list):
        for inner in value:
            yield from _worded(inner, name)
    elif isinstance(value, str) and name in _WORDED:
        yield value
