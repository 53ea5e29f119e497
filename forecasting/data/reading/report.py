"""The account that the reader gives of its work."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from forecasting.core.messages import Message, Text, listed

_LONGEST_QUOTE = 40  # characters


@dataclass
class ReadingReport:
    """This collects notes for the user, with like items gathered, and each option's guess."""

    lines: dict[Message, dict[Hashable, Text] | None] = field(default_factory=dict)
    warnings: set[Message] = field(default_factory=set)
    guesses: dict[str, str] = field(default_factory=dict)

    def note(self, line: Message, warning: bool = False) -> None:
        """Add a line. A `warning` is one that the user should check against the file."""
        self.lines.setdefault(line, None)
        if warning:
            self.warnings.add(line)

    def gather(self, line: Message, items: Iterable[Text], warning: bool = False) -> None:
        """Add to the ``{items}`` of a line, which is shown only if it has some."""
        self.note(line, warning)
        gathered = self.lines[line] or {}
        gathered.update((item, item) for item in items)
        self.lines[line] = gathered

    def guess(self, option: str, value: str) -> None:
        self.guesses.setdefault(option, value)

    def add(self, other: "ReadingReport") -> None:
        for line, items in other.lines.items():
            self.note(line, line in other.warnings)
            if items is not None:
                self.gather(line, items.values())
        self.guesses = other.guesses | self.guesses

    def written(self, only_warnings: bool = False) -> tuple[Message, ...]:
        lines = []
        for line, items in self.lines.items():
            if only_warnings and line not in self.warnings:
                continue
            if items is None:
                lines.append(line)
            elif items:
                lines.append(replace(line, facts={"items": listed(items.values())}))
        return tuple(lines)


def quoted(text: str) -> str:
    return f"“{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + '…'}”"
