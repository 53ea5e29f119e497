"""Stray cells: a few that lie far beyond the table, and would make its sheet enormous.

The parser sets aside memory for a sheet's whole range, so they must be gone before it starts.
"""

import datetime
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Cell: TypeAlias = tuple[int, int]  # row and column, from 0

# The date that a workbook's day number 0 stands for. Excel for Mac long counted from 1904.
DAY_ZERO, DAY_ZERO_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)

_FAR_ROWS, _FAR_COLUMNS = 200, 50  # empty ones between the table and a stray cell
_MOST_STRAYS = 20  # more cells than this are a table of their own


@dataclass
class Survey:
    """A workbook without its strays, and what is known of its sheets, by their position."""

    content: bytes
    sizes: dict[int, int] | None = None  # in cells; None unless every sheet was measured
    strays: dict[int, list[Cell]] = field(default_factory=dict)
    indents: dict[int, dict[Cell, int]] = field(default_factory=dict)
    day_zero: datetime.date = DAY_ZERO


def are_stray(rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[np.bool_]:
    """Which of a sheet's filled cells are strays."""
    stray = np.zeros(len(rows), bool)
    for places, gap in ((rows, _FAR_ROWS), (columns, _FAR_COLUMNS)):
        counts = np.bincount(places)
        used = np.flatnonzero(counts)
        from_there_on = np.cumsum(counts[used][::-1])[::-1]
        far = used[(np.diff(used, prepend=-1) > gap) & (from_there_on <= _MOST_STRAYS)]
        if len(far):
            stray |= places >= far[0]
    return stray
