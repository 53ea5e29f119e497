"""Showing messages in the reader's language, through gettext.

Only code that draws a page or writes a document may import this. Whatever is computed, and so may
be cached for other visitors, holds `Message`s instead.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from forecasting.core.messages import msg, nmsg
from forecasting.i18n.catalogues import renderer

_language = ContextVar("language", default="en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Use `language` inside the block, on this thread alone."""
    before = _language.set(language)
    try:
        yield
    finally:
        _language.reset(before)


def say(message: object) -> str:
    """A message in the reader's language. Anything else, such as a user's text, stays as is."""
    return renderer(_language.get()).render(message)


def _(text: str, /, **facts: Any) -> str:
    """``say(msg(...))``. The template must be a literal, so that it can be extracted."""
    return say(msg(text, **facts))


def ngettext(one: str, many: str, count: int, /, **facts: Any) -> str:
    """``say(nmsg(...))``."""
    return say(nmsg(one, many, count, **facts))
