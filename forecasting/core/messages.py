"""Notes, warnings, errors and labels as values.

Results are cached and shared between visitors, so they hold `Message`s, never finished sentences.
``str(message)`` is English, for the API and the command line. `forecasting.i18n.say` gives the
reader's language. A plain `str` is a user's text, and is never translated.
"""

import gettext
import itertools
import string
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, Self, TypeAlias


@dataclass(frozen=True)
class Message:
    """Something to tell the user. Code may look at `code`, `facts` and `part`, never at words."""

    code: str
    text: str  # the English template, which is also gettext's key
    facts: Mapping[str, Any] = field(default_factory=dict)
    plural: str = ""  # the template if facts["count"] is not 1
    part: tuple["Text", ...] = ()  # the group or member that it came from, outermost first

    def within(self, part: "Text") -> Self:
        """Return the same message, as the model that holds `part` passes it on."""
        return replace(self, part=(part, *self.part))

    def __str__(self) -> str:
        return ENGLISH.render(self)

    def __hash__(self) -> int:
        facts = (fact for fact in self.facts.values() if isinstance(fact, Hashable))
        return hash((self.code, self.part, frozenset(facts)))


Text: TypeAlias = Message | str


def msg(text: str, /, *, code: str = "", **facts: Any) -> Message:
    """Return a message from an English `str.format` template, which is also its default `code`."""
    return Message(code or text, text, facts)


def nmsg(one: str, many: str, count: int, /, *, code: str = "", **facts: Any) -> Message:
    """Return a message whose words depend on a number, which the templates call ``{count}``."""
    return Message(code or one, one, {"count": count, **facts}, many)


def N_(text: str) -> str:
    """Mark a text for translation where a library demands a `str`. Show it with ``msg(text)``."""
    return text


_IDENTIFIERS: set[str] = set()


def identifier(text: str) -> str:
    """Mark an English name that project files hold, such as ``Trend``, so that `named` knows it."""
    _IDENTIFIERS.add(text)
    return text


def named(stored: Text) -> Text:
    """Return a stored name for showing: a message if it is ours, else the user's own text."""
    return msg(stored) if isinstance(stored, str) and stored in _IDENTIFIERS else stored


def distinct(names: Iterable[Text], taken: Iterable[Text] = ()) -> tuple[Text, ...]:
    """Return the names, with a number after each that repeats an earlier or a `taken` one."""
    seen, result = set(map(str, taken)), []
    for name in names:
        copies = (joined([name, str(number)]) for number in itertools.count(2))
        result.append(next(n for n in itertools.chain([name], copies) if str(n) not in seen))
        seen.add(str(result[-1]))
    return tuple(result)


def joined(texts: Iterable[Text], separator: str = " ") -> Message:
    """Several sentences or names as one message. Empty strings are left out."""
    facts = {f"text{place}": text for place, text in enumerate(filter(None, texts))}
    return Message("joined", separator.join(f"{{{name}}}" for name in facts), facts)


def listed(items: Iterable[Text], most: int = 4) -> Message:
    """Return a short list in words, such as ``a, b, c, d and 3 more``."""
    items = list(items)
    shown = joined(items[:most], ", ")
    if len(items) <= most:
        return shown
    return msg("{items} and {count:,} more", items=shown, count=len(items) - most)


class Renderer(string.Formatter):
    """Messages to sentences in one language.

    A fact may be another message, or a list, which is written with commas. The conversion ``!c``
    gives a fact a capital first letter.
    """

    def __init__(
        self, translations: gettext.NullTranslations, decimal: str = ".", group: str = ","
    ) -> None:
        self._translations = translations
        self._marks = str.maketrans({".": decimal, ",": group})

    def render(self, message: object) -> str:
        if not isinstance(message, Message):
            return str(message)
        if message.plural:
            count = message.facts["count"]
            text = self._translations.ngettext(message.text, message.plural, count)
        else:
            text = message.text and self._translations.gettext(message.text)
        if message.facts:
            text = self.vformat(text, (), message.facts)
        return ": ".join([*map(self.render, message.part), text])

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion != "c":
            return super().convert_field(value, conversion)
        text = self.render(value)
        return text[:1].upper() + text[1:]

    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, list):
            return ", ".join(self.format_field(item, spec) for item in value)
        if isinstance(value, Real):
            return format(value, spec).translate(self._marks)
        return format(self.render(value), spec)


ENGLISH = Renderer(gettext.NullTranslations())
