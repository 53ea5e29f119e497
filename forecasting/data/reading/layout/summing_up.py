"""Recognising totals and means by their values, whatever the language of their heading."""

import numpy as np

from forecasting.data.reading.layout.grid import NUMBER, Grid, Ints

_ROUNDING = 0.005  # the share by which a total may miss the sum of its rounded parts
_MOST_PARTS, _MOST_SERIES = 400, 20  # that are looked at
_FEWEST_PARTS = 2


@np.errstate(over="ignore", invalid="ignore")
def sums_up(grid: Grid, row: int, parts: Ints, columns: Ints) -> bool:
    """Return whether a row is the sum or mean of a run of the rows `parts` next to it."""
    columns = columns[grid.kind[row, columns] == NUMBER][:_MOST_SERIES]
    for rows in (parts[parts < row][::-1][:_MOST_PARTS], parts[parts > row][:_MOST_PARTS]):
        ends = np.flatnonzero(abs(np.diff(rows, append=-2)) > 1)
        ends = ends[ends + 1 >= _FEWEST_PARTS]
        for numbers in (grid.tokens.point, grid.tokens.comma):
            own, cells = (
                numbers[grid.codes[row, columns]],
                numbers[grid.codes[np.ix_(rows, columns)]],
            )
            sums = np.nancumsum(cells, axis=0)[ends]
            # An unreadable month may lie near the others' mean by chance, but not in many series.
            means = sums / np.cumsum(~np.isnan(cells), axis=0)[ends] if len(columns) > 1 else sums
            agree = abs(np.concatenate([sums, means]) - own) <= _ROUNDING * abs(own)
            if own.any() and agree.all(axis=1).any() and not (cells == own).all():
                return True
    return False
