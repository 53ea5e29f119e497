"""Evidence that some series are parts of a total that has unlisted parts too.

No sum can show that. But a part's irregular movements, which no trend or season explains, are also
its total's. A series is given by its position in the table.
"""

from collections.abc import Sequence

import numpy as np

from forecasting.data.series import Array

SIGNIFICANT = 3.5  # standard errors, since every pair of a table's series is tried
_FEWEST_MOVEMENTS, _MOST_MOVEMENTS = 8, 400
_LARGEST_MOVEMENT = 3  # times the median, so that a collapse such as COVID's does not decide
_CARRIED_OVER = 0.5  # differencing spreads a movement over two periods, and this gathers it again
_COPY = 0.95  # a correlation that shared shocks do not reach, but a copy in another unit passes


class Movements:
    """The irregular movements of some series, in proportion to each one's size."""

    def __init__(self, values: Array, season: int) -> None:
        from scipy.signal import lfilter

        changes = np.diff(np.log(np.where(values > 0, values, np.nan)))
        if 1 < season < changes.shape[1] - _FEWEST_MOVEMENTS:
            changes = changes[:, season:] - changes[:, :-season]
        known = np.ma.masked_invalid(changes[:, -_MOST_MOVEMENTS:])
        known = known - np.ma.median(known, axis=1, keepdims=True)
        largest = _LARGEST_MOVEMENT * np.ma.median(abs(known), axis=1, keepdims=True)
        gathered = lfilter([1], [1, -_CARRIED_OVER], known.clip(-largest, largest).filled(0))
        self.rows = np.nanmean(values, axis=1, keepdims=True) * np.where(known.mask, 0, gathered)
        self.counts = known.count(axis=1)

    def are_enough(self, *series: int) -> bool:
        """Return whether some series have enough movements to show anything."""
        return bool(self.counts[list(series)].min() >= _FEWEST_MOVEMENTS)

    def unexplained(self, total: int, part: int) -> float:
        """Return the share of a total's movements that is left without those of a part.

        A true part takes its movements with it. A series that merely shares the total's trend and
        seasons adds noise of its own instead.
        """
        whole, piece = self.rows[[total, part]][:, self.rows[[total, part]].all(axis=0)]
        own, rest = np.abs([whole, whole - piece]).sum(axis=1)
        return float(rest / own) if own and self.are_enough(total, part) else 1.0

    def evidence(self, total: int, parts: Sequence[int], siblings: Sequence[int] = ()) -> float:
        """Return by how many standard errors some parts move more with a total than with siblings.

        Shocks that strike all markets make any two move together. So the parts' correlation with
        the total is set against that with the rest of the total, and against the highest that the
        largest part has with another series.
        """
        largest = max(parts, key=lambda part: np.linalg.norm(self.rows[part]))
        if not self.are_enough(total, largest):
            return 0.0
        others = self.rows[[each for each in siblings if each not in (total, largest)]]
        whole, added = self.rows[total], self.rows[list(parts)].sum(axis=0)
        unlisted = min(float(_fisher_z(whole - added, added)), np.arctanh(_COPY))
        shared = _fisher_z(others, self.rows[largest]).max(initial=max(unlisted, 0))
        count = self.counts[[total, largest]].min()
        return float((_fisher_z(whole, added) - shared) * np.sqrt(count - 3))


def _fisher_z(rows: Array, row: Array) -> Array:
    """Return Fisher's z of the correlation of each of `rows` with `row`, where that is known."""
    lengths = np.linalg.norm(rows[..., row != 0], axis=-1) * np.linalg.norm(row)
    return np.arctanh(0.9999 * (rows @ row) / np.where(lengths > 0, lengths, 1))
