"""The account that the reader gives of its work."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Report:
    """Lines for the user, with like items gathered, and the guess made for each option."""

    lines: dict[str, dict[str, None]] = field(default_factory=dict)
    warnings: set[str] = field(default_factory=set)
    guesses: dict[str, str] = field(default_factory=dict)

    def note(self, line: str, items: Iterable[str] = (), warning: bool = False) -> None:
        """Add a line. One that ends in a colon heads a list, and is shown only if that has items.

        A `warning` is a line that the user should check against the file.
        """
        self.lines.setdefault(line, {}).update(dict.fromkeys(items))
        if warning:
            self.warnings.add(line)

    def guess(self, option: str, value: str) -> None:
        self.guesses.setdefault(option, value)

    def add(self, other: "Report") -> None:
        for line, items in other.lines.items():
            self.note(line, items, line in other.warnings)
        self.guesses = other.guesses | self.guesses

    def written(self, only_warnings: bool = False) -> tuple[str, ...]:
        return tuple(
            f"{line} {listed(list(items))}." if items else line
            for line, items in self.lines.items()
            if (items or not line.endswith(":")) and (line in self.warnings or not only_warnings)
        )


def listed(items: list[str], most: int = 4) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if items[most:] else "")


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"
