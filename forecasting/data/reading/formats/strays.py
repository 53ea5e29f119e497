"""Stray cells are a few that lie far beyond the table, and would make its sheet enormous."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from forecasting.data.reading.formats.scan import Address

_FAR_ROWS, _FAR_COLUMNS = 200, 50  # how many empty ones lie between the table and a stray cell
_MOST_STRAYS = 20  # more cells than this are a table of their own


def are_stray(rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[np.bool_]:
    """Return which of a sheet's filled cells are stray, given the row and the column of each."""
    stray = np.zeros(len(rows), bool)
    for positions, gap in ((rows, _FAR_ROWS), (columns, _FAR_COLUMNS)):
        counts = np.bincount(positions)
        used = np.flatnonzero(counts)
        from_there_on = np.cumsum(counts[used][::-1])[::-1]
        far = used[(np.diff(used, prepend=-1) > gap) & (from_there_on <= _MOST_STRAYS)]
        if len(far):
            stray |= positions >= far[0]
    return stray


def without_strays(rows: list[list[Any]]) -> tuple[list[list[Any]], list[Address]]:
    """Return rows of equal length cut down to the table, and the stray cells that were cut off."""
    filled = np.argwhere(np.array(rows, object, ndmin=2) != "")
    stray = are_stray(*filled.T)
    if not stray.any():
        return rows, []
    height, width = filled[~stray].max(axis=0, initial=-1) + 1
    return [row[:width] for row in rows[:height]], list(map(tuple, filled[stray].tolist()))
