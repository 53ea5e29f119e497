"""What the reader records as it works: notes for the user, guesses, and claims on cells."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from forecasting.core.messages import Message, Text, listed

if TYPE_CHECKING:
    from forecasting.data.reading.layout.grid import Grid

Lines: TypeAlias = NDArray[np.int64] | int | slice  # some rows, or some columns

UNEXPLAINED = "unexplained"  # the code of every warning about numbers that have no explanation
_LONGEST_QUOTE = 40  # characters


class CellRole(IntEnum):
    """This is what a cell was taken for. Of two claims on one cell, the higher stands."""

    UNUSED = 0  # an empty cell, or words around the table
    UNCLAIMED = 1  # a number, until the account is drawn up
    UNMARKED = 2  # outside the user's marks
    UNEXPLAINED = 3
    NOTE = 4  # one of a few numbers around the table, or a list of years
    LEFT_OUT = 5
    LABEL = 6
    DATE = 7
    VALUE = 8


@dataclass(frozen=True)
class Claim:
    """A claim gives a role to the cells where some rows and columns of a sheet cross."""

    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    role: CellRole
    reason: Message | None = None  # the warning, with `item`, if they are still unexplained at last
    item: Text = ""

    @property
    def cells(self) -> tuple[Any, ...]:
        """Return the index of the cells. An unbroken run is a slice, which is far quicker."""
        lines = self.rows, self.columns
        if all(len(each) and each[-1] - each[0] + 1 == len(each) for each in lines):
            return tuple(slice(each[0], each[-1] + 1) for each in lines)
        return np.ix_(*lines)


@dataclass
class ReadingReport:
    """This collects the notes, with like items gathered, each option's guess, and the claims."""

    lines: dict[Message, dict[Hashable, Text] | None] = field(default_factory=dict)
    warnings: set[Message] = field(default_factory=set)
    guesses: dict[str, str] = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)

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

    def claim(
        self,
        grid: "Grid",
        rows: Lines,
        columns: Lines,
        role: CellRole,
        reason: Message | None = None,
        item: Text = "",
    ) -> None:
        """Give a role to some cells of a grid, which may be turned. See `Claim`."""
        lines = zip(grid.codes.shape, (rows, columns), strict=True)
        down, across = (np.atleast_1d(np.arange(size)[each]) for size, each in lines)
        down, across = (across, down) if grid.across else (down, across)
        self.claims.append(Claim(down, across, role, reason, item))

    def leave_out(
        self, grid: "Grid", rows: Lines, columns: Lines, why: Message | None = None, item: Text = ""
    ) -> None:
        """Claim some cells as left out, and add `item` to the line that says why."""
        self.claim(grid, rows, columns, CellRole.LEFT_OUT)
        if why:
            self.gather(why, [item])

    def add(self, other: "ReadingReport") -> None:
        """Add another report's notes and guesses. Its claims are on its own sheet."""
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
