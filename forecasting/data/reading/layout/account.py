"""The account of a sheet: what each cell was taken for, and which numbers are left unexplained.

Each step of the reader claims the cells that it uses or leaves out. A number that no step claims is
unexplained, so a reading cannot lose it in silence.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from forecasting.core.messages import msg
from forecasting.data.reading.dates.axis import column_stamps
from forecasting.data.reading.dates.stamps import YEAR
from forecasting.data.reading.formats.ranges import CellRange
from forecasting.data.reading.layout.grid import NUMBER, Flags, Grid, is_year
from forecasting.data.reading.report import UNEXPLAINED, CellRole, ReadingReport, quoted

TOTALS = msg("Left out as totals, shares or growth: {items}.")
ATTRIBUTES = msg("Left out as no part of a series: {items}.")
NOTES = msg("Left out as notes or lists beside the table: {items}.")
BLOCK = 4  # so many unexplained numbers beside a table are more than a note
LARGE_BLOCK = 12  # the same for a sheet without a table, such as a cover
_MOST_LINES = 60  # rows and columns that are searched for lists


@dataclass(frozen=True)
class Account:
    """An account gives each cell of a sheet its `CellRole`, in the sheet's own rows and columns."""

    grid: Grid
    roles: NDArray[np.int8]

    @classmethod
    def of(cls, grid: Grid, *reports: ReadingReport) -> Self:
        """Return the account of the claims in some reports. The highest claim on a cell stands."""
        roles = (grid.kind == NUMBER).astype(np.int8) * np.int8(CellRole.UNCLAIMED)
        claims = [claim for report in reports for claim in report.claims]
        for claim in sorted(claims, key=lambda claim: claim.role):
            roles[claim.cells] = claim.role
        roles[grid.codes == 0] = CellRole.UNUSED
        if (unclaimed := roles == CellRole.UNCLAIMED).any():
            is_listed = _in_lists(grid, unclaimed) | _in_lists(grid.turned(), unclaimed.T).T
            has_table = any(claim.role == CellRole.VALUE for claim in claims)
            is_listed &= ~(unclaimed & ~is_listed).any(axis=1, keepdims=True)
            is_block = (unclaimed & ~is_listed).sum() >= (BLOCK if has_table else LARGE_BLOCK)
            roles[unclaimed] = CellRole.UNEXPLAINED if is_block else CellRole.NOTE
            roles[is_listed] = CellRole.NOTE
        return cls(grid, roles)

    def numbers(self, role: CellRole) -> Flags:
        """Return which cells are numbers with this role."""
        return (self.roles == role) & (self.grid.kind == NUMBER)

    @cached_property
    def unexplained(self) -> int:
        """Return how many numbers have no explanation."""
        return int(np.count_nonzero(self.numbers(CellRole.UNEXPLAINED)))

    def write(self, report: ReadingReport) -> None:
        """Add to a sheet's report a warning for whatever is still unexplained."""
        if (notes := self.numbers(CellRole.NOTE)).any():
            report.gather(NOTES, [self._place(notes)])
        if not self.unexplained:
            return
        rest = self.numbers(CellRole.UNEXPLAINED)
        for claim in report.claims:
            if claim.reason and rest[claim.cells].any():
                report.gather(claim.reason, [claim.item], warning=True)
                rest[claim.cells] = False
        if rest.any():
            line = msg("Left out for want of dates: the numbers in {items}.", code=UNEXPLAINED)
            report.gather(line, [self._place(rest)], warning=True)

    @property
    def unexplained_place(self) -> str:
        """Return the range that holds the unexplained numbers."""
        return self._place(self.numbers(CellRole.UNEXPLAINED))

    def _place(self, cells: Flags) -> str:
        rows, columns = (np.flatnonzero(cells.any(axis=way)).tolist() for way in (1, 0))
        span, sheet = CellRange(rows[0], columns[0], rows[-1], columns[-1]), self.grid.sheet.name
        return f"{span} ({quoted(sheet)})" if sheet else str(span)


def _in_lists(grid: Grid, unclaimed: Flags) -> Flags:
    """Return the unclaimed numbers in columns that only list dates, or number their rows."""
    listed = np.zeros_like(unclaimed)
    for column in np.flatnonzero(unclaimed.sum(axis=0) > 1)[:_MOST_LINES].tolist():
        numbers = grid.numbers(rows := np.flatnonzero(unclaimed[:, column]), column)
        steps = abs(np.diff(numbers))
        are_years = is_year(numbers).all() and (steps <= 1).mean() > 0.5
        are_dates = are_years or (column_stamps(grid, column).grain[rows] > YEAR).all()
        if are_dates or ((steps == 1).mean() > 0.5 and numbers.min() in (0, 1)):
            listed[:, column] = unclaimed[:, column]
    return listed
