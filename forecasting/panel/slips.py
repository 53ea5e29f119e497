"""Mistyped values that a total gives away, since it is otherwise the exact sum of its parts."""

from collections.abc import Iterator

import numpy as np

from forecasting.data.series import Array
from forecasting.panel.sum_checks import REVISION

_FAR_OFF = 0.05  # of the total: a smaller difference from the sum may be a revision
_APART = 2  # times: a mistyped value is so far beyond all others of its series nearby


def find_slips(rows: Array, reach: int) -> Iterator[tuple[int, int, float]]:
    """Yield the row and period of each value that alone spoils a sum, and the value implied.

    It lies far outside the values around it, the implied one does not, and no other value is so.

    Args:
        rows: A total, and then its parts. If any value is negative, nothing is found.
        reach: How many periods on either side are nearby.
    """
    if (rows < 0).any():
        return
    left = rows[0] - rows[1:].sum(axis=0)
    is_exact = np.abs(left) <= REVISION * rows[0]
    signs = np.where(np.arange(len(rows)) == 0, -1, 1)
    for period in np.flatnonzero(np.abs(left) > _FAR_OFF * rows[0]).tolist():
        around = np.arange(max(period - reach, 0), min(period + reach + 1, len(left)))
        exact = around[is_exact[around]]
        if 4 * len(exact) < 3 * len(around):
            continue
        low, high = rows[:, exact].min(axis=1) / _APART, rows[:, exact].max(axis=1) * _APART
        written, implied = rows[:, period], rows[:, period] + signs * left[period]
        is_odd = (written > high) | ((written < low) & (written > 0))
        (suspects,) = np.nonzero(is_odd & (low <= implied) & (implied <= high))
        if len(suspects) == 1:
            yield int(suspects[0]), period, float(implied[suspects[0]])
