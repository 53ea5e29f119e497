"""Continuations that cannot run away, which two-stage SSA uses in place of the raw recurrence.

A reconstruction is least reliable in its last values, which is where a forecast starts, and a
recurrence magnifies their errors through any root outside the unit circle.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.data.series import Array
from forecasting.ssa.trend import slope_of

# Set on validation splits of the Tourism and M3 series.
_SMOOTHINGS = np.array([0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0])
_CERTAIN = 3.0  # yearly changes that average this many times their spread keep 3/4 of the slope
_RANK = 1e-3  # a subspace that is nearly vertical loses that direction, and is continued anyway
_RECENT = 1500  # values by which the smoothing is chosen


@dataclass(frozen=True)
class SteadyTrend:
    """A trend forecast from the smoothed last level and a share of the long-run slope.

    The forecast is f(h) = level + h * kept * slope.

    kept = 1/2 + z² / (2 (z² + 9)), where z is the mean of the changes over `lag` periods divided
    by their standard deviation. So half of the slope is kept, and all of it where it is certain.
    """

    levels: Array  # as each period knew it, from that period and earlier ones alone
    slope: float
    kept: float

    @classmethod
    def of(cls, values: Array, lag: int) -> Self:
        lag = max(1, min(lag, len(values) // 3))
        changes = values[lag:] - values[:-lag]
        steadiness, spread = changes.mean() ** 2, _CERTAIN**2 * changes.var()
        kept = 0.5 + 0.5 * float(steadiness / (steadiness + spread)) if steadiness else 0.5
        slope = slope_of(values)
        line = kept * slope * np.arange(1 - len(values), 1)
        flat = values - line
        levels = _smoothed(flat)
        best = np.abs(levels[:-1] - flat[1:, None])[-_RECENT:].sum(axis=0).argmin()
        return cls(levels[:, best] + line, slope, kept)

    def forecast(self, horizon: int) -> Array:
        return self.levels[-1:] + self.kept * self.slope * np.arange(1, horizon + 1, dtype=float)

    @property
    def fitted(self) -> Array:
        """The one-step forecasts, from the second period on."""
        return self.levels[:-1] + self.kept * self.slope

    @property
    def unsure(self) -> Array:
        """The part of the slope that is not kept, as a line that ends at zero."""
        steps: Array = np.arange(1 - len(self.levels), 1, dtype=float)
        return (1 - self.kept) * self.slope * steps


def _smoothed(values: Array) -> Array:
    """Return the values smoothed exponentially with each of `_SMOOTHINGS`, one to a column.

    Each pass doubles the stretch of the past that every row holds, so there is no loop over time.
    """
    levels, decay = values[:, None] * _SMOOTHINGS, 1 - _SMOOTHINGS
    levels[0] += decay * values[:4].mean()
    for reach in 2 ** np.arange((len(values) - 1).bit_length()):
        levels[reach:] += decay**reach * levels[:-reach]
    return levels


def steady_cycle(vectors: Array, state: Array, horizon: int) -> Array:
    """Move a window on within a subspace, with every growing root drawn back to the unit circle.

    `state` is the last window, in the basis `vectors`.
    """
    roots, modes = np.linalg.eig(np.linalg.lstsq(vectors[:-1], vectors[1:], rcond=_RANK)[0])
    roots = roots / np.maximum(np.abs(roots), 1.0)
    weights = (vectors[-1] @ modes) * np.linalg.lstsq(modes, state, rcond=None)[0]
    return (roots ** np.arange(1, horizon + 1)[:, None] @ weights).real


def repeated(seasons: Array, season: int, cycles: int, horizon: int) -> Array:
    """Repeat the mean of the last `cycles` seasons over the horizon."""
    return np.resize(seasons[-cycles * season :].reshape(cycles, season).mean(axis=0), horizon)
