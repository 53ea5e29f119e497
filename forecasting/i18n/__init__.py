"""Showing messages in the reader's language, through gettext.

Only code that draws a page or writes a document may import this. Whatever is computed, and so may
be cached for other visitors, holds `Message`s instead.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from forecasting.core.messages import msg, nmsg
from forecasting.i18n.catalogues import renderer, translations

_language = ContextVar("language", default="")
_visitors_language: Callable[[], str] | None = None


def follow(visitors_language: Callable[[], str]) -> None:
    """Set the function that gives this thread's language outside any `speaking` block.

    A dashboard's callbacks and fragments run outside their page's block.
    """
    global _visitors_language
    _visitors_language = visitors_language


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use a language inside the block, on this thread alone."""
    before = _language.set(code)
    try:
        yield
    finally:
        _language.reset(before)


def language() -> str:
    """Return the code of the language being spoken, such as ``id``."""
    return _language.get() or (_visitors_language() if _visitors_language else "en")


def say(message: object) -> str:
    """Return a message in the reader's language.

    Anything else, such as a user's text, stays as is.
    """
    return renderer(language()).render(message)


def _(text: str, /, **facts: Any) -> str:
    """Translate a template and fill in its facts. It must be a literal, to be extracted."""
    return say(msg(text, **facts))


def ngettext(one: str, many: str, count: int, /, **facts: Any) -> str:
    """Translate a template that has a singular and a plural, and fill in its facts."""
    return say(nmsg(one, many, count, **facts))


def pgettext(context: str, text: str, /, **facts: Any) -> str:
    """Translate a text that another language must write differently in this `context`."""
    template = translations(language()).pgettext(context, text)
    return renderer(language()).vformat(template, (), facts)
